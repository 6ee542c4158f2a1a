package types

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A printer turns terms and types back into Yil, in the user's names.
type printer struct {
	*theory
	names  map[*logic.Term]string // of the variables that the user gave none
	budget int                    // shared subterms can make a term exponentially long
}

const maxPrintedNodes = 300

func (th *theory) newPrinter() *printer {
	return &printer{theory: th, names: map[*logic.Term]string{}}
}

// sayable returns the conjuncts of t, without those that only the checker can
// make sense of.
func (p *printer) sayable(t *logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Conjuncts(t), func(conjunct *logic.Term) bool {
		return slices.ContainsFunc(logic.Subterms(conjunct), func(t *logic.Term) bool {
			s := p.symbol(t)
			return s != nil && !slices.Contains([]role{roleRigid, roleVariable, roleConstructor, roleMeasure}, s.role)
		})
	})
}

func (p *printer) formula(t *logic.Term) string {
	p.budget = maxPrintedNodes
	return syntax.ExprString(p.expr(t))
}

var operators = map[logic.Op]syntax.Op{
	logic.OpAnd: syntax.And, logic.OpOr: syntax.Or, logic.OpEq: syntax.Eq, logic.OpLe: syntax.Le, logic.OpLt: syntax.Lt,
	logic.OpAdd: syntax.Add, logic.OpSub: syntax.Sub, logic.OpMul: syntax.Mul, logic.OpDiv: syntax.Div, logic.OpMod: syntax.Mod,
	logic.OpUnion: syntax.Add, logic.OpDifference: syntax.Sub, logic.OpIntersect: syntax.Mul,
	logic.OpMember: syntax.In, logic.OpSubset: syntax.Le,
}

// expr returns t as syntax. Literals and names are both printed as words.
func (p *printer) expr(t *logic.Term) syntax.Expr {
	if p.budget--; p.budget < 0 {
		return word("…")
	}
	switch t.Op {
	case logic.OpTrue, logic.OpFalse:
		return word(strconv.FormatBool(t.IsTrue()))
	case logic.OpInt:
		return typed.Syntax(&typed.IntLit{Value: t.Int})
	case logic.OpApply:
		return p.application(t)
	case logic.OpNot:
		return p.negation(t.Args[0])
	case logic.OpNeg:
		return &syntax.Unary{Op: syntax.Neg, X: p.expr(t.Args[0])}
	case logic.OpIte:
		return &syntax.If{Cond: p.expr(t.Args[0]), Then: p.expr(t.Args[1]), Else: p.expr(t.Args[2])}
	case logic.OpSet:
		return &syntax.SetLit{Elems: p.exprs(t.Args)}
	case logic.OpLe:
		return p.comparison(syntax.Le, syntax.Ge, t)
	case logic.OpLt:
		return p.comparison(syntax.Lt, syntax.Gt, t)
	case logic.OpOr:
		if len(t.Args) == 2 && t.Args[0].Op == logic.OpNot {
			return &syntax.Binary{Op: syntax.Implies, X: p.expr(t.Args[0].Args[0]), Y: p.expr(t.Args[1])}
		}
	}
	args := p.exprs(t.Args)
	result := args[0]
	for _, arg := range args[1:] {
		result = &syntax.Binary{Op: operators[t.Op], X: result, Y: arg}
	}
	return result
}

func (p *printer) exprs(ts []*logic.Term) []syntax.Expr {
	exprs := make([]syntax.Expr, len(ts))
	for i, t := range ts {
		exprs[i] = p.expr(t)
	}
	return exprs
}

func word(text string) syntax.Expr { return &syntax.Ident{Name: syntax.Name{Text: text}} }

// comparison puts the sides of t in the order in which they were written.
func (p *printer) comparison(op, flipped syntax.Op, t *logic.Term) syntax.Expr {
	x, y := t.Args[0], t.Args[1]
	if p.flipped[t] {
		op, x, y = flipped, y, x
	}
	return &syntax.Binary{Op: op, X: p.expr(x), Y: p.expr(y)}
}

func (p *printer) negation(t *logic.Term) syntax.Expr {
	switch t.Op {
	case logic.OpEq:
		return &syntax.Binary{Op: syntax.Ne, X: p.expr(t.Args[0]), Y: p.expr(t.Args[1])}
	case logic.OpLe:
		return p.comparison(syntax.Gt, syntax.Lt, t)
	case logic.OpLt:
		return p.comparison(syntax.Ge, syntax.Le, t)
	}
	return &syntax.Unary{Op: syntax.Not, X: p.expr(t)}
}

func (p *printer) application(t *logic.Term) syntax.Expr {
	s := p.symbol(t)
	switch {
	case s.role == roleVariable && s.name == "" && s.call != nil:
		return typed.Syntax(s.call)
	case s.role == roleVariable:
		return word(p.nameOf(t))
	case s.role == roleConstructor && s.sort.IsTuple():
		return &syntax.Tuple{Parts: p.exprs(t.Args)}
	case len(t.Args) == 0:
		return word(t.Func.Name)
	}
	return &syntax.Apply{Fn: word(t.Func.Name), Args: p.exprs(t.Args)}
}

func (p *printer) nameOf(v *logic.Term) string {
	name := cmp.Or(p.symbol(v).name, p.names[v])
	if name == "" {
		if name = "v"; len(p.names) > 0 {
			name += strconv.Itoa(len(p.names) + 1)
		}
		p.names[v] = name
	}
	return name
}

// typ returns t as text, without what is left to inference.
func (p *printer) typ(t *rtype) string {
	text, _ := p.typeAndValue(t, false)
	return text
}

// typeAndValue also returns the value that the text calls by name. With named
// set the name is shown even if there is no refinement.
func (p *printer) typeAndValue(t *rtype, named bool) (string, value) {
	v := p.blank(t, t.name)
	var base string
	switch {
	case t.param != nil:
		param, arg := p.typeAndValue(t.param, true)
		if t.param.param != nil && t.param.name == "" {
			param = "(" + param + ")"
		}
		base = param + " -> " + p.typ(t.result(arg))
	case t.part != nil:
		base, v = p.tupleType(t)
	case len(t.args)+len(t.preds) > 0 && t.sort.Kind == typed.DataKind:
		base = p.applied(t)
	default:
		base = t.sort.String()
	}
	var clauses []*logic.Term
	for _, c := range t.clauses {
		clauses = append(clauses, p.sayable(p.holds(c, v))...)
	}
	refinement := p.b.And(clauses...)
	switch {
	case len(clauses) == 0 && (!named || t.name == ""):
		return base, v
	case len(clauses) == 0:
		return "(" + t.name + ": " + base + ")", v
	case t.part != nil:
		return strings.TrimSuffix(base, ")") + " | " + p.formula(refinement) + ")", v
	case t.name == "" && refinement.Op == logic.OpEq && refinement.Args[0] == v.term:
		return "(" + base + " | " + p.formula(refinement.Args[1]) + ")", v
	}
	return "(" + p.nameOf(v.term) + ": " + base + " | " + p.formula(refinement) + ")", v
}

func (p *printer) tupleType(t *rtype) (string, value) {
	var texts []string
	var parts []value
	for range t.sort.Args {
		typ := t.part(parts)
		text, part := p.typeAndValue(typ, false)
		if typ.name != "" || len(t.clauses) > 0 {
			text = cmp.Or(typ.name, p.nameOf(part.term)) + ": " + text
		}
		texts, parts = append(texts, text), append(parts, part)
	}
	return "(" + strings.Join(texts, ", ") + ")", p.tuple(t.sort, parts)
}

// applied returns a datatype with its arguments.
func (p *printer) applied(t *rtype) string {
	words := []string{t.sort.Data.Name}
	for _, arg := range t.args {
		text := p.typ(arg)
		if strings.Contains(text, " ") && (arg.param != nil || !strings.HasPrefix(text, "(")) {
			text = "(" + text + ")"
		}
		words = append(words, text)
	}
	for i, pred := range t.preds {
		var args []*logic.Term
		for _, sort := range p.resolveAll(predicateParams(t.sort.Data.PredVars[i]), fieldScope(t)) {
			args = append(args, p.variable("", sort))
		}
		if body := p.sayable(p.call(pred, args)); len(body) > 0 {
			var names []string
			for _, arg := range args {
				names = append(names, p.nameOf(arg))
			}
			words = append(words, `[\`+strings.Join(names, " ")+". "+p.formula(p.b.And(body...))+"]")
		}
	}
	return strings.Join(words, " ")
}
