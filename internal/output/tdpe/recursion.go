package tdpe

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A recursive call is unfolded like any other for as long as known values
// alone lead to it. If it stands in a residual branch or function that was
// opened since the call before, unfolding may never end, and the call may have
// to become a loop: a residual recursive function, specialized to the
// arguments that stay the same. That is needed once
//
//   - the known arguments come round again, as in `power n 2`; or
//   - they keep changing for longer than a budget allows, as a counter does.
//
// Either is found out only well into the unfolding. So the finding is noted
// under the call's key, and the whole attempt starts again. There are finitely
// many keys, and what is noted under each only grows.

// An activation is a recursive call that is being unfolded or made a loop. Its
// outer ones are those through which the function was mentioned, so a call
// from a closure or a continuation finds them even after they have returned.
type activation struct {
	outer     *activation
	recursion *recursion
	key       callKey
	args      []leaf
	block     *block // that the body is specialized in

	loop    *node     // nil if the call is unfolded
	unknown positions // the arguments that are the loop's parameters
	recurs  bool      // the loop has been called from inside
}

// A leaf is an argument, or a part of one that is a tuple: `fix f(n, x)` is
// specialized just as `fix f n x` is.
type leaf struct {
	value value
	param *typed.Type
	sort  *typed.Sort
}

func (s *specializer) leaves(c *closure) []leaf {
	leaves := make([]leaf, 0, len(c.args))
	var add func(*typed.Type, value)
	add = func(param *typed.Type, v value) {
		sort := c.env.sort(param.Sort)
		if !param.Sort.IsTuple() {
			leaves = append(leaves, leaf{v, param, sort})
			return
		}
		for i, part := range s.parts(v, sort) {
			add(param.Args[i], part)
		}
	}
	for i, param := range c.fn.Params {
		add(param, c.args[i])
	}
	return leaves
}

// regroup is the inverse of leaves. It takes the values from the front of rest.
func (s *specializer) regroup(params []*typed.Type, rest *[]value) []value {
	return xslices.Map(params, func(param *typed.Type) value {
		if param.Sort.IsTuple() {
			return &data{s.here(), param.Sort.Data.Ctors[0], s.regroup(param.Args, rest)}
		}
		v := (*rest)[0]
		*rest = (*rest)[1:]
		return v
	})
}

func (m *machine) enterRecursive(c *closure) {
	a := &activation{outer: c.caller, args: m.leaves(c), block: m.block}
	a.key = keyOf(c.fn, a.args)
	if a.outer == nil {
		a.recursion = &recursion{start: m.unfoldings}
	} else {
		a.recursion = a.outer.recursion
		if age := m.unfoldings - a.recursion.start; age > m.suspectAge {
			m.suspect, m.suspectAge = c.fn, age
		}
	}

	for outer := a.outer; outer != nil && outer.block == m.block; outer = outer.outer {
		if outer.key == a.key {
			m.evaluate(c.fn.Body, m.activate(c, a.outer, c.args))
			return
		}
	}
	if loop := m.enclosingLoop(a); loop != nil {
		loop.recurs = true
		m.value = m.call(loop.loop, m.loopArgs(a, loop.unknown), shifts)
		return
	}
	if a.unknown = m.loops[a.key]; a.unknown != nil {
		if m.gainsNothing(a) {
			m.value = m.callByName(c)
			return
		}
		if call := m.loop(c, *a); call != nil {
			m.value = call
			return
		}
	}
	m.evaluate(c.fn.Body, m.activate(c, a, c.args))
}

// activate returns the env of the body of c, as part of the activation a.
func (s *specializer) activate(c *closure, a *activation, args []value) env {
	env := c.env
	if c.fn.Self == nil {
		env.caller = a
	} else {
		env = env.bind(c.fn.Self, &closure{shared: s.here(), fn: c.fn, env: c.env, caller: a}, c.fn.TypeVars)
	}
	return s.bindParams(env, c.fn, args)
}

// gainsNothing reports whether a loop for a would only be a copy of a function
// that can be called by its name, or could not be typed. The function that the
// user named is copied even so, for what can be done inside it.
func (s *specializer) gainsNothing(a *activation) bool {
	f := a.key.fn
	if f.Self != nil || s.isHidden(f) {
		return false
	}
	if recursPolymorphically(f) {
		return true
	}
	for i, arg := range a.args {
		if !a.unknown[i] && isKnown(arg.value) {
			return false
		}
	}
	named, ok := s.source.(*typed.FuncRef)
	return !ok || named.Func != f
}

// isIdlePreludeLoop reports whether c calls a function of the prelude that wraps
// a local recursion, with nothing known. To unfold it would only copy that.
func (s *specializer) isIdlePreludeLoop(c *closure) bool {
	f := c.fn
	if f.Origin != typed.Prelude || f.Self != nil || f.Name == "" || s.isHidden(f) {
		return false
	}
	local, ok := f.Body.(*typed.LetFunc)
	return ok && local.Func.Group != nil && !slices.ContainsFunc(c.args, func(arg value) bool { return isKnown(s.force(arg)) })
}

// recursPolymorphically reports whether f's group calls a member at a type that
// is more than a renaming of its own. A local function cannot do that.
func recursPolymorphically(f *typed.Func) (found bool) {
	for _, member := range f.Group {
		typed.Walk(member.Body, func(e typed.Expr) bool {
			if call, ok := e.(*typed.MeasureCall); ok {
				e = &typed.FuncRef{Func: call.Measure.Code, Inst: call.Inst}
			}
			if ref, ok := e.(*typed.FuncRef); ok && slices.Contains(f.Group, ref.Func) {
				for i, sort := range ref.Inst {
					found = found || sort.Kind != typed.VarKind || ref.Func == member && sort.Var != member.TypeVars[i]
				}
			}
			return !found
		})
	}
	return found
}

func (s *specializer) loopArgs(a *activation, unknown positions) (args []*node) {
	for i, arg := range a.args {
		if unknown[i] {
			args = append(args, s.pass(arg.value, arg.sort))
		}
	}
	return args
}

// loop makes the residual function for a call, and returns the call of it. It
// returns nil if, with these known arguments, the function would not recur.
func (s *specializer) loop(c *closure, call activation) *node {
	a := &call
	result := resultAfter(c.env.sort(c.fn.Sort), len(c.args))
	a.block, a.loop = s.child(), &node{form: loopForm, name: nameOf(c.fn), sort: result}
	values := make([]value, len(a.args))
	for i, arg := range a.args {
		if values[i] = arg.value; a.unknown[i] {
			x := variable("", arg.sort)
			values[i], a.block.params = x, append(a.block.params, x)
		}
	}
	for _, x := range slices.Backward(a.block.params) {
		a.loop.sort = typed.FuncSort(x.sort, a.loop.sort)
	}
	body := s.fill(a.block, func() *node {
		env := s.activate(c, a, s.regroup(c.fn.Params, &values))
		return s.reify(s.run(machine{expr: c.fn.Body, env: env}), result)
	})
	if !a.recurs {
		return nil
	}
	a.loop.blocks = []*block{body}
	return s.call(s.emit(a.loop), s.loopArgs(a, a.unknown), max(opaque, body.effect))
}
