package explain

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// A printer turns terms and types back into Yil, in the user's names.
type printer struct {
	*types.Theory
	b      *logic.Builder
	names  map[*logic.Term]string // of the variables that the user gave none
	budget int                    // shared subterms can make a term exponentially long
}

const maxPrintedNodes = 300

func (p *inquiry) newPrinter() *printer {
	return &printer{Theory: p.Theory, b: p.b, names: map[*logic.Term]string{}}
}

var sayableRoles = []types.Role{
	types.RoleRigid, types.RoleVariable, types.RoleConstructor, types.RoleMeasure,
	types.RoleString, types.RoleForall, types.RoleClosure, types.RoleApply,
}

// sayable returns the conjuncts of t, without those that only the checker can
// make sense of.
func (p *printer) sayable(t *logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Conjuncts(t), func(conjunct *logic.Term) bool {
		return slices.ContainsFunc(logic.Subterms(conjunct), func(t *logic.Term) bool {
			s := p.Symbol(t)
			return s != nil && !slices.Contains(sayableRoles, s.Role) && s.FieldName() == ""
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
		return syntax.NewIdent("…")
	}
	switch t.Op {
	case logic.OpTrue, logic.OpFalse:
		return syntax.NewIdent(strconv.FormatBool(t.IsTrue()))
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

// comparison puts the sides of t in the order in which they were written.
func (p *printer) comparison(op, flipped syntax.Op, t *logic.Term) syntax.Expr {
	x, y := t.Args[0], t.Args[1]
	if p.Flipped[t] {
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
	if p.Is(t, types.RoleForall) != nil {
		return p.quantified(t, true)
	}
	return &syntax.Unary{Op: syntax.Not, X: p.expr(t)}
}

func (p *printer) application(t *logic.Term) syntax.Expr {
	s := p.Symbol(t)
	switch {
	case s.Role == types.RoleVariable && s.Name == "" && s.Call != nil:
		return typed.Syntax(s.Call)
	case s.Role == types.RoleVariable:
		return syntax.NewIdent(p.nameOf(t))
	case s.Role == types.RoleConstructor && s.Sort.IsTuple():
		return &syntax.Tuple{Parts: p.exprs(t.Args)}
	case s.FieldName() != "":
		return &syntax.Select{X: p.expr(t.Args[0]), Field: syntax.Name{Text: s.FieldName()}}
	case s.Role == types.RoleApply:
		return &syntax.Apply{Fn: p.expr(t.Args[0]), Args: p.exprs(t.Args[1:])}
	case s.Role == types.RoleForall:
		return p.quantified(t, false)
	case s.Role == types.RoleClosure:
		x := p.Variable(t.Func.Name, s.Sort.Args[0])
		return &syntax.Lambda{Params: p.binding(x), Body: p.expr(p.BodyAt(t, x))}
	case len(t.Args) == 0:
		return syntax.NewIdent(t.Func.Name)
	}
	return &syntax.Apply{Fn: syntax.NewIdent(t.Func.Name), Args: p.exprs(t.Args)}
}

func (p *printer) binding(x *logic.Term) []*syntax.Param {
	return []*syntax.Param{{Fields: []syntax.Field{{Name: syntax.Name{Text: p.nameOf(x)}}}}}
}

// quantified returns a `forall`, or the `exists` that is its negation.
func (p *printer) quantified(t *logic.Term, denied bool) syntax.Expr {
	x := p.Variable(t.Func.Name, p.Symbol(t).Sort)
	q, body := &syntax.Quantified{Exists: denied, Params: p.binding(x)}, p.BodyAt(t, x)
	if body.Op == logic.OpOr && len(body.Args) == 2 {
		if member := p.b.Not(body.Args[0]); member.Op == logic.OpMember && member.Args[0] == x {
			q.Set, body = p.expr(member.Args[1]), body.Args[1]
		}
	}
	if denied {
		body = p.b.Not(body)
	}
	q.Body = p.expr(body)
	return q
}

func (p *printer) nameOf(v *logic.Term) string {
	name := cmp.Or(p.Symbol(v).Name, p.names[v])
	if name == "" {
		if name = "v"; len(p.names) > 0 {
			name += strconv.Itoa(len(p.names) + 1)
		}
		p.names[v] = name
	}
	return name
}

// typ returns t as text, without what is left to inference.
func (p *printer) typ(t *types.Type) string {
	text, _ := p.typeAndValue(t, false)
	return text
}

// typeAndValue also returns the value that the text calls by name. With named
// set the name is shown even if there is no refinement.
func (p *printer) typeAndValue(t *types.Type, named bool) (string, types.Value) {
	v := p.Blank(t, t.Name)
	var base string
	switch {
	case t.Param != nil:
		param, arg := p.typeAndValue(t.Param, true)
		if t.Param.Param != nil && t.Param.Name == "" {
			param = "(" + param + ")"
		}
		base = param + " -> " + p.typ(t.Result(arg))
	case t.Part != nil:
		base, v = p.tupleType(t)
	case len(t.Args)+len(t.Preds) > 0 && t.Sort.Kind == typed.DataKind:
		base = p.applied(t)
	default:
		base = t.Sort.String()
	}
	var clauses []*logic.Term
	for _, c := range t.Clauses {
		clauses = append(clauses, p.sayable(p.Holds(c, v))...)
	}
	refinement := p.b.And(clauses...)
	switch {
	case len(clauses) == 0 && (!named || t.Name == ""):
		return base, v
	case len(clauses) == 0:
		return "(" + t.Name + ": " + base + ")", v
	case t.Part != nil:
		return strings.TrimSuffix(base, ")") + " | " + p.formula(refinement) + ")", v
	case t.Name == "" && refinement.Op == logic.OpEq && refinement.Args[0] == v.Term:
		return "(" + base + " | " + p.formula(refinement.Args[1]) + ")", v
	}
	return "(" + p.nameOf(v.Term) + ": " + base + " | " + p.formula(refinement) + ")", v
}

func (p *printer) tupleType(t *types.Type) (string, types.Value) {
	var texts []string
	var parts []types.Value
	for range t.Sort.Args {
		typ := t.Part(parts)
		text, part := p.typeAndValue(typ, false)
		if typ.Name != "" || len(t.Clauses) > 0 {
			text = cmp.Or(typ.Name, p.nameOf(part.Term)) + ": " + text
		}
		texts, parts = append(texts, text), append(parts, part)
	}
	return "(" + strings.Join(texts, ", ") + ")", p.Tuple(t.Sort, parts)
}

// applied returns a datatype with its arguments.
func (p *printer) applied(t *types.Type) string {
	words := []string{t.Sort.Data.Name}
	for _, arg := range t.Args {
		text := p.typ(arg)
		if strings.Contains(text, " ") && (arg.Param != nil || !strings.HasPrefix(text, "(")) {
			text = "(" + text + ")"
		}
		words = append(words, text)
	}
	for i, pred := range t.Preds {
		args := p.PredicateArguments(t.Sort.Data.PredVars[i], t)
		if body := p.sayable(p.Apply(pred, args)); len(body) > 0 {
			var names []string
			for _, arg := range args {
				names = append(names, p.nameOf(arg))
			}
			words = append(words, `[\`+strings.Join(names, " ")+". "+p.formula(p.b.And(body...))+"]")
		}
	}
	return strings.Join(words, " ")
}
