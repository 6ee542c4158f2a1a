package infer

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func (c *inferrer) stringLit(e *syntax.StringLit) typed.Expr {
	c.program.Strings = append(c.program.Strings, e.Value)
	return &typed.StringLit{Node: typed.Node{Span: e.Span, Sort: typed.Str}, Value: e.Value}
}

// listOf returns the prelude's list of some elements, and what is wanted of those,
// for brackets that stand where a sort is wanted.
func (c *inferrer) listOf(span diag.Span, want expect) (list *typed.Sort, element expect) {
	data := c.at.scope.Prelude.Types["List"].Data
	list = typed.DataSort(data, c.instantiate(span, data.Name, data.TypeVars)...)
	element = expect{sort: list.Args[0], why: "the elements of a list have one type"}
	if wanted := c.find(want.sort); !c.require(span, list, want) && wanted.Data != nil && wanted.Data.Name == data.Name {
		c.lastReport(span).hint("brackets make the prelude's `List`; remove this file's own, or use its constructors")
	} else if wanted.Data == data && c.unsolved(c.find(wanted.Args[0])) == nil {
		element, element.sort = want, list.Args[0]
	}
	return list, element
}

func (c *inferrer) listLit(e *syntax.ListLit, want expect) typed.Expr {
	sort, element := c.listOf(e.Span, want)
	elems := xslices.Map(e.Elems, func(elem syntax.Expr) typed.Expr { return c.check(elem, element) })
	node := typed.Node{Span: e.Span, Sort: sort}
	list := &typed.Construct{Node: node, Ctor: sort.Data.Ctors[0], Listed: true}
	for _, elem := range slices.Backward(elems) {
		list = &typed.Construct{Node: node, Ctor: sort.Data.Ctors[1], Args: []typed.Expr{elem, list}, Listed: true}
	}
	return list
}

func (c *inferrer) listPattern(p *syntax.ListPattern, want expect, base int) *typed.Pattern {
	sort, element := c.listOf(p.Span, want)
	elems := xslices.Map(p.Elems, func(elem syntax.Pattern) *typed.Pattern { return c.pattern(elem, element, base) })
	node := typed.Node{Span: p.Span, Sort: sort}
	list := &typed.Pattern{Node: node, Ctor: sort.Data.Ctors[0], Listed: true}
	for _, elem := range slices.Backward(elems) {
		list = &typed.Pattern{Node: node, Ctor: sort.Data.Ctors[1], Args: []*typed.Pattern{elem, list}, Listed: true}
	}
	return list
}
