package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A measure is a compiled typed.Measure.
type measure struct {
	*unit
	decl      *typed.Measure
	params    []*rtype
	result    *rtype
	body      code
	scrutinee int  // the parameter that the body matches, or -1
	memo      int  // where a data value remembers it, or -1
	open      bool // it leads to a goal, and so its value is not remembered
	natural   bool // it is never negative
}

func (c *Compiler) measure(decl *typed.Measure) *measure {
	if m, ok := c.measures[decl]; ok {
		return m
	}
	m := &measure{unit: c.newUnit(decl.TypeVars, nil), decl: decl, scrutinee: -1, memo: -1, open: c.leadsToGoal(decl)}
	c.measures[decl] = m
	m.natural = c.realism != nil && c.isNatural(decl)
	if match, ok := decl.Body.(*typed.Match); ok {
		m.scrutinee = slices.IndexFunc(decl.Params, func(t *typed.Type) bool { return typed.Is(match.Subject, t.Self) })
	}
	if m.scrutinee == 0 && !m.open && len(decl.Params) == 1 && decl.Params[0].Sort.Kind == typed.DataKind {
		data := decl.Params[0].Sort.Data
		m.memo = c.memos[data]
		c.memos[data]++
	}
	m.params, m.result = xslices.Map(decl.Params, m.rtype), m.rtype(c.resultOf(decl))
	if decl.Body != nil {
		m.body = m.compile(decl.Body)
	}
	return m
}

// resultOf returns as much of a measure's result type as the checker may use.
func (c *Compiler) resultOf(m *typed.Measure) *typed.Type {
	if c.spoken == nil && m.Origin == typed.Prelude && len(typed.Conjuncts(m.Result.Where)) > 1 {
		c.spoken = typed.Spoken{}
		c.program.Inspect(func(e typed.Expr) {
			if call, ok := e.(*typed.MeasureCall); ok && call.Source != m.Span.Source {
				c.spoken.Add(call.Measure)
			}
		})
	}
	return c.spoken.Result(m)
}

func (u *unit) compileMeasureCall(e *typed.MeasureCall) code {
	m, args := u.measure(e.Measure), xslices.Map(e.Args, u.compile)
	return func(f *frame) Value {
		var buffer [4]Value
		values := buffer[:0]
		for _, arg := range args {
			values = append(values, arg(f))
		}
		return m.apply(f.w, values, e)
	}
}

// apply gives the measure's value. The call is its place in a formula, if any.
func (m *measure) apply(w *World, args []Value, call *typed.MeasureCall) Value {
	if m.memo < 0 {
		return m.compute(w, args, call)
	}
	obj := args[0].obj
	if obj.data == nil {
		return w.fail()
	}
	if m.memo < len(obj.measures) && obj.measures[m.memo].obj != nil {
		return obj.measures[m.memo]
	}
	v := m.compute(w, args, call)
	if !w.stuck && !w.solver.isProvisional() {
		if m.memo >= len(obj.measures) {
			obj.measures = append(obj.measures, make([]Value, m.memos[obj.data]-len(obj.measures))...)
		}
		obj.measures[m.memo] = v
	}
	return v
}

func (m *measure) compute(w *World, args []Value, call *typed.MeasureCall) Value {
	if w.stuck {
		return Int(0)
	}
	if m.open && m.body == nil && m.decl.Reflects != nil && w.candidate != nil {
		return m.ask(w, args)
	}
	f := m.enter(w, rigid)
	defer m.leave(f)
	for i, param := range m.params {
		param.bind(args[i], f)
	}
	if m.body == nil || m.scrutinee >= 0 && args[m.scrutinee].isOpaque() {
		return m.choose(f, args, call)
	}
	// Recursion on integers may branch, as fib's does, so it is remembered.
	remember, key := m.decl.Group != nil && m.scrutinee < 0, uint64(0)
	if remember {
		key = MixValues(m.id, args)
		if v, ok := w.facts[key]; ok {
			return v
		}
		if w.fuel--; w.fuel < 0 {
			return w.need(impossible)
		}
	}
	sawOpaque := w.sawOpaque
	w.sawOpaque = false
	v := m.nested(m.body, f)
	if w.sawOpaque {
		v = m.choose(f, args, call)
	} else if remember && !m.open && !w.stuck && !w.solver.isProvisional() {
		w.facts[key] = v
	}
	w.sawOpaque = sawOpaque
	return v
}

// luckyTries is how many random values are tried against a result type before it is solved.
const luckyTries = 20

// choose gives the measure a value where its equations say nothing.
func (m *measure) choose(f *frame, args []Value, call *typed.MeasureCall) Value {
	w, sort := f.w, m.decl.Result.Sort
	want := unknown{key: MixValues(m.id, args), kind: sort.Kind, keep: m.memo < 0, call: call}
	fresh := w.solver != nil && (m.body == nil && w.solver.assuming || slices.ContainsFunc(args, w.solver.invented))
	switch sort.Kind {
	case typed.DataKind:
		if want.keep = true; fresh {
			if v := w.solver.chosen(want); v.Defined() {
				return v
			}
		}
		return m.opaque(w, sort, args, want.key, fresh)
	case typed.StringKind:
		want.kind, want.pool = typed.VarKind, w.strings
	case typed.SetKind:
		want.pool = m.pool(w, sort.Args[0], args)
	case typed.VarKind:
		want.pool = m.pool(w, sort, args)
	}
	for try := uint64(0); ; try++ {
		want.salt = try
		v := w.fact(want, fresh)
		m.result.bind(v, f)
		if fresh {
			w.solver.require(m.result.holds(f))
			return v
		}
		if !m.result.holds(f) {
			if try < luckyTries {
				continue
			}
			if solved := m.result.invent(f, want.key, 0); solved.Defined() {
				v = solved
			}
		}
		if m.body == nil {
			w.facts[want.key] = v
		}
		return v
	}
}

// pool returns the values of a sort that the measure could take out of args.
func (m *measure) pool(w *World, sort *typed.Sort, args []Value) []Value {
	if sort.Kind != typed.VarKind {
		return w.representatives(sort)
	}
	var pool []Value
	for i, param := range m.decl.Params {
		if param.Sort.Equal(sort) {
			pool = union(pool, []Value{args[i]})
		}
		for j, held := range args[i].obj.holds {
			if param.Sort.Kind == typed.DataKind && param.Sort.Args[j].Equal(sort) {
				pool = union(pool, held)
			}
		}
	}
	return pool
}

// opaque is the value of a measure that gives data.
func (m *measure) opaque(w *World, sort *typed.Sort, args []Value, key uint64, fresh bool) Value {
	if v, ok := w.facts[key]; ok {
		return v
	}
	if !fresh && m.result.conjuncts != nil && !w.solver.isProvisional() {
		f := m.enter(w, collecting)
		defer m.leave(f)
		w.accepts(func() bool { return checkAll(m.params, args, f) })
		f.role = collected
		if v := m.result.invent(f, key, 0); v.Defined() {
			w.facts[key] = v
			return v
		}
	}
	obj := &object{data: sort.Data, relates: make([][]Value, len(sort.Data.PredVars))}
	for _, arg := range sort.Args {
		obj.holds = append(obj.holds, m.pool(w, arg, args))
	}
	v := Value{int64(key), obj}
	if fresh {
		obj.solver = w.solver
	} else {
		w.facts[key] = v
	}
	return v
}

// representatives returns the values that stand for all those of a sort.
func (w *World) representatives(sort *typed.Sort) []Value {
	switch sort.Kind {
	case typed.BoolKind:
		return []Value{Bool(false), Bool(true)}
	case typed.StringKind:
		return w.strings
	case typed.DataKind:
		return w.samples[sort.Data]
	}
	return w.ints
}

// isNatural reports whether a measure gives a number that is plainly never negative.
func (c *Compiler) isNatural(m *typed.Measure) bool {
	var natural func(e typed.Expr) bool
	natural = func(e typed.Expr) bool {
		parts := typed.Children(e)
		switch e := e.(type) {
		case *typed.IntLit:
			return e.Value.Sign() >= 0
		case *typed.MeasureCall:
			return slices.Contains(m.Group, e.Measure) || c.measure(e.Measure).natural
		case *typed.If, *typed.Match:
			parts = parts[1:]
		case *typed.Prim:
			if e.Op != syntax.Add && e.Op != syntax.Mul {
				return false
			}
		default:
			return false
		}
		return !slices.ContainsFunc(parts, func(part typed.Expr) bool { return !natural(part) })
	}
	return m.Result.Sort.Kind == typed.IntKind && (natural(m.Body) && len(m.Group) < 2 || slices.ContainsFunc(typed.Conjuncts(m.Result.Where), func(e typed.Expr) bool {
		bound, ok := e.(*typed.Prim)
		return ok && (bound.Op == syntax.Ge || bound.Op == syntax.Gt) && typed.Is(bound.Args[0], m.Result.Self) && natural(bound.Args[1])
	}))
}
