package arith

import (
	"context"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/logic/logictest"
	"yilsynth/smt"
)

// Each spec gets a right answer or a real conflict.
func TestRandomSpecsAreDecided(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	evaltest.Check(t, 200, func(rt *rapid.T) {
		g := logictest.New(rt)
		b := g.Builder
		spec := Spec{Inputs: g.Vars, Pre: g.Formula(1)}
		spec.Outputs = []*logic.Term{b.Var("r", logic.Int), b.Var("s", logic.Int), b.Var("q", logic.Bool)}
		g.Vars = slices.Concat(spec.Outputs, spec.Inputs)
		for range rapid.IntRange(1, 3).Draw(rt, "conjuncts") {
			spec.Post = append(spec.Post, g.Formula(2))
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
