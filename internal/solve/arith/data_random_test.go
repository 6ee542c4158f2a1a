package arith

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/proof/check"
	"yilsynth/smt"
)

const ruleTypes = `
data Color = Red | Green | Blue
data Box = Box (cap: nat) (used: nat | used <= cap) (color: Color)
data Shape = Dot | Line (long: nat) | Label (text: string) (bold: bool)
data Pair a = Pair a a
func room (b: Box): int = b.cap - b.used
func warm (c: Color): bool = c = Red
`

// ruleSorts gives the constructors of each sort, each with the sorts of its fields.
var ruleSorts = map[string][][]string{
	"Color":               {{"Red"}, {"Green"}, {"Blue"}},
	"Box":                 {{"Box", "int", "int", "Color"}},
	"Shape":               {{"Dot"}, {"Line", "int"}, {"Label", "string", "bool"}},
	"Option int":          {{"None"}, {"Some", "int"}},
	"Option Color":        {{"None"}, {"Some", "Color"}},
	"Pair int":            {{"Pair", "int", "int"}},
	"Result string Shape": {{"Err", "string"}, {"Ok", "Shape"}},
}

// A ruleWriter draws formulas over some variables.
type ruleWriter struct {
	*rapid.T
	names int
}

type variable struct{ name, sort string }

func pick[T any](w *ruleWriter, from ...T) T { return rapid.SampledFrom(from).Draw(w.T, "") }

func (w *ruleWriter) term(sort string, vars []variable) string {
	options := map[string][]string{
		"int": {"0", "3"}, "bool": {"true"}, "string": {`""`, `"x"`}, "Color": {"Red", "Blue"}, "Shape": {"Dot", "(Line 2)"},
		"Box": {"(Box 2 1 Green)"}, "Option int": {"None", "(Some 1)"}, "Option Color": {"None", "(Some Red)"},
		"Pair int": {"(Pair 0 1)"}, "Result string Shape": {`(Err "x")`, "(Ok Dot)"},
	}[sort]
	for _, v := range vars {
		var own []string
		if v.sort == sort {
			own = []string{"@", "@"}
		}
		own = append(own, map[[2]string][]string{
			{"int", "int"}: {"(@ + 1)", "(@ % 3)"}, {"Box", "int"}: {"@.cap", "(room @)"}, {"Box", "Color"}: {"@.color"},
			{"Color", "bool"}: {"(warm @)"}, {"int", "Option int"}: {"(Some @)"}, {"Shape", "Result string Shape"}: {"(Ok @)"},
		}[[2]string{v.sort, sort}]...)
		for _, text := range own {
			options = slices.Insert(options, 0, strings.ReplaceAll(text, "@", v.name))
		}
	}
	return pick(w, options...)
}

func (w *ruleWriter) formula(depth int, vars []variable) string {
	v, form := pick(w, vars...), "atom"
	if depth > 0 {
		form = pick(w, "match", "||", "=>", "if", "&&", "match", "atom")
	}
	sub := func() string { return w.formula(depth-1, vars) }
	switch {
	case form == "match" && ruleSorts[v.sort] != nil:
		var arms []string
		for _, ctor := range ruleSorts[v.sort] {
			pattern, inner := ctor[0], vars
			for _, sort := range ctor[1:] {
				w.names++
				inner = append([]variable{{fmt.Sprint("v", w.names), sort}}, inner...)
				pattern += " " + inner[0].name
			}
			arms = append(arms, pattern+" => "+w.formula(depth-1, inner))
		}
		return fmt.Sprintf("(match %s { %s })", v.name, strings.Join(arms, ", "))
	case form == "if":
		return fmt.Sprintf("(if %s then %s else %s)", sub(), sub(), sub())
	case form != "atom" && form != "match":
		return fmt.Sprintf("(%s %s %s)", sub(), form, sub())
	}
	others := slices.DeleteFunc(slices.Clone(vars), func(other variable) bool { return other == v })
	switch v.sort {
	case "int":
		return fmt.Sprintf("(%s %s %s)", v.name, pick(w, "=", "<", ">=", "!="), w.term("int", others))
	case "Box":
		return fmt.Sprintf("(%s %s %s)", w.term("int", []variable{v}), pick(w, "=", "<"), w.term("int", others))
	}
	return fmt.Sprintf("(%s %s %s)", v.name, pick(w, "=", "=", "!="), w.term(v.sort, others))
}

// isAwkward reports whether n is an `if` that spells out a connective, or has a conditional in its test.
func isAwkward(n syntax.Node) bool {
	e, ok := n.(*syntax.If)
	if !ok {
		return false
	}
	_, yes := e.Then.(*syntax.BoolLit)
	_, no := e.Else.(*syntax.BoolLit)
	return yes || no || syntax.Any(e.Cond, func(n syntax.Node) bool {
		_, nested := n.(*syntax.If)
		return nested
	})
}

// The checker, which has its own account of datatypes, proves each answer. Of an input
// that is said to have no result, it proves that it is one and that any result is absurd.
func TestRandomRulesAreDecided(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	sorts := []string{"Shape", "Option int", "Box", "Color", "Result string Shape", "Option Color", "Pair int", "int", "string", "bool"}
	evaltest.Check(t, 150, func(rt *rapid.T) {
		w := &ruleWriter{T: rt}
		vars := []variable{{"r", pick(w, sorts...)}, {"a", pick(w, sorts...)}, {"b", pick(w, sorts...)}}
		params := fmt.Sprintf("(a: %s) (b: %s)", vars[1].sort, vars[2].sort)
		post := fmt.Sprintf("(%s => %s) && %s", w.formula(1, vars[1:]), w.formula(0, vars[:1:1]), w.formula(3, append(vars, vars[0])))
		result := fmt.Sprintf("(r: %s | %s)", vars[0].sort, post)
		head := fmt.Sprintf("%sfunc f %s: %s = ", ruleTypes, params, result)
		proves := func(text string) {
			p := load(t, diag.NewSource("f.yil", text))
			if report := check.Program(t.Context(), z3, p, check.Options{}); report.Diagnostics.HasErrors() {
				rt.Fatalf("%s\n%v", text, report.Diagnostics)
			}
		}
		problem := problems(t, diag.NewSource("f.yil", head+"?"))[0]
		switch o := Solve(t.Context(), z3, problem); o.Status {
		case Solved:
			for _, e := range []syntax.Expr{o.Answer, WithCalls(t.Context(), z3, problem)} {
				if e == nil {
					continue
				}
				if proves(head + syntax.ExprString(e)); syntax.Any(e, isAwkward) {
					rt.Fatalf("%s is awkward", head+syntax.ExprString(e))
				}
			}
		case Impossible:
			a, b, _ := strings.Cut(strings.TrimPrefix(o.Diagnostic.Notes[0].Text, "a = "), ", b = ")
			proves(fmt.Sprintf("%sfunc real: (%s, %s) = (%s, %s)\nfunc absurd %s (r: %s | a = %[4]s && b = %[5]s && %[8]s): int = unreachable",
				ruleTypes, vars[1].sort, vars[2].sort, a, b, params, vars[0].sort, post))
		default:
			rt.Fatalf("%s? is not decided: %+v", head, o)
		}
	})
}
