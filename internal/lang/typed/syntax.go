package typed

import (
	"slices"

	"yilsynth/internal/lang/syntax"
)

// typ returns a type whose Self is in scope only in its own refinement.
func (p *printer) typ(t *Type) syntax.Type {
	defer p.leave(p.depth())
	if term := t.Exact(t.Where); term != nil && p.mentions[t.Self] <= 1 {
		p.mentionSelf(t)
		return &syntax.ExactType{Base: p.base(t), Term: p.expr(term)}
	}
	return p.binding(t, false)
}

// mentionSelf counts the mention that the form (T | term) leaves unwritten.
func (p *printer) mentionSelf(t *Type) {
	if p.surveying {
		p.mentions[t.Self]++
	}
}

// binding returns a type and leaves its names in scope. If keep is set, a name
// is written even where nothing mentions it.
func (p *printer) binding(t *Type, keep bool) syntax.Type {
	if t.Where == nil && !p.mentioned(t.Self) && (!keep || t.Self.Name == "") && !p.byParts(t) {
		return p.base(t)
	}
	param := p.param(t, true)
	return &syntax.RefinedType{Fields: param.Fields, Where: param.Where}
}

// byParts reports whether t is a tuple that is written as its named parts.
func (p *printer) byParts(t *Type) bool {
	named := func(part *Type) bool { return part.Self.Name != "" || t.Omitted && p.mentions[part.Self] > 0 }
	return t.Sort.IsTuple() && t.Self.Name == "" && p.mentions[t.Self] == 0 && slices.ContainsFunc(t.Args, named)
}

// param returns a parameter and leaves its names in scope. Without annotate, a
// type that the source left out is left out again.
func (p *printer) param(t *Type, annotate bool) *syntax.Param {
	param := &syntax.Param{}
	if p.byParts(t) {
		param.Fields = p.parts(t)
	} else {
		param.Fields = []syntax.Field{{Type: p.base(t), Name: p.bind(t.Self)}}
	}
	if t.Where != nil {
		param.Where = p.expr(t.Where)
	}
	if t.Omitted && !annotate {
		for i := range param.Fields {
			param.Fields[i].Type = nil
		}
	}
	return param
}

// parts returns the parts of a tuple as named fields, and leaves them in scope.
func (p *printer) parts(t *Type) []syntax.Field {
	fields := make([]syntax.Field, len(t.Args))
	for i, part := range t.Args {
		if part.Where == nil {
			fields[i].Type = p.base(part)
		} else {
			fields[i].Type = p.binding(part, false)
		}
		fields[i].Name = p.bind(part.Self)
	}
	return fields
}

// base returns a type without its outermost refinement. The names of a tuple's
// parts stay in scope.
func (p *printer) base(t *Type) syntax.Type {
	if !t.Sort.IsTuple() {
		defer p.leave(p.depth())
	} else if !slices.ContainsFunc(t.Args, func(part *Type) bool { return part.Self.Name == "" }) {
		return &syntax.RefinedType{Fields: p.parts(t)}
	}
	args := make([]syntax.Type, len(t.Args))
	for i, arg := range t.Args {
		if t.Sort.IsTuple() || t.Sort.Kind == FuncKind && i == 0 {
			args[i] = p.binding(arg, true)
		} else {
			args[i] = p.typ(arg)
		}
	}
	given := len(t.Preds)
	for given > 0 && t.Preds[given-1] == nil {
		given--
	}
	var preds []syntax.Expr
	for _, pred := range t.Preds[:given] {
		preds = append(preds, p.pred(pred))
	}
	return t.Sort.applied(args, preds)
}

func (p *printer) pred(pred *Pred) syntax.Expr {
	if pred == nil {
		return &syntax.BoolLit{Value: true}
	}
	if r := pred.PassedOn(); r != nil {
		return &syntax.Ident{Name: p.mention(r)}
	}
	defer p.leave(p.depth())
	fn := &syntax.Lambda{}
	for _, v := range pred.Params {
		fn.Params = append(fn.Params, &syntax.Param{Fields: []syntax.Field{{Name: p.bind(v)}}})
	}
	if fn.Body = p.expr(pred.Body); len(fn.Params) == 0 {
		return fn.Body
	}
	return fn
}

func (p *printer) exprs(es []Expr) []syntax.Expr {
	result := make([]syntax.Expr, len(es))
	for i, e := range es {
		result[i] = p.expr(e)
	}
	return result
}

func (p *printer) apply(fn syntax.Expr, args []Expr) syntax.Expr {
	if len(args) == 0 {
		return fn
	}
	return &syntax.Apply{Fn: fn, Args: p.exprs(args)}
}

func (p *printer) expr(e Expr) syntax.Expr {
	defer p.leave(p.depth())
	switch e := e.(type) {
	case *IntLit:
		return &syntax.IntLit{Value: e.Value}
	case *BoolLit:
		return &syntax.BoolLit{Value: e.Value}
	case *StringLit:
		return &syntax.StringLit{Value: e.Value}
	case *Quantified:
		return p.quantified(e)
	case *VarRef:
		return &syntax.Ident{Name: p.mention(e.Var)}
	case *FuncRef:
		return &syntax.Ident{Name: p.global(e.Func.Name)}
	case *Construct:
		if e.Ctor.Data.IsTuple() {
			return &syntax.Tuple{Parts: p.exprs(e.Args)}
		}
		if e.Listed {
			list := &syntax.ListLit{}
			for ; len(e.Args) > 0; e = e.Args[1].(*Construct) {
				list.Elems = append(list.Elems, p.expr(e.Args[0]))
			}
			return list
		}
		return p.apply(&syntax.CtorName{Name: syntax.Name{Text: e.Ctor.Name}}, e.Args)
	case *MeasureCall:
		if e.Measure.Code.IsMember() {
			return &syntax.Binary{Op: syntax.In, X: p.expr(e.Args[0]), Y: p.expr(e.Args[1])}
		}
		return p.apply(&syntax.Ident{Name: p.global(e.Measure.Name)}, e.Args)
	case *Apply:
		return p.apply(p.expr(e.Fn), e.Args)
	case *Prim:
		if len(e.Args) == 1 {
			return &syntax.Unary{Op: e.Op, X: p.expr(e.Args[0])}
		}
		return &syntax.Binary{Op: e.Op, X: p.expr(e.Args[0]), Y: p.expr(e.Args[1])}
	case *SetLit:
		return &syntax.SetLit{Elems: p.exprs(e.Elems)}
	case *If:
		return &syntax.If{Cond: p.expr(e.Cond), Then: p.expr(e.Then), Else: p.expr(e.Else), Keywords: true}
	case *Let:
		value := p.expr(e.Value)
		return &syntax.Let{Value: value, Pattern: p.pattern(&Pattern{Var: e.Var}), Body: p.expr(e.Body)}
	case *LetFunc:
		return p.letFunc(e)
	case *Lambda:
		fn := &syntax.Lambda{}
		if e.Func.Self != nil {
			fn.Self = p.bind(e.Func.Self)
		}
		fn.Params = p.params(e.Func)
		fn.Body = p.expr(e.Func.Body)
		return fn
	case *Match:
		if e.Field != "" {
			return &syntax.Select{X: p.expr(e.Subject), Field: syntax.Name{Text: e.Field}}
		}
		match := &syntax.Match{Subject: p.expr(e.Subject)}
		for _, arm := range e.Arms {
			depth := p.depth()
			match.Arms = append(match.Arms, &syntax.Arm{Pattern: p.pattern(arm.Pattern), Body: p.expr(arm.Body)})
			p.leave(depth)
		}
		return match
	case *Annot:
		return &syntax.Annot{X: p.expr(e.X), Type: p.typ(e.Type)}
	case *Shift:
		return &syntax.Shift{K: p.bind(e.K), Body: p.expr(e.Body)}
	case *Reset:
		return &syntax.Reset{Body: p.expr(e.Body)}
	case *Hole:
		if e.Syntax == nil {
			return &syntax.Hole{}
		}
		return &syntax.Hole{Name: e.Syntax.Name, Using: e.Syntax.Using}
	}
	return &syntax.Unreachable{}
}

func (p *printer) quantified(e *Quantified) syntax.Expr {
	q, variable := &syntax.Quantified{Exists: e.Exists}, syntax.Field{}
	if e.Set != nil {
		q.Set = p.expr(e.Set)
	} else if kind := e.Var.Sort.Kind; kind != IntKind && kind != VarKind {
		variable.Type = e.Var.Sort.Syntax()
	}
	variable.Name = p.bind(e.Var)
	q.Params, q.Body = []*syntax.Param{{Fields: []syntax.Field{variable}}}, p.expr(e.Body)
	return q
}

func (p *printer) params(f *Func) []*syntax.Param {
	var params []*syntax.Param
	for _, t := range f.Params {
		params = append(params, p.param(t, false))
	}
	return params
}

func (p *printer) letFunc(e *LetFunc) syntax.Expr {
	f, depth := e.Func, p.depth()
	decl := &syntax.FuncDecl{Rec: f.Group != nil}
	if decl.Rec {
		p.bind(f.Self)
	}
	decl.Params = p.params(f)
	if !f.Result.Omitted {
		decl.Result = p.typ(f.Result)
	}
	decl.Body = p.expr(f.Body)
	p.leave(depth)
	decl.Name = p.bind(f.Self)
	return &syntax.LetFunc{Func: decl, Body: p.expr(e.Body)}
}

func (p *printer) pattern(pattern *Pattern) syntax.Pattern {
	if pattern.Lit != nil {
		return &syntax.LitPattern{Lit: p.expr(pattern.Lit)}
	}
	if pattern.Listed {
		list := &syntax.ListPattern{}
		for ; len(pattern.Args) > 0; pattern = pattern.Args[1] {
			list.Elems = append(list.Elems, p.pattern(pattern.Args[0]))
		}
		return list
	}
	if v := pattern.Var; v != nil {
		if v.Name == "" && !p.mentioned(v) {
			return &syntax.WildPattern{}
		}
		return &syntax.VarPattern{Name: p.bind(v)}
	}
	args := make([]syntax.Pattern, len(pattern.Args))
	for i, arg := range pattern.Args {
		args[i] = p.pattern(arg)
	}
	if pattern.Ctor.Data.IsTuple() {
		return &syntax.TuplePattern{Parts: args}
	}
	return &syntax.CtorPattern{Name: syntax.Name{Text: pattern.Ctor.Name}, Args: args}
}
