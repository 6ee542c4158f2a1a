package check_test

import (
	"fmt"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/proof/check"
)

func benchmark(b *testing.B, text string) {
	z, p := open(b), program(b, "a.yil", text)
	for b.Loop() {
		if r := check.Program(b.Context(), z, p, check.Options{}); len(r.Diagnostics) > 0 {
			b.Fatal(diagtest.Text(r.Diagnostics))
		}
	}
}

// repeated returns n lines, in which %[1]d counts from 1 and %[2]d from 0.
func repeated(n int, line string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, line+"\n", i+1, i)
	}
	return text.String()
}

func BenchmarkSortedInsert(b *testing.B) {
	benchmark(b, `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
measure keys (s: Sorted a): Set a = match s { End => {}, Next x rest => {x} + keys rest }
func insert (x: a) (s: Sorted a): (r: Sorted a | keys r = keys s + {x}) =
  match s { End => Next x End, Next y rest => if x <= y { Next x s } else { Next y (insert x rest) } }`)
}

func BenchmarkFold(b *testing.B) {
	benchmark(b, `
extern func foldr [p: List a -> b -> bool]
  (f: (xs: List a) -> (x: a) -> (acc: b | p xs acc) -> (r: b | p (Cons x xs) r)) (z: b | p Nil z) (ys: List a): (r: b | p ys r)
func append (xs: List a) (ys: List a): (r: List a | len r = len xs + len ys) = foldr (\rest x acc. Cons x acc) ys xs`)
}

func BenchmarkFunctions(b *testing.B) {
	for _, n := range []int{1000, 10000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			benchmark(b, "func f0 (x: nat): nat = x\n"+
				repeated(n, "func f%[1]d (x: nat): (r: int | r >= 0) = if x > %[1]d { f%[2]d (x - 1) } else { x + 1 }"))
		})
	}
}

// Long paths are proved piece by piece, which must neither lose a proof nor
// make one up.
func TestChain(t *testing.T) {
	const n = 60
	z := open(t)
	steps := repeated(n, "let x%[1]d = if x%[2]d > %[1]d { x%[2]d + 1 } else { x%[2]d + 2 } in") + fmt.Sprint("x", n)
	short := repeated(20, "let x%[1]d = if x%[2]d > 0 { x%[2]d + 1 } else { x%[2]d + 2 } in") + "x20"
	for _, test := range []struct {
		goal, body string
		proved     bool
	}{
		{"r >= x0", steps, true},
		{"r >= x0 + 60", steps, true},
		{"r <= x0 + 120", steps, true},
		{"r >= 0", short, false},
		{"r >= x0 + 21", short, false},
	} {
		p := program(t, "a.yil", "func f (x0: int): (r: int | "+test.goal+") =\n"+test.body)
		if got := check.Program(t.Context(), z, p, check.Options{}).Funcs[find(p, "f")]; got.Proved != test.proved || got.Undecided {
			t.Errorf("%s: got %+v", test.goal, got)
		}
	}
}

func BenchmarkChain(b *testing.B) {
	const head = "func id (x: a): a = x\nfunc f (x0: nat) (l0: List nat): nat =\n"
	for _, chain := range []struct{ name, line, last string }{
		{"lets", "let x%[1]d = x%[2]d + 1 in", "x%d"},
		{"ifs", "let x%[1]d = if x%[2]d > 5 { x%[2]d - 1 } else { x%[2]d + 2 } in", "x%d"},
		{"calls", "let x%[1]d = succ x%[2]d in", "x%d"},
		{"guarded-calls", "let x%[1]d = if x%[2]d > 5 { succ (x%[2]d - 1) } else { succ x%[2]d } in", "x%d"},
		{"instances", "let x%[1]d = id x%[2]d in", "x%d"},
		{"else-ifs", "if x0 = %[2]d { x0 + %[1]d } else", "{ %d }"},
		{"lists", "let l%[1]d = Cons %[1]d l%[2]d in", "match l%d { Nil => 0, Cons y rest => y }"},
	} {
		for _, n := range []int{100, 1000} {
			b.Run(fmt.Sprintf("%s/%d", chain.name, n), func(b *testing.B) {
				benchmark(b, head+repeated(n, chain.line)+fmt.Sprintf(chain.last, n))
			})
		}
	}
}
