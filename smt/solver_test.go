package smt

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"yilsynth/internal/lang/logic"
)

func setUp(t testing.TB, opts Options) (*Context, *logic.Builder, *Solver) {
	c, b := Open(), logic.NewBuilder()
	t.Cleanup(c.Close)
	return c, b, c.NewSolver(b, opts)
}

func wantVerdict(t *testing.T, s *Solver, goal *logic.Term, want Verdict) {
	t.Helper()
	if got := s.Valid(t.Context(), goal); got != want {
		t.Errorf("%v under %v is %v (%s), want %v", goal, s.Assertions(), got, s.Reason(), want)
	}
}

func TestFrames(t *testing.T) {
	for _, memo := range []bool{false, true} {
		_, b, s := setUp(t, Options{Memo: memo})
		x, y := b.Var("x", logic.Int), b.Var("y", logic.Int)
		positive := b.Gt(x, b.Int(0))
		s.Assert(b.Gt(x, y))
		wantVerdict(t, s, positive, Invalid)
		s.Push()
		s.Assert(b.Ge(y, b.Int(0)))
		wantVerdict(t, s, positive, Valid)
		s.Pop()
		wantVerdict(t, s, positive, Invalid)
	}
}

func TestMemoIgnoresNamesAndIrrelevantFacts(t *testing.T) {
	c, b, s := setUp(t, Options{Memo: true})
	for _, name := range []string{"x", "y", "z"} {
		x := b.Var(name, logic.Int)
		s.Assert(b.Gt(x, b.Int(1)))
		wantVerdict(t, s, b.Gt(x, b.Int(0)), Valid)
	}
	if got := c.Stats(); got.Queries != 1 || got.MemoHits != 2 {
		t.Errorf("got %+v, want 1 query and 2 hits", got)
	}
}

func TestMemoHeedsUnrelatedContradiction(t *testing.T) {
	_, b, s := setUp(t, Options{Memo: true})
	x, y := b.Var("x", logic.Int), b.Var("y", logic.Int)
	goal := b.Gt(x, b.Int(0))
	s.Push()
	s.Assert(b.Lt(y, b.Int(0)), b.Gt(y, b.Int(0)))
	wantVerdict(t, s, goal, Valid)
	s.Pop()
	wantVerdict(t, s, goal, Invalid)
}

func TestDivisionByZeroIsAnUnknownFunction(t *testing.T) {
	_, b, s := setUp(t, Options{Memo: true})
	x, y, zero := b.Var("x", logic.Int), b.Var("y", logic.Int), b.Int(0)
	wantVerdict(t, s, b.Eq(b.Div(x, zero), zero), Invalid)
	s.Assert(b.Eq(x, zero), b.Eq(y, zero), b.Eq(b.Div(x, zero), b.Int(7)))
	wantVerdict(t, s, b.Eq(b.Div(y, zero), b.Int(7)), Valid)
	if m, _ := s.Model(t.Context()); m.Eval(b.Div(y, zero)) != b.Int(7) {
		t.Errorf("0 / 0 is %v in the model, want 7", m.Eval(b.Div(y, zero)))
	}
}

func TestSetsOfBooleansAreSmall(t *testing.T) {
	_, b, s := setUp(t, Options{})
	set := b.Var("s", logic.SetOf(logic.Bool))
	wantVerdict(t, s, b.Subset(set, b.Set(logic.Bool, b.True(), b.False())), Valid)
	wantVerdict(t, s, b.Subset(set, b.Set(logic.Bool, b.True())), Invalid)
}

func TestMinimalCore(t *testing.T) {
	_, b, s := setUp(t, Options{})
	x, y := b.Var("x", logic.Int), b.Var("y", logic.Int)
	s.Assert(b.Le(x, y))
	low, high := b.And(b.Gt(x, b.Int(5)), b.Ne(x, b.Int(9))), b.Lt(y, b.Int(3))
	core, result := s.MinimalCore(t.Context(), b.Ne(x, y), low, b.Ne(y, b.Int(0)), high)
	if want := []*logic.Term{low, high}; result != Unsat || !slices.Equal(core, want) {
		t.Errorf("got %v, %v; want %v", core, result, want)
	}
}

func TestFalseIsItsOwnCore(t *testing.T) {
	_, b, s := setUp(t, Options{})
	if core, _ := s.Core(t.Context(), b.Var("p", logic.Bool), b.False()); len(core) != 1 || !core[0].IsFalse() {
		t.Errorf("got %v, want only false", core)
	}
}

// Queries like this one have made Z3's older arithmetic solver diverge.
func TestLinearQueriesGetASecondOpinion(t *testing.T) {
	_, b, s := setUp(t, Options{Linear: true})
	y := b.Var("y", logic.Int)
	triple := b.Mul(b.Int(3), y)
	half := b.Div(b.Add(b.Mod(triple, b.Int(2)), b.Mul(b.Int(-3), y)), b.Int(-2))
	wantVerdict(t, s, b.Eq(triple, b.Mul(b.Int(2), half)), Invalid)
}

func TestInvariants(t *testing.T) {
	c, b, s := setUp(t, Options{})
	x, inv := b.Var("x", logic.Int), b.Func("inv", []logic.Sort{logic.Int}, logic.Bool)
	head := b.Apply(inv, x)
	solve := func(limit int64) ([]*logic.Term, Result) {
		return c.Invariants(t.Context(), b, Options{}, []*logic.Term{
			b.Apply(inv, b.Int(0)),
			b.Implies(b.And(head, b.Lt(x, b.Int(5))), b.Apply(inv, b.Add(x, b.Int(1)))),
			b.Implies(head, b.Le(x, b.Int(limit))),
		}, []*logic.Term{head})
	}
	if _, result := solve(4); result != Unsat {
		t.Errorf("a loop that reaches 5 stays below it: %v", result)
	}
	bodies, result := solve(5)
	if result != Sat {
		t.Fatalf("got %v, want an invariant", result)
	}
	s.Assert(b.Ge(x, b.Int(0)))
	wantVerdict(t, s, b.Eq(bodies[0], b.Le(x, b.Int(5))), Valid)
}

// pigeons returns a false formula that takes Z3 minutes to refute.
func pigeons(b *logic.Builder) *logic.Term {
	const holes = 14
	var facts, seen []*logic.Term
	for range holes + 1 {
		x := b.Var("x", logic.Int)
		facts = append(facts, b.Le(b.Int(1), x), b.Le(x, b.Int(holes)))
		for _, y := range seen {
			facts = append(facts, b.Ne(x, y))
		}
		seen = append(seen, x)
	}
	return b.And(facts...)
}

func TestLimitsLeaveTheSolverUsable(t *testing.T) {
	const forever, endless = time.Hour, 1 << 31
	for _, test := range []struct {
		opts     Options
		deadline time.Duration
		reason   string
	}{
		{Options{Steps: 20_000, Timeout: forever}, forever, "the limit on steps for one query ran out"},
		{Options{Steps: endless, Timeout: 500 * time.Millisecond}, forever, errTimeLimit.Error()},
		{Options{Steps: endless, Timeout: forever, Memo: true}, 300 * time.Millisecond, "enough"},
	} {
		_, b, s := setUp(t, test.opts)
		x := b.Var("x", logic.Int)
		s.Assert(b.Gt(x, b.Int(1)))
		ctx, cancel := context.WithTimeoutCause(t.Context(), test.deadline, errors.New("enough"))
		if got := s.Check(ctx, pigeons(b)); got != Unknown || s.Reason() != test.reason {
			t.Errorf("got %v because %q, want unknown because %q", got, s.Reason(), test.reason)
		}
		cancel()
		wantVerdict(t, s, b.Gt(x, b.Int(0)), Valid)
		wantVerdict(t, s, b.Gt(x, b.Int(2)), Invalid)
	}
}

func TestClosedContextGivesNoAnswer(t *testing.T) {
	c, b, s := setUp(t, Options{})
	p := b.Var("p", logic.Bool)
	wantVerdict(t, s, p, Invalid)
	c.Close()
	wantVerdict(t, s, b.Or(p, b.Not(p)), Undecided)
	s.Close()
}

func TestSolversShareAContext(t *testing.T) {
	c, _, _ := setUp(t, Options{})
	var group sync.WaitGroup
	for n := range int64(4) {
		group.Go(func() {
			b := logic.NewBuilder()
			s := c.NewSolver(b, Options{Memo: true})
			defer s.Close()
			x := b.Var("x", logic.Int)
			s.Assert(b.Eq(x, b.Int(n)))
			for k := range int64(20) {
				wantVerdict(t, s, b.Le(x, b.Int(n+k)), Valid)
				wantVerdict(t, s, b.Gt(x, b.Int(n+k)), Invalid)
			}
		})
	}
	group.Wait()
}

func TestNoLeak(t *testing.T) {
	c, _, _ := setUp(t, Options{})
	use := func(rounds int64) int64 {
		for round := range rounds {
			b := logic.NewBuilder()
			s := c.NewSolver(b, Options{})
			x, set := b.Var("x", logic.Int), b.Var("s", logic.SetOf(logic.Int))
			for k := range int64(10) {
				large := b.Gt(x, b.Int(round*10+k))
				_, sat := s.Model(t.Context(), large, b.Member(x, set))
				_, unsat := s.Core(t.Context(), large, b.Lt(x, b.Int(0)))
				if sat != Sat || unsat != Unsat {
					t.Fatalf("got %v and %v", sat, unsat)
				}
			}
			s.Close()
		}
		return int64(Memory())
	}
	before := use(20)
	if grown := use(500) - before; grown > 1<<20 {
		t.Errorf("Z3 grew by %d bytes over 10,000 queries", grown)
	}
}

func BenchmarkOpen(bench *testing.B) {
	for bench.Loop() {
		c, b := Open(), logic.NewBuilder()
		c.NewSolver(b, Options{}).Check(bench.Context(), b.Var("p", logic.Bool))
		c.Close()
	}
}

func BenchmarkValid(bench *testing.B) {
	for name, memo := range map[string]bool{"z3": false, "memo": true} {
		bench.Run(name, func(bench *testing.B) {
			_, b, s := setUp(bench, Options{Memo: memo})
			x, y := b.Var("x", logic.Int), b.Var("y", logic.Int)
			s.Assert(b.Gt(x, y), b.Gt(y, b.Int(10)))
			for n := int64(0); bench.Loop(); n++ {
				s.Valid(bench.Context(), b.Gt(x, b.Int(n%20)))
			}
		})
	}
}
