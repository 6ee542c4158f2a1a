package impossible_test

import (
	"strings"
	"testing"

	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/impossible"
)

const library = `
data Tree a = Leaf | Node (x: a) (l: Tree (v: a | v < x)) (r: Tree (v: a | v > x))
measure size (t: Tree a): nat = match t { Leaf => 0, Node _ l r => 1 + size l + size r }
measure keys (t: Tree a): Set a = match t { Leaf => {}, Node x l r => {x} + keys l + keys r }
measure cost (x: int): nat
measure scans (acc: int) (xs: List int) (r: List int): bool = match xs {
  Nil => r = Nil,
  Cons x t => match r { Nil => false, Cons y u => y = acc + x && scans y t u } }
`

func declared(t *testing.T, signature string) (*typed.Program, *typed.Func) {
	p := evaltest.Program(t, library+"extern func f "+signature)
	return p, p.Scope.Funcs["f"].Func
}

// verdict returns "input; input: needs", with a star if that rests on parametricity.
func verdict(t *testing.T, signature string) string {
	p, f := declared(t, signature)
	proof := impossible.Prove(t.Context(), p, f, func() {})
	if proof == nil {
		return ""
	}
	var input []string
	for _, arg := range proof.Input {
		input = append(input, syntax.ExprString(typed.Syntax(arg)))
	}
	text := strings.Join(input, "; ") + ":"
	if proof.Result.Where != nil {
		text += " " + syntax.ExprString(typed.Syntax(proof.Result.Where))
	}
	if proof.Parametric {
		text += " *"
	}
	return text
}

func TestImpossibleTypes(t *testing.T) {
	for signature, want := range map[string]string{
		`(n: nat) (xs: List a): (r: List a | len r = n && n >= 0 && elems r <= elems xs)`: "1; Nil: len r = n && elems r <= elems xs",
		`(xs: List a): a`: "Nil: *",
		`(xs: List a): (r: List a | 2 * len r = len xs)`:                                 "Cons 0 Nil: 2 * len r = len xs",
		`(xs: List int): (r: List nat | elems r = elems xs)`:                             "Cons (-1) Nil: elems r = elems xs",
		`(n: nat): (r: int | r * r = n)`:                                                 "2: r * r = n",
		`(n: int | n > 100): (r: List int | len r = 101 - n)`:                            "102: len r = 101 - n",
		`(x: a) (t: Tree a): (r: Tree a | size r = size t + 1 && keys r = keys t + {x})`: "0; Node 0 Leaf Leaf: size r = size t + 1 && keys r = keys t + {x}",
		`(g: a -> b) (xs: List a): (r: List b | len r = len xs + 1)`:                     `\x. x; Nil: len r = len xs + 1 *`,
		`: (n: nat) -> (xs: List a) -> (r: List a | len r = len xs - n)`:                 "1; Nil: len r = len xs - n",
		`[p: a -> bool] (xs: List a | len xs > 0): (v: a | p v)`:                         "Cons 0 Nil: p v",
		`(xs: List int): (r: int | cost r < len xs)`:                                     "Nil: cost r < len xs",
		`: (r: List int | len r = 1 && elems r = {1, 2})`:                                ": len r = 1 && elems r = {1, 2}",
	} {
		if got := verdict(t, signature); got != want {
			t.Errorf("%s\n got %s\nwant %s", signature, got, want)
		}
	}
}

// Each of these has results that random draws are unlikely to hit, or only such
// inputs as the interpreter cannot vouch for.
func TestPossibleTypes(t *testing.T) {
	for _, signature := range []string{
		`(start: int) (xs: List int): (r: List int | scans start xs r)`,
		`(n: nat) (x: a): (r: List a | len r = n + 40)`,
		`(x: int): (r: int | r % 1009 = 17 && r % 1013 = 400 && r > x)`,
		`(g: a -> b) (xs: List a): (r: List b | len r = len xs)`,
		`(g: int -> a): a`,
		`(g: int -> (v: int | false)): (r: int | false)`,
		`(x: int | cost x < 0): (r: int | false)`,
		`(x: int | cost x > 5): (r: int | cost r > 5)`,
		`(x: int): (r: int | cost r = 7)`,
		`[p: a -> bool] (xs: List (v: a | p v) | len xs > 0): (v: a | p v)`,
		`[p: int -> bool] (x: int | p x && !(p x)): (r: int | false)`,
		`(t: Tree int | size t = 2 && keys t = {1}): (r: int | false)`,
	} {
		if got := verdict(t, signature); got != "" {
			t.Errorf("%s is called impossible at %s", signature, got)
		}
	}
}

func TestInhabited(t *testing.T) {
	for signature, want := range map[string]bool{
		`(x: int): (int | x + 1)`:                               true,
		`(x: a) (y: a): (bool | x < y)`:                         true,
		`(x: int): nat`:                                         true,
		`(x: a): List a`:                                        true,
		`(x: a) (y: a): a`:                                      true,
		`(x: a): b -> a`:                                        true,
		`(x: a, y: b): (b, a)`:                                  true,
		`(g: a -> b) (x: a): b`:                                 true,
		`(x: int): (r: int | r > x)`:                            true,
		`(x: int) (y: int): (r: int | r >= x && r >= y)`:        true,
		`(xs: List a): (r: List a | len r = len xs)`:            true,
		`(x: a) (xs: List a): (r: List a | len r = len xs + 1)`: true,
		`[p: int -> bool] (x: int | p x): (r: int | p r)`:       true,
		`(x: a) (y: b): (r: a | r != x)`:                        false,
		`(g: a -> b): b`:                                        false,
		`(xs: List a): a`:                                       false,
		`(g: (v: int | false) -> a) (x: int): a`:                false,
		`(x: int): (r: int | false)`:                            false,
		`(x: int): a`:                                           false,
		`(x: int): (r: int | r * r = x)`:                        false,
		`(x: int): (int, int -> (r: int | false))`:              false,
		`[p: int -> bool] (x: int): (r: int | p r)`:             false,
	} {
		p, f := declared(t, signature)
		if got := impossible.Inhabited(t.Context(), p, f); got != want {
			t.Errorf("%s: got %v", signature, got)
		}
	}
}
