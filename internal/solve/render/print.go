package render

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A printer turns nodes into syntax, with a let for each repeated operation wherever that
// makes it shorter. A let stands at the top of the innermost branch that holds all its uses.
type printer struct {
	equates bool // whether it may write `=`
	taken   names
	named   map[*node]string
	wishes  map[*node]string // the name that the spec has for a node, or that of a field which it fills
}

func write(n *node, taken names, equates bool) syntax.Expr {
	p := &printer{equates, taken, map[*node]string{}, map[*node]string{}}
	p.gatherWishes(n)
	return p.block(n)
}

func (p *printer) gatherWishes(n *node) {
	if _, seen := p.wishes[n]; seen {
		return
	}
	p.wishes[n] = n.wish
	for i, arg := range n.args {
		if p.gatherWishes(arg); n.ctor != nil && !n.ctor.Data.IsTuple() && n.ctor.Data.Origin != typed.Prelude {
			p.wishes[arg] = cmp.Or(p.wishes[arg], n.ctor.Fields[i].Self.Name)
		}
	}
}

func (p *printer) block(n *node) syntax.Expr {
	shared := p.worthNaming(n)
	values := make([]syntax.Expr, len(shared))
	for i, sub := range shared {
		values[i] = p.inline(sub)
		p.named[sub] = p.taken.fresh(cmp.Or(p.wishes[sub], sub.stem))
	}
	body := p.inline(n)
	for i, sub := range slices.Backward(shared) {
		body = &syntax.Let{Pattern: (&pattern{name: p.named[sub]}).syntax(), Value: values[i], Body: body}
		delete(p.taken, p.named[sub])
		delete(p.named, sub)
	}
	return body
}

func (p *printer) inline(n *node) syntax.Expr {
	if name, ok := p.named[n]; ok {
		return syntax.NewIdent(name)
	}
	heads := xslices.Map(n.args[:n.heads()], p.inline)
	branches := xslices.Map(n.args[n.heads():], p.block)
	switch {
	case n.kind == ifElse:
		return &syntax.If{Cond: heads[0], Then: branches[0], Else: branches[1]}
	case n.rows == nil:
		return n.build(heads)
	case len(n.rows) == 1 && len(heads) == 1:
		return &syntax.Let{Pattern: n.rows[0][0].syntax(), Value: heads[0], Body: branches[0]}
	case p.equates && len(n.rows) == 2 && len(heads) == 1 && n.rows[0][0].constant() != nil && n.rows[1][0].isWild():
		return &syntax.If{Cond: &syntax.Binary{Op: syntax.Eq, X: heads[0], Y: n.rows[0][0].constant()}, Then: branches[0], Else: branches[1]}
	}
	match := &syntax.Match{Subject: heads[0]}
	if len(heads) > 1 {
		match.Subject = &syntax.Tuple{Parts: heads}
	}
	for i, patterns := range n.rows {
		arm := &syntax.Arm{Pattern: patterns[0].syntax(), Body: branches[i]}
		if len(heads) > 1 && !all(patterns, (*pattern).isWild) {
			arm.Pattern = &syntax.TuplePattern{Parts: xslices.Map(patterns, (*pattern).syntax)}
		}
		match.Arms = append(match.Arms, arm)
	}
	return match
}

// worthNaming returns what to bind at the top of n, each after what it uses.
func (p *printer) worthNaming(n *node) []*node {
	const (
		costOfLet  = 2
		smallest   = 4 // a name is no easier to read than one operator on names
		everywhere = -1
	)
	var order []*node
	uses := map[*node]int{}
	var visit func(*node)
	visit = func(n *node) {
		if _, named := p.named[n]; named {
			return
		}
		if uses[n]++; uses[n] == 1 {
			for _, arg := range n.args {
				visit(arg)
			}
			order = append(order, n)
		}
	}
	visit(n)
	branch := map[*node]int{} // the one argument of n that holds all its uses
	for _, sub := range slices.Backward(order) {
		for i, arg := range sub.args {
			at := branch[sub]
			if sub == n {
				if at = i; i < n.heads() {
					at = everywhere
				}
			}
			if old, met := branch[arg]; met && old != at {
				at = everywhere
			}
			branch[arg] = at
		}
	}
	size := map[*node]int{}
	return slices.DeleteFunc(order, func(sub *node) bool {
		size[sub] = 1
		for _, arg := range sub.args {
			size[sub] += max(1, size[arg])
		}
		cost := uses[sub] + costOfLet
		if sub.stem == testStem {
			cost += costOfLet // its name would not say what is tested
		}
		saves := size[sub] >= smallest && (uses[sub]-1)*size[sub] > cost
		if sub.kind != operation || sub.partial || !saves && (p.wishes[sub] == "" || uses[sub] < 3) {
			return true
		}
		size[sub] = 1
		return branch[sub] != everywhere || !all(sub.free, n.mentions)
	})
}
