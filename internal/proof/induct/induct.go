// Package induct proves by induction what the checker cannot prove alone. It
// writes each lemma as a recursive measure, and package types checks that as it
// would a user's. So nothing here is trusted.
//
// An obligation becomes a conjecture (conjecture.go), which is first run on samples
// (sample.go). An attempt splits cases along a scheme (try.go, scheme.go, attempt.go), and
// closes each with package egraph or the solver, by instances of the hypothesis and
// of lemmas (rule.go, leaf.go). Where it is stuck it guesses more lemmas (guess.go,
// enumerate.go), which take turns with it (agenda.go). A function whose own type is
// too weak gets a stronger one (strengthen.go), and a callee whose type says nothing is known by its body (helper.go).
package induct

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/spotcheck"
	"yilsynth/types"
)

// An Effort is how much work one declaration may get. Work is counted, so a verdict is the same on every run.
type Effort int

// The efforts. A unit of work takes about a microsecond.
const (
	None     Effort = 0
	Defer    Effort = 1 // only find out which declarations would get an attempt
	Quick    Effort = 150_000
	Thorough Effort = 3_000_000
)

// Options configure a Prover.
type Options struct {
	Effort  Effort
	Library *Library // optional

	// Refutes, if set, looks harder than a few runs do for a fault in a unit, before much work goes into it.
	Refutes func(*types.Prover) bool

	// Candidates are functions that the next check will have other bodies for. No lemma about them goes into the library.
	Candidates []*typed.Func
}

// A Prover is the [types.Inductor] for one check of a program.
type Prover struct {
	Options
	ctx     context.Context
	program *typed.Program

	workshops map[*typed.Scope]*workshop
	current   *workshop
	own       []entry  // the lemmas that this check has proved its laws and functions with
	used      []*lemma // those, and the measures that it has added to signatures
	outcome   Outcome
}

// An Outcome is what became of a declaration that the checker could not prove alone.
type Outcome struct {
	Args     []eval.Value                  // for which a law is false
	Stuck    map[types.Suspect][]diag.Note // where the first attempt on each obligation has ended
	Deferred bool                          // a thorough attempt may yet prove it
}

// New returns a prover for p.
func New(ctx context.Context, p *typed.Program, opts Options) *Prover {
	opts.Library = cmp.Or(opts.Library, &Library{})
	return &Prover{Options: opts, ctx: ctx, program: p, workshops: map[*typed.Scope]*workshop{}}
}

// Attempts implements [types.Inductor].
func (p *Prover) Attempts(unit *types.Prover) iter.Seq[[]types.Addition] {
	return func(yield func([]types.Addition) bool) {
		if p.outcome = (Outcome{}); p.refutes(unit, spotcheck.Glance) || p.Effort == None || goesWrong(p.ctx, p.program, unit) {
			return
		}
		if p.outcome.Deferred = p.Effort == Defer; p.outcome.Deferred {
			return
		}
		w := p.workshopFor(unit)
		p.current, p.outcome.Stuck, w.firstSearch = w, map[types.Suspect][]diag.Note{}, map[types.Suspect]*search{}
		defer w.tidy()
		w.openHelpers(unit)
		if ways := w.ways(unit); p.Effort > Quick {
			w.attemptThoroughly(unit, ways, yield)
		} else {
			w.begin(true)
			starved := w.rounds(unit, ways, int(p.Effort), yield)
			p.outcome.Deferred = len(starved) > 0
		}
	}
}

// attemptThoroughly gives each way a little work, and then those that may go further share the rest.
// Lemmas from other checks may mislead, so at the full effort they are tried only in a first round of their own.
// At a lesser one they are mostly what the last try of the same candidate has found.
func (w *workshop) attemptThoroughly(unit *types.Prover, ways []way, yield func([]types.Addition) bool) {
	effort := int(w.Effort)
	if w.begin(true) && w.Effort >= Thorough {
		if w.rounds(unit, ways, int(Quick), yield); w.done {
			return
		}
		w.begin(false)
	}
	ways = w.rounds(unit, ways, len(ways)*int(Quick), yield)
	if w.done || w.refutes(unit, int64(effort/10)) || len(ways) > 0 && w.Refutes != nil && w.Refutes(unit) {
		return
	}
	if w.rounds(unit, ways, effort, yield); !w.done {
		w.refutes(unit, int64(effort))
	}
}

// rounds shares some work among ways, in turns that grow, so that one which is hopeless
// does not hold up one which is easy. It returns those that have run out of work.
func (w *workshop) rounds(unit *types.Prover, ways []way, work int, yield func([]types.Addition) bool) []way {
	w.limit = w.work() + work
	for turn := firstTurn; len(ways) > 0 && !w.spent(); turn *= 2 {
		if len(ways) == 1 {
			turn = max(turn, work/4) // each obligation is to get a turn
		}
		ways = w.round(unit, ways, turn, yield)
	}
	return ways
}

// round tries some ways, each with so much work for an obligation, until one succeeds. It returns those that have run out of it.
func (w *workshop) round(unit *types.Prover, ways []way, work int, yield func([]types.Addition) bool) (starved []way) {
	for _, way := range ways {
		if w.spent() || way.ifWeak && starved != nil && (w.plausible || work <= 2*firstTurn) {
			starved = append(starved, way)
			continue
		}
		w.prover, w.helped, w.starved, w.plausible, w.turn = unit, map[*types.Obligation]*lemma{}, false, false, work
		w.graphs.Work += wayWork
		if additions, ok := way.additions(); ok && !yield(additions) {
			w.succeed(additions)
			return nil
		}
		if w.starved {
			starved = append(starved, way)
		}
	}
	return starved
}

// goesWrong reports whether a few runs show a fault in a unit's code.
func goesWrong(ctx context.Context, p *typed.Program, unit *types.Prover) bool {
	return slices.ContainsFunc(unit.Owners, func(o *types.Owner) bool {
		f := functionOf(o)
		return f != nil && f.Body != nil && spotcheck.Run(ctx, p, f, func(*typed.Func) bool { return true }).Failure != nil
	})
}

func (p *Prover) refutes(unit *types.Prover, steps int64) bool {
	if law := unit.Owners[0].Law; law != nil {
		p.outcome.Args = spotcheck.Law(p.ctx, p.program, law, steps)
	}
	return p.outcome.Args != nil
}

func (w *workshop) succeed(additions []types.Addition) {
	w.done, w.outcome = true, Outcome{}
	for _, a := range additions {
		w.used = w.written[a.Fact].closure(w.used)
	}
	helpers := slices.Collect(maps.Values(w.helped))
	for _, l := range w.lemmas {
		if slices.Contains(helpers, l) {
			w.used = l.closure(w.used)
			w.keep(l, true)
		}
	}
}

// Assist implements [types.Inductor].
func (p *Prover) Assist(unit *types.Prover, o *types.Obligation) (*typed.Measure, []*logic.Term) {
	w := p.current
	w.prover = unit
	c := w.pose(o)
	if c == nil {
		return nil, nil
	}
	s := w.searches[c.formula]
	if s == nil {
		s = w.newSearch(c, nameOf(o))
		w.searches[c.formula] = s
	}
	if s.run(); s.proved == nil {
		_, support := w.test(c, allSamples)
		w.starved, w.plausible = w.starved || len(s.queue) > 0, support >= fewSamples
		if first := w.firstSearch[o.Suspect()]; first == nil || first == s {
			w.firstSearch[o.Suspect()], p.outcome.Stuck[o.Suspect()] = s, w.describe(c, s.stuck)
		}
		return nil, nil
	}
	w.helped[o] = s.proved
	return s.proved.Measure, c.origins
}

func nameOf(o *types.Obligation) string {
	if o.Owner.Law != nil {
		return o.Owner.Name
	}
	return ""
}

// Settled is to be shown each unit once it has its verdict. It returns what has come of the attempts on it.
func (p *Prover) Settled(unit *types.Prover) (outcome Outcome) {
	if w := p.current; w != nil && w.isAside(unit.Owners[0].Measure) {
		return outcome
	}
	if unit.Owners[0].Law != nil && p.Effort > Defer {
		p.workshopFor(unit).restate(unit)
	}
	outcome, p.outcome, p.current = p.outcome, Outcome{}, nil
	return outcome
}

// Lemmas returns the text of those that the proofs have used, each after those that it uses.
func (p *Prover) Lemmas() []string {
	return xslices.Map(p.used, func(l *lemma) string { return l.text })
}
