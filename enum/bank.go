package enum

import (
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// A termBank enumerates a task's terms under some matches, on a few sites.
// The first site is the one at which arguments are tested one by one.
type termBank struct {
	*bank.Bank[point.Value]
	task     *task
	sample   []*site
	required int
	extra    []*op // the variables that matches and a lambda bind
	matches  []*split
	tick     func(int) bool

	branching bool // whether a term may be a conditional

	ops    map[*sort][]*bank.Op[point.Value]
	roots  []*bank.Op[point.Value]
	bodies map[*sort]*lambdaBank
	values []point.Value
	kept   int
}

// A lambdaBank enumerates the bodies of the lambdas of one sort.
type lambdaBank struct {
	*termBank
	params []*op
	result *sort
	bySize map[int][]*bank.Op[point.Value]
}

func (t *task) newBank(v view, sample []*site, required int, tick func(int) bool) *termBank {
	return t.newBankWith(v.matches, append(v.fields(), t.shorthands(v)...), sample, required, tick)
}

func (t *task) newBankWith(matches []*split, extra []*op, sample []*site, required int, tick func(int) bool) *termBank {
	b := &termBank{
		task: t, sample: sample, required: required, extra: extra, matches: matches, tick: tick,
		ops: map[*sort][]*bank.Op[point.Value]{}, bodies: map[*sort]*lambdaBank{},
	}
	b.Bank = bank.New(bank.Config[point.Value]{
		Ops: b.productions, Points: len(sample), Required: required, Tick: tick,
		Keep: b.keep,
		Observe: func(i int, v point.Value) uint64 {
			if !sample[i].final {
				return v.Exact()
			}
			return t.observer.Observe(sample[i].input.World, v)
		},
	})
	return b
}

// maxKept bounds what all the banks hold, in bytes. Past it they gain no terms,
// but go on combining those that they have.
const maxKept = 250 << 20

// keep accounts for one more term of a sort, and reports whether there is room.
func (b *termBank) keep(id bank.Sort) bool {
	size := 120 + 16*len(b.sample)
	if b.task.sorts[id].Kind == typed.DataKind {
		size += 400 * len(b.sample)
	}
	if b.task.kept+size > maxKept {
		return false
	}
	b.kept, b.task.kept = b.kept+size, b.task.kept+size
	return true
}

// release accounts for a bank that is no longer used.
func (b *termBank) release() {
	b.task.kept -= b.kept
	for _, bodies := range b.bodies {
		bodies.release()
	}
}

func (b *termBank) productions(id bank.Sort, size int) []*bank.Op[point.Value] {
	s := b.task.sorts[id]
	ops, known := b.ops[s]
	if !known {
		// Of equal terms the first is kept. A constant reads best, and has the most exact
		// type; but a variable is likelier than a number to belong in a data value.
		all := slices.Concat(b.task.productions(s), b.extra)
		slices.SortStableFunc(all, func(x, y *op) int { return b.task.precedence(x) - b.task.precedence(y) })
		for _, o := range all {
			if o.result == s && !slices.ContainsFunc(b.matches, func(m *split) bool { return m.subject == o.stands }) {
				ops = append(ops, b.wrap(o))
			}
		}
		if b.branching && s.Kind != typed.FuncKind && s.Kind != typed.BoolKind {
			ops = append(ops, b.wrap(b.task.conditional(s)))
		}
		b.ops[s] = ops
	}
	if s.Kind == typed.FuncKind && b.bodies != nil {
		return slices.Concat(ops, b.lambdas(s, size))
	}
	return ops
}

func (t *task) precedence(o *op) int {
	switch {
	case len(o.args) > 0:
		return 3
	case o.kind == constructorOp || o.kind == literalOp && t.goalSort.Kind != typed.DataKind:
		return 0
	case o.kind == callOp || o.kind == shorthandOp || o.kind == literalOp:
		return 2
	}
	return 1
}

// callWork is how much more a call costs to evaluate than an operator.
const callWork = 3

func (b *termBank) wrap(o *op) *bank.Op[point.Value] {
	wrapped := &bank.Op[point.Value]{
		ID: o.id, Cost: o.cost, Commutative: commutes(o.operator),
		Apply: func(i int, args []point.Value) point.Value { return o.apply(b.sample[i], args, 0) },
	}
	for _, arg := range o.args {
		wrapped.Args = append(wrapped.Args, arg.id)
	}
	// A call that is matched is not made again: its parts are at hand.
	var matched [][]point.Value
	for _, m := range b.matches {
		if m.subject.op == o && b.required > 0 {
			args, _ := b.sample[0].arguments(m.subject)
			matched = append(matched, args)
		}
	}
	if b.required == 0 || o.admits == nil && matched == nil {
		return wrapped
	}
	wrapped.Admits = func(prefix []*entry) bool {
		values := b.atFocus(prefix)
		again := slices.ContainsFunc(matched, func(args []point.Value) bool {
			return slices.EqualFunc(args, values, func(x, y point.Value) bool { return x.Hash() == y.Hash() })
		})
		return !again && (o.admits == nil || o.admits(b.sample[0], values))
	}
	return wrapped
}

// atFocus returns the terms' values at the first site, until it is next called.
func (b *termBank) atFocus(terms []*entry) []point.Value {
	b.values = b.values[:0]
	for _, term := range terms {
		b.values = append(b.values, term.Values[0])
	}
	return b.values
}

// lambdas returns the lambdas of a sort and size. Their bodies come from a
// second bank, in which each parameter has one sample value at each site.
func (b *termBank) lambdas(s *sort, size int) []*bank.Op[point.Value] {
	t, bodies := b.task, b.bodies[s]
	if bodies == nil {
		_, result := uncurry(s.Sort)
		bodies = &lambdaBank{params: t.parameters(s), result: t.sortOf(result), bySize: map[int][]*bank.Op[point.Value]{}}
		bodies.termBank = t.newBankWith(b.matches, slices.Concat(bodies.params, b.extra), b.sample, b.required, b.tick)
		bodies.bodies, bodies.branching = nil, !t.synquid()
		b.bodies[s] = bodies
	}
	ops, known := bodies.bySize[size]
	if !known {
		for _, body := range bodies.Terms(bodies.result.id, size-1) {
			ops = append(ops, b.wrap(t.lambda(s, bodies.params, t.adopt(body.Op, body.Args))))
		}
		bodies.bySize[size] = ops
	}
	return ops
}

// parameters returns the variables that a lambda of a sort binds.
func (t *task) parameters(s *sort) []*op {
	if s.params != nil {
		return s.params
	}
	sorts, _ := uncurry(s.Sort)
	for _, sort := range sorts {
		param := t.newOp(op{kind: parameterOp, result: t.sortOf(sort)})
		param.apply = func(s *site, _ []point.Value, _ int) point.Value {
			v, known := s.bound[param]
			if !known {
				v = t.compiler.Sample(s.input.World, sort, uint64(param.id))
				s.bind(param, v)
			}
			return v
		}
		s.params = append(s.params, param)
	}
	return s.params
}

func (s *site) bind(param *op, v point.Value) {
	if s.bound == nil {
		s.bound = map[*op]point.Value{}
	}
	s.bound[param] = v
}

func (t *task) lambda(s *sort, params []*op, body *term) *op {
	key := lambdaKey{s, body}
	if known, ok := t.lambdas[key]; ok {
		return known
	}
	hash := point.Mix(uint64(s.id), uint64(body.id))
	o := t.newOp(op{kind: lambdaOp, result: s, cost: 1 + body.size, params: params, body: body})
	o.apply = func(s *site, _ []point.Value, _ int) point.Value {
		return point.Curry(hash, len(params), func(args []point.Value) point.Value {
			for i, param := range params {
				defer s.bind(param, param.apply(s, nil, 0))
				s.bind(param, args[i])
			}
			return s.value(body)
		})
	}
	t.lambdas[key] = o
	return o
}

type lambdaKey struct {
	sort *sort
	body *term
}
