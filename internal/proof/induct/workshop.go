package induct

import (
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/types"
)

// A workshop holds what the proofs share that are written in the names of one file.
type workshop struct {
	*Prover
	home   *typed.Scope
	th     *types.Theory
	b      *logic.Builder
	graphs *egraph.Context

	machine *eval.Machine
	rows    map[*logic.Term]*row
	callers map[*typed.Measure]*typed.Func

	variables       map[slot]*logic.Term
	slots           map[*logic.Term]slot
	generalizations map[*logic.Term]*conjecture
	written         map[*typed.Measure]*lemma
	entries         map[entry]*lemma          // nil for one that does not make sense here
	aliases         map[*typed.Measure]string // of those that the file cannot name
	standIns        map[*typed.Func]*lemma    // nil for one that has none
	named           map[string]bool
	lemmas          []*lemma // those that attempts may use

	// These are of the unit at hand.
	prover *types.Prover
	agenda
	searches    map[*logic.Term]*search
	helped      map[*types.Obligation]*lemma // in the latest attempt on it
	starved     bool                         // that attempt has failed for want of budget
	done        bool                         // it has succeeded
	firstSearch map[types.Suspect]*search    // those that the outcome tells of
	steps       int64                        // of the interpreter, in all
	turn        int                          // the work after which a search begins no more tasks, until it is run again
	plausible   bool                         // samples bear out the last goal that was given up
	limit       int                          // the work at which the budget is spent
}

func (p *Prover) workshopFor(unit *types.Prover) *workshop {
	home := p.program.Scope
	if law := unit.Owners[0].Law; law != nil {
		home = law.Home
	} else if f := unit.Owners[0].Func; f != nil {
		home = f.Decl.Home
	}
	w := p.workshopOf(unit.Theory, home)
	w.prover = unit
	return w
}

func (p *Prover) workshopOf(th *types.Theory, home *typed.Scope) *workshop {
	w := p.workshops[home]
	if w == nil {
		w = &workshop{
			Prover: p, home: home, th: th, b: th.Builder(),
			machine: eval.New(p.program, nil), rows: map[*logic.Term]*row{}, callers: map[*typed.Measure]*typed.Func{},
			variables: map[slot]*logic.Term{}, slots: map[*logic.Term]slot{}, generalizations: map[*logic.Term]*conjecture{},
			written: map[*typed.Measure]*lemma{}, named: map[string]bool{}, entries: map[entry]*lemma{}, standIns: map[*typed.Func]*lemma{},
		}
		w.aliases = home.Aliases(p.program.Measures)
		for _, alias := range w.aliases {
			w.named[alias] = true
		}
		w.graphs = egraph.NewContext(w.th, func(sort *typed.Sort, index int) *logic.Term { return w.variable(sort, firstWitness+index) })
		w.machine.MaxSteps, p.workshops[home] = stepsPerValue, w
	}
	return w
}

func (w *workshop) work() int { return w.graphs.Work + int(w.steps/stepsPerWork) }

func (w *workshop) spent() bool { return w.work() > w.limit || w.ctx.Err() != nil }

// firstTurn is the least work that a way gets when it takes turns with others.
const firstTurn = 25_000

// What some things count for.
const (
	stepsPerWork  = 4 // of the interpreter
	stepsPerCall  = 2 // what one counts for besides its own
	queryWork     = 500
	undecidedWork = 20_000
	formulaWork   = 20
	wayWork       = 5_000 // for the walk and the plain queries of one more try
	readWork      = 100
	admitWork     = 10 // for each byte of a lemma
)
