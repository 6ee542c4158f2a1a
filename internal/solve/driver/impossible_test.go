package driver

import (
	"strings"
	"testing"
)

func TestImpossibleGoals(t *testing.T) {
	const pick = "func f (xs: List int): (r: int | r in elems xs) = "
	const magic = "extern func magic (xs: List int): (r: int | r in elems xs)\n"
	for _, c := range []struct {
		why, name, text string
		status          Status
		says            []string
	}{
		{"the search would never end", "a.yil", pick + "?", Unrealizable, []string{"input: xs = Nil", "needs: r in elems xs"}},
		{"the search soon ends", "a.yil", "func f (xs: List a): a = ?", Unrealizable, []string{"xs = Nil", "cannot make up"}},
		{"a sketch", "a.yil", pick + "match xs { Nil => ?, Cons x _ => x }", Unrealizable, []string{"xs = Nil"}},
		{"parameters without names", "a.yil", "func f (lo: int, hi: int): List a -> a = ?", Unrealizable, []string{"(lo, hi) = (0, 0), argument 2 = Nil"}},
		{"a harmless extern", "a.yil", "extern func inc (x: int): (int | x + 1)\n" + pick + "?", Unrealizable, nil},
		{"an extern that may not keep its promise", "a.yil", magic + "func f (xs: List a): a = ? using ()", Undecided, []string{
			"found no answer for `f`", "for xs = Nil there is no result, unless a call of `magic` supplies one",
		}},
		{"an extern that an argument satisfies", "a.yil", "extern func choose (x: a) (y: a): a\n" + pick + "?", Unrealizable, []string{"input: xs = Nil"}},
		{"a sketch that shifts", "a.yil", "func f (xs: List a): a = let n = ? using () + 1 in shift k. 0", Undecided, nil},
		{"a type that only externs can make", "a.sq", "data Box a\nf :: x: a -> Box a\nf = ??", Undecided, nil},
		{"Synquid", "a.sq", "data Option a where\n  None :: Option a\n  Some :: a -> Option a\nf :: o: Option a -> a\nf = ??", Unrealizable, []string{"o = None"}},
	} {
		result := newSession(t).Synthesize(t.Context(), loadText(t, c.name, c.text), patient)
		text := rendered(t, result.Diagnostics)
		if result.Status != c.status {
			t.Errorf("%s: got %v, want %v\n%s", c.why, result.Status, c.status, text)
		}
		for _, want := range c.says {
			if !strings.Contains(text, want) {
				t.Errorf("%s: no %q in\n%s", c.why, want, text)
			}
		}
	}
}
