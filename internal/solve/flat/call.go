package flat

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Call is a measure, or else `=` or `in`, applied to values that are made of the
// inputs. It counts as one more input, so that an answer can make it as the spec does.
type Call struct {
	Measure *typed.Measure
	Op      syntax.Op
	Args    []*Value
	Input   *logic.Term // what stands for it
	Value   *logic.Term // what it comes to, or nil if that is not known

	Promises []*logic.Term // if not, what the measure's type says of it
}

const mostPending = 16

// keep returns the input that stands for a call, or else its value, which may be nil.
func (tr *Translator) keep(c *Call, sort *typed.Sort, value *Value) *Value {
	args := Terms(c.Args...)
	if slices.ContainsFunc(logic.Vars(args...), func(x *logic.Term) bool { return !tr.inputs[x] }) {
		if value != nil && c.Measure != nil && len(tr.Pending) < mostPending {
			tr.Pending = append(tr.Pending, c)
		}
		return value
	}
	shape := value
	if value == nil {
		shape = tr.Declare(sort)
	} else {
		c.Value = value.Term
	}
	if shape == nil || !shape.IsPlain() {
		return value
	}
	at := slices.IndexFunc(tr.Calls, func(d *Call) bool {
		return d.Measure == c.Measure && d.Op == c.Op && d.Value == c.Value && slices.Equal(Terms(d.Args...), args)
	})
	if at < 0 {
		c.Input = tr.B.Var("call", shape.Term.Sort)
		if sort := tr.SortOf(shape.Term); sort != nil {
			tr.sorts[c.Input] = sort
		}
		at, tr.Calls = len(tr.Calls), append(tr.Calls, c)
		tr.inputs[c.Input], tr.Inexact = true, tr.Inexact || value == nil
	}
	return shape.With([]*logic.Term{tr.Calls[at].Input})
}

// measure translates a call of m, whose result has a sort.
func (tr *Translator) measure(m *typed.Measure, exprs []typed.Expr, sort *typed.Sort) *Value {
	if m.Origin == typed.Prelude && m.Name == "member" {
		return tr.member(exprs[0], exprs[1])
	}
	args := tr.all(exprs)
	if args == nil {
		return nil
	}
	return tr.inline(m, args, sort)
}

// Instantiate makes calls of the pending ones, with terms for some of their variables.
func (tr *Translator) Instantiate(terms map[*logic.Term]*logic.Term) {
	pending := tr.Pending
	for _, c := range pending {
		withCalls := tr.B.Rewriter(func(t *logic.Term) *logic.Term {
			if i := slices.IndexFunc(tr.Calls, func(c *Call) bool { return c.Value == t && len(t.Args) > 0 }); i >= 0 {
				return tr.Calls[i].Input
			}
			return t
		})
		args := xslices.Map(c.Args, func(arg *Value) *Value {
			return arg.Map(func(t *logic.Term) *logic.Term { return withCalls(tr.B.Subst(t, terms)) })
		})
		// A record that is built only to be asked about is no help to a reader.
		if !slices.ContainsFunc(args, func(arg *Value) bool {
			return !arg.IsPlain() && slices.ContainsFunc(Terms(arg), func(t *logic.Term) bool { return !t.IsVar() })
		}) {
			tr.inline(c.Measure, args, c.Measure.Result.Sort)
		}
	}
	tr.Pending = pending
}

func (tr *Translator) inline(m *typed.Measure, args []*Value, sort *typed.Sort) *Value {
	call, callable := &Call{Measure: m, Args: args}, slices.Contains(tr.Callable, m)
	if slices.ContainsFunc(args, isClosed) && m.Group != nil && callable && !sort.Polymorphic() {
		v := tr.keep(call, sort, nil)
		if call.Input != nil {
			call.Promises = tr.promises(m, args, v)
		}
		return v
	}
	if m.Body == nil || m.Group != nil {
		return nil
	}
	for i, param := range m.Params {
		tr.bind(param, args[i])
	}
	v := tr.Expr(m.Body)
	// A measure that only selects a field, or whose arguments settle it, is not worth a call.
	if v == nil || !v.IsPlain() || !tr.KeepCalls || !callable || len(args) > 0 && (v.Term.IsValue() || slices.Contains(Terms(args...), v.Term)) {
		return v
	}
	return tr.keep(call, sort, v)
}

// promises returns those of the facts about the result of m that make no further call.
func (tr *Translator) promises(m *typed.Measure, args []*Value, result *Value) (terms []*logic.Term) {
	defer func(callable []*typed.Measure) { tr.Callable = callable }(tr.Callable)
	tr.Callable = nil
	for i, param := range m.Params {
		tr.bind(param, args[i])
	}
	for _, fact := range tr.Facts(m.Result, result) {
		if fact.Term != nil {
			terms = append(terms, fact.Term)
		}
	}
	return terms
}

// isClosed reports whether v is a list or a tree, into which no term can see.
func isClosed(v *Value) bool { return v.Sort.Kind == typed.DataKind && v.Fields == nil }

// function translates a call that code makes.
func (tr *Translator) function(f *typed.Func, exprs []typed.Expr, sort *typed.Sort) *Value {
	if f.IsMember() && len(exprs) == 2 {
		return tr.member(exprs[0], exprs[1])
	}
	args := tr.all(exprs)
	switch {
	case args == nil || sort.Kind == typed.FuncKind:
		return nil
	case f.Origin == typed.Prelude && f.Name == "not":
		return Scalar(tr.B.Not(args[0].Term))
	case f.Origin == typed.Prelude && f.Name == "fst":
		return args[0].Fields[0][0]
	case f.Origin == typed.Prelude && f.Name == "snd":
		return args[0].Fields[0][1]
	case f.Measure != nil && f.Measure.Body != nil && len(args) == len(f.Params):
		return tr.measure(f.Measure, exprs, sort)
	case tr.Apply != nil:
		return tr.Apply(f, args)
	}
	return nil
}
