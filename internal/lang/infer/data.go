package infer

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// listedTypeVars declares the variables after the name of a datatype or an alias.
func (c *inferrer) listedTypeVars(names []syntax.Name) []*typed.TypeVar {
	var vars []*typed.TypeVar
	for _, name := range names {
		if slices.ContainsFunc(vars, func(v *typed.TypeVar) bool { return v.Name == name.Text }) {
			c.errorf(name.Span, "`%s` is declared twice", name.Text)
		}
		vars = append(vars, &typed.TypeVar{Name: name.Text})
	}
	return vars
}

func (c *inferrer) bindTypeVars(names []syntax.Name, vars []*typed.TypeVar) {
	for i, name := range names {
		c.at.typeVars.bind(name.Text, &typeArg{sort: typed.VarSort(vars[i]), span: name.Span})
	}
}

// dataTypeVars gives a datatype the numbers of arguments that a mention of it
// is checked against.
func (c *inferrer) dataTypeVars(d *typed.Decl) {
	decl := d.Syntax.(*syntax.DataDecl)
	c.unit = c.units[d]
	d.Data.TypeVars = c.listedTypeVars(decl.TypeVars)
	d.Data.PredVars = make([]*typed.Var, len(decl.PredVars))
}

func (c *inferrer) beginData(d *typed.Decl) *syntax.DataDecl {
	decl := d.Syntax.(*syntax.DataDecl)
	c.begin(c.units[d], d.Home, closedVars)
	c.bindTypeVars(decl.TypeVars, d.Data.TypeVars)
	return decl
}

func (c *inferrer) dataPredVars(d *typed.Decl) {
	d.Data.PredVars = c.predVars(c.beginData(d).PredVars)
}

func (c *inferrer) dataFields(d *typed.Decl) {
	decl := c.beginData(d)
	c.bindPredVars(d.Data.PredVars)
	outer := c.at
	for i, ctor := range decl.Ctors {
		var fields []*typed.Type
		for _, written := range ctor.Fields {
			field := c.typ(written)
			c.bindNames(written, field)
			fields = append(fields, field)
		}
		d.Data.Ctors[i].Fields, c.at = fields, outer
	}
}

// positivity refuses those of a file's datatypes that occur negatively in
// themselves, since one lets a program loop with no recursive call.
func (c *inferrer) positivity(decls []*typed.Decl) {
	datas := make([]*typed.Data, len(decls))
	for i, d := range decls {
		datas[i] = d.Data
	}
	negativeFields(datas, typed.Variance{}.Close(slices.Concat(c.program.Datas, datas)), func(i int, field *typed.Type, via *typed.Data) {
		c.unit = c.units[decls[i]]
		c.negative(datas[i], field, via)
	})
}

// variances completes the program once all its externs are known. What they
// keep in a datatype can make that negative in itself after all.
func (c *inferrer) variances() {
	p := c.program
	if p.Variances = typed.VariancesOf(p); len(p.Variances.Externs) > 0 {
		negativeFields(p.Datas, p.Variances.Holds, func(i int, field *typed.Type, via *typed.Data) {
			c.unit = &unit{}
			c.negative(p.Datas[i], field, via)
		})
	}
}

func (c *inferrer) negative(d *typed.Data, field *typed.Type, via *typed.Data) {
	r := c.errorf(field.Span, "`%s` occurs negatively in itself: this field takes it as a function's argument", d.Name)
	if via != d {
		r.note("note", "by way of `"+via.Name+"`", via.NameSpan)
	}
	r.hint("such a type would let a program loop without recursion")
}

// negativeFields calls found on each field through which datas[i] occurs
// negatively in itself. The graph has a positive and a negative node for each
// datatype; a negative occurrence crosses from one side to the other. A datatype
// is at fault if its two nodes lie on one cycle.
func negativeFields(datas []*typed.Data, v typed.Variance, found func(i int, field *typed.Type, via *typed.Data)) {
	index := map[*typed.Data]int{}
	for i, d := range datas {
		index[d] = i
	}
	each := func(visit func(from, to int, field *typed.Type, p typed.Polarity)) {
		for from, d := range datas {
			for _, field := range d.Fields() {
				v.Walk(field, typed.Positive, func(t *typed.Type, p typed.Polarity) {
					if to, ok := index[t.Sort.Data]; ok {
						visit(from, to, field, p)
					}
				})
			}
		}
	}
	edges := make([][]int, 2*len(datas))
	each(func(from, to int, _ *typed.Type, p typed.Polarity) {
		for side := range 2 {
			if p&typed.Positive != 0 {
				edges[2*from+side] = append(edges[2*from+side], 2*to+side)
			}
			if p&typed.Negative != 0 {
				edges[2*from+side] = append(edges[2*from+side], 2*to+1-side)
			}
		}
	})
	cycle := make([]int, len(edges))
	for n, nodes := range components(edges) {
		for _, node := range nodes {
			cycle[node] = n
		}
	}
	each(func(from, to int, field *typed.Type, p typed.Polarity) {
		if p&typed.Negative != 0 && cycle[2*from] == cycle[2*from+1] && cycle[2*to] == cycle[2*from] {
			found(from, field, datas[to])
		}
	})
}
