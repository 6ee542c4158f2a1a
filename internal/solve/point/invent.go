package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// invent returns some value of the type, chosen by key, or the undefined
// value. Its constructors are known to the given depth.
func (s *rtype) invent(f *frame, key uint64, depth int) Value {
	if s.exact != nil && len(s.conjuncts) == 1 && depth == 0 {
		return f.w.try(func() Value { return s.exact(f) })
	}
	return f.w.solve(func() Value { return s.build(f, key, depth) })
}

// build is one run of a solver, for a value of the type.
func (s *rtype) build(f *frame, key uint64, depth int) Value {
	s.work += 3 + 2*len(s.conjuncts)
	s.Poll()
	v := s.buildUnrefined(f, key, max(depth, s.depth))
	s.bind(v, f)
	f.w.solver.assume(s.conjuncts, f)
	return v
}

func (s *rtype) buildUnrefined(f *frame, key uint64, depth int) Value {
	sv := f.w.solver
	if s.exact != nil {
		return s.exact(f)
	}
	switch s.sort.Kind {
	case typed.VarKind:
		switch {
		case s.role(f) == bound:
			t := f.types[s.typeVar]
			return t.build(t.frame, key, depth)
		case s.role(f) != rigid:
			return sv.choose(unknown{key: key, kind: typed.VarKind, pool: f.holds[s.typeVar]})
		case !s.sort.Var.Comparable:
			return Int(int64(1000 + Mix(f.w.seed, key)>>24))
		}
		return sv.choose(unknown{key: key, kind: typed.VarKind, pool: f.w.ints})
	case typed.StringKind:
		return sv.choose(unknown{key: key, kind: typed.VarKind, pool: appendNew(slices.Clip(f.w.strings), f.w.inputs)})
	case typed.FuncKind:
		return s.inventFunction(f.clone(), key)
	case typed.DataKind:
		return s.buildData(f, key, depth)
	}
	return sv.choose(unknown{key: key, kind: s.sort.Kind})
}

func (s *rtype) buildData(f *frame, key uint64, depth int) Value {
	data := s.sort.Data
	index := 0
	switch {
	case len(data.Ctors) == 1 && s.Constructor(data.Ctors[0]).recursion == 0:
		depth = max(depth, 1)
	case len(data.Ctors) == 0 || depth == 0 && !isEnumeration(data):
		return s.opaque(f, key)
	default:
		indexes := make([]Value, len(data.Ctors))
		for i := range indexes {
			indexes[i] = Int(int64(i))
		}
		index = int(f.w.solver.choose(unknown{key: key, kind: typed.VarKind, pool: indexes}).n)
	}
	v := s.assemble(data.Ctors[index], f, func(i int, field *rtype, g *frame) Value {
		return field.build(g, Mix(key, uint64(index<<8+i)), depth-1)
	})
	v.obj.solver = f.w.solver
	return v
}

func isEnumeration(data *typed.Data) bool {
	return !slices.ContainsFunc(data.Ctors, func(c *typed.Ctor) bool { return len(c.Fields) > 0 })
}

// assemble makes a value of the datatype from fields that supply gives, each
// with its type at this instance. It is undefined if a field is.
func (s *rtype) assemble(decl *typed.Ctor, f *frame, supply func(i int, field *rtype, g *frame) Value) Value {
	ctor := s.Constructor(decl)
	types, g := s.args, f
	if !decl.Data.IsTuple() {
		types, g = ctor.fields, s.instance(ctor, f)
		defer ctor.leave(g)
	}
	fields := make([]Value, len(types))
	for i, field := range types {
		if fields[i] = supply(i, field, g); !fields[i].Defined() {
			return Value{}
		}
	}
	v, _ := ctor.pack(f.w, fields)
	return v
}

// instance returns a frame in which a constructor's fields have their types in a value of s.
func (s *rtype) instance(ctor *Constructor, f *frame) *frame {
	g := ctor.enter(f.w, bound)
	g.types, g.preds = g.types[:0], nil
	for _, arg := range s.args {
		g.types = append(g.types, closure{arg, f})
	}
	for _, pred := range s.preds {
		g.preds = append(g.preds, func(tuple []Value) bool { return pred == nil || pred.holds(tuple, f) })
	}
	return g
}

// How many values of each sort the tuples are made of that an opaque value, and
// a real one beyond its own, may relate.
const (
	maxRelated         = 7
	maxRelatedWhenReal = 2
)

// opaque returns a value of which only the type's arguments are known.
func (s *rtype) opaque(f *frame, key uint64) Value {
	sv, data := f.w.solver, s.sort.Data
	obj, seen := &object{data: data, solver: sv, size: 1}, Mix(key, sv.choicesRead)
	switch i := slices.IndexFunc(sv.opaques, func(r remembered) bool { return r.key == seen }); {
	case i >= 0:
		obj.holds, obj.relates = sv.opaques[i].obj.holds, sv.opaques[i].obj.relates
	case sv.isProvisional():
		obj.holds, obj.relates = newPools(data)
	default:
		s.fillPools(obj, f, key)
		sv.opaques = append(sv.opaques, remembered{seen, obj})
	}
	return Value{int64(Mix(key, 7)), obj}
}

func (s *rtype) fillPools(obj *object, f *frame, key uint64) {
	data := obj.data
	obj.holds, obj.relates = newPools(data)
	for i, arg := range s.args {
		obj.holds[i] = arg.sample(f, Mix(key, uint64(i)))
	}
	for i := range s.preds {
		obj.relates[i] = s.related(i, obj, f, f.w.representatives, maxRelated)
	}
}

// related returns the tuples that satisfy the i-th predicate argument. They are
// made of what obj holds, or else of what others gives, thinned to a limit.
func (s *rtype) related(i int, obj *object, f *frame, others func(*typed.Sort) []Value, limit int) (tuples []Value) {
	var domains [][]Value
	for sort := obj.data.PredVars[i].Sort; sort.Kind == typed.FuncKind; sort = sort.Args[1] {
		domain := others(sort.Args[0])
		if j := slices.Index(obj.data.TypeVars, sort.Args[0].Var); j >= 0 {
			domain = obj.holds[j]
		}
		domains = append(domains, thin(domain, limit))
	}
	eachTuple(domains, nil, func(tuple []Value) {
		s.work++
		s.Poll()
		if pred := s.preds[i]; pred == nil || f.w.accepts(func() bool { return pred.holds(tuple, f) }) {
			tuples = append(tuples, tuple...)
		}
	})
	return tuples
}

func newPools(data *typed.Data) (holds, relates [][]Value) {
	pools := make([][]Value, len(data.TypeVars)+len(data.PredVars))
	return pools[:len(data.TypeVars)], pools[len(data.TypeVars):]
}

func eachTuple(domains [][]Value, prefix []Value, visit func([]Value)) {
	if len(domains) == 0 {
		visit(prefix)
		return
	}
	for _, v := range domains[0] {
		eachTuple(domains[1:], append(prefix, v), visit)
	}
}

// accepts runs a test apart from any evaluation that is under way. A test that
// is vacuous counts as passed.
func (w *World) accepts(test func() bool) bool {
	v := w.try(func() Value { return Bool(test()) })
	return v.Impossible() || v.True()
}

// sample returns the values that stand for all those of the type.
func (s *rtype) sample(f *frame, key uint64) []Value {
	var all []Value
	switch {
	case s.exact != nil || s.sort.Kind == typed.DataKind || s.sort.Kind == typed.FuncKind:
		if s.closed {
			key = s.id + uint64(s.self)
			if all, ok := f.w.pools[s]; ok {
				return all
			}
			defer func() { f.w.pools[s] = all }()
		}
		for i := range uint64(3) {
			if v := s.invent(f, Mix(key, i), 0); v.Defined() {
				all = appendNew(all, []Value{v})
			}
		}
		return all
	case s.role(f) == bound:
		t := f.types[s.typeVar]
		all = t.sample(t.frame, key)
	case s.role(f) != rigid:
		all = f.holds[s.typeVar]
	default:
		all = f.w.representatives(s.sort)
	}
	if len(s.conjuncts) == 0 {
		return all
	}
	s.work += len(all) / 3
	kept := make([]Value, 0, len(all))
	for _, v := range all {
		if s.bind(v, f); f.w.accepts(func() bool { return s.holds(f) }) {
			kept = append(kept, v)
		}
	}
	if len(kept) == 0 && s.sort.Kind == typed.IntKind {
		if v := s.invent(f, key, 0); v.Defined() {
			kept = append(kept, v)
		}
	}
	return kept
}

// inventFunction returns a function of which only the type is known.
func (s *rtype) inventFunction(env *frame, key uint64) Value {
	w := env.w
	return Func(key, func(arg Value) Value {
		key := Mix(key, uint64(arg.n))
		v, known := w.facts[key]
		if known {
			return v
		}
		f := env.clone()
		if !w.accepts(func() bool { return s.args[0].check(arg, f) }) {
			return Value{}
		}
		v = s.args[1].inventResult(f, key)
		w.facts[key] = v
		return v
	})
}

// inventResult is invent for what such a function gives. There is one result, whether
// or not it is matched, so a choice among a few constructors is always made.
func (s *rtype) inventResult(f *frame, key uint64) Value {
	sort := s.base(f).sort
	if sort.Kind != typed.DataKind {
		return s.invent(f, key, 0)
	}
	if !slices.ContainsFunc(sort.Data.Ctors, func(c *typed.Ctor) bool { return s.Constructor(c).recursion > 0 }) {
		return s.invent(f, key, 1)
	}
	if s.realism != nil {
		gen := newGenerator(f.w, key, nil)
		if v := gen.draw(s, f, gen.below(3), false); v.Defined() {
			return v
		}
	}
	return s.invent(f, key, 0)
}
