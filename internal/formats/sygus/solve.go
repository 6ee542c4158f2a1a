package sygus

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/dustin/go-humanize"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/grammar"
	"yilsynth/smt"
)

// A Status says how Solve ended.
type Status int

// The statuses.
const (
	Failed     Status = iota // there is neither an answer nor a proof that none exists
	Solved                   // and re-checked
	Infeasible               // no functions meet the constraints, with any grammar
)

// NoResponse is the standard response of a solver that gives up.
const NoResponse = "fail\n"

// An Outcome is what Solve found.
type Outcome struct {
	Status      Status
	Response    string // the standard one: the definitions, "infeasible" or "fail", and a line end; empty if the problem is refused
	Goals       []Goal // if Solved
	Size        int    // of all the Goals
	Candidates  int    // how many the enumerator tried
	Diagnostics diag.List
}

// A Goal is one function of an answer.
type Goal struct {
	Name   string
	Answer string // its body
	Size   int    // in atoms
}

// An impossibility is a proof that some constraints cannot be met.
type impossibility struct{ diag.Diagnostic }

func (i impossibility) Error() string { return i.Message }

// Solve answers a problem. It gives up when ctx ends, or when every strategy has.
func Solve(ctx context.Context, z3 *smt.Context, p *Problem) Outcome {
	outcome := Outcome{Response: NoResponse}
	found := solution{}
	var stuck error
	for _, g := range p.groups(ctx, z3) {
		err := g.solve()
		outcome.Candidates += g.candidates
		if proof, ok := errors.AsType[impossibility](err); ok {
			outcome.Status, outcome.Response, outcome.Diagnostics = Infeasible, "infeasible\n", diag.List{proof.Diagnostic}
			return outcome
		}
		if err != nil && stuck == nil {
			stuck = err
			outcome.Diagnostics = diag.List{g.failure(err)}
		}
		if stuck != nil && ctx.Err() != nil {
			break
		}
		maps.Copy(found, g.best)
	}
	if stuck != nil {
		return outcome
	}

	var response strings.Builder
	var goals []Goal
	response.WriteString("(\n")
	for _, f := range p.funcs {
		body, refusal := p.printBody(f, found[f])
		if refusal != nil {
			outcome.Response, outcome.Diagnostics = "", refusal
			return outcome
		}
		goals = append(goals, Goal{Name: f.Name, Answer: body})
		response.WriteString(f.definition(body) + "\n")
	}
	response.WriteString(")\n")
	sizes, err := p.recheck(ctx, z3, response.String())
	if _, undecided := errors.AsType[gaveUp](err); undecided || err != nil && errors.Is(err, context.Cause(ctx)) {
		outcome.Diagnostics.Add(diag.Undecided, p.check, "an answer was found but not proved: "+err.Error())
		return outcome
	}
	if err != nil {
		outcome.Diagnostics.Add(diag.Fault, p.check, "the answer failed its re-check: "+err.Error())
		return outcome
	}
	for i, size := range sizes {
		goals[i].Size = size
		outcome.Size += size
	}
	outcome.Status, outcome.Response, outcome.Goals = Solved, response.String(), goals
	return outcome
}

// A solution has a derivation for the body of each of some functions.
type solution map[*function]*grammar.Expr

func (s solution) size() int {
	size := 0
	for _, e := range s {
		size += e.Size
	}
	return size
}

// A strategy looks for a solution, with an effort that grows fourfold from each
// stage to the next. It sets g.best if it finds one, and says whether a later
// stage might. Its error ends the whole search.
type strategy func(stage int) (again bool, err error)

var errExhausted = errors.New("the search has tried all that it can")

// solve gives the strategies turns, the complete and the cheap ones first. The
// turns are measured in work and not in time, so that a file always has the
// same answer.
func (g *group) solve() error {
	if len(g.funcs) == 0 {
		return g.checkClosed()
	}
	strategies := []strategy{g.project, g.invariants(), g.enumerate, g.learnTree, g.fillTemplates, g.refute}
	if formulas := g.formulas(); len(formulas) > 0 && len(g.vars(formulas...)) == 0 {
		// There are only examples, and a rule is a better answer than a table.
		strategies = []strategy{g.refute, g.enumerate, g.fillTemplates, g.learnTree, g.tabulate}
	}
	for stage := 0; len(strategies) > 0; stage++ {
		var next []strategy
		for _, try := range strategies {
			again, err := try(stage)
			if err != nil || g.best != nil {
				return err
			}
			if g.ctx.Err() != nil {
				return context.Cause(g.ctx)
			}
			if again {
				next = append(next, try)
			}
		}
		strategies = next
	}
	return errExhausted
}

func (g *group) failure(err error) diag.Diagnostic {
	if len(g.funcs) == 0 {
		return diag.Diagnostic{Class: diag.Undecided, Span: g.clauses[0].span, Message: err.Error()}
	}
	d := diag.Diagnostic{Class: diag.Undecided, Span: g.funcs[0].span, Message: "no answer was found for " + g.names() + ": " + err.Error()}
	if g.largest > 0 {
		d.Notes = []diag.Note{{Label: "searched", Text: fmt.Sprintf("%s candidates, of size up to %d", humanize.Comma(int64(g.candidates)), g.largest)}}
	}
	return d
}
