package lsp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// splittable returns the variables at a hole that have cases, innermost first.
func splittable(hole *typed.Hole) []*typed.Var {
	var vars []*typed.Var
	for _, v := range slices.Backward(hole.Scope) {
		isData := v.Sort.Kind == typed.DataKind && len(v.Sort.Data.Ctors) > 0 &&
			!slices.ContainsFunc(v.Sort.Data.Ctors, func(c *typed.Ctor) bool { return c.Hidden })
		if v.Name != "" && (isData || v.Sort.Kind == typed.BoolKind) {
			vars = append(vars, v)
		}
	}
	return vars
}

// split replaces a hole with a hole for each case of a variable.
func (j *job) split() ([]diag.Edit, error) {
	hole, err := j.hole()
	if err != nil {
		return nil, err
	}
	vars := splittable(hole)
	i := slices.IndexFunc(vars, func(v *typed.Var) bool { return v.Name == j.target.Variable })
	if i < 0 {
		return nil, fmt.Errorf("there is no boolean, tuple or data value named `%s` at this hole", j.target.Variable)
	}
	file, fill := j.snap.file(), syntax.Fill
	if file.Syntax.Dialect == syntax.Synquid {
		fill = synquid.Fill
	}
	return []diag.Edit{fill(file.Syntax, hole.Syntax, casesOf(vars[i], hole, file.Program.Scope))}, nil
}

func casesOf(v *typed.Var, hole *typed.Hole, scope *typed.Scope) syntax.Expr {
	subject := syntax.NewIdent(v.Name)
	open := &syntax.Hole{Using: hole.Syntax.Using}
	switch {
	case v.Sort.Kind == typed.BoolKind:
		return &syntax.If{Cond: subject, Then: open, Else: open}
	case v.Sort.IsTuple():
		parts := fieldPatterns(v.Sort.Data.Ctors[0], hole, scope)
		return &syntax.Let{Pattern: &syntax.TuplePattern{Parts: parts}, Value: subject, Body: open}
	}
	m := &syntax.Match{Subject: subject}
	for _, ctor := range v.Sort.Data.Ctors {
		pattern := &syntax.CtorPattern{Name: syntax.Name{Text: ctor.Name}, Args: fieldPatterns(ctor, hole, scope)}
		m.Arms = append(m.Arms, &syntax.Arm{Pattern: pattern, Body: open})
	}
	return m
}

// fieldPatterns names the fields of a constructor as its declaration does, with
// a number where that would hide another name.
func fieldPatterns(ctor *typed.Ctor, hole *typed.Hole, scope *typed.Scope) []syntax.Pattern {
	taken := map[string]bool{}
	for _, v := range hole.Scope {
		taken[v.Name] = true
	}
	var patterns []syntax.Pattern
	for _, field := range ctor.Fields {
		base := cmp.Or(field.Self.Name, "x")
		name := base
		for n := 1; taken[name] || scope.Funcs[name] != nil || scope.Measures[name] != nil; n++ {
			name = base + strconv.Itoa(n)
		}
		taken[name] = true
		patterns = append(patterns, &syntax.VarPattern{Name: syntax.Name{Text: name}})
	}
	return patterns
}
