package syntax

import (
	"cmp"
	"fmt"
)

// TypeString returns a type on one line.
func TypeString(t Type) string { return new(printer).typ(t).oneLine() }

func (p *printer) typ(t Type) *doc {
	switch t := t.(type) {
	case *VarType:
		return p.name(t.Name)
	case *NamedType:
		parts := []*doc{p.name(t.Name)}
		for _, arg := range t.Args {
			parts = append(parts, text(" "), p.atomicType(arg))
		}
		for _, pred := range t.Preds {
			parts = append(parts, text(" ["), p.expr(pred, levelAny), text("]"))
		}
		return concat(parts...)
	case *TupleType:
		return list(p, "(", t.Parts, ")", p.typ)
	case *RefinedType:
		if len(t.Fields) == 1 && t.Where != nil && (t.Braces || t.Fields[0].Type == nil) {
			return p.refined("{", t.Fields, t.Where, "}")
		}
		return p.refined("(", t.Fields, t.Where, ")")
	case *ExactType:
		return group(text("("), p.typ(t.Base), p.where(t.Term), p.sign(t.Term, ")"))
	case *ArrowType:
		return p.arrow(t)
	}
	panic(fmt.Sprintf("syntax: cannot print %T", t))
}

func (p *printer) atomicType(t Type) *doc {
	named, isNamed := t.(*NamedType)
	if _, isArrow := t.(*ArrowType); isArrow || isNamed && len(named.Args)+len(named.Preds) > 0 {
		return concat(text("("), p.typ(t), text(")"))
	}
	return p.typ(t)
}

// arrow prints a chain of arrows, as many to a line as fit.
func (p *printer) arrow(a *ArrowType) *doc {
	side := func(t Type) *doc {
		if _, isArrow := t.(*ArrowType); isArrow {
			return p.atomicType(t)
		}
		return p.typ(t)
	}
	first := side(a.From)
	var rest []*doc
	for more := true; more; {
		next := a.To
		if a, more = next.(*ArrowType); more {
			next = a.From
		}
		rest = append(rest, text(" ->"), group(p.before(next, space()), side(next)))
	}
	return concat(first, nest(rest...))
}

// refined prints `(x: T, y: U | φ)`.
func (p *printer) refined(open string, fields []Field, where Expr, close string) *doc {
	parts := []*doc{text(open)}
	var last Node
	for _, f := range fields {
		if last != nil {
			parts = append(parts, p.sign(last, ","), text(" "))
		}
		parts = append(parts, p.name(f.Name), p.annotation(f.Type))
		last = cmp.Or[Node](f.Type, f.Name)
	}
	return group(append(parts, p.where(where), p.sign(cmp.Or[Node](where, last), close))...)
}

// annotation prints `: T`, or nothing for nil.
func (p *printer) annotation(t Type) *doc {
	if t == nil {
		return &doc{}
	}
	return concat(text(": "), p.typ(t))
}

// where prints ` | φ`, or nothing for nil.
func (p *printer) where(formula Expr) *doc {
	if formula == nil {
		return &doc{}
	}
	return concat(text(" |"), p.indented(formula))
}

func (p *printer) param(param *Param) *doc {
	if isBare(param) {
		return p.name(param.Fields[0].Name)
	}
	return p.refined("(", param.Fields, param.Where, ")")
}

// isBare reports whether a parameter is only a name.
func isBare(param *Param) bool {
	return len(param.Fields) == 1 && param.Fields[0].Type == nil && param.Where == nil
}
