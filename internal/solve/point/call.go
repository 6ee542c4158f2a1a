package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A Constructor builds data values.
type Constructor struct {
	*unit
	decl      *typed.Ctor
	fields    []*rtype
	recursion int // how many fields can hold the datatype itself
}

// Constructor returns the compiled form of a constructor.
func (c *Compiler) Constructor(decl *typed.Ctor) *Constructor {
	ctor, ok := c.ctors[decl]
	if !ok {
		ctor = &Constructor{unit: c.newUnit(decl.Data.TypeVars, decl.Data.PredVars), decl: decl}
		c.ctors[decl] = ctor
		ctor.fields = xslices.Map(decl.Fields, ctor.rtype)
		for _, field := range decl.Fields {
			if reaches(field.Sort, decl.Data, map[*typed.Data]bool{}) {
				ctor.recursion++
			}
		}
	}
	return ctor
}

// reaches reports whether a value of the sort can hold one of the datatype.
func reaches(sort *typed.Sort, target *typed.Data, seen map[*typed.Data]bool) bool {
	if sort.Data == target || slices.ContainsFunc(sort.Args, func(arg *typed.Sort) bool { return reaches(arg, target, seen) }) {
		return true
	}
	if sort.Data == nil || seen[sort.Data] {
		return false
	}
	seen[sort.Data] = true
	return slices.ContainsFunc(sort.Data.Ctors, func(c *typed.Ctor) bool {
		return slices.ContainsFunc(c.Fields, func(t *typed.Type) bool { return reaches(t.Sort, target, seen) })
	})
}

// Build returns the value with these fields, or the undefined value if they
// break the constructor's type. It does not keep the slice.
func (c *Constructor) Build(w *World, fields []Value) Value {
	if v, ok := c.pack(w, slices.Clone(fields)); ok {
		return v
	}
	return Value{}
}

// pack makes the value, and reports whether its fields have their types.
// Checking them also collects what the value holds and relates.
func (c *Constructor) pack(w *World, fields []Value) (Value, bool) {
	c.work += 2 + len(fields)
	f := c.enter(w, collecting)
	defer c.leave(f)
	ok := w.accepts(func() bool { return checkAll(c.fields, fields, f) })
	obj := &object{data: c.decl.Data, ctor: c.decl, fields: fields, size: 1}
	obj.holds, obj.relates = newPools(obj.data)
	copy(obj.holds, f.holds)
	copy(obj.relates, f.relates)
	for _, field := range fields {
		obj.size, obj.widened = obj.size+field.obj.size, 3*obj.widened+field.obj.widened
	}
	return Value{int64(MixValues(c.id, fields)), obj}, ok
}

// Refined reports whether any field has a refinement.
func (c *Constructor) Refined() bool {
	return slices.ContainsFunc(c.fields, func(field *rtype) bool { return !field.plain })
}

// Admits reports whether the last of some first fields has its type.
func (c *Constructor) Admits(w *World, prefix []Value) bool {
	return c.admits(w, c.fields, prefix)
}

func (u *unit) admits(w *World, params []*rtype, prefix []Value) bool {
	last := len(prefix) - 1
	if params[last].plain || params[last].sort.Kind == typed.FuncKind {
		return true
	}
	f := u.enter(w, collecting)
	defer u.leave(f)
	return w.accepts(func() bool {
		for i, v := range prefix[:last] {
			params[i].bind(v, f)
		}
		return params[last].check(prefix[last], f)
	})
}

// checkAll checks arguments. Functions go last, so that they can be tried on
// the values that the others bring.
func checkAll(params []*rtype, args []Value, f *frame) bool {
	for i, param := range params {
		if param.sort.Kind == typed.FuncKind {
			param.bind(args[i], f) // a formula may call it
		} else if !param.check(args[i], f) {
			return false
		}
	}
	for i, param := range params {
		if param.sort.Kind == typed.FuncKind && !f.recursive && !param.check(args[i], f) {
			return false
		}
	}
	return true
}

// A Function is a compiled top-level function. An arrow in its result counts
// as one more parameter.
type Function struct {
	*unit
	decl       *typed.Func
	params     []*rtype
	result     *rtype
	decreases  []code
	gaps       []gap            // nil unless it has holes
	body       code             // compiled at its first use
	definition *measure         // nil if it is known by its type alone
	demands    []code           // see Restate
	stated     map[uint64]Value // the results that examples give, by the hash of their arguments
}

// Function returns the compiled form of a function.
func (c *Compiler) Function(decl *typed.Func) *Function {
	fn, ok := c.functions[decl]
	if !ok {
		fn = &Function{unit: c.newUnit(decl.TypeVars, decl.PredVars), decl: decl, stated: map[uint64]Value{}}
		c.functions[decl] = fn
		params, result := decl.Uncurried()
		fn.params, fn.result, fn.decreases = xslices.Map(params, fn.rtype), fn.rtype(result), xslices.Map(decl.Decreases, fn.compile)
		if fn.pin(params); c.termination.Bounds && len(decl.Holes) > 0 {
			fn.gaps = fn.findGaps(params, result)
		}
		if m := decl.Measure; m != nil && m.Body != nil {
			fn.definition = c.measure(m)
		}
	}
	return fn
}

func (fn *Function) pin(params []*typed.Type) {
	fn.pinnedTypes, fn.pinnedPreds = make([]bool, len(fn.typeVars)), make([]bool, len(fn.predVars))
	for _, param := range params {
		if param.Sort.Kind != typed.FuncKind {
			continue
		}
		_, result := param.Uncurried()
		for i, v := range fn.typeVars {
			fn.pinnedTypes[i] = fn.pinnedTypes[i] || result.Sort.Mentions(v)
		}
		for i, pred := range fn.predVars {
			fn.pinnedPreds[i] = fn.pinnedPreds[i] || param.Mentions(pred)
		}
	}
}

// Admits reports whether the last of some first arguments has its type.
func (fn *Function) Admits(w *World, prefix []Value) bool {
	return fn.admits(w, fn.params, prefix)
}

// Call returns what the definition gives, if formulas know it. Otherwise it
// returns a result that the signature allows, or the undefined value if
// the arguments break it. The result's constructors are known to the given
// depth.
func (fn *Function) Call(w *World, args []Value, depth int) Value {
	return fn.call(w, false, args, depth)
}

func (fn *Function) call(w *World, recursive bool, args []Value, depth int) Value {
	if fn.realism != nil {
		depth = 0 // a real result shows all its constructors
	}
	key := mixArguments(fn.id+uint64(depth), args)
	v, known := w.calls[key]
	if known {
		return v
	}
	fn.work += 2 + len(args)
	// No result can be invented for a fold, whose invariant is not known.
	runs := (w.real || !recursive && slices.Contains(fn.pinnedPreds, true)) && fn.decl.Body != nil && len(fn.decl.Holes) == 0
	if runs {
		fn.compileBody()
	}
	if !runs || fn.nesting == 0 {
		w.fuel = fuelPerCheck
	}
	f := fn.enter(w, collecting)
	f.recursive = recursive
	if runs && !w.real {
		f.recursive = true
		defer func(mode predicateMode) { w.mode = mode }(w.mode)
		w.mode = assumeTrue
	}
	defer fn.leave(f)
	switch {
	case !w.accepts(func() bool { return checkAll(fn.params, args, f) }):
		return Value{}
	case runs:
		f.role, f.recursive = rigid, false
		v = w.try(func() Value { return fn.runBody(f, args) })
	case fn.definition != nil:
		n := len(fn.definition.params)
		v = w.try(func() Value { return w.need(fn.definition.apply(w, args[:n], nil).Apply(args[n:]...)) })
	default:
		f.role = collected
		v = fn.someResult(f, args, key, depth)
	}
	// A hole inside an argument, or a goal that the body calls, may give another value next time.
	if (w.run == nil || !slices.ContainsFunc(args, Value.isFunction)) && (!runs || !fn.callers[fn.decl]) {
		fn.remember(w, key, v)
	}
	return v
}

// someResult returns a value of the result type, whose parameters f binds.
func (fn *Function) someResult(f *frame, args []Value, key uint64, depth int) Value {
	if fn.realism != nil {
		if v, ok := fn.stated[MixValues(0, args)]; ok {
			return fn.adopt(f.w, v)
		}
		if fn.result.exact == nil && isBuilt(fn.result.sort) {
			return fn.realResult(f, args, key)
		}
	}
	if v := fn.result.invent(f, key, depth); v.Defined() {
		return v
	}
	return impossible
}

// isBuilt reports whether a value of the sort is data, and is made of constructors and scalars alone.
func isBuilt(sort *typed.Sort) bool {
	return sort.Kind == typed.DataKind && !sort.AnyDeep(func(s *typed.Sort) bool {
		return s.Kind == typed.FuncKind || s.Kind == typed.SetKind || s.Kind == typed.DataKind && len(s.Data.Ctors) == 0
	})
}

// maxRemembered bounds the calls that all the Worlds remember. One that is
// forgotten gives the same result again.
const maxRemembered = 150000

func (c *Compiler) remember(w *World, key uint64, v Value) {
	if c.remembered++; c.remembered > maxRemembered {
		for _, w := range c.remembering {
			w.calls = nil
		}
		c.remembered, c.remembering = 1, nil
	}
	if w.calls == nil {
		w.calls, c.remembering = map[uint64]Value{}, append(c.remembering, w)
	}
	w.calls[key] = v
}

func (v Value) isFunction() bool { return v.obj.call != nil }
