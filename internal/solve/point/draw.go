package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A generator makes real values at random. It builds each from the top, handing
// down what the type asks of the elements, and draws a part again when the
// part's own refinement turns out false.
type generator struct {
	rng
	w       *World
	numbers []Value // for an integer that stands alone
	keys    []Value // for an element; few make repeats likely, many make deep trees possible
	used    []Value
	reach   int64 // of the keys, literals aside
	widens  bool
	steps   int
}

const (
	maxDrawSteps = 1500 // for one input
	paramTries   = 24
	fieldTries   = 5
	stride       = 7919
)

// newGenerator returns a generator whose integers include those around the literals.
func newGenerator(w *World, key uint64, literals []int64) *generator {
	gen := &generator{rng: w.rng(key), w: w}
	keys := []int{3, 5, 8, 12, 20, 32}[gen.below(6)]
	gen.keys, gen.numbers = make([]Value, 0, keys), make([]Value, 0, 20)
	gen.reach = int64(keys - keys/3)
	for i := range keys {
		gen.keys = append(gen.keys, Int(int64(i-keys/3)))
	}
	for n, reach := int64(0), int64(2+gen.below(9)); n <= reach; n++ {
		gen.numbers = appendNew(gen.numbers, []Value{Int(n), Int(-n * 2 / 3)})
	}
	for _, n := range literals {
		if n > 2 && gen.below(2) == 0 {
			around := []Value{Int(n - 1), Int(n), Int(n + 1), Int(int64(gen.next() % uint64(3*n))), Int(-n)}
			gen.numbers = appendNew(gen.numbers, around)
			gen.keys = appendNew(gen.keys, around[:3])
		}
	}
	return gen
}

// widenNumbers sometimes adds larger integers, which would be too dear as the
// sizes of data.
func (gen *generator) widenNumbers() {
	reach := []int{0, 0, 20, 40, 300}[gen.below(5)]
	for i := 0; i < 12 && reach > 0; i++ {
		gen.numbers = appendNew(gen.numbers, []Value{Int(int64(gen.below(reach) - reach/5))})
	}
}

// arguments draws a value for each parameter and binds it, or returns nil.
func (gen *generator) arguments(params []*rtype, f *frame) []Value {
	w := gen.w
	defer func(mode predicateMode) { w.mode = mode }(w.mode)
	args := make([]Value, len(params))
	w.mode = assumeTrue
	// Widening is dear and most tries fail, so only the good ones are widened:
	// each is drawn again, from a copy of the generator.
	succeeded := make([]generator, len(params))
	for i, param := range params {
		for try := 0; try < paramTries && !args[i].Defined(); try++ {
			succeeded[i] = *gen
			args[i] = gen.drawArgument(param, f)
		}
		if !args[i].Defined() {
			return nil
		}
	}
	for i, param := range params {
		if succeeded[i].widens = w.observer != nil && w.observer.seesContents(param.base(f).sort); !succeeded[i].widens {
			param.bind(args[i], f)
		} else if args[i] = succeeded[i].drawArgument(param, f); !args[i].Defined() {
			return nil
		}
	}
	w.mode = recordTrue
	for i, param := range params {
		param.addRepresentatives(w, args[i])
		if param.sort.Kind != typed.FuncKind && !w.accepts(func() bool { return param.check(args[i], f) }) {
			return nil
		}
	}
	return args
}

func (gen *generator) drawArgument(s *rtype, f *frame) Value {
	gen.used = slices.Clip(gen.used)
	return gen.draw(s, f, []int{0, 1, 2, 3, 3, 4, 5, 6}[gen.below(8)], true)
}

// draw makes one try at a value with about size constructors, and binds it.
func (gen *generator) draw(s *rtype, f *frame, size int, alone bool) Value {
	s.work += 3
	if gen.steps++; gen.steps > maxDrawSteps {
		return Value{}
	}
	var v Value
	switch {
	case s.exact != nil:
		v = gen.w.try(func() Value { return s.exact(f) })
	case s.isScalar(f):
		return gen.drawScalar(s, f, alone)
	case s.sort.Kind == typed.VarKind:
		t := f.types[s.typeVar]
		v = gen.draw(t.rtype, t.frame, size, false)
	case s.sort.Kind == typed.FuncKind:
		v = s.inventFunction(f.clone(), gen.next())
	case len(s.sort.Data.Ctors) == 0:
		return s.invent(f, gen.next(), 0)
	default:
		if v = gen.drawData(s, f, size, alone); v.Defined() && gen.widens && gen.w.observer.contents[s.sort.Data] {
			gen.widen(v, s, f)
		}
	}
	if !v.Defined() {
		return v
	}
	if s.bind(v, f); !gen.w.accepts(func() bool { return s.holds(f) }) {
		return Value{}
	}
	return v
}

// base returns the rtype that a bound type variable finally stands for.
func (s *rtype) base(f *frame) *rtype {
	for s.role(f) == bound {
		s, f = f.types[s.typeVar].rtype, f.types[s.typeVar].frame
	}
	return s
}

func (s *rtype) isScalar(f *frame) bool {
	kind := s.base(f).sort.Kind
	return kind != typed.DataKind && kind != typed.FuncKind
}

func (gen *generator) drawScalar(s *rtype, f *frame, alone bool) Value {
	kind, pool := s.base(f).sort.Kind, gen.keys
	switch {
	case kind == typed.BoolKind:
		pool = gen.w.representatives(typed.Bool)
	case kind == typed.StringKind:
		pool = gen.w.strings
	case kind == typed.IntKind && alone:
		pool = gen.numbers
	}
	fits := func(v Value) bool { return gen.w.accepts(func() bool { return s.check(v, f) }) }
	if kind != typed.BoolKind && len(gen.used) > 0 && gen.below(5) == 0 {
		if v := gen.pick(gen.used); (kind != typed.StringKind || has(pool, v)) && fits(v) {
			return v
		}
	}
	// Stepping by a large prime visits the whole pool, in a scattered order.
	for i, at := 0, gen.below(len(pool)); i < len(pool); i, at = i+1, (at+stride)%len(pool) {
		if v := pool[at]; fits(v) {
			gen.used = append(gen.used, v)
			return v
		}
	}
	if kind == typed.IntKind {
		return s.invent(f, gen.next(), 0)
	}
	return Value{}
}

func (gen *generator) drawData(s *rtype, f *frame, size int, alone bool) Value {
	var small, large []*typed.Ctor
	for _, ctor := range s.sort.Data.Ctors {
		if s.Constructor(ctor).recursion == 0 {
			small = append(small, ctor)
		} else {
			large = append(large, ctor)
		}
	}
	if len(large) > 0 && (size > 0 || len(small) == 0 && size > -3) {
		if v := gen.drawFields(s, f, large[gen.below(len(large))], size-1, false); v.Defined() {
			return v
		}
	}
	if len(small) == 0 {
		return Value{}
	}
	return gen.drawFields(s, f, small[gen.below(len(small))], size, alone)
}

// drawFields shares size out among the fields that hold the datatype again.
func (gen *generator) drawFields(s *rtype, f *frame, ctor *typed.Ctor, size int, alone bool) Value {
	sharers := s.Constructor(ctor).recursion
	return s.assemble(ctor, f, func(_ int, field *rtype, g *frame) Value {
		share := size
		switch {
		case field.isScalar(g):
			return gen.draw(field, g, 0, alone && field.typeVar < 0)
		case field.sort.Data == ctor.Data && sharers > 1 && size > 0:
			share = (gen.below(size+1) + gen.below(size+1) + gen.below(2)) / sharers
			size, sharers = size-share, sharers-1
		case field.sort.Data != ctor.Data && isNumeral(field.sort.Data) && !isEnumeration(field.sort.Data):
			share = gen.below([]int{4, 6, 6, 16}[gen.below(4)]) // it stands where a number would, so it should vary as much deep down as at the top
		case field.sort.Data != ctor.Data && size > 0:
			share = gen.below(min(size+2, 5))
		}
		for range fieldTries {
			if v := gen.draw(field, g, share, alone); v.Defined() {
				return v
			}
			share = max(0, share+gen.below(3)-1)
		}
		return Value{}
	})
}

// Sample returns some value of a sort, the same one for the same key. A datatype with
// no values gets an opaque one, which can be passed on and no more.
func (c *Compiler) Sample(w *World, sort *typed.Sort, key uint64) Value {
	u := c.newUnit(nil, nil)
	s := u.rtype(typed.Plain(sort))
	v := newGenerator(w, key, nil).draw(s, u.enter(w, rigid), 2, true)
	if !v.Defined() && sort.Kind == typed.DataKind {
		v = Value{int64(Mix(w.seed, key)), &object{data: sort.Data, size: 1}}
		v.obj.holds, v.obj.relates = newPools(sort.Data)
	}
	return v
}
