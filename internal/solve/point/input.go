package point

import (
	"slices"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// An Input is one point of a goal: its arguments, and a World.
type Input struct {
	World *World
	Args  []Value

	fn     *Function
	params []*rtype
	result *rtype
	frame  *frame

	only    Value // see onlyResult
	sought  bool
	vacuous bool // see IsVacuous

	// expects is what an example asks of the result, beyond the type.
	expects func(Value) bool
	// Expected is the result itself, if the example simply states it.
	Expected Value
}

func (fn *Function) newInput(seed uint64) *Input {
	fn.compileBody()
	w := fn.newWorld(seed)
	return &Input{World: w, fn: fn, params: fn.params, result: fn.result, frame: fn.enter(w, rigid)}
}

// Draw returns a random input that meets the preconditions, or nil if this
// seed gives none. Integers lie near zero, or near one of the literals. The
// observer says whose elements matter.
func (fn *Function) Draw(seed uint64, literals []int64, observer *Observer) *Input {
	in := fn.newInput(seed)
	in.World.observer = observer
	gen := newGenerator(in.World, 0, literals)
	if fn.isArithmetic() {
		gen.widenNumbers()
	}
	if in.Args = gen.arguments(fn.params, in.frame); in.Args == nil {
		return nil
	}
	if exact := fn.result.exact; exact != nil && !in.World.try(func() Value { return exact(in.frame) }).Defined() {
		return nil
	}
	return in
}

// isArithmetic reports whether the function takes and gives no data but tuples.
func (fn *Function) isArithmetic() bool {
	return !fn.decl.Sort.Any(func(s *typed.Sort) bool { return s.Kind == typed.DataKind && !s.IsTuple() })
}

// Given returns the input with these arguments, or nil if they are not fit for
// one. A function among them is replaced by one of which only the type is known.
func (fn *Function) Given(seed uint64, args []eval.Value) *Input {
	in := fn.newInput(seed)
	if len(args) != len(fn.params) {
		return nil
	}
	return in.with(func(i int) Value {
		if fn.params[i].sort.Kind == typed.FuncKind {
			return fn.params[i].inventFunction(in.frame.clone(), uint64(i))
		}
		return fn.convert(in.World, args[i])
	})
}

// Invent returns an input whose data is opaque below some depth, or nil. Its
// parts then obey only their types, and none of the laws that hold of all real
// values but that the checker cannot derive.
func (fn *Function) Invent(seed uint64, depth int) *Input {
	in := fn.newInput(seed)
	return in.with(func(i int) Value { return fn.params[i].invent(in.frame, Mix(seed, uint64(i)), depth) })
}

// with gives the input its arguments, in order, or returns nil if one is unfit.
func (in *Input) with(arg func(i int) Value) *Input {
	w := in.World
	for i, param := range in.params {
		v := arg(i)
		w.mode = recordTrue
		if !v.Defined() || param.sort.Kind != typed.FuncKind && !w.accepts(func() bool { return param.check(v, in.frame) }) {
			return nil
		}
		w.mode = lookUp
		param.bind(v, in.frame)
		param.addRepresentatives(w, v)
		in.Args = append(in.Args, v)
	}
	return in
}

func (c *Compiler) convert(w *World, v eval.Value) Value {
	switch v := v.(type) {
	case eval.Bool:
		return Bool(bool(v))
	case eval.Str:
		return c.Text(string(v))
	case eval.Int:
		if n := v.Big(); n.BitLen() <= 61 {
			return Int(n.Int64())
		}
	case *eval.Data:
		fields := make([]Value, len(v.Fields))
		for i, field := range v.Fields {
			if fields[i] = c.convert(w, field); !fields[i].Defined() {
				return Value{}
			}
		}
		return c.Constructor(v.Ctor).Build(w, fields)
	}
	return Value{}
}

// Examples returns an input for each example that calls the function once.
// In their Worlds a function that has a body is run.
func (fn *Function) Examples() []*Input {
	var inputs []*Input
	for i, example := range fn.program.Examples {
		for _, claim := range typed.Conjuncts(example.Expr) {
			if in := fn.example(uint64(i), claim); in != nil {
				inputs = append(inputs, in)
			}
		}
	}
	return inputs
}

func (fn *Function) example(seed uint64, claim typed.Expr) *Input {
	calls := typed.Calls(claim)
	own := slices.Index(calls, fn.decl)
	if own < 0 || slices.ContainsFunc(slices.Delete(calls, own, own+1), func(f *typed.Func) bool { return f == fn.decl || len(f.Holes) > 0 }) {
		return nil
	}
	in := fn.newInput(seed)
	w, u := in.World, fn.newUnit(nil, nil)
	w.real = true
	test := u.compile(claim)
	// run evaluates the claim, with answer in the place of the function.
	run := func(answer func([]Value) Value) bool {
		outer := w.stub
		defer func() { w.stub = outer }()
		w.stub, w.fuel = stub{fn, answer}, fuelPerCheck
		return w.accepts(func() bool { return test(u.enter(w, rigid)).True() })
	}
	var args []Value
	run(func(given []Value) Value {
		args = slices.Clone(given)
		return Value{}
	})
	if len(args) != len(fn.params) {
		return nil
	}
	in.expects = func(v Value) bool { return run(func([]Value) Value { return v }) }
	for _, sides := range equalities(claim) {
		if call, ok := sides[0].(*typed.Apply); ok {
			if ref, ok := call.Fn.(*typed.FuncRef); ok && ref.Func == fn.decl {
				stated := u.compile(sides[1])
				in.Expected = w.try(func() Value { return stated(u.enter(w, rigid)) })
			}
		}
	}
	if in.Expected.Defined() && !slices.ContainsFunc(args, Value.isFunction) {
		fn.stated[MixValues(0, args)] = in.Expected
	}
	return in.with(func(i int) Value { return args[i] })
}

// IsExample reports whether the input comes from an example.
func (in *Input) IsExample() bool { return in.expects != nil }

// AwaitsRecursion reports whether only the finished function can tell if a term with a recursive call is right here.
func (in *Input) AwaitsRecursion() bool { return in.expects != nil && in.fn.realism == nil }

// Expecting returns a new input as an example, of which v is the result.
func (in *Input) Expecting(v Value) *Input {
	in.Expected, in.expects = v, func(other Value) bool { return other.n == v.n }
	return in
}

// Accepts reports whether v is a right result for the input.
func (in *Input) Accepts(v Value) bool {
	w := in.World
	w.fuel = fuelPerCheck
	// An example's functions give the abstract refinements a meaning that the World does not know.
	if in.expects != nil && len(in.fn.predVars) > 0 {
		return v.Defined() && in.expects(v)
	}
	switch r := in.result.realism; {
	case !v.Defined() || !w.accepts(func() bool { return in.result.check(v, in.frame) }) || !in.meetsDemands():
		return false
	case in.expects != nil:
		return in.expects(v)
	default:
		return r == nil || r.Choice != OnlySmallest || in.fn == nil || in.IsTooLarge() || in.IsSmallest(v)
	}
}

// Recur is Call for a call of the input's own function. If that takes
// functions, they are taken to be passed on unchanged.
func (in *Input) Recur(args []Value, depth int) Value {
	if in.fn == nil {
		return in.recurLocally(args, depth)
	}
	return in.fn.call(in.World, true, args, depth)
}

// Called returns the input of a recursive call, in the same World, or nil if
// the call breaks a precondition.
func (in *Input) Called(args []Value) *Input {
	inner := Input{World: in.World, Args: slices.Clone(args), fn: in.fn, params: in.params, result: in.result, frame: in.frame.clone()}
	in.fn.work += 10
	for i, param := range in.params {
		if param.bind(args[i], inner.frame); param.sort.Kind != typed.FuncKind && len(param.conjuncts) > 0 && !in.World.accepts(func() bool { return param.holds(inner.frame) }) {
			return nil
		}
	}
	return &inner
}

// Variable returns the value of one of the goal's parameters.
func (in *Input) Variable(v *typed.Var) Value { return in.frame.vars[in.fn.slots[v]] }

// Size grows with how much there is in the arguments, and with how many of
// their scalars differ. A large input has few coincidences.
func (in *Input) Size() int {
	if in.vacuous {
		return 0
	}
	var scalars []Value
	var count func(v Value) int
	count = func(v Value) int {
		in.result.Poll()
		if v.obj == scalar && !has(scalars, v) {
			scalars = append(scalars, v)
			return 2
		}
		size := min(v.obj.size, 1)
		for _, field := range v.obj.fields {
			size += count(field)
		}
		return size
	}
	size := 0
	for i, arg := range in.Args {
		size += min(count(arg), 16) + arg.obj.size/2
		if in.params[i].sort.Kind == typed.IntKind {
			size += int(min(max(arg.n, -arg.n), 5))
		}
	}
	return size
}
