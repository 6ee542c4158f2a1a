package impossible

import (
	"context"
	"math/big"
	"slices"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// maxWitnesses bounds the bodies that are put to the checker for one type.
const maxWitnesses = 24

// Inhabited reports whether it is plain that some function has the type of f:
// the result is spelt out, or one value will do whatever the arguments are, or
// the checker accepts a small body that is made of the parameters. With any other
// extern, such as one that never returns, a program may be proved to have a type
// that [Prove] refutes.
func Inhabited(ctx context.Context, p *typed.Program, f *typed.Func) bool {
	s := &search{program: p, f: uncurried(f)}
	defer s.close()
	if eval.Dictated(s.f.Result) != nil || hasConstant(ctx, p, s.f) {
		return true
	}
	b := builder{f.NameSpan}
	bodies := b.terms(s.f.Result.Sort, b.parameters(s.f.Params), 2)
	return slices.ContainsFunc(bodies, func(body typed.Expr) bool {
		witness := *s.f
		witness.Extern, witness.Body = false, body
		return ctx.Err() == nil && s.proves(ctx, &witness)
	})
}

// parameters returns a reference to each parameter, and to each part that has a name.
func (b builder) parameters(params []*typed.Type) (refs []typed.Expr) {
	for _, param := range params {
		refs = append(refs, &typed.VarRef{Node: b.node(param.Sort), Var: param.Self})
		if param.NamesParts() {
			refs = append(refs, b.parameters(param.Args)...)
		}
	}
	return refs
}

// terms returns some expressions of a sort, with constructors and calls of the
// variables nested up to a depth. An integer may be one more or less than a
// variable, or the greater or lesser of two.
func (b builder) terms(sort *typed.Sort, vars []typed.Expr, depth int) []typed.Expr {
	own := slices.DeleteFunc(slices.Clone(vars), func(v typed.Expr) bool { return !v.SortOf().Equal(sort) })
	terms := slices.Clone(own)
	if depth == 0 {
		return terms
	}
	for _, fn := range vars {
		var params []*typed.Sort
		for rest := fn.SortOf(); rest.Kind == typed.FuncKind; rest = rest.Args[1] {
			if params = append(params, rest.Args[0]); rest.Args[1].Equal(sort) {
				for _, args := range b.rows(params, vars, depth-1) {
					terms = append(terms, &typed.Apply{Node: b.node(sort), Fn: fn, Args: args})
				}
			}
		}
	}
	switch sort.Kind {
	case typed.DataKind:
		for _, ctor := range sort.Data.Ctors {
			for _, args := range b.rows(ctor.FieldSorts(sort), vars, depth-1) {
				terms = append(terms, &typed.Construct{Node: b.node(sort), Ctor: ctor, Args: args})
			}
		}
	case typed.IntKind:
		one := &typed.IntLit{Node: b.node(sort), Value: big.NewInt(1)}
		for i, x := range own {
			terms = append(terms, b.operation(sort, syntax.Add, x, one), b.operation(sort, syntax.Sub, x, one))
			for _, y := range own[:i] {
				less := b.operation(typed.Bool, syntax.Lt, x, y)
				terms = append(terms, &typed.If{Node: b.node(sort), Cond: less, Then: x, Else: y}, &typed.If{Node: b.node(sort), Cond: less, Then: y, Else: x})
			}
		}
	}
	return terms[:min(len(terms), maxWitnesses)]
}

func (b builder) operation(sort *typed.Sort, op syntax.Op, args ...typed.Expr) typed.Expr {
	return &typed.Prim{Node: b.node(sort), Op: op, Args: args}
}

// rows returns some ways to choose one of the terms of each sort.
func (b builder) rows(sorts []*typed.Sort, vars []typed.Expr, depth int) [][]typed.Expr {
	rows := [][]typed.Expr{nil}
	for _, sort := range sorts {
		var longer [][]typed.Expr
		for _, term := range b.terms(sort, vars, depth) {
			for _, row := range rows {
				longer = append(longer, append(slices.Clip(row), term))
			}
		}
		rows = longer[:min(len(longer), maxWitnesses)]
	}
	return rows
}

// hasConstant reports whether one value is a result of f for all arguments.
func hasConstant(ctx context.Context, p *typed.Program, f *typed.Func) bool {
	machine := eval.New(p, nil)
	machine.MaxSteps = stepsPerInput
	var value eval.Value
	machine.Metered(func() {
		// With no parameters, a formula that mentions one has no value.
		constant := &typed.Func{PredVars: f.PredVars, Result: f.Result}
		if v, err := eval.NewGenerator(machine, 1).Result(ctx, constant, nil); err == nil {
			value = v
		}
	})
	return value != nil && !holdsFunction(value)
}

// holdsFunction matters because a random function may fail to find its result.
func holdsFunction(v eval.Value) bool {
	switch v := v.(type) {
	case *eval.Func:
		return true
	case *eval.Data:
		return slices.ContainsFunc(v.Fields, holdsFunction)
	}
	return false
}
