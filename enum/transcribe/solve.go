package transcribe

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// solved returns a term that meets the result type of f if any does, or nil. It
// reads the spec as a definition: by an equation for the result, by one for each
// of its fields, or by cases that each have those.
func solved(f *typed.Func) typed.Expr {
	_, result := f.Uncurried()
	return solve(result.Where, unknown{sort: result.Sort, typ: result, is: func(e typed.Expr) bool { return typed.Is(e, result.Self) }}, result)
}

// An unknown is the result, or a part of it.
type unknown struct {
	sort *typed.Sort
	typ  *typed.Type // if that has names for its parts
	is   func(typed.Expr) bool
}

func solve(formula typed.Expr, x unknown, result *typed.Type) typed.Expr {
	known := func(e typed.Expr) bool { return !typed.Any(e, func(e typed.Expr) bool { return isPartOf(e, result) }) }
	node := typed.Node{Sort: x.sort}
	for _, conjunct := range typed.Conjuncts(formula) {
		switch e := conjunct.(type) {
		case *typed.Prim:
			for i, side := range e.Args {
				if e.Op == syntax.Eq && x.is(side) && known(e.Args[1-i]) {
					return e.Args[1-i]
				}
			}
		case *typed.If:
			if yes, no := solve(e.Then, x, result), solve(e.Else, x, result); known(e.Cond) && yes != nil && no != nil {
				return &typed.If{Node: node, Cond: e.Cond, Then: yes, Else: no}
			}
		case *typed.Match:
			arms := xslices.Map(e.Arms, func(arm *typed.Arm) *typed.Arm {
				return &typed.Arm{Pattern: arm.Pattern, Body: solve(arm.Body, x, result)}
			})
			if known(e.Subject) && !slices.ContainsFunc(arms, func(arm *typed.Arm) bool { return arm.Body == nil }) {
				return &typed.Match{Node: node, Subject: e.Subject, Arms: arms}
			}
		}
	}
	return solveFields(formula, x, result)
}

func solveFields(formula typed.Expr, x unknown, result *typed.Type) typed.Expr {
	// Only what the formula mentions can have an equation, so this ends on a recursive datatype too.
	mentioned := typed.Any(formula, x.is) || x.typ != nil && x.typ.NamesParts()
	if x.sort.Kind != typed.DataKind || len(x.sort.Data.Ctors) != 1 || !mentioned {
		return nil
	}
	ctor := x.sort.Data.Ctors[0]
	whole := &typed.Construct{Node: typed.Node{Sort: x.sort}, Ctor: ctor}
	for i, sort := range ctor.FieldSorts(x.sort) {
		field := unknown{sort: sort, is: func(e typed.Expr) bool {
			selection, ok := e.(*typed.Match)
			return ok && selection.Field != "" && x.is(selection.Subject) && ctor.FieldNamed(selection.Field) == i
		}}
		if x.sort.IsTuple() && x.typ != nil {
			field.typ, field.is = x.typ.Args[i], func(e typed.Expr) bool { return typed.Is(e, x.typ.Args[i].Self) }
		}
		if whole.Args = append(whole.Args, solve(formula, field, result)); whole.Args[i] == nil {
			return nil
		}
	}
	return whole
}

// isPartOf reports whether e is the variable of t, or of one of its parts.
func isPartOf(e typed.Expr, t *typed.Type) bool {
	return typed.Is(e, t.Self) || t.Sort.IsTuple() && slices.ContainsFunc(t.Args, func(part *typed.Type) bool { return isPartOf(e, part) })
}
