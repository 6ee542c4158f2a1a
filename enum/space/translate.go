package space

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A Translation turns formulas into terms.
type Translation struct {
	*Grammar
	Path  Path // whose matches give the fields
	Scope map[*typed.Var]*Term
	Asks  bool // a measure of the spec may be called although it is no component
	Free  bool // operators and literals need not be in the vocabulary
}

// Of returns a formula as a term, or nil if it cannot be one.
func (tr Translation) Of(formula typed.Expr) *Term {
	switch e := formula.(type) {
	case *typed.VarRef:
		return tr.Scope[e.Var]
	case *typed.IntLit, *typed.StringLit:
		if o := tr.literal(typed.String(e)); o != nil {
			return tr.Term(o)
		}
		if n, ok := e.(*typed.IntLit); ok && tr.Free && n.Value.BitLen() < 60 {
			return tr.Term(tr.intLiteral(n.Value.Int64(), 1))
		}
	case *typed.Match:
		return tr.field(e)
	case *typed.Prim:
		if args := tr.all(e.Args); args != nil && (tr.Free || tr.Allowed(e.Op)) {
			return tr.Term(tr.operator(e.Op, tr.SortOf(e.Sort), sortsOf(args)...), args...)
		}
	case *typed.MeasureCall:
		if f := cmp.Or(e.Measure.Reflects, e.Measure.Code); f != nil && slices.ContainsFunc(tr.Components, func(c Component) bool { return c.Func == f }) {
			return tr.call(tr.Productions(tr.SortOf(e.Sort)), f.Name, tr.all(e.Args))
		}
		if m := e.Measure; tr.Asks && m.Code != nil && tr.Hole.Using == nil && slices.Contains(tr.Hints.Callable, m) && tr.callable(m.Code) {
			return tr.call(tr.callsOf(m.Code, tr.SortOf(e.Sort)), m.Code.Name, tr.all(e.Args))
		}
	}
	return nil
}

// all returns nil if some formula is no term.
func (tr Translation) all(formulas []typed.Expr) []*Term {
	if terms := xslices.Map(formulas, tr.Of); !slices.Contains(terms, nil) {
		return terms
	}
	return nil
}

func sortsOf(terms []*Term) []*Sort {
	return xslices.Map(terms, func(e *Term) *Sort { return e.Op.Result })
}

func (tr Translation) field(e *typed.Match) *Term {
	if e.Field == "" {
		return nil
	}
	whole := tr.Of(e.Subject)
	for _, o := range tr.Path.Fields() {
		if o.Match.Scrutinee == whole && o.Index == o.Ctor.FieldNamed(e.Field) {
			return tr.Term(o)
		}
	}
	return nil
}

// callsOf returns the ways to call a function that is no component.
func (g *Grammar) callsOf(f *typed.Func, result *Sort) []*Op {
	if result.outside == nil {
		result.outside = map[*typed.Func][]*Op{}
	}
	if _, known := result.outside[f]; !known {
		result.outside[f] = g.instances(g.functionComponent(f), result)
	}
	return result.outside[f]
}

func (tr Translation) call(heads []*Op, name string, args []*Term) *Term {
	for _, o := range heads {
		if args != nil && o.Kind == CallOp && o.Name == name && slices.Equal(o.Args, sortsOf(args)) {
			return tr.Term(o, args...)
		}
	}
	return nil
}
