package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// compile turns an expression into code. What only programs have is in body.go.
func (u *unit) compile(e typed.Expr) code {
	switch e := e.(type) {
	case *typed.IntLit:
		if e.Value.BitLen() > 61 {
			return func(f *frame) Value { return f.w.need(impossible) }
		}
		return constant(Int(e.Value.Int64()))
	case *typed.BoolLit:
		return constant(Bool(e.Value))
	case *typed.StringLit:
		return constant(u.Text(e.Value))
	case *typed.Quantified:
		return u.compileQuantified(e)
	case *typed.VarRef:
		if i := slices.Index(u.predVars, e.Var); i >= 0 {
			return u.compilePredicate(i, nil, false)
		}
		slot := u.slot(e.Var)
		return func(f *frame) Value { return f.vars[slot] }
	case *typed.Prim:
		return u.compilePrim(e)
	case *typed.SetLit:
		elems := xslices.Map(e.Elems, u.compile)
		return func(f *frame) Value {
			var set int64
			for _, elem := range elems {
				set |= f.w.bit(elem(f))
			}
			return Int(set)
		}
	case *typed.If:
		cond, yes, no := u.compile(e.Cond), u.compile(e.Then), u.compile(e.Else)
		return func(f *frame) Value {
			if cond(f).True() {
				return yes(f)
			}
			return no(f)
		}
	case *typed.Construct:
		ctor, args := u.Constructor(e.Ctor), xslices.Map(e.Args, u.compile)
		return func(f *frame) Value { return f.w.need(ctor.Build(f.w, evaluate(args, f))) }
	case *typed.MeasureCall:
		return u.compileMeasureCall(e)
	case *typed.Match:
		return u.compileMatch(e)
	case *typed.Apply:
		if i := u.predicateOf(e); i >= 0 {
			return u.compilePredicate(i, e.Args, false)
		}
	}
	return u.compileProgram(e, 0)
}

func constant(v Value) code { return func(*frame) Value { return v } }

func evaluate(codes []code, f *frame) []Value {
	values := make([]Value, len(codes))
	for i, c := range codes {
		values[i] = c(f)
	}
	return values
}

// need stops the evaluation unless v is defined.
func (w *World) need(v Value) Value {
	if v.obj == nil {
		w.vacuous = w.vacuous || !w.stuck && v.Impossible()
		return w.fail()
	}
	return v
}

func (u *unit) compilePrim(e *typed.Prim) code {
	op, left := e.Op, u.compile(e.Args[0])
	if len(e.Args) == 1 {
		return func(f *frame) Value {
			v := left(f)
			return f.w.need(operate(op, v, v))
		}
	}
	right := u.compile(e.Args[1])
	switch kind := e.Args[0].SortOf().Kind; {
	case op == syntax.And:
		return func(f *frame) Value { return Bool(left(f).True() && right(f).True()) }
	case op == syntax.Or:
		return func(f *frame) Value { return Bool(left(f).True() || right(f).True()) }
	case op == syntax.Implies:
		return func(f *frame) Value { return Bool(!left(f).True() || right(f).True()) }
	case op == syntax.In:
		return func(f *frame) Value { return Bool(f.w.bit(left(f))&right(f).n != 0) }
	case kind == typed.SetKind:
		return func(f *frame) Value {
			a, b := left(f), right(f)
			f.w.solver.observe(e, a.n, b.n)
			return operateOnSets(op, a.n, b.n)
		}
	}
	return func(f *frame) Value {
		a, b := left(f), right(f)
		f.w.solver.observe(e, a.n, b.n)
		return f.w.need(operate(op, a, b))
	}
}

// predicateOf returns the index of the abstract refinement that e applies, or -1.
func (u *unit) predicateOf(e typed.Expr) int {
	if apply, ok := e.(*typed.Apply); ok {
		if ref, ok := apply.Fn.(*typed.VarRef); ok {
			return slices.Index(u.predVars, ref.Var)
		}
	}
	return -1
}

// compilePredicate compiles a use of the unit's i-th abstract refinement.
func (u *unit) compilePredicate(i int, operands []typed.Expr, conjunct bool) code {
	u.free[i] = u.free[i] || !conjunct
	args := xslices.Map(operands, u.compile)
	return func(f *frame) Value {
		tuple := evaluate(args, f)
		role := f.role
		if f.recursive && u.pinnedPreds[i] {
			role = rigid
		}
		switch role {
		case bound:
			return Bool(f.preds[i](tuple))
		case collecting:
			if !hasTuple(f.relates[i], tuple) {
				f.relates[i] = append(f.relates[i], tuple...)
			}
			return Bool(true)
		case collected:
			return Bool(hasTuple(f.relates[i], tuple))
		}
		w, key := f.w, MixValues(u.id+uint64(i), tuple)
		if u.free[i] {
			v := w.fact(unknown{key: key, kind: typed.BoolKind, keep: true}, w.solver.isAssuming())
			if !w.solver.isAssuming() {
				w.facts[key] = v
			}
			return v
		}
		if w.mode == recordTrue {
			w.facts[key] = Bool(true)
		}
		return Bool(w.mode == assumeTrue || w.facts[key].True())
	}
}

func hasTuple(tuples, tuple []Value) bool {
	for ; len(tuples) > 0 && len(tuple) > 0; tuples = tuples[len(tuple):] {
		if slices.EqualFunc(tuples[:len(tuple)], tuple, func(a, b Value) bool { return a.n == b.n }) {
			return true
		}
	}
	return len(tuple) == 0
}

func (u *unit) compileMatch(e *typed.Match) code {
	type arm struct {
		matches func(Value, *frame) bool
		body    code
	}
	arms := make([]arm, len(e.Arms))
	for i, a := range e.Arms {
		arms[i] = arm{u.compilePattern(a.Pattern), u.compile(a.Body)}
	}
	scrutinee := u.compileScrutinee(e.Subject, matchDepth(e))
	return func(f *frame) Value {
		v := scrutinee(f)
		for _, a := range arms {
			if a.matches(v, f) {
				return a.body(f)
			}
			if f.w.sawOpaque {
				return Int(0)
			}
		}
		return f.w.fail()
	}
}

func (u *unit) compilePattern(p *typed.Pattern) func(Value, *frame) bool {
	if p.Lit != nil {
		literal := u.compile(p.Lit)
		return func(v Value, f *frame) bool { return v.n == literal(f).n }
	}
	if p.Ctor == nil {
		slot := u.slot(p.Var)
		return func(v Value, f *frame) bool {
			f.vars[slot] = v
			return true
		}
	}
	fields := xslices.Map(p.Args, u.compilePattern)
	return func(v Value, f *frame) bool {
		if v.obj.ctor != p.Ctor {
			f.w.sawOpaque = f.w.sawOpaque || v.isOpaque()
			return false
		}
		for i, field := range fields {
			if !field(v.obj.fields[i], f) {
				return false
			}
		}
		return true
	}
}

// matchDepth is how many constructors deep a match looks.
func matchDepth(e *typed.Match) int {
	var depth func(*typed.Pattern) int
	depth = func(p *typed.Pattern) (deepest int) {
		if p.Ctor == nil {
			return 0
		}
		for _, arg := range p.Args {
			deepest = max(deepest, depth(arg))
		}
		return 1 + deepest
	}
	deepest := 0
	for _, arm := range e.Arms {
		deepest = max(deepest, depth(arm.Pattern))
	}
	return deepest
}
