package types

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// Binders.
//
// The solver sees no quantifier and no lambda. Each is an uninterpreted function,
// applied to the parts of its body that do not depend on its variable. The rest
// of the body is that function's shape. So two of them that are written alike are
// one term, and substitution reaches all that they mention.
//
// What they mean is said by ground instances: see quantifier.go and closure.go.

// A formalKey identifies one of the variables that shapes are written in.
// The bound variable has the index 0.
type formalKey struct {
	index int
	sort  logic.Sort
}

func (th *Theory) formal(index int, sort logic.Sort) *logic.Term {
	key := formalKey{index, sort}
	if th.formals[key] == nil {
		th.formals[key] = th.b.Var("#", sort)
	}
	return th.formals[key]
}

// binder returns the term that binds a variable of a sort in a body. The key lacks only its shape.
func (th *Theory) binder(key symbolKey, name string, sort, result *typed.Sort, body func(x *logic.Term) *logic.Term) *logic.Term {
	x := th.Variable(name, sort)
	whole := body(x)
	shapes := map[*logic.Term]*logic.Term{x: th.formal(0, x.Sort)}
	var args []*logic.Term
	shapeOf := func(t *logic.Term) *logic.Term {
		if shapes[t] != nil {
			return shapes[t]
		}
		args = append(args, t)
		return th.formal(len(args), t.Sort)
	}
	for _, t := range logic.Subterms(whole) {
		if slices.ContainsFunc(t.Args, func(arg *logic.Term) bool { return shapes[arg] != nil }) {
			shapes[t] = th.b.With(t, xslices.Map(t.Args, shapeOf)...)
		}
	}
	key.shape = shapeOf(whole)
	return th.declare(key, name, result, args...)
}

// BodyAt returns the body of a quantifier or a closure, with x for its variable.
func (th *Theory) BodyAt(binder, x *logic.Term) *logic.Term {
	by := map[*logic.Term]*logic.Term{th.formal(0, x.Sort): x}
	for i, arg := range binder.Args {
		by[th.formal(1+i, arg.Sort)] = arg
	}
	return th.b.Subst(th.Symbol(binder).shape, by)
}
