package tdpe

import "yilsynth/internal/lang/typed"

// reify returns code for v. The sort is the one that v is wanted at, or nil.
func (s *specializer) reify(v value, sort *typed.Sort) *node {
	switch v := s.force(v).(type) {
	case scalar:
		return &node{form: literalForm, literal: v.Value}
	case *data:
		return s.share(&v.shared, sort, func() *node { return s.reifyData(v, sort) })
	case *closure:
		if codomain(sort) == nil {
			sort = resultAfter(v.env.sort(v.fn.Sort), len(v.args))
		}
		return s.share(&v.shared, sort, func() *node { return s.reifyFunction(v, sort, v.fn.Params[len(v.args)].Self.Name) })
	case *continuation:
		return s.share(&v.shared, v.sort, func() *node { return s.reifyFunction(v, v.sort, "") })
	case *node:
		if codomain(v.sort) != nil && !isExpanded(v) {
			return s.reifyFunction(v, v.sort, "")
		}
		return v
	}
	panic("tdpe: a forced thunk is never a thunk")
}

// isExpanded reports whether n gets its value from blocks, whose results have
// been reified already.
func isExpanded(n *node) bool {
	return n.form == ifForm || n.form == matchForm || n.form == callForm && n.operands[0].form == loopForm
}

// share returns the code that a value already has, or else builds it.
func (s *specializer) share(v *shared, sort *typed.Sort, build func() *node) *node {
	if v.code == nil || !s.inScope(v.code) || !sameSort(v.code.sort, sort) {
		s.within(v.home, func() { v.code = build() })
	}
	return v.code
}

func sameSort(a, b *typed.Sort) bool {
	return a == b || a != nil && b != nil && a.Equal(b)
}

func (s *specializer) reifyData(d *data, sort *typed.Sort) *node {
	if needsBrackets(d.ctor.Data) {
		if list := s.reifyList(d, sort); list != nil {
			return list
		}
	}
	n := &node{form: constructForm, ctor: d.ctor, sort: sort}
	for i, field := range d.fields {
		n.operands = append(n.operands, s.reify(field, fieldSort(sort, d.ctor, i)))
	}
	return s.emit(n)
}

func fieldSort(sort *typed.Sort, ctor *typed.Ctor, i int) *typed.Sort {
	if sort == nil || sort.Data != ctor.Data {
		return nil
	}
	return ctor.Fields[i].Sort.Subst(ctor.Data.TypeVars, sort.Args)
}

// reifyFunction is ↓(A → B) f = \x. ↓B (f (↑A x)).
func (s *specializer) reifyFunction(fn value, sort *typed.Sort, param string) *node {
	x := variable(param, domain(sort))
	body := s.fill(s.child(x), func() *node {
		call := &frame{resume: func(m *machine, arg value) { m.apply(fn, arg) }}
		return s.reify(s.run(machine{value: x, frames: call}), codomain(sort))
	})
	return s.emit(&node{form: lambdaForm, sort: sort, blocks: []*block{body}})
}

// callUnknown is (↑(A → B) f) v = let r = f (↓A v) in ↑B r.
func (s *specializer) callUnknown(fn *node, arg value) *node {
	effect := shifts
	if fn.continuation {
		effect = opaque
	}
	return s.call(fn, []*node{s.reify(arg, domain(fn.sort))}, effect)
}

// callByName leaves in the residual program the call of a top-level function.
func (s *specializer) callByName(c *closure) *node {
	f := c.fn
	if s.isHidden(f) {
		s.hidden(f.Name, f.NameSpan)
	}
	fn := &node{form: globalForm, global: f, name: f.Name, sort: c.env.sort(f.Sort)}
	if len(c.args) == 0 {
		return fn
	}
	effect := shifts
	if f.Prints {
		effect = opaque
	}
	args := make([]*node, len(c.args))
	for i, arg := range c.args {
		args[i] = s.pass(arg, domain(resultAfter(fn.sort, i)))
	}
	return s.call(fn, args, effect)
}

// pass is reify for the argument of a recursive function. By value it does not
// η-expand an unknown function, which would gain a wrapper on every round.
func (s *specializer) pass(v value, sort *typed.Sort) *node {
	if n, ok := v.(*node); ok && !s.ByName {
		return n
	}
	return s.reify(v, sort)
}

func (s *specializer) call(fn *node, args []*node, effect effect) *node {
	return s.emit(&node{form: callForm, effect: effect, sort: resultAfter(fn.sort, len(args)), operands: append([]*node{fn}, args...)})
}
