package types_test

import (
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/smt"
	"yilsynth/types"
)

// The rules themselves are tested through package check, on its testdata.

// A guide is a [types.Guide] made of functions.
type guide struct {
	invariants  func(b *logic.Builder, v *logic.Term) []*logic.Term
	tactic      func(p *types.Prover, entry *types.Path, c types.Claim)
	instantiate func(q types.Query)
}

func (g guide) Invariants(p *types.Prover, t types.Template, _ bool) []*logic.Term {
	return g.invariants(p.Builder(), t.Args[len(t.Args)-1].Term)
}

func (g guide) Lemmas(p *types.Prover) types.Tactic {
	return func(entry *types.Path, c types.Claim) bool {
		if g.tactic != nil {
			g.tactic(p, entry, c)
		}
		return true
	}
}

func (g guide) Instantiate(q types.Query) {
	if g.instantiate != nil {
		g.instantiate(q)
	}
}

// proves reports whether the last function of a program is proved.
func proves(t *testing.T, text string, g types.Guide) bool {
	t.Helper()
	file, errs := syntax.Parse(diag.NewSource("a.yil", text))
	diagtest.NoErrors(t, errs)
	p, errs := infer.Program(file, nil)
	diagtest.NoErrors(t, errs)
	z := smt.Open()
	defer z.Close()
	return types.Check(t.Context(), z, p, types.Options{Guide: g}).Funcs[p.Funcs[len(p.Funcs)-1]].Proved
}

func TestInvariantsAreJudged(t *testing.T) {
	const loop = "let rec func go n = if n <= 0 { 0 } else { 1 + go (n - 1) } in go x"
	everything := guide{invariants: func(b *logic.Builder, v *logic.Term) []*logic.Term {
		return []*logic.Term{b.Ge(v, b.Int(0)), b.Gt(v, b.Int(0)), b.Lt(v, b.Int(0))}
	}}
	if proves(t, "func f (x: int): nat = "+loop, nil) {
		t.Error("an invariant was found with no guide")
	}
	if !proves(t, "func f (x: int): nat = "+loop, everything) {
		t.Error("the true candidate was not kept")
	}
	if proves(t, "func f (x: int): (r: int | r > 0) = "+loop, everything) {
		t.Error("a false candidate was kept")
	}
}

func TestLemmasAreJudged(t *testing.T) {
	const wrong = "func f (x: nat): (r: int | r < 0) = let y = x + 1 in y"
	for name, tactic := range map[string]func(*types.Prover, *types.Path, types.Claim){
		"no step": nil,
		"a lemma that is not proved": func(p *types.Prover, entry *types.Path, c types.Claim) {
			p.Window(entry, entry, c).Follows(p.Builder().False())
		},
		"the claim as its own lemma": func(p *types.Prover, entry *types.Path, c types.Claim) {
			p.Window(entry, c.At, c).Follows(c.Goal)
		},
		"a proof at another place": func(p *types.Prover, entry *types.Path, c types.Claim) {
			p.Window(entry, entry, types.Claim{At: c.At.With(c.Goal), Goal: c.Goal}).Follows()
		},
	} {
		if proves(t, wrong, guide{tactic: tactic}) {
			t.Errorf("%s: a wrong function is proved", name)
		}
	}
}

func TestInstancesAreJudged(t *testing.T) {
	// It offers every term of the query for every quantifier, whatever its sort and side.
	everything := guide{instantiate: func(q types.Query) {
		terms := logic.Subterms(q.Formulas()...)
		for _, forall := range terms {
			if q.Is(forall, types.RoleForall) == nil {
				continue
			}
			_, skolem := q.Skolemise(forall)
			for _, x := range append(terms, skolem) {
				q.Instance(forall, x)
			}
		}
	}}
	for text, want := range map[string]bool{
		"func f (xs: List int | forall x in xs. x > 0) (y: int | y in xs): (n: int | n > 0) = y":   true,
		"func f (xs: List int | exists x in xs. x > 0) (y: int | y in xs): (n: int | n > 0) = y":   false,
		"func f (xs: List int | forall x in xs. x > 0) (y: int): (n: int | n > 0) = y":             false,
		`func f (n: int | n < 0 && (forall (s: string). s >= "" && s != "a" || s = "a")): nat = n`: false,
	} {
		if got := proves(t, text, everything); got != want {
			t.Errorf("proved is %v of %s", got, text)
		}
	}
}
