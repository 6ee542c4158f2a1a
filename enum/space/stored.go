package space

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A function that is stored in data can be called once a match has bound it. The call
// is a term whose first argument is that variable, and whose head has no name.

// storedCalls returns the ways to call the functions among some variables.
func (g *Grammar) storedCalls(fields []*Op) (ops []*Op) {
	for _, field := range fields {
		if field.Result.Kind != typed.FuncKind {
			continue
		}
		if field.call == nil {
			field.call = g.callOf(field)
		}
		ops = append(ops, field.call)
	}
	return ops
}

func (g *Grammar) callOf(field *Op) *Op {
	sorts, result := Uncurry(field.Result.Sort)
	params := xslices.Map(sorts, g.SortOf)
	call := g.newOp(Op{
		Kind: CallOp, Args: slices.Insert(slices.Clone(params), 0, field.Result), Result: g.SortOf(result),
		apply: func(_ *Env, args []point.Value, _ int) point.Value { return args[0].Apply(args[1:]...) },
	})
	call.Cost = 0 // the variable counts instead
	return g.newOp(Op{
		Kind: CallOp, Args: params, Result: call.Result,
		alias: func(args []*Term) *Term { return g.Term(call, slices.Insert(args, 0, g.Term(field))...) },
		apply: func(env *Env, args []point.Value, _ int) point.Value { return field.apply(env, nil, 0).Apply(args...) },
	})
}

// storedResults returns the data that the functions in values of the known sorts give.
func (g *Grammar) storedResults() (results []*typed.Sort) {
	for _, s := range g.sorts {
		if !s.known || s.Kind != typed.DataKind {
			continue
		}
		for _, ctor := range s.Data.Ctors {
			for _, field := range ctor.FieldSorts(s.Sort) {
				if params, result := Uncurry(field); params != nil && result.Kind == typed.DataKind {
					results = append(results, result)
				}
			}
		}
	}
	return results
}
