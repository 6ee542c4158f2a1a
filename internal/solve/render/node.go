package render

import (
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/linear"
)

type kind int

const (
	atom      kind = iota // a name, a field of one, or a literal
	operation             // an operator or a call
	construction
	ifElse  // the arguments are the test and the branches
	matches // the subjects, and then the body of each row
	let     // the value and the body, with one row for the pattern
)

const testStem = "c"

// A node is an expression of the answer. Equal ones are the same pointer, so a node may
// be far larger written out than it is. A nil node is one that cannot be written.
type node struct {
	kind  kind
	label string
	ctor  *typed.Ctor // of a construction
	args  []*node
	rows  [][]*pattern
	build func(args []syntax.Expr) syntax.Expr // for the kinds that have no branches

	id      int
	cost    int      // how much there is to read
	free    []string // the variables that it needs, sorted
	partial bool     // it may fail, so it must stay behind the tests that guard it
	stem    string   // for its name, if it gets one
	wish    string   // what the spec calls it
}

// heads returns how many of the arguments of n are evaluated whatever happens.
func (n *node) heads() int {
	if n.kind == ifElse {
		return 1
	}
	return len(n.args) - len(n.rows)
}

func (n *node) is(op syntax.Op) bool { return n.kind == operation && n.label == op.String() }

func (n *node) mentions(name string) bool { return slices.Contains(n.free, name) }

// nodes makes nodes.
type nodes map[string]*node

func (ns nodes) intern(n node) *node {
	if slices.Contains(n.args, nil) {
		return nil
	}
	var key strings.Builder
	fmt.Fprint(&key, n.kind, " ", n.label, n.rows)
	for _, arg := range n.args {
		fmt.Fprint(&key, " ", arg.id)
	}
	if old := ns[key.String()]; old != nil {
		return old
	}
	n.id, n.cost = len(ns), 1+len(n.rows)
	for i, arg := range n.args {
		n.cost, n.partial = min(n.cost+arg.cost, linear.MaxSize), n.partial || arg.partial
		for _, name := range arg.free {
			if row := i - n.heads(); n.rows == nil || row < 0 || !slices.ContainsFunc(n.rows[row], func(p *pattern) bool { return p.binds(name) }) {
				n.free = append(n.free, name)
			}
		}
	}
	slices.Sort(n.free)
	n.free = slices.Compact(n.free)
	ns[key.String()] = &n
	return &n
}

// leaf returns the node of an expression that needs at most one variable.
func (ns nodes) leaf(e syntax.Expr, free ...string) *node {
	return ns.intern(node{kind: atom, label: syntax.ExprString(e), free: free, build: func([]syntax.Expr) syntax.Expr { return e }})
}

func (ns nodes) variable(name string) *node { return ns.leaf(syntax.NewIdent(name), name) }

func (ns nodes) field(record *node, name string) *node {
	return ns.leaf(&syntax.Select{X: record.build(nil), Field: syntax.Name{Text: name}}, record.free...)
}

func (ns nodes) construct(ctor *typed.Ctor, fields ...*node) *node {
	return ns.intern(node{kind: construction, label: ctor.Name, ctor: ctor, args: fields, build: func(args []syntax.Expr) syntax.Expr {
		return syntax.NewConstruct(ctor.Name, args)
	}})
}

func (ns nodes) operate(op syntax.Op, operands ...*node) *node {
	if slices.Contains(operands, nil) {
		return nil
	}
	n := node{kind: operation, label: op.String(), args: operands, stem: "t", build: func(args []syntax.Expr) syntax.Expr {
		return syntax.NewOperation(op, args)
	}}
	switch {
	case op == syntax.Div || op == syntax.Mod:
		n.stem = map[syntax.Op]string{syntax.Div: "q", syntax.Mod: "rest"}[op]
		n.partial = operands[1].kind != atom || operands[1].free != nil || operands[1].label == "0"
	case op < syntax.Add || op == syntax.Not:
		n.stem = testStem
	}
	return ns.intern(n)
}

// cheapest returns the first of the nodes that cost least, or nil if they are all nil.
func cheapest(options ...*node) (best *node) {
	for _, n := range options {
		if n != nil && (best == nil || n.cost < best.cost) {
			best = n
		}
	}
	return best
}
