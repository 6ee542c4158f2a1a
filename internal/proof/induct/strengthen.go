package induct

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// Stronger signatures.
//
// A recursive call is known only by the function's type, which may say too little
// for the function's own proof. There are two facts that can be added to it, and that
// its body plainly bears out:
//
//   - The shape of the result: what each branch builds, with nothing said of the parts
//     that calls give. So the head of `insert x xs` is x, or that of xs.
//   - That it equals a measure with the same body. Lemmas about that can then be
//     proved like any others. Its callers do not know of it.

// A way is one more try of a unit.
type way struct {
	additions func() ([]types.Addition, bool) // to its signatures, if there can be such
	ifWeak    bool                            // it waits while the way before it seems to lack only lemmas
}

// ways returns those that are worth trying for a unit.
func (w *workshop) ways(unit *types.Prover) []way {
	funcs := recursiveIn(unit)
	adding := func(fact func(*typed.Func, *typed.Var) typed.Expr, suffix string) func() ([]types.Addition, bool) {
		additions := sync.OnceValue(func() (additions []types.Addition) {
			for _, f := range funcs {
				result := &typed.Var{Name: "result", Sort: f.Result.Sort}
				if a, ok := w.addition(f, result, fact(f, result), suffix); ok {
					additions = append(additions, a)
				}
			}
			return additions
		})
		return func() ([]types.Addition, bool) { return additions(), additions() != nil }
	}
	asWritten := way{additions: func() ([]types.Addition, bool) { return nil, true }}
	if funcs == nil {
		return []way{asWritten}
	}
	return []way{asWritten, {adding(w.shapeOf, "_shape"), true}, {adding(w.equalsDefinition, "_is_defined"), false}}
}

// recursiveIn returns the recursive functions of a unit, its measures and local functions among them.
func recursiveIn(unit *types.Prover) (funcs []*typed.Func) {
	for _, o := range unit.Owners {
		if f := functionOf(o); f != nil && f.Group != nil && f.Body != nil && len(f.Holes) == 0 {
			funcs = append(funcs, f)
		}
		typed.Walk(o.Code, func(e typed.Expr) bool {
			if let, ok := e.(*typed.LetFunc); ok && let.Func.Group != nil && !let.Func.Result.Omitted {
				funcs = append(funcs, let.Func)
			}
			return true
		})
	}
	return slices.DeleteFunc(funcs, func(f *typed.Func) bool { return f.Result.Sort.HoldsFunction() })
}

// functionOf returns a declaration as a function, or nil if it is neither that nor a measure.
func functionOf(o *types.Owner) *typed.Func {
	m := o.Measure
	if m == nil || o.Law != nil {
		return o.Func
	}
	f := &typed.Func{Name: m.Name, TypeVars: m.TypeVars, Params: m.Params, Result: m.Result, Decreases: m.Decreases, Body: m.Body, Sort: m.Sort(), Measure: m}
	if m.Group != nil {
		f.Group = []*typed.Func{f}
	}
	return f
}

// addition makes a measure of a formula about the result of f, if there is one.
func (w *workshop) addition(f *typed.Func, result *typed.Var, fact typed.Expr, suffix string) (types.Addition, bool) {
	if fact == nil {
		return types.Addition{}, false
	}
	free := freeIn(fact)
	at := slices.Index(free, result)
	if at < 0 {
		return types.Addition{}, false
	}
	// It may need the preconditions of f to be defined.
	for _, params := range [][]*typed.Type{xslices.Map(slices.Delete(free, at, at+1), plainParam), slices.Concat(capturedBy(f), f.Params)} {
		measure := &typed.Func{Params: append(params, plainParam(result)), Result: typed.Plain(typed.Bool), Body: fact}
		if l := w.read(w.declaration(w.unused(f.Name+suffix), measure, 0)); l != nil && w.admit(l) {
			vars := append(xslices.Map(params, func(t *typed.Type) *typed.Var { return t.Self }), f.Result.Self)
			return types.Addition{Result: f.Result, Fact: l.Measure, Vars: vars}, true
		}
	}
	return types.Addition{}, false
}

// capturedBy returns a parameter for each variable around f that it mentions.
func capturedBy(f *typed.Func) []*typed.Type {
	mentions := &typed.Construct{Args: []typed.Expr{f.Body}}
	for _, param := range f.Params {
		param.Formulas(func(e typed.Expr) { mentions.Args = append(mentions.Args, e) })
	}
	return xslices.Map(freeIn(&typed.Lambda{Func: &typed.Func{Self: f.Self, Params: f.Params, Body: mentions}}), plainParam)
}

func freeIn(e typed.Expr) (vars []*typed.Var) {
	for _, ref := range typed.Free(e) {
		if !slices.Contains(vars, ref.Var) {
			vars = append(vars, ref.Var)
		}
	}
	return vars
}

func plainParam(v *typed.Var) *typed.Type {
	t := typed.Plain(v.Sort)
	t.Self = v
	return t
}

// bareParam returns a parameter with its names and without its refinements.
func bareParam(t *typed.Type) *typed.Type {
	plain := plainParam(t.Self)
	if t.Sort.IsTuple() {
		plain.Args = xslices.Map(t.Args, func(part *typed.Type) *typed.Type { return plainParam(part.Self) })
	}
	return plain
}

// declaration returns the text of a measure with the signature and body of f. If
// f has a name, each mention of that becomes a call of the measure on its first parameters.
func (w *workshop) declaration(name string, f *typed.Func, leading int) string {
	self := *f
	self.Self, self.Group = &typed.Var{Name: name}, nil
	self.Params = xslices.Map(f.Params, func(t *typed.Type) *typed.Type { written := *t; written.Omitted = false; return &written })
	local := typed.Syntax(&typed.LetFunc{Func: &self, Body: &typed.BoolLit{}}).(*syntax.LetFunc).Func
	call := []string{name}
	for _, param := range local.Params[:leading] {
		call = append(call, param.Fields[0].Name.Text)
	}
	decl := &syntax.MeasureDecl{
		Name: syntax.Name{Text: name}, Params: local.Params, Result: local.Result, Body: local.Body, Decreases: xslices.Map(f.Decreases, typed.Syntax),
	}
	renamed := map[string]string{}
	for _, callee := range typed.Calls(f.Body) {
		if l := w.standIns[callee]; l != nil {
			renamed[callee.Name] = l.Name
		}
	}
	renamed[f.Name] = strings.Join(call, " ")
	syntax.Walk(decl.Body, func(n syntax.Node) bool {
		if id, ok := n.(*syntax.Ident); ok {
			id.Text = cmp.Or(renamed[id.Text], id.Text)
		}
		return true
	})
	return syntax.Format(&syntax.File{Decls: []syntax.Decl{decl}})
}

// equalsDefinition returns the formula that the result of f is that of a new measure with its body, or nil.
func (w *workshop) equalsDefinition(f *typed.Func, result *typed.Var) typed.Expr {
	if len(f.Group) > 1 || !w.canSay(f.Body, f, nil) {
		return nil
	}
	captured := capturedBy(f)
	bare := xslices.Map(f.Params, bareParam)
	shaped := plainParam(result)
	shaped.Where = w.shapeOf(f, result)
	// It may need its preconditions to be defined, and its shape to keep the invariants of what it builds.
	for _, signature := range []*typed.Func{{Params: bare, Result: plainParam(result)}, {Params: f.Params, Result: plainParam(result)}, {Params: f.Params, Result: shaped}} {
		def := &typed.Func{
			Name: f.Name, Params: slices.Concat(captured, signature.Params), Result: signature.Result, Decreases: f.Decreases, Body: f.Body,
		}
		if l := w.read(w.declaration(w.unused(f.Name+"_definition"), def, len(captured))); l != nil && w.admit(l) {
			args := xslices.Map(def.Params, func(t *typed.Type) typed.Expr { return typed.Ref(t.Self) })
			return equation(result, &typed.MeasureCall{Measure: l.Measure, Args: args})
		}
	}
	return nil
}

func equation(v *typed.Var, e typed.Expr) typed.Expr {
	return &typed.Prim{Node: typed.Node{Sort: typed.Bool}, Op: syntax.Eq, Args: []typed.Expr{typed.Ref(v), e}}
}

// canSay reports whether a formula could hold e, with no mention of some variables. It may call self, unless that is nil.
func (w *workshop) canSay(e typed.Expr, self *typed.Func, unknown []*typed.Var) bool {
	return !typed.Any(e, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.VarRef:
			return slices.Contains(unknown, e.Var) || e.Sort.HoldsFunction() && !e.Var.Total && (self == nil || e.Var != self.Self)
		case *typed.FuncRef:
			f := e.Func
			inPrelude := f.Origin == typed.Prelude && (w.home.Measures[f.Name] != nil || f.Name == "not")
			m := w.th.ReflectionOf(f)
			return f != self && !inPrelude && (m == nil || !w.th.Trusts(m)) && w.standIn(f) == nil
		case *typed.MeasureCall:
			return !w.th.Trusts(e.Measure) && (self == nil || e.Measure != self.Measure)
		case *typed.LetFunc, *typed.Shift, *typed.Reset, *typed.Hole:
			return true
		}
		return false
	})
}
