package tdpe

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// A branch on an unknown value stays in the residual program. Each arm is
// specialized in a block of its own, and what follows the branch is specialized
// once, with the result unknown: copying it into the arms would make n branches
// in a row into 2ⁿ.
//
// The exception is a branch with a shift in it, under a known reset. Copying is
// the only way to be rid of that shift, so a few copies are allowed.
const maxCopies = 8

// An arm is one way through a residual branch.
type arm struct {
	block *block
	body  typed.Expr
	env   env
	fact  *fact // about the subject
}

// branch leaves n in the residual program, with arms for its blocks.
func (m *machine) branch(n *node, arms []arm) {
	start, copies := machine{}, m.copies
	switch {
	case m.limit != delimiter:
	case m.frames == nil:
		start.limit, start.exit = delimiter, m.exit
	case max(copies, 1)*len(arms) <= maxCopies && slices.ContainsFunc(arms, func(a arm) bool { return typed.ShiftsOut(a.body) }):
		start.limit, start.exit, start.frames = delimiter, m.exit, m.frames
		m.copies = max(copies, 1) * len(arms)
	}
	if start.limit == delimiter {
		m.frames, m.exit, n.sort = nil, nil, nil
	}

	subject := n.operands[0]
	outer := subject.fact
	for _, a := range arms {
		a.fact.witness, subject.fact = &node{block: a.block}, a.fact
		start.evaluate(a.body, a.env)
		m.fill(a.block, func() *node { return m.reify(m.run(start), n.sort) })
		n.blocks, n.effect = append(n.blocks, a.block), max(n.effect, a.block.effect)
	}
	subject.fact, m.copies = outer, copies
	m.value = m.emit(n)
}

// recall returns v, or what the tests around the open block have shown it to be.
func (s *specializer) recall(v value) value {
	n, ok := v.(*node)
	switch {
	case !ok || n.fact == nil || !s.inScope(n.fact.witness):
		return v
	case n.fact.shape == nil:
		return scalar{eval.Bool(n.fact.truth)}
	}
	return s.valueOf(n.fact.shape)
}

func (s *specializer) valueOf(p *pattern) value {
	if p.literal != nil {
		return scalar{p.literal}
	}
	if p.ctor == nil {
		return p.variable
	}
	return &data{s.here(), p.ctor, xslices.Map(p.args, s.valueOf)}
}

func (m *machine) conditional(e *typed.If, cond value, env env) {
	switch cond := m.recall(cond); cond {
	case scalar{eval.Bool(true)}:
		m.evaluate(e.Then, env)
	case scalar{eval.Bool(false)}:
		m.evaluate(e.Else, env)
	default:
		m.branch(&node{form: ifForm, sort: env.sort(e.Sort), operands: []*node{cond.(*node)}}, []arm{
			{m.child(), e.Then, env, &fact{truth: true}},
			{m.child(), e.Else, env, &fact{truth: false}},
		})
	}
}
