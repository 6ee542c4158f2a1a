package eval_test

import (
	"errors"
	"fmt"
	"testing"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/typed"
)

const monitored = `
type pos = (p: int | p > 0)
data Tree a = Leaf | Node (x: a) (l: Tree (v: a | v < x)) (r: Tree (v: a | v > x))
data Run a [ok: a -> a -> bool] = End | Step (x: a) (later: Run (y: a | ok x y) [ok])
data Flip [ok: int -> int -> bool] = Flop | Flip (x: int | ok x 0 || ok 0 x) (rest: Flip [\a b. ok b a])
data Not [p: int -> bool] = Not (x: int | !(p x))
data Sink a = Sink (put: a -> int)
data Source = Source (get: int -> nat)
data Tag a = Tag int
measure secret (x: int): int
measure pow2 (n: nat): nat = if n = 0 then 1 else 2 * pow2 (n - 1)
measure hidden (n: int | secret n > 0): int = 0

func between (lo: int) (hi: int | lo <= hi && hi < 100): int = hi - lo
func down (n: int): nat = if n > 5 { n } else { let m = n - 1 in m }
func minus: nat = 0 - 1
func caller (n: int): int = between n (n - 1)
func twice (f: nat -> nat) (n: int): int = f (f n)
func adder (n: int): (x: int) -> (int | x + n) = let k = 1 in \x. x + k
func apply (f: (nat -> nat) -> int): int = f (\x. x - 1)
func ordered (lo: int, hi: int | lo <= hi): int = 0
func same (x: a): (a | x) = x
func keep [p: int -> bool] (x: int | p x && x != 7): (v: int | p v) = x
func escape (n: int): pos = shift k. n
func resume (n: int): pos = shift k. k n
func upto (n: int): List int = if n = 0 { Nil } else { Cons n (upto (n - 1)) }
func flips (n: int) = if n = 0 { Flop } else { Flip 1 (flips (n - 1)) }
func loop (f: nat -> nat) (n: nat): nat = if n = 0 { 0 } else { loop f (f n - 1) }
func size (t: Tree int): nat = match t { Leaf => 0, Node _ l r => 1 + size l + size r }
func count (xs: List int): nat = match xs { Nil => 0, Cons _ r => 1 + count r }
extern func outside (n: nat): pos
func inside (n: int): int = n
func client (n: int): int = outside n
`

func funcNamed(p *typed.Program, name string) *typed.Func { return p.Scope.Funcs[name].Func }

func newMonitor(p *typed.Program) *eval.Machine {
	m := eval.NewMonitor(p, nil)
	m.Externs = map[*typed.Func]*typed.Func{funcNamed(p, "outside"): funcNamed(p, "inside")}
	m.MaxSteps = 3_000_000
	return m
}

// breach describes a BrokenType as "function: expression: value: conjunct".
func breach(err error) string {
	var e *eval.Error
	if !errors.As(err, &e) || e.Reason != eval.BrokenType || !e.Stuck() {
		return fmt.Sprint(err)
	}
	in := ""
	if e.Func != nil {
		in = e.Func.Name
	}
	return fmt.Sprintf("%s: %s: %s: %s", in, e.Span.Text(), e.Value, e.Formula.At().Text())
}

func TestMonitorFindsBrokenTypes(t *testing.T) {
	p := evaltest.Program(t, monitored)
	for expr, want := range map[string]string{
		`between 1 200`: ": 200: 200: hi < 100",
		`caller 3`:      "caller: n - 1: 2: lo <= hi",
		`let g = loop (\x. x) in let h = between 5 in h 4`:              ": 4: 4: lo <= hi",
		`let func f (a: pos) (b: int): int = b in let g = f 0 in 1`:     ": 0: 0: p > 0",
		`let k = 3 in (\(x: int | x > k). x) 3`:                         ": 3: 3: x > k",
		`let k = 3 in let func f (x: int): (r: int | r > k) = x in f 2`: ": x: 2: r > k",
		`down 0`:                          "down: m: -1: n >= 0",
		`minus`:                           "minus: 0 - 1: -1: n >= 0",
		`(1 - 1: pos)`:                    ": 1 - 1: 0: p > 0",
		`let x: pos = 0 in 1`:             ": 0: 0: p > 0",
		`ordered (2, 1)`:                  ": (2, 1): (2, 1): lo <= hi",
		`((1, 0): (int, pos))`:            ": (1, 0): 0: p > 0",
		`(Cons 1 (Cons 0 Nil): List pos)`: ": Cons 1 (Cons 0 Nil): 0: p > 0",
		`Node 5 (Node 1 Leaf (Node 7 Leaf Leaf)) Leaf`:          ": Node 1 Leaf (Node 7 Leaf Leaf): 7: v < x",
		`(Step 1 (Step 3 (Step 2 End)): Run int [\x y. x < y])`: ": Step 1 (Step 3 (Step 2 End)): 2: ok x y",
		`(Not 1: Not [\x. x > 0])`:                              ": Not 1: 1: !(p x)",
		`twice (\x. x - 1) 1`:                                   `: \x. x - 1: -1: n >= 0`,
		`twice (\x. x) (-1)`:                                    "twice: n: -1: n >= 0",
		`twice (\(x: pos). x) 0`:                                `: \(x: pos). x: 0: p > 0`,
		`apply (\g. g 0)`:                                       `apply: \x. x - 1: -1: n >= 0`,
		`apply (\g. g (-2))`:                                    ": -2: -2: n >= 0",
		`adder 2 3`:                                             `adder: \x. x + k: 4: x + n`,
		`match Source (\x. x) { Source get => get (-1) }`:       `: \x. x: -1: n >= 0`,
		`let h = (inside: nat -> pos) in h 0`:                   ": inside: 0: p > 0",
		`match (Cons (\x. x) Nil: List (int -> pos)) { Cons f _ => f 0, Nil => 0 }`: `: Cons (\x. x) Nil: 0: p > 0`,
		`keep 7`:                                ": 7: 7: x != 7",
		`(3: (v: int | secret v > 0 && v > 3))`: ": 3: 3: v > 3",
		`(3: (v: int | pow2 v = 9))`:            ": 3: 3: pow2 v = 9",
		`reset (resume 0)`:                      "resume: shift k. k n: 0: p > 0",
		`client 0`:                              "outside: outside: 0: p > 0",
		`client (-1)`:                           "client: n: -1: n >= 0",
	} {
		_, err := newMonitor(p).Eval(t.Context(), evaltest.Expr(t, p, expr))
		if got := breach(err); got != want {
			t.Errorf("%s\n got %s\nwant %s", expr, got, want)
		}
	}
}

func TestMonitorAccusesNoRightProgram(t *testing.T) {
	p := evaltest.Program(t, monitored)
	for expr, want := range map[string]string{
		`twice (\x. x + 1) 1`:                 "3",
		`adder 1 3`:                           "4",
		`(twice: (nat -> nat) -> nat -> int)`: "<function twice>",
		`same (\x. x + 1) 1`:                  "2",
		`fst (\x. x + 1, 0) 1`:                "2",
		`keep 1`:                              "1",
		`match (Sink (\x. x): Sink pos) { Sink put => put 0 }`: "0",
		`let h = (inside: nat -> nat) in h (-1)`:               "-1",
		`(\(g: nat -> int). g (-1)) inside`:                    "-1",
		`(Tag (-1): Tag pos)`:                                  "Tag (-1)",
		`(\x. x) (Not 1)`:                                      "Not 1",
		`(-1: (v: int | secret v > 0))`:                        "-1",
		`(-1: (v: int | pow2 v = 5))`:                          "-1",
		`(1: (v: int | hidden v = 5))`:                         "1",
		`(0: (v: int | 1 / v = 5))`:                            "0",
		`reset (escape 0)`:                                     "0",
		`reset (resume 1 + resume 2)`:                          "3",
		`client 1`:                                             "1",
		`loop (\x. x) 20000`:                                   "0",
		`count (upto 50000: List pos)`:                         "50000",
		`let f = (flips 150: Flip [\a b. a > b]) in 0`:         "0",
	} {
		got, err := newMonitor(p).Eval(t.Context(), evaltest.Expr(t, p, expr))
		if err != nil || got.String() != want {
			t.Errorf("%s is %v, %v; want %s", expr, got, err, want)
		}
	}
}

func TestMonitorTestsWhatComesFromOutside(t *testing.T) {
	p := evaltest.Program(t, monitored)
	for _, c := range []struct{ fn, arg, want string }{
		{"ordered", "(2, 1)", ": lo <= hi: (2, 1): lo <= hi"},
		{"size", "Node 9 (Node 1 (Node 2 Leaf Leaf) Leaf) Leaf", ": v < x: 2: v < x"},
		{"size", "Node 9 (Node 3 (Node 2 Leaf Leaf) Leaf) Leaf", "<nil>"},
	} {
		arg, err := eval.New(p, nil).Eval(t.Context(), evaltest.Expr(t, p, c.arg))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := newMonitor(p).Call(t.Context(), funcNamed(p, c.fn), arg); breach(err) != c.want {
			t.Errorf("%s (%s)\n got %s\nwant %s", c.fn, c.arg, breach(err), c.want)
		}
	}
}

func TestMonitorCountsItsTestsAsSteps(t *testing.T) {
	p := evaltest.Program(t, monitored)
	m := newMonitor(p)
	m.MaxSteps = 100
	_, err := m.Eval(t.Context(), evaltest.Expr(t, p, `(1000: (v: int | pow2 v > 0))`))
	if e := new(eval.Error); !errors.As(err, &e) || e.Reason != eval.StepLimit {
		t.Errorf("got %v, want the step limit", err)
	}
}
