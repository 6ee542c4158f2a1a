package induct

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
)

// A scheme is an order on the values of a conjecture's variables, one that the checker will find again.
type scheme interface {
	// subject returns what tells it from the others for its conjecture.
	subject() *logic.Term
	// opening returns what to split cases on first, or nil.
	opening() *logic.Term
	// steps returns ways to go down from where a leaf stands. Each gives smaller
	// values to some of the variables, and leaves the others free.
	steps(l *leaf) []step
}

type step map[*logic.Term]*logic.Term

// isFoundBy reports whether a match has a value for some variable that the step changes.
func (down step) isFoundBy(match egraph.Match, vars []*logic.Term) bool {
	for i, v := range vars {
		if down[v] != nil && down[v] != v && match.Values[i] != egraph.None {
			return true
		}
	}
	return false
}

// byParts is structural induction on some variables, in lexicographic order.
type byParts struct {
	*workshop
	order []*logic.Term
}

func (s byParts) subject() *logic.Term { return s.opening() }

func (s byParts) opening() *logic.Term {
	if len(s.order) == 0 {
		return nil
	}
	return s.order[0]
}

func (s byParts) steps(l *leaf) (steps []step) {
	for i, v := range s.order {
		for _, part := range s.partsOf(l.branch, v) {
			down := step(logic.Pairs(s.order[:i], s.order[:i]))
			down[v] = part
			steps = append(steps, down)
		}
	}
	return steps
}

// partsOf returns the variables of its own sort that a variable has been taken apart into.
func (w *workshop) partsOf(b *branch, v *logic.Term) (parts []*logic.Term) {
	for todo := slices.Clone(b.fields[v]); len(todo) > 0; todo = append(todo[1:], b.fields[todo[0]]...) {
		if w.sortOf(todo[0]) == w.sortOf(v) {
			parts = append(parts, todo[0])
		}
	}
	return parts
}

// byCalls is induction along the recursion of one call. The variables that steer
// that are given the arguments of the calls that it comes to make.
type byCalls struct {
	call     *logic.Term
	steering []int // the arguments that are such variables
}

func (s byCalls) subject() *logic.Term { return s.call }

func (byCalls) opening() *logic.Term { return nil }

func (s byCalls) steps(l *leaf) (steps []step) {
	for _, call := range l.g.Calls(l.g.Add(s.call, 0)) {
		if call.Func == s.call.Func {
			down := step{}
			for _, i := range s.steering {
				down[s.call.Args[i]] = call.Args[i]
			}
			steps = append(steps, down)
		}
	}
	return steps
}

// byCount is induction on a positive integer.
type byCount struct{ n, positive, before *logic.Term }

func (s byCount) subject() *logic.Term { return s.positive }

func (s byCount) opening() *logic.Term { return s.positive }

func (s byCount) steps(l *leaf) []step {
	if holds, _ := l.g.Truth(l.g.Add(s.positive, 0)); holds {
		return []step{{s.n: s.before}}
	}
	return nil
}

// schemes returns those that are worth trying for a conjecture, which is stuck at a leaf.
func (w *workshop) schemes(c *conjecture, root *leaf) (schemes []scheme) {
	data := slices.DeleteFunc(slices.Clone(c.vars), func(v *logic.Term) bool { return w.sortOf(v).Kind != typed.DataKind })
	var firsts, counted []*logic.Term
	for _, id := range root.facts {
		firsts = append(firsts, root.g.Blockers(id)...)
	}
	var along []scheme
	for _, call := range logic.Subterms(c.formula) {
		if !w.isRecursive(call) {
			continue
		}
		d := w.graphs.Definition(call)
		if d.Subject >= 0 {
			firsts = append(firsts, call.Args[d.Subject])
		}
		if d.Structural || d.Body == nil {
			continue
		}
		steering := w.variablesIn(conditionsIn(d.Body)...)
		if s := w.along(call, steering); s != nil && (d.Subject < 0 || w.isVariable(call.Args[d.Subject])) {
			along = append(along, *s)
		} else {
			counted = append(counted, steering...)
		}
	}
	for i, v := range firsts {
		if slices.Contains(data, v) && slices.Index(firsts, v) == i {
			order := slices.DeleteFunc(slices.Clone(data), func(other *logic.Term) bool { return other == v })
			schemes = append(schemes, byParts{w, slices.Insert(order, 0, v)})
		}
	}
	schemes = append(schemes, along...)
	for i, n := range counted {
		if w.sortOf(n) == typed.Int && slices.Index(counted, n) == i {
			schemes = append(schemes, byCount{n, w.b.Gt(n, w.b.Int(0)), w.b.Sub(n, w.b.Int(1))})
		}
	}
	if schemes == nil {
		return []scheme{byParts{w, nil}}
	}
	return schemes
}

// along returns the scheme for a call, or nil if a steering variable is not an argument by itself, once.
func (w *workshop) along(call *logic.Term, steering []*logic.Term) *byCalls {
	s := &byCalls{call: call}
	for _, v := range steering {
		i := slices.Index(call.Args, v)
		if i < 0 {
			return nil
		}
		s.steering = append(s.steering, i)
	}
	if s.steering == nil {
		return nil
	}
	return s
}

// conditionsIn returns the formulas that decide what else of a body is evaluated.
func conditionsIn(body *logic.Term) (conditions []*logic.Term) {
	for _, t := range logic.Subterms(body) {
		switch t.Op {
		case logic.OpIte:
			conditions = append(conditions, t.Args[0])
		case logic.OpAnd, logic.OpOr:
			conditions = append(conditions, t.Args[:len(t.Args)-1]...)
		}
	}
	return conditions
}

// maxDefaults bounds the ways of completing one match of the hypothesis.
const maxDefaults = 8

// complete returns the arguments for the hypothesis that agree with a match and with a step.
// A variable that neither gives a value to stays as it is, or becomes one of its parts.
func (w *workshop) complete(l *leaf, vars []*logic.Term, match egraph.Match, down step) [][]*logic.Term {
	all := [][]*logic.Term{nil}
	for i, v := range vars {
		var options []*logic.Term
		switch matched := match.Values[i]; {
		case down[v] != nil && matched != egraph.None && l.g.Find(l.g.Add(down[v], 0)) != l.g.Find(matched):
			return nil
		case down[v] != nil:
			options = []*logic.Term{down[v]}
		case matched != egraph.None:
			options = []*logic.Term{l.g.Lightest(matched)}
		default:
			options = append([]*logic.Term{v}, w.partsOf(l.branch, v)...)
		}
		var longer [][]*logic.Term
		for _, option := range options {
			for _, args := range all {
				longer = append(longer, append(slices.Clip(args), option))
			}
		}
		all = longer[:min(len(longer), maxDefaults)]
	}
	return slices.DeleteFunc(all, func(args []*logic.Term) bool { return slices.ContainsFunc(logic.Vars(args...), w.isWitness) })
}
