package tdpe

import (
	"slices"

	"yilsynth/internal/lang/eval"
)

// Every operation of the residual program is a statement of its own, which
// nobody would want to read. One pass from the last statement to the first
// drops those that nothing needs, and marks those that can be written in the
// place where they are used.

// A usage is what that pass finds out about a node.
type usage struct {
	uses   int
	place  place // of the last use seen
	called bool  // that use is as the function of a call
	inline bool
}

// A place is where an expression ends up.
type place struct {
	function *block // the body of the innermost lambda
	block    *block
	index    int  // of the first statement that must run after the expression
	result   bool // the expression is the whole result of the block
}

type tidier struct {
	byName  bool
	globals map[string]bool // the names of the top-level functions in use
}

func (t *tidier) use(n *node, at place, called bool) {
	n.uses++
	n.place, n.called = at, called
	if n.form == globalForm {
		t.globals[n.name] = true
	}
}

func (t *tidier) block(b, function *block) {
	nextEffect := len(b.statements)
	t.use(b.result, place{function, b, nextEffect, true}, false)
	var kept []*node
	for i, n := range slices.Backward(b.statements) {
		if n.pattern != nil {
			n.pattern.variables(func(x *node) { n.uses += x.uses })
		}
		if n.uses == 0 && (n.effect == pure || t.byName) {
			continue
		}
		at := place{function: function, block: b, index: i}
		if n.inline = t.canInline(n, at, nextEffect); !n.inline {
			kept = append(kept, n)
		}
		if n.effect != pure {
			nextEffect = i
		} else if n.inline {
			at = n.place
			at.result = false
		}
		for j, operand := range n.operands {
			t.use(operand, at, j == 0 && n.form == callForm)
		}
		for _, inner := range n.blocks {
			if n.form == lambdaForm || n.form == loopForm {
				t.block(inner, inner)
			} else {
				t.block(inner, at.function)
			}
		}
	}
	slices.Reverse(kept)
	b.statements = kept
}

// canInline reports whether n, which stands at a place, is better written where
// it is used. That must not repeat its work, nor move it past another effect.
func (t *tidier) canInline(n *node, at place, nextEffect int) bool {
	switch {
	case n.form == unpackForm, n.form == loopForm:
		return false
	case t.byName, (n.form == constructForm || n.form == listForm) && len(n.operands) == 0:
		return true
	case n.uses != 1:
		return false
	case n.form == lambdaForm:
		return true
	case n.place.function != at.function:
		return false
	case n.effect != pure && (n.place.block != at.block || n.place.index > nextEffect):
		return false
	case n.place.result:
		return true
	}
	switch n.form {
	case callForm:
		// A call of an unknown function keeps its let, which shows the order.
		fn := n.operands[0]
		return n.called || fn.continuation || fn.form == loopForm || fn.form == globalForm && fn.global.Body != nil
	case ifForm:
		return isLiteral(n.blocks[0], true) || isLiteral(n.blocks[1], false)
	case matchForm, shiftForm:
		return false
	}
	return true
}

// isLiteral reports whether a block only gives the literal truth.
func isLiteral(b *block, truth bool) bool {
	return len(b.statements) == 0 && b.result.literal == eval.Bool(truth)
}
