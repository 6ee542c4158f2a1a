package grammar

import (
	"slices"

	"yilsynth/internal/base/xslices"
)

// A Writer builds the text or the tree, of type T, of an expression with lets.
type Writer[T any] interface {
	// Apply writes e, given its written arguments.
	Apply(e *Expr, args []T) T
	// Name returns a new variable to stand for a value.
	Name(value *Expr) T
	// Let binds a variable that Name returned.
	Let(name, value, body T) T
}

// Share writes e with a let for each repeated subexpression, wherever that
// makes it shorter. A let stands at the top of the innermost branch that holds
// all its uses.
func Share[T any](e *Expr, w Writer[T]) T {
	s := sharer[T]{w, map[*Expr]T{}}
	return s.block(e)
}

type sharer[T any] struct {
	Writer[T]
	names map[*Expr]T // of what is bound here
}

func (s *sharer[T]) block(e *Expr) T {
	shared, deeper := s.worthNaming(e)
	values := make([]T, len(shared))
	for i, sub := range shared {
		values[i] = s.inline(sub)
		s.names[sub] = s.Name(sub)
	}
	var body T
	if _, named := s.names[e]; deeper && !named {
		body = s.Apply(e, []T{s.inline(e.Args[0]), s.block(e.Args[1]), s.block(e.Args[2])})
	} else {
		body = s.inline(e)
	}
	for i, sub := range slices.Backward(shared) {
		body = s.Let(s.names[sub], values[i], body)
		delete(s.names, sub)
	}
	return body
}

func (s *sharer[T]) inline(e *Expr) T {
	if name, ok := s.names[e]; ok {
		return name
	}
	args := xslices.Map(e.Args, s.inline)
	return s.Apply(e, args)
}

// worthNaming returns what to bind at the top of e, each after what it uses, and
// whether e is a conditional with more to bind inside a branch.
func (s *sharer[T]) worthNaming(e *Expr) (here []*Expr, deeper bool) {
	const (
		yes, no   = 1, 2 // the branches of a conditional at the top, as bits
		costOfLet = 2
		smallest  = 4 // a name is no easier to read than one operator on names
	)
	var order []*Expr
	uses, places := map[*Expr]int{}, map[*Expr]int{}
	var visit func(*Expr)
	visit = func(e *Expr) {
		if _, named := s.names[e]; named {
			return
		}
		if uses[e]++; uses[e] == 1 {
			for _, arg := range e.Args {
				visit(arg)
			}
			order = append(order, e)
		}
	}
	visit(e)
	places[e] = yes | no
	for _, sub := range slices.Backward(order) {
		for i, arg := range sub.Args {
			if sub == e && e.Name == "ite" && i > 0 {
				places[arg] |= i
			} else {
				places[arg] |= places[sub]
			}
		}
	}
	size, partial := map[*Expr]int{}, map[*Expr]bool{}
	here = slices.DeleteFunc(order, func(sub *Expr) bool {
		size[sub], partial[sub] = 1, sub.mayFail()
		for _, arg := range sub.Args {
			size[sub] += max(1, size[arg])
			partial[sub] = partial[sub] || partial[arg]
		}
		if partial[sub] || size[sub] < smallest || (uses[sub]-1)*size[sub] <= uses[sub]+costOfLet {
			return true
		}
		size[sub], deeper = 1, deeper || places[sub] != yes|no
		return places[sub] != yes|no
	})
	return here, deeper
}

// mayFail reports whether e divides by anything but a literal. Such a division
// must stay behind the test that guards it.
func (e *Expr) mayFail() bool {
	return e.Leaf == nil && (e.Name == "div" || e.Name == "mod") && (e.Args[1].Leaf == nil || !e.Args[1].Leaf.IsValue())
}
