package tdpe

import (
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A form is a kind of node.
type form uint8

const (
	// These are not statements of any block.
	variableForm form = iota // bound by a lambda, a shift or a pattern
	literalForm
	globalForm // a top-level function

	operatorForm
	constructForm
	listForm   // the operands in brackets
	fieldForm  // of operands[0]
	callForm   // operands[0] applied to the rest
	lambdaForm // of one block
	loopForm   // a lambda whose block calls it
	ifForm     // on operands[0], with two blocks
	matchForm  // on operands[0], with a block for each arm
	unpackForm // let pattern = operands[0]
	shiftForm  // of one block
	resetForm  // of one block
	unreachableForm
)

// An effect is the most that running a node may do besides giving a value.
type effect uint8

const (
	pure   effect = iota
	opaque        // print, fail or run for ever
	shifts        // that, and take its continuation
)

// A node is one step of the residual program, and stands for that step's
// result. Nodes refer to each other directly, so nothing can be captured;
// names are chosen at the very end.
type node struct {
	form   form
	effect effect
	name   string      // a suggestion, except for a global
	sort   *typed.Sort // nil if not known
	block  *block      // the one whose statement it is

	operands []*node
	blocks   []*block
	op       syntax.Op
	literal  eval.Value
	global   *typed.Func
	ctor     *typed.Ctor
	pattern  *pattern
	field    *selection

	continuation bool        // a variable bound by a shift
	ascribed     *typed.Sort // to write with it if it is a parameter, for the sake of a field
	fact         *fact
	usage
}

// A block is a sequence of statements and a result: a chain of lets.
type block struct {
	parent  *block
	depth   int
	params  []*node  // of a lambda or a shift
	pattern *pattern // of an arm

	statements []*node
	result     *node

	effect    effect // the greatest among the statements, once it is closed
	lastShift int    // one more than the index of the last statement that shifts
}

// A pattern is a variable, a literal, or a constructor with a pattern for each field.
type pattern struct {
	variable *node
	literal  eval.Value
	ctor     *typed.Ctor
	args     []*pattern
}

// variables calls visit on each variable of p.
func (p *pattern) variables(visit func(*node)) {
	if p.variable != nil {
		visit(p.variable)
	}
	for _, arg := range p.args {
		arg.variables(visit)
	}
}

// A fact is what a test has shown about an unknown value. It holds wherever
// witness is in scope.
type fact struct {
	witness *node
	truth   bool
	shape   *pattern // nil for a boolean
}

func variable(name string, sort *typed.Sort) *node {
	return &node{form: variableForm, name: name, sort: sort}
}

// emit appends a statement to the open block.
func (s *specializer) emit(n *node) *node {
	b := s.block
	n.block, b.statements = b, append(b.statements, n)
	if n.effect == shifts {
		b.lastShift = len(b.statements)
	}
	return n
}

// child returns a new block inside the open one.
func (s *specializer) child(params ...*node) *block {
	return &block{parent: s.block, depth: s.block.depth + 1, params: params}
}

// fill opens b, lets body add its statements and give its result, and closes it.
func (s *specializer) fill(b *block, body func() *node) *block {
	s.within(b, func() { b.result = body() })
	for _, n := range b.statements {
		b.effect = max(b.effect, n.effect)
	}
	return b
}

// within sends new nodes to b while work runs.
func (s *specializer) within(b *block, work func()) {
	outer := s.block
	s.block = b
	s.descend()
	work()
	s.ascend()
	s.block = outer
}

// inScope reports whether a statement can be mentioned in the open block.
func (s *specializer) inScope(n *node) bool {
	b := s.block
	for b.depth > n.block.depth {
		b = b.parent
	}
	return b == n.block
}
