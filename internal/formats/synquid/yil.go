package synquid

import (
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// ToYil returns a .sq file that Parse read without errors as Yil source. It
// keeps the comments, changes the names that Yil would not take, and gives each
// hole a `using` list of what Synquid would offer there.
func ToYil(f *syntax.File) (string, diag.List) {
	c := &converter{names: chooseNames(f), file: f, nowhere: diag.Span{Source: diag.NewSource("", "")}}
	out := &syntax.File{Source: f.Source, Comments: yilComments(f)}
	for _, d := range f.Decls {
		c.enter(d)
		if converted := c.decl(d); converted != nil {
			out.Decls = append(out.Decls, converted)
		}
	}
	return syntax.Format(out), c.problems
}

// A converter copies the tree of a .sq file into one that is Yil.
type converter struct {
	file     *syntax.File
	names    *yilNames
	problems diag.List
	nowhere  diag.Span // in an empty source

	// Of the current declaration:
	current   syntax.Decl
	local     *namer // holds every name that it uses
	value     string // what _v is called, where no parameter's name will do
	placeless bool   // what is being converted loses its spans
}

func (c *converter) enter(d syntax.Decl) {
	c.current, c.local = d, newNamer()
	eachName(d, func(_ role, name string) {
		c.local.reserve(c.names.of(variableRole, name))
		c.local.reserve(c.names.of(measureRole, name))
	})
	c.value = c.fresh("v")
}

// fresh returns a variable's name that hides nothing from the current declaration.
func (c *converter) fresh(base string) string {
	for {
		if name := c.local.fresh(base); !c.names.global[name] {
			return name
		}
	}
}

// yilComments returns the comments of f with Yil's marks. The printer places a
// comment by its offset, so they lie in a copy of the source of the same length.
func yilComments(f *syntax.File) []diag.Span {
	text := []byte(f.Source.Text)
	for _, comment := range f.Comments {
		if body, isBlock := strings.CutPrefix(comment.Text(), "{-"); isBlock {
			body = strings.ReplaceAll(strings.TrimSuffix(body, "-}"), "*/", "*|")
			copy(text[comment.Start:], "/*"+body+"*/")
		} else {
			copy(text[comment.Start:], "//")
		}
	}
	marked := diag.NewSource(f.Source.Name, string(text))
	comments := slices.Clone(f.Comments)
	for i := range comments {
		comments[i].Source = marked
	}
	return comments
}

// decl converts a declaration. It returns nil for one that lives on in the `using` lists.
func (c *converter) decl(d syntax.Decl) syntax.Decl {
	switch d := d.(type) {
	case *syntax.FuncDecl:
		return c.function(d)
	case *syntax.MeasureDecl:
		m := &syntax.MeasureDecl{Span: d.Span, Name: c.name(measureRole, d.Name)}
		for _, param := range d.Params {
			m.Params = append(m.Params, c.param(&syntax.RefinedType{Span: param.Span, Fields: param.Fields}))
		}
		m.Result = c.typ(d.Result)
		if d.Body != nil {
			m.Body = c.formula(d.Body, c.value)
		}
		return m
	case *syntax.AliasDecl:
		return &syntax.AliasDecl{Span: d.Span, Name: d.Name, TypeVars: c.typeVars(d.TypeVars), Type: c.typ(d.Type)}
	case *syntax.DataDecl:
		return c.data(d)
	}
	return nil
}

func (c *converter) typeVars(names []syntax.Name) []syntax.Name {
	return xslices.Map(names, func(name syntax.Name) syntax.Name { return c.name(typeVarRole, name) })
}

func (c *converter) predVars(vars []*syntax.PredVar) []*syntax.PredVar {
	return xslices.Map(vars, func(v *syntax.PredVar) *syntax.PredVar {
		return &syntax.PredVar{Span: v.Span, Name: c.name(measureRole, v.Name), Type: c.typ(v.Type)}
	})
}

func (c *converter) data(d *syntax.DataDecl) *syntax.DataDecl {
	out := &syntax.DataDecl{Span: d.Span, Name: d.Name, TypeVars: c.typeVars(d.TypeVars), PredVars: c.predVars(d.PredVars)}
	for _, ctor := range d.Ctors {
		fields := xslices.Map(ctor.Fields, func(t syntax.Type) syntax.Type {
			if _, refined := t.(*syntax.RefinedType); !refined {
				return c.typ(t)
			}
			param := c.param(t)
			return &syntax.RefinedType{Span: param.Span, Fields: param.Fields, Where: param.Where}
		})
		out.Ctors = append(out.Ctors, &syntax.CtorDecl{Span: ctor.Span, Name: ctor.Name, Fields: fields})
	}
	if len(d.Ctors) == 0 {
		// An integer tells its values apart, and a field of each type argument keeps it covariant.
		standIn := &syntax.CtorDecl{Name: syntax.Name{Text: c.fresh("Some" + d.Name.Text)}}
		standIn.Fields = append(standIn.Fields, &syntax.NamedType{Name: syntax.Name{Text: "int"}})
		for _, v := range out.TypeVars {
			standIn.Fields = append(standIn.Fields, &syntax.VarType{Name: v})
		}
		out.Ctors = append(out.Ctors, standIn)
		c.problems.Add(diag.Warning, d.Name.Span, fmt.Sprintf(
			"a datatype in Yil needs a constructor, so `%s` gets `%s`, which answers may use", d.Name.Text, standIn.Name.Text))
	}
	return out
}

// function turns the arrows of a signature into parameters, as far as the body's lambda names them alike.
func (c *converter) function(d *syntax.FuncDecl) *syntax.FuncDecl {
	out := &syntax.FuncDecl{Span: d.Span, Extern: d.Extern, Name: c.name(variableRole, d.Name), PredVars: c.predVars(d.PredVars)}
	params, _ := uncurry(d.Result)
	body := d.Body
	switch lambda := body.(type) {
	case nil, *syntax.Hole:
	case *syntax.Lambda:
		n := len(lambda.Params)
		if n <= len(params) && slices.EqualFunc(params[:n], lambda.Params, sameName) {
			params, body = params[:n], lambda.Body
		} else {
			params = nil
		}
	default:
		params = nil
	}
	result := d.Result
	for _, param := range params {
		out.Params, result = append(out.Params, c.param(param)), result.(*syntax.ArrowType).To
	}
	out.Result = c.typ(result)
	if body != nil {
		out.Body = c.program(body)
	}
	return out
}

func sameName(t syntax.Type, param *syntax.Param) bool {
	field, _ := namedParam(t)
	return field.Name.Text == param.Fields[0].Name.Text
}

// param converts the left side of an arrow. `x: {T | φ}` becomes `(x: T | φ)`, with x for _v.
func (c *converter) param(t syntax.Type) *syntax.Param {
	field, named := namedParam(t)
	name := c.name(variableRole, field.Name)
	if !named {
		field.Type, name = t, syntax.Name{Span: t.At(), Text: c.fresh("arg")}
	}
	refined, ok := field.Type.(*syntax.RefinedType)
	if !ok || syntax.Mentions(refined.Where, field.Name.Text) {
		return &syntax.Param{Span: t.At(), Fields: []syntax.Field{{Name: name, Type: c.typ(field.Type)}}}
	}
	return &syntax.Param{
		Span:   t.At(),
		Fields: []syntax.Field{{Name: name, Type: c.typ(refined.Fields[0].Type)}},
		Where:  c.formula(refined.Where, name.Text),
	}
}

func (c *converter) typ(t syntax.Type) syntax.Type {
	switch t := t.(type) {
	case *syntax.VarType:
		return &syntax.VarType{Name: c.name(typeVarRole, t.Name)}
	case *syntax.NamedType:
		preds := xslices.Map(t.Preds, func(e syntax.Expr) syntax.Expr {
			if v, ok := e.(*syntax.Ident); ok {
				return &syntax.Ident{Name: c.name(measureRole, v.Name)}
			}
			return c.formula(e, c.value)
		})
		return &syntax.NamedType{Span: t.Span, Name: t.Name, Args: xslices.Map(t.Args, c.typ), Preds: preds}
	case *syntax.ArrowType:
		return &syntax.ArrowType{Span: t.Span, From: c.typ(t.From), To: c.typ(t.To)}
	case *syntax.RefinedType:
		if t.Where == nil {
			param := c.param(t)
			return &syntax.RefinedType{Span: t.Span, Fields: param.Fields, Where: param.Where}
		}
		value := syntax.Field{Name: syntax.Name{Span: t.Span, Text: c.value}, Type: c.typ(t.Fields[0].Type)}
		return &syntax.RefinedType{Span: t.Span, Fields: []syntax.Field{value}, Where: c.formula(t.Where, c.value)}
	}
	return t
}

func (c *converter) name(r role, name syntax.Name) syntax.Name {
	if name.Text == "_" {
		return syntax.Name{Span: name.Span, Text: c.fresh("unused")}
	}
	return syntax.Name{Span: c.span(name.Span), Text: c.names.of(r, name.Text)}
}

// span takes the place from what came out of an inline's body, so that it draws
// no comments from further down.
func (c *converter) span(s diag.Span) diag.Span {
	if s.End > c.current.At().End || c.placeless {
		return c.nowhere
	}
	return s
}
