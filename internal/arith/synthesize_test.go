package arith

import (
	"context"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"yilsynth/internal/logic"
	"yilsynth/smt"
)

// randomFormula draws a formula of linear arithmetic over some variables.
func randomFormula(t *rapid.T, b *logic.Builder, vars []*logic.Term, depth int) *logic.Term {
	number := func(low, high int64) *logic.Term { return b.Int(rapid.Int64Range(low, high).Draw(t, "number")) }
	sub := func() *logic.Term { return randomFormula(t, b, vars, depth-1) }
	if depth > 0 {
		switch rapid.IntRange(0, 5).Draw(t, "connective") {
		case 0:
			return b.And(sub(), sub())
		case 1, 2:
			return b.Or(sub(), sub())
		case 3:
			return b.Eq(sub(), sub())
		}
	}
	sum := number(-5, 5)
	for range 2 {
		x := rapid.SampledFrom(vars).Draw(t, "variable")
		if x.Sort == logic.Bool {
			x = b.Ite(x, b.Int(1), sum)
		}
		switch rapid.IntRange(0, 11).Draw(t, "operator") {
		case 10:
			x = b.Div(b.Add(x, sum), b.Int(-2))
		case 11:
			x = b.Mod(x, number(2, 3))
		}
		sum = b.Add(sum, b.Mul(number(-3, 3), x))
	}
	return rapid.SampledFrom([]func(x, y *logic.Term) *logic.Term{b.Le, b.Gt, b.Eq, b.Ne}).Draw(t, "relation")(sum, b.Int(0))
}

// Each spec gets a right answer or a real conflict.
func TestRandomSpecsAreDecided(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	rapid.Check(t, func(rt *rapid.T) {
		b := logic.NewBuilder()
		spec := Spec{
			Inputs:  []*logic.Term{b.Var("x", logic.Int), b.Var("y", logic.Int), b.Var("p", logic.Bool)},
			Outputs: []*logic.Term{b.Var("r", logic.Int), b.Var("s", logic.Int), b.Var("q", logic.Bool)},
		}
		spec.Pre = randomFormula(rt, b, spec.Inputs, 0)
		for range rapid.IntRange(1, 3).Draw(rt, "conjuncts") {
			spec.Post = append(spec.Post, randomFormula(rt, b, slices.Concat(spec.Outputs, spec.Inputs), 2))
		}
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		solver := z3.NewSolver(b, smt.Options{})
		defer solver.Close()
		switch r := Synthesize(ctx, z3, b, spec); r.Status {
		case Solved:
			if vars := logic.Vars(r.Terms...); slices.ContainsFunc(vars, func(x *logic.Term) bool { return !slices.Contains(spec.Inputs, x) }) {
				rt.Fatalf("the answer mentions %v", vars)
			}
			solver.Assert(spec.Pre)
			if solver.Valid(ctx, b.Subst(b.And(spec.Post...), logic.Pairs(spec.Outputs, r.Terms))) == smt.Invalid {
				rt.Fatalf("%v is wrong for %v => %v", r.Terms, spec.Pre, spec.Post)
			}
		case Impossible:
			for _, x := range spec.Inputs {
				solver.Assert(b.Eq(x, r.Input.Eval(x)))
			}
			for _, i := range r.Conflict {
				solver.Assert(spec.Post[i])
			}
			if !r.Input.Holds(spec.Pre) || solver.Check(ctx) != smt.Unsat {
				rt.Fatalf("%v is no conflict", solver.Assertions())
			}
		default:
			rt.Fatalf("%v => %v is not decided: %s", spec.Pre, spec.Post, r.Reason)
		}
	})
}

func TestConflictIsTheSmallest(t *testing.T) {
	z3, b := smt.Open(), logic.NewBuilder()
	defer z3.Close()
	r, s, u := b.Var("r", logic.Int), b.Var("s", logic.Int), b.Var("u", logic.Int)
	result := Synthesize(t.Context(), z3, b, Spec{Outputs: []*logic.Term{r, s, u}, Pre: b.True(), Post: []*logic.Term{
		b.Lt(r, s), b.Lt(s, u), b.Lt(u, r), b.Eq(b.Mod(r, b.Int(2)), b.Int(0)), b.Eq(b.Mod(r, b.Int(4)), b.Int(1)),
	}})
	if want := []int{3, 4}; result.Status != Impossible || !slices.Equal(result.Conflict, want) {
		t.Errorf("got %+v, want the conflict %v", result, want)
	}
}

func TestForAll(t *testing.T) {
	z3, b := smt.Open(), logic.NewBuilder()
	defer z3.Close()
	x, y, z := b.Var("x", logic.Int), b.Var("y", logic.Int), b.Var("z", logic.Int)
	got := ForAll(t.Context(), z3, b, []*logic.Term{z}, b.Implies(b.Le(b.Mul(b.Int(3), z), x), b.Lt(z, y)))
	want := b.Lt(x, b.Mul(b.Int(3), y))
	if got == nil || slices.Contains(logic.Vars(got), z) || z3.NewSolver(b, smt.Options{}).Valid(t.Context(), b.Eq(got, want)) != smt.Valid {
		t.Errorf("got %v, want what amounts to %v", got, want)
	}
}
