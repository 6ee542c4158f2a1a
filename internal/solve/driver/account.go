package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"yilsynth/enum"
	"yilsynth/enum/engine"
	"yilsynth/internal/lang/syntax"
)

// An Account tells how each goal was worked on, for --explain. The zero Account
// is ready, and a nil one records nothing.
type Account struct {
	mu   sync.Mutex // work that was left behind may still write
	text strings.Builder
	goal string // the one that the text ends with

	// missed holds, by goal, an input that the latest search did not cover. It is told
	// last, and only if the goal stays open with no better reason to give.
	missed sync.Map
}

// String returns the account so far.
func (a *Account) String() string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.text.String()
}

// tell adds lines about a goal.
func (a *Account) tell(g *goal, text string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.goal != g.Name {
		a.goal = g.Name
		fmt.Fprintf(&a.text, "goal `%s`\n", g.Name)
	}
	a.text.WriteString(indented(text))
}

func indented(text string) string {
	return "  " + strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n  ") + "\n"
}

// searched tells of a search that has ended.
func (a *Account) searched(ctx context.Context, s *search, found enum.Result) {
	if a == nil || found.Report == nil {
		return
	}
	a.missed.Delete(s.goal.Name)
	var ending string
	switch report := found.Report; found.Stop {
	case enum.Solved:
		ending = fmt.Sprintf("found an answer of size %d (by %s)", engine.Size(found.Fillings), report.Winner.Strategy)
	case enum.Exhausted:
		ending = "ran out of programs to try"
	case enum.OutOfEffort:
		ending = "used up the limited turn that it gets beside the complete procedure"
	default:
		ending = "was stopped"
		if status := stopped(ctx); status == Timeout || status == Memout {
			ending += " (" + context.Cause(ctx).Error() + ")"
		}
	}
	a.tell(s.goal, fmt.Sprintf("The search %s, after %s.", ending, count(found.Candidates, "candidate")))
	if len(found.Report.Shares) > 0 {
		a.tell(s.goal, indented(shares(found.Report.Shares)))
	}
	if p := found.Report.Partial; p != nil {
		text := fmt.Sprintf("Its best partial program (by %s) is right on %d of %d sample inputs:\n%s", p.By.Strategy, p.Covered, p.All, s.program(p.Fillings))
		text += "The checker never saw it, since each `?` is still to be written."
		if p.Missed != "" {
			a.missed.Store(s.goal.Name, p.Missed)
		}
		a.tell(s.goal, text)
	}
	if refused := found.Report.Refused; refused != nil {
		a.tell(s.goal, fmt.Sprintf("The last program that the checker refused (by %s):\n%s%s", refused.By.Strategy, s.program(refused.Fillings), reason(refused)))
	} else if found.Stop != enum.Solved && found.Stop != enum.OutOfEffort && found.Report.Partial == nil {
		a.tell(s.goal, "It has no partial program to show, and the checker refused none.")
	}
}

// shares returns a table of the strategies, the busiest first.
func shares(all []*engine.Share) string {
	total := 0
	for _, s := range all {
		total += s.Work
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	rows := "strategy\tsteps\tshare\tprograms checked\n"
	for _, s := range slices.SortedStableFunc(slices.Values(all), func(a, b *engine.Share) int { return cmp.Compare(b.Work, a.Work) }) {
		name := s.Strategy
		if s.Policy != "" {
			name += ", " + s.Policy
		}
		rows += fmt.Sprintf("%s\t%s\t%.0f%%\t%d\n", name, humanize.Comma(int64(s.Work)), 100*float64(s.Work)/float64(total), s.Offers)
	}
	_, _ = table.Write([]byte(rows)) // a Builder cannot fail
	_ = table.Flush()
	return text.String()
}

// program prints fillings in the file's own syntax. Of several, each says where it goes.
func (s *search) program(fillings []syntax.Expr) (text string) {
	for i, e := range fillings {
		if e == nil {
			continue
		}
		hole := s.judge.holes()[i]
		filling := dedented(s.judge.run.base.fill(hole, e).Text)
		if len(fillings) > 1 {
			filling = fmt.Sprintf("at %v: %s", hole.Span, filling)
		}
		text += indented(filling)
	}
	return text
}

// dedented takes from a filling the margin that it has in the file.
func dedented(filling string) string {
	lines := strings.Split(strings.TrimLeft(filling, " \n="), "\n")
	margin := len(filling)
	for _, line := range lines[1:] {
		margin = min(margin, len(line)-len(strings.TrimLeft(line, " \t")))
	}
	for i := 1; i < len(lines); i++ {
		lines[i] = lines[i][margin:]
	}
	return strings.Join(lines, "\n")
}

// reason returns the checker's first complaint. Its hints are left out, since
// they are for a program that the user wrote.
func reason(refused *engine.Refusal) string {
	if len(refused.Why) == 0 {
		return "Reason: its recursion is not proved to end, by the rules of this file's language"
	}
	first := refused.Why[0]
	for _, d := range slices.Backward(refused.Why) {
		if d.Class.IsError() {
			first = d
		}
	}
	text := "Reason: " + first.Message
	if first.Span.Source != nil && !strings.Contains(first.Span.Text(), "\n") {
		text += "\n  at: " + first.Span.Text()
	}
	for _, note := range first.Notes {
		if note.Label != "hint" {
			text += "\n  " + note.Label + ": " + note.Text
		}
	}
	return text
}

// decided tells what came of the complete procedure.
func (a *Account) decided(g *goal, o *outcome, tentative bool) {
	if a == nil {
		return
	}
	ending := "could not decide the goal"
	switch {
	case o.answer != nil && tentative:
		ending = fmt.Sprintf("found an answer of size %d, which treats the examples as special cases", o.answer.size)
	case o.answer != nil:
		ending = fmt.Sprintf("found an answer of size %d", o.answer.size)
	case o.status == Unrealizable:
		ending = "proved that the goal has no answer"
	}
	a.tell(g, "The complete procedure "+ending+".")
}

// proposed tells that the search for an earlier goal has found the answer.
func (a *Account) proposed(g, by *goal) {
	if a != nil {
		a.tell(g, fmt.Sprintf("Its answer was found together with that of `%s`.", by.Name))
	}
}

// concluded tells the outcome of a goal.
func (a *Account) concluded(g *goal, o *outcome) {
	switch {
	case a == nil:
	case o.answer != nil:
		a.tell(g, fmt.Sprintf("Outcome: solved, with the answer of size %d.", o.answer.size))
	case o.status == Unrealizable:
		a.tell(g, "Outcome: not solved, since "+o.diagnostics[0].Message+".")
	default:
		if input, ok := a.missed.Load(g.Name); ok {
			a.tell(g, fmt.Sprintf("One input that comes to a `?` in the partial program is %s.", input))
		}
		a.tell(g, fmt.Sprintf("Outcome: not solved (%v).", o.status))
	}
}
