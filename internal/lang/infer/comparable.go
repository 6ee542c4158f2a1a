package infer

import (
	"fmt"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// An instance records that a type variable stands for a sort at some place.
type instance struct {
	variable *typed.TypeVar // nil for a part of a tuple or the element of a set
	sort     *typed.Sort
	owner    string // what the variable belongs to
	span     diag.Span
	unit     *unit
}

// A demand records that values of a sort are compared or put in a set.
type demand struct {
	sort *typed.Sort
	span diag.Span
	unit *unit
	by   string // the function or type that compares them; empty for an operator
}

func (c *inferrer) standsFor(span diag.Span, owner string, v *typed.TypeVar, s *typed.Sort) {
	c.pending.instances = append(c.pending.instances, instance{v, s, owner, span, c.unit})
}

func (c *inferrer) compare(span diag.Span, s *typed.Sort) {
	if !c.find(s).IsBase() {
		c.pending.compared = append(c.pending.compared, demand{sort: s, span: span, unit: c.unit})
	}
}

// checkInstances checks that no type variable stands for a set, and finds the
// comparable ones. A variable is comparable if a sort that is compared mentions
// it, and then so must be every sort that it stands for.
func (c *inferrer) checkInstances() {
	work := c.pending.compared
	waiting := map[*typed.TypeVar][]demand{}
	for _, in := range c.pending.instances {
		d := demand{in.sort, in.span, in.unit, in.owner}
		switch {
		case in.sort.Kind == typed.SetKind && in.unit.failed:
		case in.sort.Kind == typed.SetKind && in.variable == nil:
			c.unit = in.unit
			c.errorf(in.span, "%s cannot hold a set", in.owner)
		case in.sort.Kind == typed.SetKind:
			c.unit = in.unit
			c.errorf(in.span, "the type variable `%s` of `%s` cannot stand for a set, here `%s`", in.variable.Name, in.owner, c.showOne(in.sort))
		case in.variable == nil || in.sort.Kind == typed.IntKind:
		case in.variable.Comparable:
			work = append(work, d)
		default:
			waiting[in.variable] = append(waiting[in.variable], d)
		}
	}
	var admit func(s *typed.Sort) bool
	admit = func(s *typed.Sort) bool {
		if s.Kind == typed.VarKind && !s.Var.Comparable {
			s.Var.Comparable = true
			work = append(work, waiting[s.Var]...)
		}
		return s.Kind != typed.FuncKind && !c.hidesFunc(s) && !slices.ContainsFunc(s.Args, func(arg *typed.Sort) bool { return !admit(arg) })
	}
	for i := 0; i < len(work); i++ {
		if d := work[i]; !admit(d.sort) && !d.unit.failed {
			c.notComparable(d)
		}
	}
}

func (c *inferrer) notComparable(d demand) {
	c.unit = d.unit
	what := "holds a function"
	if d.sort.Kind == typed.FuncKind {
		what = "is a function"
	}
	r := c.errorf(d.span, "expected a type that can be compared, found `%s`, which %s", c.showOne(d.sort), what)
	if d.by == "forall" || d.by == "exists" {
		r.note("because", "`"+d.by+"` cannot range over functions", diag.Span{})
	} else if d.by != "" {
		r.note("because", fmt.Sprintf("`%s` compares these values or puts them in a set", d.by), diag.Span{})
	}
}

// hidesFunc reports whether s is a datatype that holds a function whatever its
// type arguments are.
func (c *inferrer) hidesFunc(s *typed.Sort) bool {
	if s.Kind != typed.DataKind || s.IsTuple() {
		return false
	}
	if holds, ok := c.holdsFunc[s.Data]; ok {
		return holds
	}
	seen := map[*typed.Data]bool{}
	var fields func(d *typed.Data) bool
	var reaches func(s *typed.Sort) bool
	fields = func(d *typed.Data) bool {
		if holds, ok := c.holdsFunc[d]; ok || seen[d] {
			return holds
		}
		seen[d] = true
		return slices.ContainsFunc(d.Ctors, func(ctor *typed.Ctor) bool {
			return slices.ContainsFunc(ctor.Fields, func(t *typed.Type) bool { return reaches(t.Sort) })
		})
	}
	reaches = func(s *typed.Sort) bool {
		return s.Kind == typed.FuncKind || s.Kind == typed.DataKind && fields(s.Data) || slices.ContainsFunc(s.Args, reaches)
	}
	holds := fields(s.Data)
	if !holds {
		for d := range seen {
			c.holdsFunc[d] = false
		}
	}
	c.holdsFunc[s.Data] = holds
	return holds
}
