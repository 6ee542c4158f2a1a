package smt

import (
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/logic"
)

// A generator draws random terms over a few variables and functions of each sort.
type generator struct {
	t     *rapid.T
	b     *logic.Builder
	elems []logic.Sort
	vars  map[logic.Sort][]*logic.Term
	funcs map[logic.Sort]*logic.Func
}

func newGenerator(t *rapid.T) *generator {
	g := &generator{
		t: t, b: logic.NewBuilder(), elems: []logic.Sort{logic.Int, logic.Bool},
		vars: map[logic.Sort][]*logic.Term{}, funcs: map[logic.Sort]*logic.Func{},
	}
	for _, elem := range g.elems {
		for _, sort := range []logic.Sort{elem, logic.SetOf(elem)} {
			g.vars[sort] = []*logic.Term{g.b.Var("x", sort), g.b.Var("x", sort), g.b.Var("and", sort)}
			g.funcs[sort] = g.b.Func("größe", []logic.Sort{elem}, sort)
		}
	}
	return g
}

func pick[T any](g *generator, choices ...T) T {
	return choices[rapid.IntRange(0, len(choices)-1).Draw(g.t, "choice")]
}

func (g *generator) number() *logic.Term {
	n := big.NewInt(rapid.Int64Range(-7, 7).Draw(g.t, "number"))
	return g.b.BigInt(n.Lsh(n, pick[uint](g, 0, 0, 0, 70)))
}

func (g *generator) term(sort logic.Sort, depth int) *logic.Term {
	if depth == 0 {
		return pick(g, g.vars[sort]...)
	}
	type form = func() *logic.Term
	b, elem := g.b, pick(g, g.elems...)
	sub := func(s logic.Sort) *logic.Term { return g.term(s, pick(g, depth-1, depth-1, 0)) }
	binary := func(op func(x, y *logic.Term) *logic.Term, s logic.Sort) form {
		return func() *logic.Term { return op(sub(s), sub(s)) }
	}
	byNumber := func(op func(x, y *logic.Term) *logic.Term) form {
		return func() *logic.Term { return op(sub(sort), g.number()) }
	}
	var forms []form
	switch {
	case sort == logic.Int:
		forms = []form{
			g.number, binary(b.Sub, sort), byNumber(b.Mul), byNumber(b.Div), byNumber(b.Mod),
			func() *logic.Term { return b.Add(sub(sort), b.Neg(sub(sort)), g.number()) },
		}
	case sort == logic.Bool:
		forms = []form{
			func() *logic.Term { return b.And(sub(sort), sub(sort)) },
			func() *logic.Term { return b.Member(sub(elem), sub(logic.SetOf(elem))) },
			binary(b.Implies, sort), binary(b.Le, logic.Int), binary(b.Gt, logic.Int), binary(b.Ne, elem),
			binary(b.Eq, logic.SetOf(elem)), binary(b.Subset, logic.SetOf(elem)),
		}
	case sort.IsSet():
		forms = []form{
			binary(b.Union, sort), binary(b.Intersect, sort), binary(b.Difference, sort),
			func() *logic.Term { return b.Set(sort.Elem()) },
			func() *logic.Term { return b.Set(sort.Elem(), sub(sort.Elem()), sub(sort.Elem())) },
		}
	}
	return pick(g, append(forms,
		func() *logic.Term { return b.Ite(sub(logic.Bool), sub(sort), sub(sort)) },
		func() *logic.Term { return b.Apply(g.funcs[sort], sub(g.funcs[sort].Params[0])) },
	)...)()
}

// value draws a value of a sort.
func (g *generator) value(sort logic.Sort) *logic.Term {
	switch sort {
	case logic.Int:
		return g.number()
	case logic.Bool:
		return g.b.Bool(pick(g, false, true))
	}
	var values []*logic.Term
	for range pick(g, 0, 1, 2, 3) {
		values = append(values, g.value(sort.Elem()))
	}
	return g.b.Set(sort.Elem(), values...)
}

func TestFormulasEvaluateInGoAsInZ3(t *testing.T) {
	c, _, _ := setUp(t, Options{})
	evaltest.Check(t, 200, func(rt *rapid.T) {
		g := newGenerator(rt)
		b, p := g.b, g.term(logic.Bool, 4)
		s, model := c.NewSolver(b, Options{}), b.NewModel()
		defer s.Close()
		told := map[*logic.Term]*logic.Term{}
		for _, u := range logic.Subterms(p) {
			byZero := (u.Op == logic.OpDiv || u.Op == logic.OpMod) && u.Args[1] == b.Int(0)
			if u.Op != logic.OpApply && !byZero {
				continue
			}
			var args []*logic.Term
			for _, arg := range u.Args {
				args = append(args, model.Eval(arg))
			}
			key := b.With(u, args...)
			if told[key] == nil {
				told[key] = g.value(u.Sort)
				model.Define(u, told[key])
			}
			s.Assert(b.Eq(u, told[key]))
		}
		holds := b.Eq(p, model.Eval(p))
		if agree, differ := s.Check(t.Context(), holds), s.Check(t.Context(), b.Not(holds)); agree != Sat || differ != Unsat {
			rt.Fatalf("%v under %v: Z3 says %v, and %v for the opposite", holds, s.Assertions(), agree, differ)
		}
	})
}

func TestModelsSatisfyTheirFormulas(t *testing.T) {
	c, _, _ := setUp(t, Options{})
	evaltest.Check(t, 200, func(rt *rapid.T) {
		g := newGenerator(rt)
		p := g.b.And(g.term(logic.Bool, 3), g.b.Not(g.term(logic.Bool, 3)))
		s := c.NewSolver(g.b, Options{})
		defer s.Close()
		if model, result := s.Model(t.Context(), p); result == Sat && !model.Holds(p) {
			rt.Fatalf("%v is false in its model", p)
		}
	})
}

func TestMemoChangesNoAnswer(t *testing.T) {
	c, _, _ := setUp(t, Options{})
	evaltest.Check(t, 200, func(rt *rapid.T) {
		g := newGenerator(rt)
		plain, memo := c.NewSolver(g.b, Options{}), c.NewSolver(g.b, Options{Memo: true})
		defer plain.Close()
		defer memo.Close()
		for range 6 {
			fact, goal := g.term(logic.Bool, 1), g.term(logic.Bool, 2)
			plain.Assert(fact)
			memo.Assert(fact)
			if want, got := plain.Valid(t.Context(), goal), memo.Valid(t.Context(), goal); got != want {
				rt.Fatalf("%v under %v is %v, but %v with the memo", goal, plain.Assertions(), want, got)
			}
		}
	})
}

func TestCVC5AgreesOnScripts(t *testing.T) {
	if _, err := exec.LookPath("cvc5"); err != nil {
		t.Skip("cvc5 is not installed")
	}
	c, _, _ := setUp(t, Options{})
	evaltest.Check(t, 50, func(rt *rapid.T) {
		g := newGenerator(rt)
		s := c.NewSolver(g.b, Options{})
		defer s.Close()
		s.Assert(g.term(logic.Bool, 2), g.term(logic.Bool, 2))
		goal := g.term(logic.Bool, 3)
		script := logic.Script("a goal\n(exit)", s.Assertions(), goal)
		cvc5 := exec.CommandContext(t.Context(), "cvc5", "--lang=smt2")
		cvc5.Stdin = strings.NewReader(script)
		out, err := cvc5.CombinedOutput()
		if want := s.Check(t.Context(), g.b.Not(goal)); err != nil || strings.TrimSpace(string(out)) != want.String() {
			rt.Fatalf("Z3 says %v and cvc5 says %s (%v) on\n%s", want, out, err, script)
		}
	})
}
