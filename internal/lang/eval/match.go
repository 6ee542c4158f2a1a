package eval

import (
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func (c *compiler) match(e *typed.Match, tail bool) {
	c.expr(e.Subject, false)
	subject := c.height - 1
	var toEnd []int
	for _, arm := range e.Arms {
		var toNext []int
		eachSubpattern(arm.Pattern, nil, func(p *typed.Pattern, path []int) {
			if p.Ctor != nil && len(p.Ctor.Data.Ctors) > 1 {
				c.field(subject, path)
				toNext = append(toNext, c.emit(instr{opcode: opTest, operands: &operands{ctor: p.Ctor}}, -1))
			} else if p.Lit != nil {
				c.field(subject, path)
				c.constant(Literal(p.Lit))
				c.combine(opOperate, 2, &operands{op: syntax.Eq, span: p.Span})
				toNext = append(toNext, c.emit(instr{opcode: opJumpUnless}, -1))
			}
		})
		eachSubpattern(arm.Pattern, nil, func(p *typed.Pattern, path []int) {
			if p.Var != nil {
				c.field(subject, path)
				c.slots[p.Var] = c.height - 1
			}
		})
		c.expr(arm.Body, tail)
		c.emit(instr{opcode: opSlide, n: c.height - 1 - subject}, 0)
		toEnd = append(toEnd, c.emit(instr{opcode: opJump}, 0))
		c.land(toNext...)
		c.height = subject + 1
	}
	c.fail(failure(NoMatch, e.Span, e.Field))
	c.height = subject + 1
	c.land(toEnd...)
}

// field pushes the part of a slot's value that path leads to.
func (c *compiler) field(slot int, path []int) {
	c.emit(instr{opcode: opLocal, n: slot}, 1)
	for _, i := range path {
		c.emit(instr{opcode: opField, n: i}, 0)
	}
}

// eachSubpattern visits p and the patterns in it, outermost first.
func eachSubpattern(p *typed.Pattern, path []int, visit func(*typed.Pattern, []int)) {
	visit(p, path)
	for i, arg := range p.Args {
		eachSubpattern(arg, append(path, i), visit)
	}
}
