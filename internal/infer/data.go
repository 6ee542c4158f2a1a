package infer

import (
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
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

// A polarity is the set of ways in which one type occurs in another: left of
// an even number of arrows, of an odd number, or both.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
)

// within returns the polarity of a place that has polarity p in one that has polarity q.
func (p polarity) within(q polarity) polarity {
	var r polarity
	if q&positive != 0 {
		r |= p
	}
	if q&negative != 0 {
		r |= p&positive<<1 | p&negative>>1
	}
	return r
}

// variances holds how each datatype's variables occur in its fields.
type variances map[*typed.TypeVar]polarity

// occurrences calls visit on each part of s, with its polarity.
func (v variances) occurrences(s *typed.Sort, p polarity, visit func(*typed.Sort, polarity)) {
	visit(s, p)
	for i, arg := range s.Args {
		inner := positive
		if s.Kind == typed.FuncKind && i == 0 {
			inner = negative
		} else if s.Kind == typed.DataKind && !s.IsTuple() {
			inner = v[s.Data.TypeVars[i]]
		}
		v.occurrences(arg, inner.within(p), visit)
	}
}

// inFields calls visit on each part of each field of d.
func (v variances) inFields(d *typed.Data, visit func(*typed.Type, *typed.Sort, polarity)) {
	for _, ctor := range d.Ctors {
		for _, field := range ctor.Fields {
			v.occurrences(field.Sort, positive, func(s *typed.Sort, p polarity) { visit(field, s, p) })
		}
	}
}

func variancesOf(datas []*typed.Data) variances {
	v := variances{}
	for changed := true; changed; {
		changed = false
		for _, d := range datas {
			v.inFields(d, func(_ *typed.Type, s *typed.Sort, p polarity) {
				if s.Kind == typed.VarKind && p&^v[s.Var] != 0 {
					v[s.Var] |= p
					changed = true
				}
			})
		}
	}
	return v
}

// positivity refuses a datatype that occurs negatively in itself, since one
// lets a program loop with no recursive call. The graph has a positive and a
// negative node for each datatype; a negative occurrence crosses from one side
// to the other. A datatype is at fault if its two nodes lie on one cycle.
func (c *inferrer) positivity(decls []*typed.Decl) {
	datas := slices.Clone(c.program.Datas)
	index := map[*typed.Data]int{}
	for i, d := range decls {
		datas, index[d.Data] = append(datas, d.Data), 2*i
	}
	v := variancesOf(datas)
	edges := make([][]int, 2*len(decls))
	for i, d := range decls {
		v.inFields(d.Data, func(_ *typed.Type, s *typed.Sort, p polarity) {
			to, ok := index[s.Data]
			for side := range 2 {
				if ok && p&positive != 0 {
					edges[2*i+side] = append(edges[2*i+side], to+side)
				}
				if ok && p&negative != 0 {
					edges[2*i+side] = append(edges[2*i+side], to+1-side)
				}
			}
		})
	}
	cycle := make([]int, len(edges))
	for n, nodes := range components(edges) {
		for _, node := range nodes {
			cycle[node] = n
		}
	}
	for i, d := range decls {
		c.unit = c.units[d]
		v.inFields(d.Data, func(field *typed.Type, s *typed.Sort, p polarity) {
			to, ok := index[s.Data]
			if !ok || p&negative == 0 || cycle[2*i] != cycle[2*i+1] || cycle[to] != cycle[2*i] {
				return
			}
			r := c.errorf(field.Span, "`%s` occurs negatively in itself: this field takes it as a function's argument", d.Data.Name)
			if s.Data != d.Data {
				r.note("note", "by way of `"+s.Data.Name+"`", s.Data.NameSpan)
			}
			r.hint("such a type would let a program loop without recursion")
		})
	}
}
