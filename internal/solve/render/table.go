package render

import (
	"slices"

	"yilsynth/internal/base/xslices"
)

// A table is a match on one subject or on several at once.
type table struct {
	subjects []*node
	rows     []row
}

type row struct {
	patterns []*pattern // by subject
	body     *node
}

func tableOf(n *node) (t table) {
	t.subjects = n.args[:n.heads()]
	for i, patterns := range n.rows {
		t.rows = append(t.rows, row{patterns, n.args[n.heads()+i]})
	}
	return t
}

func wild(n int) []*pattern { return slices.Repeat([]*pattern{{}}, n) }

// bindsNothing reports whether the body of r means the same under any pattern.
func (r row) bindsNothing() bool {
	return !slices.ContainsFunc(r.body.free, func(name string) bool {
		return slices.ContainsFunc(r.patterns, func(p *pattern) bool { return p.binds(name) })
	})
}

// match returns the shortest way to write a table on one subject.
func (ns nodes) match(t table) *node {
	if len(t.rows) == 0 || slices.ContainsFunc(t.rows, func(r row) bool { return r.body == nil }) {
		return nil
	}
	t = t.withDefault().nested()
	if joined, ok := t.joined(); ok {
		return cheapest(ns.table(t), ns.table(joined.withDefault()))
	}
	return ns.table(t)
}

func (ns nodes) table(t table) *node {
	if len(t.rows) == 1 && t.rows[0].bindsNothing() {
		return t.rows[0].body
	}
	n := node{kind: matches, args: slices.Clone(t.subjects)}
	for _, r := range t.rows {
		n.rows = append(n.rows, xslices.Map(r.patterns, func(p *pattern) *pattern { return p.trim(r.body) }))
		n.args = append(n.args, r.body)
	}
	return ns.intern(n)
}

// withDefault replaces the most rows that have one body by a last row that anything fits.
func (t table) withDefault() table {
	best := t
	for _, common := range t.rows {
		var kept []row
		for _, r := range slices.Backward(t.rows) {
			if r.body != common.body || !r.bindsNothing() || slices.ContainsFunc(kept, func(later row) bool { return overlap(r.patterns, later.patterns) }) {
				kept = append(kept, r)
			}
		}
		// One short arm less is not worth the loss of a constructor's name.
		namesAll := !slices.ContainsFunc(t.rows, func(r row) bool { return slices.ContainsFunc(r.patterns, (*pattern).isWild) })
		trifling := namesAll && len(kept) > 1 && len(kept)+2 == len(t.rows) && common.body.cost == 1
		if len(kept)+1 < len(best.rows) && !trifling {
			slices.Reverse(kept)
			best.rows = append(kept, row{wild(len(t.subjects)), common.body})
		}
	}
	return best
}

// nested moves into a row's pattern a match on one of its variables, which is needed for nothing else.
func (t table) nested() table {
	var rows []row
	for _, r := range t.rows {
		if r.body.kind != matches || r.body.heads() > 1 {
			rows = append(rows, r)
			continue
		}
		inner, name := tableOf(r.body), r.body.args[0].label
		if !r.patterns[0].binds(name) || slices.ContainsFunc(inner.rows, func(r row) bool { return r.body.mentions(name) }) {
			rows = append(rows, r)
			continue
		}
		for _, in := range inner.rows {
			rows = append(rows, row{[]*pattern{r.patterns[0].replace(func(x *pattern) *pattern {
				if x.name == name {
					return in.patterns[0]
				}
				return x
			})}, in.body})
		}
	}
	return table{t.subjects, rows}.withDefault()
}

// joined returns one table for t and the matches in its rows, if those have the same
// subjects and end in the same way, or are all that the rows do.
func (t table) joined() (joined table, ok bool) {
	var inner []*node
	for _, r := range t.rows {
		if r.body.kind != matches {
			continue
		}
		subjects := tableOf(r.body).subjects
		if inner != nil && !slices.Equal(inner, subjects) || !all(subjects, func(s *node) bool { return row{r.patterns, s}.bindsNothing() }) {
			return t, false
		}
		inner = subjects
	}
	if inner == nil {
		return t, false
	}
	// The subjects stand in the order of the parameters.
	at := 0
	for at < len(inner) && inner[at].id < t.subjects[0].id {
		at++
	}
	joined.subjects = slices.Insert(slices.Clone(inner), at, t.subjects[0])
	for _, r := range t.rows {
		rows := []row{{wild(len(inner)), r.body}}
		if r.body.kind == matches {
			rows = tableOf(r.body).rows
		}
		for _, in := range rows {
			joined.rows = append(joined.rows, row{slices.Insert(slices.Clone(in.patterns), at, r.patterns[0]), in.body})
		}
	}
	return joined, len(joined.withDefault().rows) < len(joined.rows) || all(t.rows, func(r row) bool { return r.body.kind == matches })
}
