package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A Fold is a call whose result is the goal's, and whose one abstract
// refinement is the goal's refinement, as a predicate on one of its parameters
// and on its result.
type Fold struct {
	goal, callee *Function
	subject      *rtype
	types        []*rtype // for the callee's type variables
}

// Fold describes such a call. The sorts instantiate the callee.
func (fn *Function) Fold(callee *Function, sorts []*typed.Sort, subject int) *Fold {
	fold := &Fold{goal: fn, callee: callee, subject: fn.params[subject]}
	for i, sort := range sorts {
		t := *fn.result
		t.conjuncts, t.exact = nil, nil
		if i != callee.result.typeVar {
			t = *fn.rtype(typed.Plain(sort))
		}
		fold.types = append(fold.types, &t)
	}
	return fold
}

// Argument returns an input for the callee's i-th argument, seen as a function
// of no or more parameters, or nil if none was found.
func (fold *Fold) Argument(outer *Input, i int) *Input {
	if outer.IsExample() {
		return nil
	}
	w, f := outer.World, fold.callee.enter(outer.World, bound)
	home := fold.goal.enter(w, rigid)
	copy(home.vars, outer.frame.vars)
	f.types = nil
	for _, t := range fold.types {
		f.types = append(f.types, closure{t, home})
	}
	scratch := home.clone()
	f.preds = []func([]Value) bool{func(args []Value) bool {
		fold.subject.bind(args[0], scratch)
		fold.goal.result.bind(args[1], scratch)
		return fold.goal.result.holds(scratch)
	}}
	return callOf(fold.callee.params[i], f, uint64(i))
}

// Wrapped returns an input for the function that is the one field of the goal's result, or nil if none was found.
func (in *Input) Wrapped() *Input {
	if in.IsExample() {
		return nil
	}
	ctor := in.result.Constructor(in.result.sort.Data.Ctors[0])
	return callOf(ctor.fields[0], in.result.instance(ctor, in.frame), 0)
}

// callOf returns an input for a function of a type, with no or more parameters; or nil.
func callOf(s *rtype, f *frame, key uint64) *Input {
	w := f.w
	in := &Input{World: w, frame: f, result: s}
	for ; in.result.sort.Kind == typed.FuncKind; in.result = in.result.args[1] {
		in.params = append(in.params, in.result.args[0])
	}
	for try := range uint64(foldTries) {
		if in.Args = newGenerator(w, Mix(try, key), nil).arguments(in.params, f); in.Args != nil {
			return in
		}
	}
	return nil
}

const foldTries = 2

// recurLocally is Recur for the argument of a fold. Being polymorphic, it gives
// back only elements that it was given.
func (in *Input) recurLocally(args []Value, depth int) Value {
	w, key := in.World, mixArguments(in.result.id+uint64(depth+in.result.self<<8), args)
	v, known := w.facts[key]
	if known {
		return v
	}
	if f := in.frame.clone(); w.accepts(func() bool { return checkAll(in.params, args, f) }) {
		v = in.result.invent(f, key, depth)
	}
	if v.Defined() && v.isOpaque() {
		given := slices.Clone(args)
		for _, arg := range args {
			given = appendNew(given, slices.Concat(arg.obj.holds...))
		}
		for i, sort := range in.result.base(in.frame).sort.Args {
			if sort.Kind == typed.VarKind {
				v.obj.holds[i] = slices.DeleteFunc(slices.Clone(v.obj.holds[i]), func(held Value) bool { return !has(given, held) })
			}
		}
	}
	w.facts[key] = v
	return v
}
