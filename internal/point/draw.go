package point

import (
	"slices"

	"yilsynth/internal/typed"
)

// A drawer makes real values at random. It builds each from the top, handing
// down what the type asks of the elements, and draws a part again when the
// part's own refinement turns out false.
type drawer struct {
	dice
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

// newDrawer returns a drawer whose integers include those around the literals.
func newDrawer(w *World, key uint64, literals []int64) *drawer {
	d := &drawer{dice: w.dice(key), w: w}
	keys := []int{3, 5, 8, 12, 20, 32}[d.below(6)]
	d.keys, d.numbers = make([]Value, 0, keys), make([]Value, 0, 20)
	d.reach = int64(keys - keys/3)
	for i := range keys {
		d.keys = append(d.keys, Int(int64(i-keys/3)))
	}
	for n, reach := int64(0), int64(2+d.below(9)); n <= reach; n++ {
		d.numbers = appendNew(d.numbers, []Value{Int(n), Int(-n * 2 / 3)})
	}
	for _, n := range literals {
		if n > 2 && d.below(2) == 0 {
			around := []Value{Int(n - 1), Int(n), Int(n + 1), Int(int64(d.next() % uint64(3*n))), Int(-n)}
			d.numbers = appendNew(d.numbers, around)
			d.keys = appendNew(d.keys, around[:3])
		}
	}
	return d
}

// widenNumbers sometimes adds larger integers, which would be too dear as the
// sizes of data.
func (d *drawer) widenNumbers() {
	reach := []int{0, 0, 20, 40, 300}[d.below(5)]
	for i := 0; i < 12 && reach > 0; i++ {
		d.numbers = appendNew(d.numbers, []Value{Int(int64(d.below(reach) - reach/5))})
	}
}

// arguments draws a value for each parameter and binds it, or returns nil.
func (d *drawer) arguments(params []*shape, f *frame) []Value {
	w := d.w
	defer func(granted grant) { w.granted = granted }(w.granted)
	args := make([]Value, len(params))
	w.granted = presume
	// Widening is dear and most tries fail, so only the good ones are widened:
	// each is drawn again, from a copy of the drawer.
	lucky := make([]drawer, len(params))
	for i, param := range params {
		for try := 0; try < paramTries && !args[i].Defined(); try++ {
			lucky[i] = *d
			args[i] = d.drawArgument(param, f)
		}
		if !args[i].Defined() {
			return nil
		}
	}
	for i, param := range params {
		if lucky[i].widens = w.observer != nil && w.observer.seesContents(param.base(f).sort); !lucky[i].widens {
			param.bind(args[i], f)
		} else if args[i] = lucky[i].drawArgument(param, f); !args[i].Defined() {
			return nil
		}
	}
	w.granted = promise
	for i, param := range params {
		w.notice(args[i])
		if param.sort.Kind != typed.FuncKind && !w.accepts(func() bool { return param.check(args[i], f) }) {
			return nil
		}
	}
	return args
}

func (d *drawer) drawArgument(s *shape, f *frame) Value {
	d.used = slices.Clip(d.used)
	return d.draw(s, f, []int{0, 1, 2, 3, 3, 4, 5, 6}[d.below(8)], true)
}

// draw makes one try at a value with about size constructors, and binds it.
func (d *drawer) draw(s *shape, f *frame, size int, alone bool) Value {
	s.work += 3
	if d.steps++; d.steps > maxDrawSteps {
		return Value{}
	}
	var v Value
	switch {
	case s.exact != nil:
		v = d.w.try(func() Value { return s.exact(f) })
	case s.isScalar(f):
		return d.drawScalar(s, f, alone)
	case s.sort.Kind == typed.VarKind:
		t := f.types[s.typeVar]
		v = d.draw(t.shape, t.frame, size, false)
	case s.sort.Kind == typed.FuncKind:
		v = s.inventFunction(f.clone(), d.next())
	case len(s.sort.Data.Ctors) == 0:
		return s.invent(f, d.next(), 0)
	default:
		if v = d.drawData(s, f, size, alone); v.Defined() && d.widens && d.w.observer.contents[s.sort.Data] {
			d.widen(v, s, f)
		}
	}
	if !v.Defined() {
		return v
	}
	if s.bind(v, f); !d.w.accepts(func() bool { return s.holds(f) }) {
		return Value{}
	}
	return v
}

// base returns the shape that a bound type variable finally stands for.
func (s *shape) base(f *frame) *shape {
	for s.role(f) == bound {
		s, f = f.types[s.typeVar].shape, f.types[s.typeVar].frame
	}
	return s
}

func (s *shape) isScalar(f *frame) bool {
	kind := s.base(f).sort.Kind
	return kind != typed.DataKind && kind != typed.FuncKind
}

func (d *drawer) drawScalar(s *shape, f *frame, alone bool) Value {
	kind, pool := s.base(f).sort.Kind, d.keys
	switch {
	case kind == typed.BoolKind:
		pool = d.w.standIns(typed.Bool)
	case kind == typed.IntKind && alone:
		pool = d.numbers
	}
	fits := func(v Value) bool { return d.w.accepts(func() bool { return s.check(v, f) }) }
	if kind != typed.BoolKind && len(d.used) > 0 && d.below(5) == 0 {
		if v := d.pick(d.used); fits(v) {
			return v
		}
	}
	// Stepping by a large prime visits the whole pool, in a scattered order.
	for i, at := 0, d.below(len(pool)); i < len(pool); i, at = i+1, (at+stride)%len(pool) {
		if v := pool[at]; fits(v) {
			d.used = append(d.used, v)
			return v
		}
	}
	if kind == typed.IntKind {
		return s.invent(f, d.next(), 0)
	}
	return Value{}
}

func (d *drawer) drawData(s *shape, f *frame, size int, alone bool) Value {
	var small, large []*typed.Ctor
	for _, ctor := range s.sort.Data.Ctors {
		if s.Constructor(ctor).recursion == 0 {
			small = append(small, ctor)
		} else {
			large = append(large, ctor)
		}
	}
	if len(large) > 0 && (size > 0 || len(small) == 0 && size > -3) {
		if v := d.drawFields(s, f, large[d.below(len(large))], size-1, false); v.Defined() {
			return v
		}
	}
	if len(small) == 0 {
		return Value{}
	}
	return d.drawFields(s, f, small[d.below(len(small))], size, alone)
}

// drawFields shares size out among the fields that hold the datatype again.
func (d *drawer) drawFields(s *shape, f *frame, ctor *typed.Ctor, size int, alone bool) Value {
	sharers := s.Constructor(ctor).recursion
	return s.assemble(ctor, f, func(_ int, field *shape, g *frame) Value {
		share := size
		switch {
		case field.isScalar(g):
			return d.draw(field, g, 0, alone && field.typeVar < 0)
		case field.sort.Data == ctor.Data && sharers > 1 && size > 0:
			share = (d.below(size+1) + d.below(size+1) + d.below(2)) / sharers
			size, sharers = size-share, sharers-1
		case field.sort.Data != ctor.Data && size > 0:
			share = d.below(min(size+2, 5))
		}
		for range fieldTries {
			if v := d.draw(field, g, share, alone); v.Defined() {
				return v
			}
			share = max(0, share+d.below(3)-1)
		}
		return Value{}
	})
}

// Sample returns some value of a sort, the same one for the same key.
func (c *Compiler) Sample(w *World, sort *typed.Sort, key uint64) Value {
	u := c.newUnit(nil, nil)
	s := u.shape(typed.Plain(sort))
	return newDrawer(w, key, nil).draw(s, u.enter(w, rigid), 2, true)
}
