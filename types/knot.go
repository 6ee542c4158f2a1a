package types

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// Recursion through a store.
//
// A function that is kept in a cell can fetch itself from there, and so loop with
// no recursive call: `store c (\x. load c x)`. That takes two things: a cell that
// holds functions, and a function value that reads a cell when it is called.
// Where a program may have the second, no use of the first is proved to terminate.
//
// A cell is any datatype with a parameter that is hidden, or whose values externs
// move. Handles to it may have any type, so an extern is taken to read cells unless
// it works on integers and booleans alone.

// knots finds those uses.
type knots struct {
	stored  map[*typed.TypeVar]bool // its values may be kept in a cell
	wrapper map[*typed.Data]bool    // an extern may keep a function behind it
	grew    bool
}

// findKnots returns, for each top-level function that may loop through a cell,
// its uses of cells that hold functions.
func findKnots(p *typed.Program) map[*typed.Func][]typed.Expr {
	k := &knots{stored: map[*typed.TypeVar]bool{}, wrapper: map[*typed.Data]bool{}}
	for _, d := range p.Datas {
		for _, v := range d.TypeVars {
			if p.Variances.Fields[v] == 0 || p.Variances.Externs[v] != 0 {
				k.stored[v] = true
			}
		}
	}
	if len(k.stored) == 0 || p.Variances.Pure {
		return nil
	}
	externs := slices.DeleteFunc(slices.Clone(p.Funcs), func(f *typed.Func) bool { return !f.Extern || isScalar(f) })
	if k.findWrappers(externs); len(externs) == 0 || !k.valuesRead(p, externs) {
		return nil
	}
	found := map[*typed.Func][]typed.Expr{}
	for k.grew = true; k.grew; {
		k.grew = false
		for _, f := range p.Funcs {
			found[f] = k.uses(f)
		}
	}
	return found
}

// isScalar reports whether f takes and returns only integers and booleans.
func isScalar(f *typed.Func) bool {
	params, result := f.Uncurried()
	return !slices.ContainsFunc(append(params, result), func(t *typed.Type) bool {
		return t.Sort.Kind != typed.IntKind && t.Sort.Kind != typed.BoolKind
	})
}

// findWrappers notes the datatypes that share an extern's signature with a function, or with a wrapper.
func (k *knots) findWrappers(externs []*typed.Func) {
	note := func(s *typed.Sort) bool {
		if d := s.Data; d != nil && d.Origin != typed.Prelude && !d.IsTuple() && !k.wrapper[d] {
			k.wrapper[d], k.grew = true, true
		}
		return false
	}
	for k.grew = true; k.grew; {
		k.grew = false
		for _, f := range externs {
			if k.handlesFunctions(f) {
				f.Sort.AnyDeep(note)
			}
		}
	}
}

// handlesFunctions reports whether a declared parameter or the result of f may hold a function.
func (k *knots) handlesFunctions(f *typed.Func) bool {
	return k.holdsFunction(f.Result.Sort) || slices.ContainsFunc(f.Params, func(t *typed.Type) bool { return k.holdsFunction(t.Sort) })
}

// uses returns the names in f that stand for something which works on a cell of functions.
func (k *knots) uses(f *typed.Func) (uses []typed.Expr) {
	generic := map[*typed.Var][]*typed.TypeVar{}
	typed.Walk(f.Body, func(e typed.Expr) bool {
		isUse := false
		switch e := e.(type) {
		case *typed.Let:
			generic[e.Var] = e.TypeVars
		case *typed.LetFunc:
			generic[e.Func.Self] = e.Func.TypeVars
		case *typed.VarRef:
			isUse = k.instantiate(generic[e.Var], e.Inst)
		case *typed.FuncRef:
			isUse = e.Func.Extern && e.Func.Sort.AnyDeep(func(s *typed.Sort) bool {
				return s.Data != nil && k.instantiate(s.Data.TypeVars, s.Args)
			}) || k.instantiate(e.Func.TypeVars, e.Inst)
		}
		if isUse {
			uses = append(uses, e)
		}
		return true
	})
	return uses
}

// instantiate notes that the sorts given for stored variables are stored too,
// and reports whether one of them may hold a function.
func (k *knots) instantiate(vars []*typed.TypeVar, sorts []*typed.Sort) (function bool) {
	for i, v := range vars[:min(len(vars), len(sorts))] {
		if !k.stored[v] {
			continue
		}
		sorts[i].Any(func(s *typed.Sort) bool {
			if s.Kind == typed.VarKind && !k.stored[s.Var] {
				k.stored[s.Var], k.grew = true, true
			}
			return false
		})
		function = function || k.holdsFunction(sorts[i])
	}
	return function
}

// valuesRead reports whether p may make a function value that reaches one of the
// externs. A continuation is taken to, and so is any that such an extern could supply.
func (k *knots) valuesRead(p *typed.Program, externs []*typed.Func) bool {
	reaches := typed.Callers(p.Funcs).Reach(externs...)
	mentionsReader := func(e typed.Expr) bool {
		ref, ok := e.(*typed.FuncRef)
		return ok && reaches[ref.Func]
	}
	called := map[typed.Expr]int{} // with how many arguments
	isValue := func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.Apply:
			called[e.Fn] = len(e.Args)
		case *typed.FuncRef:
			f := e.Func
			return reaches[f] && (called[e] < len(f.Params) || f.Extern && k.handlesFunctions(f))
		case *typed.Lambda:
			return typed.Any(e.Func.Body, mentionsReader)
		case *typed.LetFunc:
			return typed.Any(e.Func.Body, mentionsReader)
		case *typed.Shift:
			return true
		}
		return false
	}
	return slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool { return typed.Any(f.Body, isValue) })
}

func (k *knots) holdsFunction(s *typed.Sort) bool {
	return s.AnyDeep(func(s *typed.Sort) bool { return s.Kind == typed.FuncKind || k.wrapper[s.Data] })
}
