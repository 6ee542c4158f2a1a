package emit

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A loop is the body of a function that calls itself last.
type loop struct {
	fn     *typed.Func
	params []code
}

// isSelfCall reports whether e calls f with all its arguments, at its own types.
func isSelfCall(f *typed.Func, e typed.Expr) bool {
	if call, ok := e.(*typed.MeasureCall); ok && call.Measure.Code == f {
		e = call.AsCode()
	}
	call, ok := e.(*typed.Apply)
	if !ok || len(call.Args) != len(f.Params) {
		return false
	}
	same := func(s *typed.Sort, v *typed.TypeVar) bool { return s.Var == v }
	switch ref := call.Fn.(type) {
	case *typed.FuncRef:
		return ref.Func == f && slices.EqualFunc(ref.Inst, f.TypeVars, same)
	case *typed.VarRef:
		return ref.Var == f.Self && slices.EqualFunc(ref.Inst, f.TypeVars, same)
	}
	return false
}

// hasTailCall reports whether the last thing that e does may be to call f.
func hasTailCall(f *typed.Func, e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.If:
		return hasTailCall(f, e.Then) || hasTailCall(f, e.Else)
	case *typed.Match:
		return slices.ContainsFunc(e.Arms, func(arm *typed.Arm) bool { return hasTailCall(f, arm.Body) })
	case *typed.Let:
		return hasTailCall(f, e.Body)
	case *typed.LetFunc:
		return hasTailCall(f, e.Body)
	case *typed.Annot:
		return hasTailCall(f, e.X)
	case *typed.Prim:
		return e.Op.ShortCircuits() && hasTailCall(f, e.Args[1])
	}
	return isSelfCall(f, e)
}

func makesClosure(body typed.Expr) bool {
	return typed.Any(body, func(e typed.Expr) bool {
		switch e.(type) {
		case *typed.Lambda, *typed.LetFunc:
			return true
		case *typed.Apply:
			return e.SortOf().Kind == typed.FuncKind
		}
		return false
	})
}

// snapshot copies a parameter for one turn of a loop, so that a closure does
// not see the next turn's value.
func (w *writer) snapshot(p *place) *place {
	if p.parts == nil {
		return w.copyOf(p.text, p)
	}
	tuple := &place{tuple: p.tuple}
	for _, part := range p.parts {
		tuple.parts = append(tuple.parts, w.snapshot(part))
	}
	return tuple
}

// again writes a tail call as the next turn of the loop.
func (w *writer) again(l *loop, call typed.Expr) {
	if measure, ok := call.(*typed.MeasureCall); ok {
		call = measure.AsCode()
	}
	var params, args []code
	for i, arg := range w.arguments(l.fn, call.(*typed.Apply).Args) {
		if arg.text != l.params[i].text {
			params, args = append(params, l.params[i]), append(args, arg)
		}
	}
	if len(params) > 0 {
		w.linef("%s = %s", list(params), list(args))
	}
	w.linef("continue")
}
