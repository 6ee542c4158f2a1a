package induct

import (
	"slices"
	"strings"
	"sync"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// A Library keeps lemmas from one check to the next, as text. A later check proves
// each again before it uses it, so it may be of any program. The zero Library is
// empty. It is safe for concurrent use.
type Library struct {
	mutex   sync.Mutex
	entries []entry
}

type entry struct{ name, text string }

// maxEntries bounds a library, which forgets its oldest lemmas.
const maxEntries = 300

func (lib *Library) all() []entry {
	lib.mutex.Lock()
	defer lib.mutex.Unlock()
	return slices.Clone(lib.entries)
}

func (lib *Library) has(name string) bool {
	return slices.ContainsFunc(lib.all(), func(e entry) bool { return e.name == name })
}

func (lib *Library) add(e entry) {
	lib.mutex.Lock()
	defer lib.mutex.Unlock()
	if !slices.Contains(lib.entries, e) {
		lib.entries = append(lib.entries[max(0, len(lib.entries)+1-maxEntries):], e)
	}
}

// A lemma is a measure that the prover has written.
type lemma struct {
	*typed.Measure
	text   string
	uses   []*lemma
	calls  []*logic.Term // in its statement
	rules  map[*types.Symbol]*rule
	broken bool // the checker has refused it
}

// read returns the lemma that a text declares, or nil.
func (w *workshop) read(text string) *lemma {
	m := w.prover.Read(w.home, text)
	w.graphs.Work += readWork
	if m == nil {
		return nil
	}
	l := &lemma{Measure: m, text: text, rules: map[*types.Symbol]*rule{}}
	m.Inspect(typed.MeasuresIn(func(callee *typed.Measure) {
		if used := w.written[callee]; used != nil && !slices.Contains(l.uses, used) {
			l.uses = append(l.uses, used)
		}
	}))
	if w.written[m], w.named[m.Name] = l, true; m.Result.Sort.Kind == typed.BoolKind && m.Result.Where != nil {
		_, formula := w.statement(l, xslices.Map(l.TypeVars, typed.VarSort))
		l.calls = w.vocabularyOf(formula).calls
	}
	return l
}

// admit has the checker prove a lemma, after those that it uses.
func (w *workshop) admit(l *lemma) bool {
	if !l.broken && !w.th.Trusts(l.Measure) {
		l.broken = slices.ContainsFunc(l.uses, func(used *lemma) bool { return !w.admit(used) }) || !w.prover.Admit(l.Measure)
		w.graphs.Work += admitWork * len(l.text)
	}
	return !l.broken
}

// begin starts on a unit afresh, with the lemmas that this check has used so far and,
// if borrowing, those of the library. It reports whether it has borrowed any.
func (w *workshop) begin(borrowing bool) (borrowed bool) {
	w.done, w.searches, w.lemmas = false, map[*logic.Term]*search{}, nil
	w.agenda = agenda{tasks: map[*logic.Term]*task{}}
	entries := w.own
	if borrowing {
		entries = slices.Concat(w.own, w.Library.all())
	}
	for _, e := range entries {
		if _, known := w.entries[e]; !known {
			w.entries[e] = w.borrow(e)
		}
		if l := w.entries[e]; l != nil && !slices.Contains(w.lemmas, l) {
			w.lemmas, borrowed = append(w.lemmas, l), borrowed || !slices.Contains(w.own, e)
		}
	}
	return borrowed
}

// borrow reads a lemma that was written elsewhere, and returns it if it seems to hold here.
func (w *workshop) borrow(e entry) *lemma {
	if w.declared(e.name) {
		return nil
	}
	l := w.read(e.text)
	if l == nil {
		return nil
	}
	_, formula := w.statement(l, xslices.Map(l.TypeVars, typed.VarSort))
	if refuted, _ := w.test(w.conjecture(formula), fewSamples); refuted {
		return nil
	}
	return l
}

// closure returns a lemma after all that it uses.
func (l *lemma) closure(list []*lemma) []*lemma {
	if slices.Contains(list, l) {
		return list
	}
	for _, used := range l.uses {
		list = used.closure(list)
	}
	return append(list, l)
}

// keep puts a lemma into the library, with those that it uses, unless it speaks of
// what is about to change. If it has served a proof, it may serve the later ones too.
func (w *workshop) keep(l *lemma, served bool) {
	for _, l := range l.closure(nil) {
		if slices.ContainsFunc(l.closure(nil), func(l *lemma) bool { return l.calls == nil }) {
			continue // it rests on a definition, which is for one function alone
		}
		e := entry{l.Name, l.text}
		if w.entries[e] = l; served && !slices.Contains(w.own, e) {
			w.own = append(w.own, e)
		}
		if !slices.ContainsFunc(l.closure(nil), w.isAboutCandidate) {
			w.Library.add(e)
		}
	}
}

func (w *workshop) isAboutCandidate(l *lemma) bool {
	return slices.ContainsFunc(l.calls, func(call *logic.Term) bool { return slices.Contains(w.Candidates, w.th.Symbol(call).Measure.Reflects) })
}

// tidy ends the work on a unit. A quick prover keeps all that it has proved, to go on from there next time.
func (w *workshop) tidy() {
	for _, l := range w.lemmas {
		if w.Effort <= Quick && !l.broken {
			w.keep(l, false)
		}
	}
}

// restate has the later proofs use the parts of a law that have needed no lemma.
func (w *workshop) restate(law *types.Prover) {
	for _, o := range law.Obligations {
		if !o.Proved() || o.Demand != types.DemandResult || w.helped[o] != nil {
			continue
		}
		c := w.pose(o)
		if c == nil {
			continue
		}
		all := w.Library.all()
		if i := slices.IndexFunc(all, func(e entry) bool {
			return strings.HasPrefix(e.name, o.Owner.Name) && e.text == w.write(e.name, c, nil, nil)
		}); i >= 0 {
			w.own = append(w.own, all[i])
		} else if l := w.read(w.write(w.unused(o.Owner.Name), c, nil, nil)); l != nil {
			w.keep(l, true)
		}
	}
}
