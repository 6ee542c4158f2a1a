package space

import (
	"slices"

	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/point"
)

// A lambdaBank enumerates the bodies of the lambdas of one sort.
type lambdaBank struct {
	*Bank
	params []*Op
	result *Sort
	bySize map[int][]*bank.Op[point.Value]
}

// lambdas returns the lambdas of a sort and size. Their bodies come from a
// second bank, in which each parameter has one sample value at each point.
func (b *Bank) lambdas(s *Sort, size int) []*bank.Op[point.Value] {
	g, bodies := b.grammar, b.bodies[s]
	if bodies == nil {
		_, result := Uncurry(s.Sort)
		bodies = &lambdaBank{params: g.parameters(s), result: g.SortOf(result), bySize: map[int][]*bank.Op[point.Value]{}}
		bodies.Bank = g.newBankWith(b.matches, slices.Concat(bodies.params, b.extra), b.sample, b.required, b.tick)
		bodies.bodies, bodies.Branching = nil, g.Dialect.InlineIf
		b.bodies[s] = bodies
	}
	ops, known := bodies.bySize[size]
	if !known {
		for _, body := range bodies.Terms(bodies.result.ID, size-1) {
			ops = append(ops, b.wrap(g.lambda(s, bodies.params, g.Adopt(body.Op, body.Args))))
		}
		bodies.bySize[size] = ops
	}
	return ops
}

// parameters returns the variables that a lambda of a sort binds.
func (g *Grammar) parameters(s *Sort) []*Op {
	if s.params != nil {
		return s.params
	}
	sorts, _ := Uncurry(s.Sort)
	for _, sort := range sorts {
		param := g.newOp(Op{Kind: ParameterOp, Result: g.SortOf(sort)})
		param.apply = func(env *Env, _ []point.Value, _ int) point.Value {
			v, known := env.bound[param]
			if !known {
				v = g.Compiler.Sample(env.Input.World, sort, uint64(param.ID))
				env.bind(param, v)
			}
			return v
		}
		s.params = append(s.params, param)
	}
	return s.params
}

func (env *Env) bind(param *Op, v point.Value) {
	if env.bound == nil {
		env.bound = map[*Op]point.Value{}
	}
	env.bound[param] = v
}

func (g *Grammar) lambda(s *Sort, params []*Op, body *Term) *Op {
	key := lambdaKey{s, body}
	if known, ok := g.lambdas[key]; ok {
		return known
	}
	hash := point.Mix(uint64(s.ID), uint64(body.id))
	o := g.newOp(Op{Kind: LambdaOp, Result: s, Cost: 1 + body.Size, Params: params, Body: body})
	o.apply = func(env *Env, _ []point.Value, _ int) point.Value {
		return point.Curry(hash, len(params), func(args []point.Value) point.Value {
			g.Compiler.Poll()
			for i, param := range params {
				defer env.bind(param, param.apply(env, nil, 0))
				env.bind(param, args[i])
			}
			return env.Value(body)
		})
	}
	g.lambdas[key] = o
	return o
}

type lambdaKey struct {
	sort *Sort
	body *Term
}
