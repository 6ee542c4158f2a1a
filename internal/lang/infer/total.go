package infer

import "yilsynth/internal/lang/typed"

// markTotal spreads [typed.Var.Total] from the parameters that formulas call to
// those that are passed for them, and asks for the reflections of the functions
// that are. The checker demands the same of each argument, and trusts none of this:
// a mark that is missing can only make a proof fail.
func (c *inferrer) markTotal() {
	if !c.program.Total {
		return
	}
	// flows has the arguments of each parameter, and the value of each local name.
	flows := map[*typed.Var][]typed.Expr{}
	locals := map[*typed.Var]*typed.Func{}
	var marked []*typed.Var
	pass := func(params []*typed.Type, args []typed.Expr) {
		for i, param := range params[:min(len(params), len(args))] {
			if flows[param.Self] = append(flows[param.Self], args[i]); param.Self.Total && len(flows[param.Self]) == 1 {
				marked = append(marked, param.Self)
			}
		}
	}
	c.program.Inspect(func(e typed.Expr) {
		switch e := e.(type) {
		case *typed.Let:
			flows[e.Var] = []typed.Expr{e.Value}
		case *typed.LetFunc:
			flows[e.Func.Self], locals[e.Func.Self] = []typed.Expr{e.Func.Body}, e.Func
		case *typed.MeasureCall:
			pass(e.Measure.Params, e.Args)
		case *typed.Construct:
			pass(e.Ctor.Fields, e.Args)
		case *typed.Apply:
			if f := calleeOf(e.Fn, locals); f != nil {
				params, _ := f.Uncurried()
				pass(params, e.Args)
			}
		}
	})
	for ; len(marked) > 0; marked = marked[1:] {
		for _, arg := range flows[marked[0]] {
			c.lacking = append(c.lacking, typed.Calls(arg)...)
			typed.Walk(arg, func(e typed.Expr) bool {
				if ref, ok := e.(*typed.VarRef); ok && ref.Var.Sort.Kind == typed.FuncKind && !ref.Var.Total && !c.predicates[ref.Var] {
					ref.Var.Total, marked = true, append(marked, ref.Var)
				}
				return true
			})
		}
	}
}

// calleeOf returns the function that e is or names, or nil.
func calleeOf(e typed.Expr, locals map[*typed.Var]*typed.Func) *typed.Func {
	switch e := e.(type) {
	case *typed.FuncRef:
		return e.Func
	case *typed.VarRef:
		return locals[e.Var]
	case *typed.Lambda:
		return e.Func
	}
	return nil
}
