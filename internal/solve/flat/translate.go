package flat

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// mostExpansions bounds the work of inlining measures, which can be exponential.
const mostExpansions = 1 << 20

// A Translator turns typed formulas into terms. What it cannot translate makes it give nil.
type Translator struct {
	*Symbols
	Env map[*typed.Var]*Value

	// Callable holds the measures that an answer may call. A call of one on the inputs
	// becomes an input too if it cannot be inlined, or if KeepCalls is set.
	Callable  []*typed.Measure
	KeepCalls bool
	// Apply, if set, translates an application of a top-level function.
	Apply func(f *typed.Func, args []*Value) *Value
	// ForAll eliminates the variables that are too much for package linear, or returns nil.
	ForAll func(vars []*logic.Term, p *logic.Term) *logic.Term

	Calls   []*Call
	Pending []*Call                     // those that would be among those if their arguments were made of inputs
	Lefts   map[*logic.Term]*logic.Term // the operand that stands on the left in each comparison
	Names   map[*logic.Term]string      // what the formulas call some terms
	Listed  map[*logic.Term]bool        // the terms that are looked for in a list that is written out
	// Inexact is set if a model of the terms need not stand for real values.
	Inexact bool

	program        *typed.Program
	inputs         map[*logic.Term]bool
	declared, work int
}

// New returns a translator for the formulas of p, with a builder of its own.
func New(p *typed.Program) *Translator {
	return &Translator{
		Symbols: newSymbols(), Env: map[*typed.Var]*Value{}, Names: map[*logic.Term]string{}, Lefts: map[*logic.Term]*logic.Term{}, Listed: map[*logic.Term]bool{},
		program: p, inputs: map[*logic.Term]bool{},
	}
}

// Term translates a formula or a number.
func (tr *Translator) Term(e typed.Expr) *logic.Term {
	if v := tr.Expr(e); v != nil {
		return v.Term
	}
	return nil
}

// all returns the values of some expressions, or nil if one has none.
func (tr *Translator) all(exprs []typed.Expr) []*Value {
	values := []*Value{}
	for _, e := range exprs {
		v := tr.Expr(e)
		if v == nil {
			return nil
		}
		values = append(values, v)
	}
	return values
}

// Expr translates an expression.
func (tr *Translator) Expr(e typed.Expr) *Value {
	if tr.work++; tr.work > mostExpansions {
		return nil
	}
	switch e := e.(type) {
	case *typed.IntLit:
		if !isCode(e.Value) {
			return Scalar(tr.B.BigInt(e.Value))
		}
	case *typed.BoolLit:
		return Scalar(tr.B.Bool(e.Value))
	case *typed.StringLit:
		return &Value{Sort: typed.Str, Term: tr.String(e.Value)}
	case *typed.VarRef:
		return tr.Env[e.Var]
	case *typed.Annot:
		return tr.Expr(e.X)
	case *typed.Prim:
		return tr.prim(e)
	case *typed.MeasureCall:
		return tr.measure(e.Measure, e.Args, e.Sort)
	case *typed.Construct:
		return tr.construct(e)
	case *typed.If:
		if v := tr.all(typed.Children(e)); v != nil {
			return tr.choose(v[0].Term, v[1], v[2])
		}
	case *typed.Let:
		if v := tr.Expr(e.Value); v != nil {
			tr.name(e.Var, v)
			return tr.Expr(e.Body)
		}
	case *typed.Match:
		if v := tr.Expr(e.Subject); v != nil {
			return tr.cases(e.Arms, v)
		}
	case *typed.Quantified:
		return tr.quantified(e)
	case *typed.FuncRef:
		return tr.function(e.Func, nil, e.Sort)
	case *typed.Apply:
		if f, ok := e.Fn.(*typed.FuncRef); ok {
			return tr.function(f.Func, e.Args, e.Sort)
		}
	}
	return nil
}

// name binds a variable, and notes its name for an answer to use.
func (tr *Translator) name(x *typed.Var, v *Value) {
	tr.Env[x] = v
	if terms := Terms(v); len(terms) > 0 && (v.Term != nil || terms[0].IsVar() && !v.Sort.IsTuple()) {
		tr.Names[terms[0]] = cmp.Or(tr.Names[terms[0]], x.Name)
	}
}

func (tr *Translator) construct(e *typed.Construct) *Value {
	data, fields := e.Ctor.Data, tr.all(e.Args)
	if fields == nil || isRecursive(data) {
		return nil
	}
	v := &Value{Sort: e.Sort, Fields: make([][]*Value, len(data.Ctors))}
	if v.Fields[e.Ctor.Index] = fields; len(data.Ctors) > 1 {
		v.Term = tr.Tag(e.Ctor)
	}
	return v
}

// cases translates the arms of a match. The checker sees to it that the last one fits what is left.
func (tr *Translator) cases(arms []*typed.Arm, subject *Value) *Value {
	var tests []*logic.Term
	var bodies []*Value
	for _, arm := range arms {
		fits := tr.Match(arm.Pattern, subject)
		if fits == nil {
			return nil
		}
		if _, dead := arm.Body.(*typed.Unreachable); dead || fits.IsFalse() {
			continue
		}
		tests, bodies = append(tests, fits), append(bodies, tr.Expr(arm.Body))
		if fits.IsTrue() {
			break
		}
	}
	if bodies == nil || slices.Contains(bodies, nil) {
		return nil
	}
	v := bodies[len(bodies)-1]
	for i, body := range slices.Backward(bodies[:len(bodies)-1]) {
		v = tr.choose(tests[i], body, v)
	}
	return v
}

// Match binds the variables of a pattern, and returns the formula that v fits it, or nil.
func (tr *Translator) Match(p *typed.Pattern, v *Value) *logic.Term {
	switch {
	case p.Lit != nil:
		if lit := tr.Expr(p.Lit); lit != nil {
			return tr.Equal(v, lit)
		}
		return nil
	case p.Ctor == nil:
		tr.Env[p.Var] = v
		return tr.B.True()
	case v.Fields == nil:
		return nil
	}
	tests := []*logic.Term{tr.Is(v, p.Ctor.Index)}
	for i, field := range v.Fields[p.Ctor.Index] {
		arg := p.Args[i]
		if tests = append(tests, tr.Match(arg, field)); tests[i+1] == nil {
			return nil
		}
		if arg.Ctor == nil && arg.Lit == nil && v.Term != nil {
			tr.name(arg.Var, field)
		}
	}
	return tr.B.And(tests...)
}

func (tr *Translator) prim(e *typed.Prim) *Value {
	if e.Op == syntax.In {
		return tr.member(e.Args[0], e.Args[1])
	}
	v := tr.all(e.Args)
	if v == nil {
		return nil
	}
	x, y := v[0], v[len(v)-1]
	switch {
	case e.Op == syntax.Eq || e.Op == syntax.Ne:
		equal := Scalar(tr.Equal(x, y))
		tr.Lefts[equal.Term] = x.Term
		if tr.KeepCalls && equal.Term.Op == logic.OpAnd && !x.Sort.IsTuple() {
			equal = tr.keep(&Call{Op: syntax.Eq, Args: v}, typed.Bool, equal)
		}
		return Scalar(tr.B.Eq(equal.Term, tr.B.Bool(e.Op == syntax.Eq)))
	case !e.Op.IsComparison() || x.Sort.Kind == typed.IntKind || x.Sort.Kind == typed.VarKind:
	case x.Sort.Kind == typed.StringKind:
		tr.Inexact = true // the codes are in no order
	default:
		return nil
	}
	t := tr.B.Operate(e.Op, x.Term, y.Term)
	if e.Op.IsComparison() {
		tr.Lefts[t] = cmp.Or(tr.Lefts[t], x.Term)
	}
	return Scalar(t)
}

// member translates `x in set`.
func (tr *Translator) member(x, set typed.Expr) *Value {
	v := tr.Expr(x)
	if v == nil {
		return nil
	}
	if members := tr.members(set); members != nil {
		if v.IsPlain() {
			tr.Listed[v.Term] = true
		}
		return Scalar(tr.B.Or(xslices.Map(members, func(m *Value) *logic.Term { return tr.Equal(v, m) })...))
	}
	if list := tr.Expr(listOf(set)); list != nil {
		return tr.keep(&Call{Op: syntax.In, Args: []*Value{v, list}}, typed.Bool, nil)
	}
	return nil
}

// members returns the values in a set or a list that is written out, and otherwise nil.
func (tr *Translator) members(e typed.Expr) []*Value {
	var elems []typed.Expr
	for e = listOf(e); ; {
		switch rest := e.(type) {
		case *typed.SetLit:
			return tr.all(rest.Elems)
		case *typed.Construct:
			if !rest.Ctor.Data.IsList() {
				return nil
			}
			if len(rest.Args) == 0 {
				return tr.all(elems)
			}
			elems, e = append(elems, rest.Args[0]), rest.Args[1]
		default:
			return nil
		}
	}
}

// listOf returns xs for `elems xs`, and any other expression as it is.
func listOf(set typed.Expr) typed.Expr {
	if call, ok := set.(*typed.MeasureCall); ok && call.Measure.Origin == typed.Prelude && call.Measure.Name == "elems" {
		return call.Args[0]
	}
	return set
}
