package arith

import (
	"cmp"
	"slices"
	"strconv"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/grammar"
)

// tupleOperator joins the outputs in a grammar.Expr.
const tupleOperator = "tuple"

// A writer turns the terms of an answer into Yil.
type writer struct {
	*task
	names   map[*logic.Term]string      // of the inputs that can be named
	written map[*logic.Term]syntax.Expr // the inputs that are calls
	taken   map[string]bool
	unpacks []*syntax.Let // each takes a tuple apart; their bodies are yet to be set
}

// write returns the expression for the hole, or nil if `using` cannot say it.
func (t *task) write(terms value) syntax.Expr {
	w := &writer{task: t, names: map[*logic.Term]string{}, written: map[*logic.Term]syntax.Expr{}, taken: map[string]bool{}}
	used := slices.Clone(terms)
	for _, c := range t.calls {
		used = append(used, c.args...)
	}
	lambda, fitter := w.nameInputs(logic.Vars(used...)), grammar.NewFitter(t.b)
	for _, c := range t.calls {
		w.writeCall(c, fitter)
	}
	rules := w.rules()
	outputs := make([]*grammar.Expr, len(terms))
	for i, term := range terms {
		if outputs[i] = fitter.Fit(rules[term.Sort], term); outputs[i] == nil {
			return nil
		}
	}
	whole := outputs[0]
	if len(outputs) > 1 {
		whole = joinBranches(outputs)
	}
	e := grammar.Share(whole, w)
	for _, let := range slices.Backward(w.unpacks) {
		let.Body, e = e, let
	}
	if lambda.Params != nil {
		lambda.Body, e = e, lambda
	}
	return e
}

// writeCall makes a call one of the leaves, if its name and its arguments can be written.
func (w *writer) writeCall(c call, fitter *grammar.Fitter) {
	rules, args := w.rules(), []syntax.Expr(nil)
	for _, arg := range c.args {
		fitted := fitter.Fit(rules[arg.Sort], arg)
		if fitted == nil {
			return
		}
		args = append(args, grammar.Share(fitted, w))
	}
	w.written[c.input] = syntax.NewApply(syntax.NewIdent(c.measure.Name), args...)
	w.names[c.input], w.taken[c.measure.Name] = syntax.ExprString(w.written[c.input]), true
}

// nameInputs finds or makes a name for each input that is used, and returns a
// lambda that binds the parameters which the function itself does not.
func (w *writer) nameInputs(used []*logic.Term) *syntax.Lambda {
	for _, v := range w.hole.Scope {
		w.taken[v.Name] = true
		if terms := w.env[v]; len(terms) == 1 {
			w.names[terms[0]] = v.Name
		}
	}
	unnamed := func(x *logic.Term) bool { return w.names[x] == "" && slices.Contains(used, x) }
	lambda := &syntax.Lambda{}
	for i, param := range w.params {
		name, terms := param.Self.Name, w.env[param.Self]
		if i >= len(w.f.Params) {
			name = w.fresh(name, "x")
			lambda.Params = append(lambda.Params, &syntax.Param{Fields: []syntax.Field{{Name: syntax.Name{Text: name}}}})
			if len(terms) == 1 {
				w.names[terms[0]] = name
			}
		} else if !slices.Contains(w.hole.Scope, param.Self) {
			continue
		}
		if param.Sort.IsTuple() && name != "" && slices.ContainsFunc(terms, unnamed) {
			w.unpacks = append(w.unpacks, &syntax.Let{Pattern: w.pattern(param, name), Value: syntax.NewIdent(name)})
		}
	}
	return lambda
}

// pattern names every integer and boolean in a value of the type.
func (w *writer) pattern(t *typed.Type, stem string) syntax.Pattern {
	if !t.Sort.IsTuple() {
		name := w.fresh(t.Self.Name, stem)
		w.names[w.env[t.Self][0]] = name
		return &syntax.VarPattern{Name: syntax.Name{Text: name}}
	}
	p := &syntax.TuplePattern{}
	for i, part := range t.Args {
		p.Parts = append(p.Parts, w.pattern(part, stem+strconv.Itoa(i+1)))
	}
	return p
}

// fresh returns a name that is not in use: the wish, or else one with the stem.
func (w *writer) fresh(wish, stem string) string {
	name := cmp.Or(wish, stem)
	for n := 2; w.taken[name]; n++ {
		name = stem + strconv.Itoa(n)
	}
	w.taken[name] = true
	return name
}

// rules returns the grammar of what may fill the hole.
func (w *writer) rules() map[logic.Sort]*grammar.Rule {
	var leaves []*grammar.Production
	for _, x := range w.spec.Inputs {
		if name := w.names[x]; name != "" {
			leaves = append(leaves, &grammar.Production{Name: name, Leaf: x})
		}
	}
	using := w.hole.Using
	if using == nil {
		return grammar.Standard(leaves, true, func(string) bool { return true })
	}
	for _, n := range using.Ints {
		leaves = append(leaves, grammar.Leaf(w.b.BigInt(n)))
	}
	for _, truth := range using.Bools {
		leaves = append(leaves, grammar.Leaf(w.b.Bool(truth)))
	}
	return grammar.Standard(leaves, false, func(name string) bool {
		return name == "ite" || slices.Contains(using.Ops, operator(name))
	})
}

// operator returns Yil's form of an SMT-LIB operator.
func operator(name string) syntax.Op {
	return map[string]syntax.Op{
		"or": syntax.Or, "and": syntax.And, "not": syntax.Not, "=": syntax.Eq, "distinct": syntax.Ne,
		"<": syntax.Lt, "<=": syntax.Le, ">": syntax.Gt, ">=": syntax.Ge,
		"+": syntax.Add, "-": syntax.Sub, "*": syntax.Mul, "div": syntax.Div, "mod": syntax.Mod,
	}[name]
}

// joinBranches returns the tuple of some expressions, with a test that several
// of them start with made once, outside it.
func joinBranches(outputs []*grammar.Expr) *grammar.Expr {
	for i, e := range outputs {
		tests := func(other *grammar.Expr) bool { return other.Name == "ite" && other.Args[0] == e.Args[0] }
		if e.Name != "ite" || !slices.ContainsFunc(outputs[i+1:], tests) {
			continue
		}
		yes, no := slices.Clone(outputs), slices.Clone(outputs)
		for j, other := range outputs {
			if tests(other) {
				yes[j], no[j] = other.Args[1], other.Args[2]
			}
		}
		return grammar.Apply("ite", e.Args[0], joinBranches(yes), joinBranches(no))
	}
	return grammar.Apply(tupleOperator, outputs...)
}

func (w *writer) Apply(e *grammar.Expr, args []syntax.Expr) syntax.Expr {
	switch {
	case e.Leaf != nil && e.Leaf.IsValue():
		return literal(e.Leaf)
	case w.written[e.Leaf] != nil:
		return w.written[e.Leaf]
	case e.Leaf != nil:
		return syntax.NewIdent(e.Name)
	case e.Name == tupleOperator:
		return tuple(w.result.Sort, args)
	case e.Name == "ite":
		return &syntax.If{Cond: args[0], Then: args[1], Else: args[2]}
	case e.Name == "not":
		return &syntax.Unary{Op: syntax.Not, X: args[0]}
	case len(args) == 1:
		return &syntax.Unary{Op: syntax.Neg, X: args[0]}
	}
	return &syntax.Binary{Op: operator(e.Name), X: args[0], Y: args[1]}
}

func (w *writer) Name(value *grammar.Expr) syntax.Expr {
	stem := "t"
	switch op := operator(value.Name); {
	case value.Name == "ite":
		stem = "m"
	case op == syntax.Div:
		stem = "q"
	case op == syntax.Mod:
		stem = "rest"
	case op < syntax.Add || op == syntax.Not:
		stem = "c"
	}
	return syntax.NewIdent(w.fresh("", stem))
}

func (w *writer) Let(name, value, body syntax.Expr) syntax.Expr {
	return &syntax.Let{Pattern: &syntax.VarPattern{Name: name.(*syntax.Ident).Name}, Value: value, Body: body}
}

func literal(t *logic.Term) syntax.Expr {
	if t.Sort == logic.Bool {
		return &syntax.BoolLit{Value: t.IsTrue()}
	}
	return &syntax.IntLit{Value: t.Int}
}

// tuple groups the integers and booleans of a value as its sort does.
func tuple(s *typed.Sort, flat []syntax.Expr) syntax.Expr {
	if !s.IsTuple() {
		return flat[0]
	}
	whole := &syntax.Tuple{}
	for i, part := range parts(s, flat) {
		whole.Parts = append(whole.Parts, tuple(s.Args[i], part))
	}
	return whole
}
