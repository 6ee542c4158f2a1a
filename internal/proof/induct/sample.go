package induct

import (
	"context"
	"errors"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/internal/proof/phrase"
	"yilsynth/types"
)

// Samples.
//
// Each variable has a fixed row of random values, and so each term has a row too,
// which is computed as far as it is needed and kept. Most guesses are false of one of
// the first few samples. A value is nil where a run has given none.

const (
	stepsPerValue = 800
	maxUnbounded  = 8 // a quantifier with no set is tried on the integers up to this, or on so many values
)

// A row is the values of a term.
type row struct {
	compute func(k int) eval.Value
	values  []eval.Value
	open    bool // the term has a bound variable, so no value is kept
	digest  *digest
}

func (r *row) at(k int) eval.Value {
	if r.open {
		return r.compute(k)
	}
	for len(r.values) <= k {
		r.values = append(r.values, r.compute(len(r.values)))
	}
	return r.values[k]
}

func (w *workshop) row(t *logic.Term) *row {
	if r := w.rows[t]; r != nil {
		return r
	}
	args := xslices.Map(t.Args, w.row)
	r := &row{open: slices.ContainsFunc(args, func(arg *row) bool { return arg.open })}
	switch s := w.th.Symbol(t); {
	case s != nil && s.Result.Kind == typed.SetKind && s.Result.Args[0] == typed.Bool:
		r.compute = func(int) eval.Value { return nil } // the logic has numbers in it, where the interpreter has booleans
	case t.Op == logic.OpIte:
		r.compute = func(k int) eval.Value {
			if cond, ok := args[0].at(k).(eval.Bool); ok && bool(cond) {
				return args[1].at(k)
			} else if ok {
				return args[2].at(k)
			}
			return nil
		}
	case t.Op == logic.OpAnd || t.Op == logic.OpOr:
		r.compute = func(k int) eval.Value {
			return firstOf(len(args), t.Op == logic.OpOr, func(i int) eval.Value { return args[i].at(k) })
		}
	case s != nil && (s.Role == types.RoleForall || s.Role == types.RoleClosure):
		r.compute = w.binder(t, s)
	default:
		r.compute = w.strict(args, w.operation(t, s))
	}
	w.rows[t] = r
	w.graphs.Work++
	return r
}

// firstOf returns the decisive value if one of some has it, and else the other, unless one has none.
func firstOf(n int, decisive bool, value func(int) eval.Value) (result eval.Value) {
	result = eval.Bool(!decisive)
	for i := range n {
		if v := value(i); v == eval.Bool(decisive) {
			return v
		} else if v == nil {
			result = nil
		}
	}
	return result
}

// An operation gives the value of a term in a sample from those of its arguments.
type operation func(args []eval.Value, k int) (eval.Value, error)

func (w *workshop) strict(rows []*row, apply operation) func(int) eval.Value {
	return func(k int) eval.Value {
		args := make([]eval.Value, len(rows))
		for i, r := range rows {
			if args[i] = r.at(k); args[i] == nil {
				return nil
			}
		}
		var v eval.Value
		var err error
		if w.steps += stepsPerCall + w.machine.Metered(func() { v, err = apply(args, k) }); err != nil {
			return nil
		}
		return v
	}
}

var errNoValue = errors.New("a term has no value")

func (w *workshop) operation(t *logic.Term, s *types.Symbol) operation {
	if s == nil {
		return func(args []eval.Value, _ int) (eval.Value, error) { return operate(t, args) }
	}
	switch {
	case s.Role == types.RoleVariable:
		return w.drawing(typed.Plain(s.Result))
	case s.Role == types.RoleMeasure && s.Measure.Body == nil && len(t.Args) == 0:
		return w.drawing(s.Measure.Result)
	case s.Role == types.RoleMeasure:
		f := w.caller(s.Measure)
		allowed := w.row(w.b.True())
		if slices.ContainsFunc(s.Measure.Params, (*typed.Type).Refined) {
			allowed = w.row(egraph.Plain(w.th, w.graphs.Definition(t).Precondition))
		}
		return func(args []eval.Value, k int) (eval.Value, error) {
			if allowed.at(k) == eval.Bool(false) {
				return nil, errNoValue
			}
			v, err := w.machine.Call(w.ctx, f, args...)
			if err == nil && roomAfter(v, stepsPerValue) < 0 { // it shares its parts, and would take long to compare
				return nil, errNoValue
			}
			return v, err
		}
	}
	ctor, index := s.Ctor()
	return func(args []eval.Value, _ int) (eval.Value, error) {
		switch {
		case s.Role == types.RoleString:
			return eval.Str(s.Text()), nil
		case s.Role == types.RoleConstructor:
			return &eval.Data{Ctor: ctor, Fields: args}, nil
		case s.Role == types.RoleTag:
			return eval.NewInt(int64(args[0].(*eval.Data).Ctor.Index)), nil
		case s.Role == types.RoleField && args[0].(*eval.Data).Ctor == ctor:
			return args[0].(*eval.Data).Fields[index], nil
		case s.Role == types.RoleApply:
			return w.machine.Apply(w.ctx, args[0], args[1])
		}
		return nil, errNoValue
	}
}

// roomAfter returns what is left of some room once v has taken its nodes, and stops below zero.
func roomAfter(v eval.Value, room int) int {
	var parts []eval.Value
	switch v := v.(type) {
	case *eval.Data:
		parts = v.Fields
	case *eval.Set:
		parts = v.Elems()
	}
	room--
	for i := 0; i < len(parts) && room >= 0; i++ {
		room = roomAfter(parts[i], room)
	}
	return room
}

func operate(t *logic.Term, args []eval.Value) (eval.Value, error) {
	switch t.Op {
	case logic.OpTrue, logic.OpFalse:
		return eval.Bool(t.IsTrue()), nil
	case logic.OpInt:
		return eval.BigInt(t.Int), nil
	case logic.OpSet:
		return eval.NewSet(args...), nil
	}
	op, first := phrase.Operator(t.Op), min(2, len(args))
	result, err := eval.Operate(op, diag.Span{}, args[:first]...)
	for _, arg := range args[first:] {
		result, err = eval.Operate(op, diag.Span{}, result, arg)
	}
	return result, err
}

// caller returns a function that calls a measure.
func (w *workshop) caller(m *typed.Measure) *typed.Func {
	if w.callers[m] == nil {
		call := &typed.MeasureCall{Node: typed.Node{Sort: m.Result.Sort}, Measure: m}
		call.Args = xslices.Map(m.Params, func(param *typed.Type) typed.Expr { return typed.Ref(param.Self) })
		w.callers[m] = &typed.Func{Name: m.Name, Params: m.Params, Result: m.Result, Body: call}
	}
	return w.callers[m]
}

// binder returns what computes a lambda or a quantifier.
func (w *workshop) binder(t *logic.Term, s *types.Symbol) func(int) eval.Value {
	sort := s.Sort
	if s.Role == types.RoleClosure {
		sort = sort.Args[0]
	}
	var bound eval.Value
	x := w.th.Variable("", sort)
	w.rows[x] = &row{open: true, compute: func(int) eval.Value { return bound }}
	body := w.th.BodyAt(t, x)
	inside := w.row(body)
	at := func(v eval.Value, k int) eval.Value {
		defer func(old eval.Value) { bound = old }(bound)
		bound = v
		return inside.at(k)
	}
	if s.Role == types.RoleForall {
		return func(k int) eval.Value {
			values := w.domain(x, body, k)
			return firstOf(len(values), false, func(i int) eval.Value { return at(values[i], k) })
		}
	}
	return func(k int) eval.Value {
		return eval.NewFunc(func(_ context.Context, arg eval.Value) (eval.Value, error) {
			if v := at(arg, k); v != nil {
				return v, nil
			}
			return nil, errNoValue
		})
	}
}

// domain returns the values to try the body of a quantifier on.
func (w *workshop) domain(x, body *logic.Term, k int) (values []eval.Value) {
	if set := phrase.Range(w.b, x, body); set != nil {
		if members, ok := w.row(set).at(k).(*eval.Set); ok {
			return members.Elems()
		}
	}
	for i := range maxUnbounded {
		if sort := w.sortOf(x); sort.Kind == typed.IntKind || sort.Kind == typed.VarKind {
			values = append(values, eval.NewInt(int64(i)), eval.NewInt(int64(-1-i)))
		} else if v := w.row(w.variable(sort, i)).at(k); v != nil {
			values = append(values, v)
		}
	}
	return values
}
