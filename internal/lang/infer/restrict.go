package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// The value restriction. A polymorphic let has a new type at each use, which is
// sound only if its right side neither shifts nor makes something that an extern
// can store into. The syntax rules out most of that. What a constructor or a
// constant makes is known only once all externs are, so a let that turns out to
// make such a thing is noted, and the program is inferred again.

// A position names a let, or a function, across two readings of a file.
type position struct {
	source string
	offset int
}

func positionOf(span diag.Span) position {
	if span.Source == nil {
		return position{}
	}
	return position{span.Source.Name, span.Start}
}

// mayGeneralize reports whether a let is polymorphic.
func (c *inferrer) mayGeneralize(e *syntax.Let) bool {
	return !c.restricted[positionOf(e.Span)] && c.isValue(e.Value)
}

func (c *inferrer) isValue(e syntax.Expr) bool {
	allValues := func(es []syntax.Expr) bool {
		return !slices.ContainsFunc(es, func(e syntax.Expr) bool { return !c.isValue(e) })
	}
	switch e := e.(type) {
	case *syntax.Ident, *syntax.CtorName, *syntax.IntLit, *syntax.BoolLit, *syntax.StringLit, *syntax.Lambda, *syntax.Reset:
		return true
	case *syntax.Annot:
		return c.isValue(e.X)
	case *syntax.Tuple:
		return allValues(e.Parts)
	case *syntax.ListLit:
		return allValues(e.Elems)
	case *syntax.Apply:
		_, constructs := e.Fn.(*syntax.CtorName)
		return constructs && allValues(e.Args)
	}
	return false
}

// restrict notes the polymorphic lets that may make a store, and reports whether there are any.
func (c *inferrer) restrict() (found bool) {
	p := c.program
	if len(p.Variances.Externs) == 0 && (p.File.Dialect == syntax.Synquid || !slices.ContainsFunc(p.Funcs, isGenericExtern)) {
		return false // no extern stores anything
	}
	for _, f := range p.Funcs {
		typed.Walk(f.Body, func(e typed.Expr) bool {
			if let, ok := e.(*typed.Let); ok && len(let.TypeVars) > 0 && c.makesStore(let.Value, f) {
				c.restricted[positionOf(let.Span)], found = true, true
			}
			return true
		})
	}
	return found
}

func isGenericExtern(f *typed.Func) bool { return f.Extern && len(f.TypeVars)+len(f.PredVars) > 0 }

// makesStore reports whether evaluating a value in the body of f may make a store.
func (c *inferrer) makesStore(value typed.Expr, f *typed.Func) (found bool) {
	typed.Walk(value, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.Lambda:
			return false
		case *typed.Reset:
			found = found || c.reachesStore(f)
		case *typed.FuncRef:
			found = found || len(e.Func.Params) == 0 && c.takesValues(e.Func) && c.reachesStore(e.Func)
		}
		found = found || c.buildsStore(e)
		return !found
	})
	return found
}

func (c *inferrer) buildsStore(e typed.Expr) bool {
	construct, ok := e.(*typed.Construct)
	return ok && c.program.Variances.IsStore(construct.Ctor.Data)
}

func (c *inferrer) reachesStore(f *typed.Func) bool {
	return slices.ContainsFunc(typed.Reachable([]*typed.Func{f}), func(g *typed.Func) bool {
		return isGenericExtern(g) || typed.Any(g.Body, c.buildsStore)
	})
}

// takesValues reports whether a constant may take in values of a type that each
// use chooses. If not, no use puts in what another could meet.
func (c *inferrer) takesValues(constant *typed.Func) bool {
	ways := map[*typed.TypeVar]typed.Polarity{}
	c.program.Variances.Walk(constant.Result, typed.Positive, func(t *typed.Type, p typed.Polarity) { ways[t.Sort.Var] |= p })
	return len(constant.PredVars) > 0 || slices.ContainsFunc(constant.TypeVars, func(v *typed.TypeVar) bool { return ways[v]&typed.Negative != 0 })
}
