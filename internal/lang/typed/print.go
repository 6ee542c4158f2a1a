package typed

import (
	"strings"

	"yilsynth/internal/lang/syntax"
)

// String returns the sort as Yil writes it. Yil has no way to write answer
// types, so they are left out.
func (s *Sort) String() string { return syntax.TypeString(s.Syntax()) }

// Syntax returns the sort as a type without refinements.
func (s *Sort) Syntax() syntax.Type {
	args := make([]syntax.Type, len(s.Args))
	for i, arg := range s.Args {
		args[i] = arg.Syntax()
	}
	return s.applied(args, nil)
}

// applied returns the outermost form of s around the given arguments.
func (s *Sort) applied(args []syntax.Type, preds []syntax.Expr) syntax.Type {
	name := "Set"
	switch s.Kind {
	case IntKind:
		name = "int"
	case BoolKind:
		name = "bool"
	case StringKind:
		name = "string"
	case VarKind:
		return &syntax.VarType{Name: syntax.Name{Text: s.Var.Name}}
	case FuncKind:
		return &syntax.ArrowType{From: args[0], To: args[1]}
	case DataKind:
		if s.IsTuple() {
			return &syntax.TupleType{Parts: args}
		}
		name = s.Data.Name
	}
	return &syntax.NamedType{Name: syntax.Name{Text: name}, Args: args, Preds: preds}
}

// String returns the type as Yil writes it, with aliases expanded.
func (t *Type) String() string { return syntax.TypeString(t.Syntax()) }

// Syntax returns the type as a tree to print.
func (t *Type) Syntax() syntax.Type {
	p := newPrinter()
	p.survey(func() { p.typ(t) })
	return p.typ(t)
}

// Syntax returns an expression or a formula as a tree to print. A variable
// keeps its name unless it has none or would capture another.
func Syntax(e Expr) syntax.Expr {
	p := newPrinter()
	p.survey(func() { p.expr(e) })
	return p.expr(e)
}

// String returns an expression or a formula as Yil writes it.
func String(e Expr) string { return syntax.ExprString(Syntax(e)) }

// Signature returns the head of the function's declaration on one line, with
// every type spelt out: `func max (x: int) (y: int): (m: int | m >= x)`.
func (f *Func) Signature() string {
	keyword := "func "
	if f.Extern {
		keyword = "extern func "
	}
	return signature(keyword+f.Name, f.PredVars, f.Params, f.Result)
}

// Signature returns the head of the measure's declaration on one line.
func (m *Measure) Signature() string { return signature("measure "+m.Name, nil, m.Params, m.Result) }

// Declaration returns the datatype's declaration on one line.
func (d *Data) Declaration() string {
	p := newPrinter()
	line := func() string {
		defer p.leave(p.depth())
		text := "data " + d.Name
		for _, v := range d.TypeVars {
			text += " " + v.Name
		}
		text += p.predVars(d.PredVars)
		separator := " = "
		for _, ctor := range d.Ctors {
			depth, applied := p.depth(), &syntax.NamedType{Name: syntax.Name{Text: ctor.Name}}
			for _, field := range ctor.Fields {
				applied.Args = append(applied.Args, p.binding(field, true))
			}
			p.leave(depth)
			text, separator = text+separator+syntax.TypeString(applied), " | "
		}
		return text
	}
	p.survey(func() { line() })
	return line()
}

func (p *printer) predVars(vars []*Var) string {
	text := ""
	for _, v := range vars {
		text += " [" + p.bind(v).Text + ": " + v.Sort.String() + "]"
	}
	return text
}

func signature(head string, predVars []*Var, params []*Type, result *Type) string {
	p := newPrinter()
	line := func() string {
		defer p.leave(p.depth())
		var b strings.Builder
		b.WriteString(head + p.predVars(predVars))
		for _, t := range params {
			param := p.param(t, true)
			b.WriteString(" " + syntax.TypeString(&syntax.RefinedType{Fields: param.Fields, Where: param.Where}))
		}
		return b.String() + ": " + syntax.TypeString(p.typ(result))
	}
	p.survey(func() { line() })
	return line()
}
