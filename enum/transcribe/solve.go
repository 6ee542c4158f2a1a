package transcribe

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// solved returns a term that is likely to meet the result type of f, or nil. It
// reads the spec as a definition: by an equation for the result, by one for each
// of its fields, or by cases that each have those.
func solved(f *typed.Func) typed.Expr {
	_, result := f.Uncurried()
	s := solver{open: map[*typed.Var]bool{}}
	return s.solve(result.Where, s.declared(result))
}

// A solver reads the formulas of one result.
type solver struct {
	open map[*typed.Var]bool // the result, and the names of its parts
}

// An unknown is the result, or a part of it.
type unknown struct {
	sort  *typed.Sort
	is    func(typed.Expr) bool
	parts []unknown // of a tuple that names them
}

func (s solver) variable(v *typed.Var) unknown {
	s.open[v] = true
	return unknown{sort: v.Sort, is: func(e typed.Expr) bool { return typed.Is(e, v) }}
}

func (s solver) declared(t *typed.Type) unknown {
	x := s.variable(t.Self)
	if t.NamesParts() {
		x.parts = xslices.Map(t.Args, s.declared)
	}
	return x
}

// known reports whether e needs no part of the result.
func (s solver) known(e typed.Expr) bool {
	return !slices.ContainsFunc(typed.Free(e), func(ref *typed.VarRef) bool { return s.open[ref.Var] })
}

// A choice is a value, and the condition under which it is the one; nil if the spec gives none.
type choice struct{ cond, value typed.Expr }

// solve returns the value that a formula gives to x, or nil.
func (s solver) solve(formula typed.Expr, x unknown) typed.Expr {
	var choices []choice
	for _, conjunct := range typed.Conjuncts(formula) {
		if value := s.definition(conjunct, x); value != nil {
			return value
		}
		choices = append(choices, s.choices(conjunct, x)...)
	}
	return cmp.Or(chain(choices), s.fields(formula, x))
}

// definition is solve for one conjunct that leaves no choice.
func (s solver) definition(conjunct typed.Expr, x unknown) typed.Expr {
	node := typed.Node{Sort: x.sort}
	switch e := conjunct.(type) {
	case *typed.Prim:
		for i, side := range e.Args {
			if e.Op == syntax.Eq && x.is(side) && s.known(e.Args[1-i]) {
				return e.Args[1-i]
			}
		}
	case *typed.If:
		if yes, no := s.solve(e.Then, x), s.solve(e.Else, x); s.known(e.Cond) && yes != nil && no != nil {
			return &typed.If{Node: node, Cond: e.Cond, Then: yes, Else: no}
		}
	case *typed.Let:
		if body := s.solve(e.Body, x); body != nil && s.known(e.Value) {
			return &typed.Let{Node: node, Var: e.Var, Value: e.Value, Body: body}
		}
	case *typed.Match:
		if !s.known(e.Subject) {
			return nil
		}
		arms := xslices.Map(e.Arms, func(arm *typed.Arm) *typed.Arm { return &typed.Arm{Pattern: arm.Pattern, Body: s.solve(arm.Body, x)} })
		if !slices.ContainsFunc(arms, func(arm *typed.Arm) bool { return arm.Body == nil }) {
			return &typed.Match{Node: node, Subject: e.Subject, Arms: arms}
		}
	}
	return nil
}

// choices returns those of an implication, of a disjunction, or of a match on x itself.
func (s solver) choices(conjunct typed.Expr, x unknown) (choices []choice) {
	switch e := conjunct.(type) {
	case *typed.Prim:
		if e.Op == syntax.Implies && s.known(e.Args[0]) {
			return []choice{{e.Args[0], s.solve(e.Args[1], x)}}
		}
		if e.Op == syntax.Or {
			return xslices.Map(e.Args, func(side typed.Expr) choice { return choice{s.condition(side), s.solve(side, x)} })
		}
	case *typed.Match:
		for _, arm := range e.Arms {
			if x.is(e.Subject) && e.Field == "" {
				value := s.built(arm.Pattern, arm.Body)
				choices = append(choices, choice{s.condition(arm.Body), value})
			}
		}
	}
	return choices
}

// condition returns the conjuncts of a formula that need no part of the result, or nil.
func (s solver) condition(formula typed.Expr) typed.Expr {
	return typed.Conjunction(slices.DeleteFunc(typed.Conjuncts(formula), func(e typed.Expr) bool { return !s.known(e) }))
}

// chain returns the `if` that makes each of two or more choices in turn, or nil.
// The last is the one with no condition, if there is one.
func chain(choices []choice) typed.Expr {
	choices = slices.DeleteFunc(choices, func(c choice) bool { return c.value == nil })
	if i := slices.IndexFunc(choices, func(c choice) bool { return c.cond == nil }); i >= 0 {
		choices = slices.Concat(choices[:i], choices[i+1:], choices[i:i+1])
	}
	if len(choices) < 2 {
		return nil
	}
	rest := choices[len(choices)-1].value
	for _, c := range slices.Backward(choices[:len(choices)-1]) {
		if c.cond == nil {
			return nil
		}
		rest = &typed.If{Node: typed.Node{Sort: rest.SortOf()}, Cond: c.cond, Then: c.value, Else: rest}
	}
	return rest
}

// built returns the value that fits a pattern, with what a formula gives to its variables; or nil.
func (s solver) built(p *typed.Pattern, formula typed.Expr) typed.Expr {
	if p.Ctor == nil {
		return cmp.Or(p.Lit, s.solve(formula, s.variable(p.Var)))
	}
	return construct(p.Ctor, p.Sort, xslices.Map(p.Args, func(arg *typed.Pattern) typed.Expr { return s.built(arg, formula) }))
}

// fields is solve for a record or a tuple, one field at a time.
func (s solver) fields(formula typed.Expr, x unknown) typed.Expr {
	// Only what the formula mentions can have an equation, so this ends on a recursive datatype too.
	if x.sort.Kind != typed.DataKind || len(x.sort.Data.Ctors) != 1 || x.parts == nil && !typed.Any(formula, x.is) {
		return nil
	}
	ctor, parts := x.sort.Data.Ctors[0], x.parts
	for i, sort := range ctor.FieldSorts(x.sort)[len(parts):] {
		parts = append(parts, unknown{sort: sort, is: func(e typed.Expr) bool {
			selection, ok := e.(*typed.Match)
			return ok && selection.Field != "" && x.is(selection.Subject) && ctor.FieldNamed(selection.Field) == i
		}})
	}
	return construct(ctor, x.sort, xslices.Map(parts, func(part unknown) typed.Expr { return s.solve(formula, part) }))
}

// construct returns nil if a field is.
func construct(ctor *typed.Ctor, sort *typed.Sort, fields []typed.Expr) typed.Expr {
	if slices.Contains(fields, nil) {
		return nil
	}
	return &typed.Construct{Node: typed.Node{Sort: sort}, Ctor: ctor, Args: fields}
}
