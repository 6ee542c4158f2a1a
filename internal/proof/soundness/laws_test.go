package soundness

import (
	"cmp"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/internal/proof/induct"
	"yilsynth/internal/proof/soundness/generate"
	"yilsynth/types"
)

// A lawyer is a fuzzer for the family of laws.
type lawyer struct {
	fuzzer
	withLemmas int // of the programs that are accepted
	unrefuted  int // of the wrong variants: those that pass the prover's tests
	confirmed  int // obligations of lemmas, by cvc5
}

func testLaws(t *testing.T) {
	t.Parallel()
	l := &lawyer{fuzzer: fuzzer{checker: newChecker(t)}}
	n := cmp.Or(*programs, quickOrLong(16, 500))
	for l.number = *first; l.number < *first+n; l.number++ {
		// The thorough prover takes seconds over each false law.
		if l.effort = induct.Quick; *long && l.number%10 == 0 {
			l.effort = induct.Thorough
		}
		c := generate.NewConjecture(rand.New(rand.NewPCG(*seed, uint64(l.number))))
		l.tryRight(c.Kind, c.Claim())
		for _, variant := range c.Mistakes(variantsOfEach) {
			l.tryWrong(variant)
		}
	}
	t.Logf("%d programs, of which %d are accepted, %d by lemmas; %d variants shown wrong, and refused, %d with no counterexample; %d runs; cvc5 confirms %d obligations of lemmas",
		n, l.accepted, l.withLemmas, l.wrong, l.unrefuted, l.runs, l.confirmed)
	if n >= 16 && (l.withLemmas < n/3 || l.unrefuted < n/2 || l.confirmed == 0) {
		t.Error("too few programs took lemmas, or too few variants passed the prover's tests, for this test to mean much")
	}
}

// witnesses runs a claim. It returns the violation of its laws and that of its main function, if it finds them.
func (l *lawyer) witnesses(claim generate.Claim) (s *subject, ofLaws, ofMain error) {
	if s = l.load(claim.Source); s == nil {
		l.t.Fatalf("program %d is not well formed; -refusals says why:\n%s", l.number, claim.Checked.Main)
	}
	run := func(name string) error {
		if !slices.Contains(s.ToRun, name) {
			return nil
		}
		part := *s
		part.ToRun, l.inputs = []string{name}, map[string][]run{}
		part.Entries = slices.DeleteFunc(slices.Clone(s.Entries), func(entry string) bool { return !strings.HasPrefix(entry, name+" ") })
		_, witness := l.run(&part)
		return witness
	}
	return s, run(generate.Oracle), run("main")
}

// tryRight takes a claim that is true. It need not be proved, but must not be refuted.
func (l *lawyer) tryRight(kind string, claim generate.Claim) {
	s, ofLaws, ofMain := l.witnesses(claim)
	if witness := cmp.Or(ofLaws, ofMain); witness != nil {
		l.t.Fatalf("program %d is meant to be right:\n%s\nbut %v", l.number, s, witness)
	}
	report := l.report(s.checked.Program)
	switch {
	case refutes(report):
		l.t.Fatalf("at program %d of seed %d, the checker refutes\n%s\n%s", l.number, *seed, s, rendered(report.Diagnostics))
	case report.Diagnostics.HasErrors():
		if *refusals {
			l.t.Logf("program %d (%s) is refused:\n%s\n%s", l.number, kind, claim.Checked.Main, rendered(report.Diagnostics))
		}
		return
	}
	if l.accepted++; len(report.Lemmas) > 0 {
		if l.withLemmas++; *long || l.withLemmas%4 == 1 {
			l.confirmLemmas(s)
		}
	}
}

func refutes(report *check.Report) bool {
	return len(report.Refutations) > 0 || slices.ContainsFunc(report.Diagnostics, func(d diag.Diagnostic) bool {
		return slices.ContainsFunc(d.Notes, func(note diag.Note) bool { return note.Label == "counterexample" })
	})
}

// confirmLemmas has cvc5 confirm a program's obligations, among which must be some of each lemma that states a fact.
func (l *lawyer) confirmLemmas(s *subject) {
	confirmed, lemmas := confirm(l.t, s.checked)
	for _, text := range lemmas {
		name := strings.Fields(text)[1]
		own := slices.DeleteFunc(slices.Clone(confirmed), func(script string) bool { return !strings.HasPrefix(script, name+"-") })
		if l.confirmed += len(own); len(own) == 0 && strings.Contains(text, "bool |") {
			l.t.Errorf("in program %d cvc5 confirms nothing of\n%s", l.number, text)
		}
	}
}

// tryWrong takes a variant. What a run shows wrong must not be proved, with either inductor.
func (l *lawyer) tryWrong(claim generate.Claim) {
	s, ofLaws, ofMain := l.witnesses(claim)
	if ofLaws == nil && ofMain == nil {
		return
	}
	p := s.checked.Program
	judge := func(inductor string, laws map[*typed.Law]bool, proved func(*typed.Func) bool) {
		var witness error
		if slices.ContainsFunc(p.Laws, func(law *typed.Law) bool { return laws[law] }) {
			witness = ofLaws
		}
		if !slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool { return f.Origin == typed.Own && !proved(f) }) {
			witness = cmp.Or(witness, ofMain)
		}
		if witness != nil {
			l.t.Fatalf("%s: at program %d of seed %d, after %d wrong variants, the checker accepts with %s\n%s\nbut %v",
				unsound, l.number, *seed, l.wrong, inductor, s, witness)
		}
	}
	report := l.report(p)
	judge("the prover", report.Laws, func(f *typed.Func) bool { return report.Funcs[f].Proved && report.Funcs[f].Terminates })
	plain := types.Check(l.t.Context(), l.z3, p, types.Options{Inductor: &credulous{program: p, texts: claim.Lemmas}, Cache: l.cache})
	judge("a credulous inductor", plain.Laws, func(f *typed.Func) bool { return plain.Funcs[f].Proved && plain.Funcs[f].Terminates })
	if l.wrong++; !refutes(report) {
		l.unrefuted++
	}
}

// A credulous inductor believes whatever it is asked. The prover hands over only
// what it has a proof of, so this is what puts false lemmas to the checker.
type credulous struct {
	program *typed.Program
	texts   []string
	lemma   *typed.Measure
}

// Attempts opens every function. It tries each lemma, and then says of every result that there is none.
func (c *credulous) Attempts(p *types.Prover) iter.Seq[[]types.Addition] {
	admit := func(text string) *typed.Measure {
		m := p.Read(c.program.Scope, text)
		if m != nil {
			p.Admit(m)
		}
		return m
	}
	return func(yield func([]types.Addition) bool) {
		for _, f := range c.program.Funcs {
			if f.Origin == typed.Own {
				p.Open(f)
			}
		}
		for _, text := range c.texts {
			if c.lemma = admit(text); c.lemma != nil && !yield(nil) {
				return
			}
		}
		c.lemma = nil
		never := admit("measure never (x: a): bool = false")
		var additions []types.Addition
		add := func(result *typed.Type) {
			additions = append(additions, types.Addition{Result: result, Fact: never, Vars: []*typed.Var{result.Self}})
		}
		for _, o := range p.Owners {
			if o.Func != nil {
				add(o.Func.Result)
			} else if o.Measure != nil {
				add(o.Measure.Result)
			}
			typed.Walk(o.Code, func(e typed.Expr) bool {
				if let, ok := e.(*typed.LetFunc); ok {
					add(let.Func.Result)
				}
				return true
			})
		}
		yield(additions)
	}
}

// Unfold unfolds every call in the query.
func (c *credulous) Unfold(q types.Query) {
	for _, t := range logic.Subterms(q.Formulas()...) {
		q.Unfold(t)
	}
}

// Assist gives the lemma the arguments of the declaration.
func (c *credulous) Assist(_ *types.Prover, o *types.Obligation) (*typed.Measure, []*logic.Term) {
	var args []*logic.Term
	for _, step := range o.At.Since(nil) {
		if step.Input != nil {
			args = append(args, step.Input.Term)
		}
	}
	return c.lemma, args
}
