package grammar

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/logic/logictest"
)

// A textWriter writes Lisp with lets named t1, t2 and so on.
type textWriter struct{ lets int }

func (*textWriter) Apply(e *Expr, args []string) string {
	if e.Leaf != nil {
		return e.Name
	}
	return "(" + e.Name + " " + strings.Join(args, " ") + ")"
}

func (w *textWriter) Name(*Expr) string {
	w.lets++
	return "t" + strconv.Itoa(w.lets)
}

func (*textWriter) Let(name, value, body string) string {
	return "(let " + name + " " + value + " " + body + ")"
}

func rules(operators []string, leaves ...*logic.Term) map[logic.Sort]*Rule {
	var productions []*Production
	for _, x := range leaves {
		productions = append(productions, Leaf(x))
	}
	return Standard(productions, false, func(name string) bool { return slices.Contains(operators, name) })
}

func TestFitAndShare(t *testing.T) {
	b := logic.NewBuilder()
	x, y, n := b.Var("x", logic.Int), b.Var("y", logic.Int), b.Int
	long, risky := b.Add(x, y, x, y), b.Div(b.Add(x, y, x), y)
	for _, test := range []struct {
		term            *logic.Term
		operators, want string
	}{
		{b.Mul(n(3), x), "+", "(+ (+ x x) x)"},
		{b.Neg(x), "+", "none"},
		{n(0), "-", "(- x x)"},
		{b.Lt(x, y), "not <=", "(not (<= y x))"},
		{b.Lt(x, y), "+ >=", "(>= y (+ x 1))"},
		{b.Ite(b.Eq(x, y), n(1), x), "ite <=", "(ite (<= x y) (ite (<= y x) 1 x) x)"},
		{b.Mod(x, y), "- * div", "(- x (* y (div x y)))"},
		{b.Ite(b.Lt(x, y), b.Mul(long, long), x), "ite < + *", "(ite (< x y) (let t1 (+ (+ (+ x y) x) y) (* t1 t1)) x)"},
		{b.Mul(risky, risky), "+ * div", "(* (div (+ (+ x y) x) y) (div (+ (+ x y) x) y))"},
	} {
		got := "none"
		if e := NewFitter(b).Fit(rules(strings.Fields(test.operators), x, y, n(1))[test.term.Sort], test.term); e != nil {
			got = Share(e, &textWriter{})
		}
		if got != test.want {
			t.Errorf("%v with %s is %s, want %s", test.term, test.operators, got, test.want)
		}
	}
}

func TestFitKeepsValues(t *testing.T) {
	all := strings.Fields("+ - * div mod ite <= < >= > = distinct and or not")
	evaltest.Check(t, 500, func(t *rapid.T) {
		g := logictest.New(t)
		operators := slices.DeleteFunc(slices.Clone(all), func(string) bool { return rapid.IntRange(0, 3).Draw(t, "drop") == 3 })
		term := g.Any(2)
		e := NewFitter(g.Builder).Fit(rules(operators, append(g.Vars, g.Int(1))...)[term.Sort], term)
		if e == nil && len(operators) == len(all) || e != nil && !g.Agree(term, meaning(g.Builder, e)) {
			t.Fatalf("%v with %v is %+v", term, operators, e)
		}
	})
}

func meaning(b *logic.Builder, e *Expr) *logic.Term {
	var args []*logic.Term
	for _, arg := range e.Args {
		args = append(args, meaning(b, arg))
	}
	switch {
	case e.Leaf != nil:
		return e.Leaf
	case e.Name == "not":
		return b.Not(args[0])
	case len(args) == 1:
		return b.Neg(args[0])
	case e.Name == "ite":
		return b.Ite(args[0], args[1], args[2])
	}
	if op := map[string]func(...*logic.Term) *logic.Term{"+": b.Add, "and": b.And, "or": b.Or}[e.Name]; op != nil {
		return op(args...)
	}
	return map[string]func(x, y *logic.Term) *logic.Term{
		"-": b.Sub, "*": b.Mul, "div": b.Div, "mod": b.Mod, "<=": b.Le, "<": b.Lt, ">=": b.Ge, ">": b.Gt, "=": b.Eq, "distinct": b.Ne,
	}[e.Name](args[0], args[1])
}
