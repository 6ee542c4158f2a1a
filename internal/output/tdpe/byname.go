package tdpe

import "yilsynth/internal/lang/typed"

// delay returns e as an argument passed by name.
func (s *specializer) delay(e typed.Expr, env env) value {
	if ref, ok := e.(*typed.VarRef); ok {
		return env.lookup(ref)
	}
	t := &thunk{home: s.block, expr: e, env: env}
	if isSafe(e, env) {
		return s.force(t) // so that recursion can tell what is known
	}
	return t
}

// isSafe reports whether evaluating e is sure to end at once.
func isSafe(e typed.Expr, env env) bool {
	switch e := e.(type) {
	case *typed.IntLit, *typed.BoolLit, *typed.StringLit, *typed.Lambda, *typed.Construct:
		return true
	case *typed.FuncRef:
		return len(e.Func.Params) > 0
	case *typed.VarRef:
		_, delayed := peek(env.lookup(e)).(*thunk)
		return !delayed
	case *typed.Prim:
		for _, arg := range e.Args {
			if !arg.SortOf().IsBase() || !isSafe(arg, env) {
				return false
			}
		}
		return true
	}
	return false
}

// force returns v, evaluated if it is a thunk. The evaluation is shared, but
// the code that comes of it is printed at each use.
func (s *specializer) force(v value) value {
	t, ok := v.(*thunk)
	if !ok {
		return v
	}
	if t.value == nil {
		s.within(t.home, func() { t.value = s.run(machine{expr: t.expr, env: t.env}) })
	}
	return t.value
}

// peek is force for a thunk that has been forced before, and leaves any other as it is.
func peek(v value) value {
	if t, ok := v.(*thunk); ok && t.value != nil {
		return t.value
	}
	return v
}
