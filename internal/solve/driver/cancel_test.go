package driver

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// newRun returns a run that is ready for its first turn, but for the survey.
func (s *Session) newRun(f *File, goals []*typed.Func, only *typed.Hole, opts Options) *run {
	r, _ := s.plan(context.Background(), f, goals, only, opts)
	r.z3 = s.z3
	return r
}

// A polled context calls a function whenever it is asked whether it has ended.
type polled struct {
	context.Context
	onPoll func()
}

func (p polled) Err() error {
	p.onPoll()
	return p.Context.Err()
}

// A countdown ends all the work that is running at one poll, as a timeout would.
// Work that starts later is left alone.
type countdown struct {
	mu        sync.Mutex
	polls, at int
	cancels   []context.CancelCauseFunc
}

func (c *countdown) instrument(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cancels = append(c.cancels, cancel)
	return polled{ctx, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.polls++; c.polls == c.at {
			for _, cancel := range c.cancels {
				cancel(ErrTimeout)
			}
		}
	}}
}

// atManyPolls runs work to its end, and then stops it at each of its first polls
// and at a seeded sample of the rest.
func atManyPolls(t *testing.T, sample int, work func(t *testing.T, c *countdown)) {
	whole := &countdown{}
	work(t, whole)
	whole.mu.Lock()
	polls := whole.polls
	whole.mu.Unlock()
	if polls == 0 {
		t.Fatal("the work never polls")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := 1; i <= min(polls, sample) && !t.Failed(); i++ {
		c := &countdown{at: i}
		if polls > sample && i > sample/2 {
			c.at = 1 + random.IntN(polls)
		}
		if work(t, c); t.Failed() {
			t.Logf("when stopped at poll %d of %d", c.at, polls)
		}
	}
}

const (
	rightProgram = `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
measure keys (s: Sorted a): Set a = match s { End => {}, Next x rest => {x} + keys rest }
func insert (x: a) (s: Sorted a): (r: Sorted a | keys r = keys s + {x}) =
  match s { End => Next x End, Next y rest => if x <= y { Next x s } else { Next y (insert x rest) } }
func sum (n: nat): nat = let rec func go i total = if i <= 0 { total } else { go (i - 1) (total + i) } in go n 0
example sum 3 = 6
`
	easyGoal     = "func succ (x: int): (r: int | r > x) = ?\n"
	listGoal     = "func replicate (n: nat) (x: a): (r: List a | len r = n) = ?\n"
	wrongFunc    = "func lie (x: int): (r: int | r > x) = x\n"
	wrongExample = "example 1 + 1 = 3\n"

	maximum = `(synth-fun f ((x Int) (y Int)) Int)(declare-var a Int)(declare-var b Int)
(constraint (and (>= (f a b) a) (>= (f a b) b) (or (= (f a b) a) (= (f a b) b))))(check-synth)`
	byGrammar = `(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x 1 (+ S S)))))(declare-var a Int)
(constraint (= (f (+ a 1)) (+ (f a) 2)))(constraint (= (f 0) 1))(check-synth)`
	invariant = `(synth-inv inv ((x Int) (y Int)))
(define-fun pre ((x Int) (y Int)) Bool (and (= x 0) (= y 0)))
(define-fun step ((x Int) (y Int) (u Int) (v Int)) Bool (and (= u (+ x 1)) (= v (+ y 2))))
(define-fun post ((x Int) (y Int)) Bool (distinct y (+ x x 1)))
(inv-constraint inv pre step post)(check-synth)`
	halving = "(synth-fun f ((x Int)) Int)(declare-var a Int)(constraint (= (* 2 (f a)) a))(check-synth)"
)

func TestLoadStopsAtAnyPoll(t *testing.T) {
	library := func(_ *diag.Source, path string) (*diag.Source, error) {
		return diag.NewSource(path, rightProgram), nil
	}
	for name, text := range map[string]string{
		"a.yil": "import \"lib.yil\"\n" + listGoal,
		"a.sq":  "type Nat = {Int | _v >= 0}\ninline twice x = x + x\nf :: n: Nat -> {Int | _v == twice n}\nf = ??",
		"a.sl":  byGrammar,
	} {
		t.Run(name, func(t *testing.T) {
			format, _ := FormatOf(name)
			atManyPolls(t, 400, func(t *testing.T, c *countdown) {
				file, err := loadContext(c.instrument(t.Context()), diag.NewSource(name, text), format, library)
				if c.at == 0 && (err != nil || file.Diagnostics != nil) || c.at > 0 && (file != nil || !errors.Is(err, ErrTimeout)) {
					t.Errorf("got %v, %v", file, err)
				}
			})
		})
	}
}

// expectHonest fails unless a call that may have been stopped has reported the
// truth or that it gave up. The truth is Solved, or else some refutation.
func expectHonest(t *testing.T, c *countdown, truth, status Status, diagnostics diag.List) {
	t.Helper()
	gaveUp := c.at > 0 && (status == Undecided || status == Timeout)
	accuses := slices.ContainsFunc(diagnostics, func(d diag.Diagnostic) bool {
		return d.Class == diag.Fault || d.Class == diag.BadInput || truth == Solved && (d.Class == diag.Refuted || d.Class == diag.Warning)
	})
	if status != truth && !gaveUp || accuses || diagnostics.HasErrors() != (status != Solved) {
		t.Errorf("got %v, where the truth is %v:\n%s", status, truth, rendered(t, diagnostics))
	}
}

func TestCheckStopsAtAnyPoll(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		truth Status
	}{
		"right":         {rightProgram, Solved},
		"wrong":         {rightProgram + wrongFunc, Failed},
		"wrong example": {easyGoal + wrongExample, Failed},
	} {
		t.Run(name, func(t *testing.T) {
			file := loadText(t, "a.yil", c.text)
			atManyPolls(t, 24, func(t *testing.T, count *countdown) {
				s := NewSession()
				defer s.Close()
				s.instrument = count.instrument
				report := s.Check(t.Context(), file, CheckOptions{})
				expectHonest(t, count, c.truth, report.Status, report.Diagnostics)

				// Nothing that the stopped check has left in the cache misleads the next.
				s.instrument = new(countdown).instrument
				report = s.Check(t.Context(), file, CheckOptions{})
				expectHonest(t, new(countdown), c.truth, report.Status, report.Diagnostics)
			})
		})
	}
}

func TestSynthesisStopsAtAnyPoll(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		truth Status
	}{
		"list.yil":          {listGoal, Solved},
		"integers.yil":      {easyGoal + "func clock (t: nat): (m: int, s: nat | 60 * m + s = t && s < 60) = ?", Solved},
		"examples.yil":      {"func double (n: nat): nat = ?\nexample double 2 = 4 && double 5 = 10", Solved},
		"wrong-func.yil":    {easyGoal + wrongFunc, Failed},
		"wrong-example.yil": {easyGoal + wrongExample, Failed},
		"impossible.yil":    {"func half (x: int): (r: int | 2 * r = x) = ?", Unrealizable},
		"maximum.sl":        {maximum, Solved},
		"grammar.sl":        {byGrammar, Solved},
		"invariant.sl":      {invariant, Solved},
		"impossible.sl":     {halving, Unrealizable},
	} {
		t.Run(name, func(t *testing.T) {
			file, s, judge := loadText(t, name, c.text), newSession(t), newSession(t)
			atManyPolls(t, 30, func(t *testing.T, count *countdown) {
				s.instrument, s.cache = count.instrument, types.NewCache()
				result := s.Synthesize(t.Context(), file, Options{Jobs: 2})
				expectHonest(t, count, c.truth, result.Status, result.Diagnostics)
				if result.Status == Solved && result.Filled != nil {
					if report := judge.Check(t.Context(), result.Filled, CheckOptions{Strict: true}); report.Status != Solved {
						t.Errorf("the output is not proved:\n%s", rendered(t, report.Diagnostics))
					}
				}
			})
		})
	}
}
