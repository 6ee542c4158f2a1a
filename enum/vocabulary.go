package enum

import (
	"math/big"
	"slices"
	"strconv"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A vocabulary is what a task's terms may be made of, besides variables and
// constructors.
type vocabulary struct {
	components []component
	operators  []syntax.Op
	literals   []*op
	observer   *point.Observer
	subjects   []*sort // the data sorts that calls can give, and so be matched at
}

// A component is something to call.
type component struct {
	name     string
	typeVars []*typed.TypeVar
	params   []*typed.Sort
	result   *typed.Sort
	template op
}

// allowed reports whether an answer may use an operator.
func (v *vocabulary) allowed(operator syntax.Op) bool { return slices.Contains(v.operators, operator) }

func (t *task) gatherVocabulary(recursion []component) {
	t.components = append(t.components, recursion...)
	for _, v := range t.variables {
		if v.result.Kind == typed.FuncKind {
			t.components = append(t.components, t.variableComponent(v))
		}
	}
	funcs := t.functions
	switch using := t.hole.Using; {
	case using != nil:
		funcs, t.operators = using.Funcs, using.Ops
		for _, n := range using.Ints {
			if n.BitLen() < 60 {
				t.addInt(n.Int64(), 1)
			}
		}
		t.addBools(using.Bools...)
	case !t.synquid():
		t.operators = []syntax.Op{
			syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod, syntax.Not, syntax.And, syntax.Or,
			syntax.Eq, syntax.Ne, syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge,
		}
		t.addBools(true, false)
		t.addLikelyInts()
	}
	funcs = slices.DeleteFunc(slices.Clone(funcs), func(f *typed.Func) bool { return !t.callable(f) })
	for _, f := range funcs {
		t.components = append(t.components, t.functionComponent(f))
	}
	t.observer = t.compiler.Observer(append(funcs, t.Func))
	t.know(typed.Int)
	t.know(typed.Bool)
	t.knowResults()
	if names := t.describeVocabulary(); len(names) > len(t.result.Components) {
		t.result.Components = names
	}
}

// callable reports whether a term may call f. A function whose argument must
// keep an invariant is called by a plan of its own: see fold.go.
func (t *task) callable(f *typed.Func) bool {
	if f == t.Func || f.Hidden || f.Prints || slices.Contains(t.Barred, f) {
		return false
	}
	if t.hole.Using == nil && slices.ContainsFunc(t.scope, func(v variable) bool { return v.name == f.Name }) {
		return false
	}
	_, isFold := foldOf(f)
	return !isFold
}

func (t *task) describeVocabulary() []string {
	var names []string
	for _, c := range t.components {
		names = append(names, c.name)
	}
	for _, operator := range t.operators {
		names = append(names, operator.String())
	}
	for _, literal := range t.literals {
		if literal.cost == 1 {
			names = append(names, literal.name)
		}
	}
	return names
}

// knowResults marks what the components can make from the known sorts.
func (t *task) knowResults() {
	var results []*typed.Sort
	deepest := 0
	for _, s := range t.sorts {
		deepest = max(deepest, depthOf(s.Sort))
	}
	for _, c := range t.components {
		for _, in := range t.complete(newInstance(c.typeVars), c.params) {
			if !in.fixes(c.result) || !t.plausible(in, c.params) {
				continue
			}
			if result := in.apply(c.result); result.Kind == typed.DataKind && depthOf(result) <= deepest+1 {
				results = append(results, result)
			}
		}
	}
	for _, result := range results {
		t.know(result)
		if s := t.sortOf(result); !slices.Contains(t.subjects, s) {
			t.subjects = append(t.subjects, s)
		}
	}
}

// plausible reports whether each type variable stands for a sort that some
// known sort holds, or for that of a variable. It keeps `Cons xs Nil` and its
// like from making sorts that nothing asks for.
func (t *task) plausible(in instance, params []*typed.Sort) bool {
	for _, by := range in.by {
		if by != nil && !slices.ContainsFunc(t.sorts, func(s *sort) bool { return s.known && slices.ContainsFunc(s.Args, by.Equal) }) &&
			(by.Kind == typed.DataKind || !slices.ContainsFunc(t.scope, func(v variable) bool { return v.sort.Equal(by) })) {
			return false
		}
	}
	return !slices.ContainsFunc(params, func(param *typed.Sort) bool {
		return param.Kind == typed.DataKind && !t.sortOf(in.apply(param)).known && !t.spec.datas[param.Data] && len(param.Data.Ctors) != 1
	})
}

func (t *task) addInt(n int64, cost int) {
	if o := t.intLiteral(n, cost); !slices.Contains(t.literals, o) {
		t.literals = append(t.literals, o)
	}
}

// intLiteral returns the one op for a number. It has the cost first asked for.
func (t *task) intLiteral(n int64, cost int) *op {
	name := strconv.FormatInt(n, 10)
	if i := slices.IndexFunc(t.ops, func(o *op) bool { return o.kind == literalOp && o.name == name }); i >= 0 {
		return t.ops[i]
	}
	return t.newLiteral(op{name: name, cost: cost, result: t.sortOf(typed.Int), literal: &syntax.IntLit{Value: big.NewInt(n)}}, point.Int(n))
}

func (t *task) addBools(values ...bool) {
	for _, b := range values {
		o := op{name: strconv.FormatBool(b), result: t.sortOf(typed.Bool), literal: &syntax.BoolLit{Value: b}}
		t.literals = append(t.literals, t.newLiteral(o, point.Bool(b)))
	}
}

func (t *task) newLiteral(o op, v point.Value) *op {
	o.kind, o.apply = literalOp, func(*site, []point.Value, int) point.Value { return v }
	return t.newOp(o)
}

// addLikelyInts offers the specification's literals and, at a higher cost,
// those that lie a step of arithmetic away from them.
func (t *task) addLikelyInts() {
	if t.counts && !t.spec.calculates {
		return
	}
	for _, n := range append([]int64{0, 1}, t.spec.literals...) {
		t.addInt(n, 1)
	}
	if t.counts {
		return
	}
	t.addInt(2, 2)
	t.addInt(-1, 2)
	seen := append(slices.Clip(t.spec.literals), t.spec.incidental...)
	if t.spec.examples {
		seen = seen[:min(len(seen), len(t.spec.literals)+12)]
	}
	for _, n := range seen {
		t.addInt(n, 3)
	}
	if t.spec.examples || len(seen) > 8 {
		return
	}
	for _, a := range seen {
		for _, b := range append([]int64{1, 2}, seen...) {
			t.addInt(a+b, 3)
			t.addInt(a-b, 3)
			if b != 0 && a%b == 0 {
				t.addInt(a/b, 3)
			}
		}
	}
}

func (t *task) variableComponent(v *op) component {
	c := component{name: v.name}
	c.params, c.result = uncurry(v.result.Sort)
	c.typeVars = t.ownTypeVars(v.result.Sort, nil)
	c.template.apply = func(s *site, args []point.Value, _ int) point.Value { return s.vars[v.index].Apply(args...) }
	return c
}

// ownTypeVars lists the type variables that a polymorphic local function has
// beyond the goal's.
func (t *task) ownTypeVars(s *typed.Sort, found []*typed.TypeVar) []*typed.TypeVar {
	if s.Kind == typed.VarKind && !slices.Contains(t.Func.TypeVars, s.Var) && !slices.Contains(found, s.Var) {
		found = append(found, s.Var)
	}
	for _, arg := range s.Args {
		found = t.ownTypeVars(arg, found)
	}
	return found
}

// signature returns the component for f, with nothing to run yet.
func signature(f *typed.Func) component {
	c := component{name: f.Name, typeVars: f.TypeVars}
	c.params, c.result = uncurry(f.Sort)
	_, c.template.declared = point.Flatten(f.Params, f.Result)
	return c
}

func (t *task) functionComponent(f *typed.Func) component {
	c, fn := signature(f), t.compiler.Function(f)
	c.template = op{
		declared: c.template.declared,
		operator: comparisonOf(f),
		apply:    func(s *site, args []point.Value, depth int) point.Value { return fn.Call(s.input.World, args, depth) },
		admits:   func(s *site, prefix []point.Value) bool { return fn.Admits(s.input.World, prefix) },
	}
	if slices.Contains(t.Peers, f) || slices.Contains(t.Func.Group, f) {
		c.template.orders = func(s *site, args []point.Value) point.Orders { return s.input.Decreases(fn, args, t.wary) }
	}
	return c
}

// recursion returns the component by which a task's own function is called.
// Any function among its parameters is passed on unchanged, by its name.
func (s strategy) recursion(c component, fn *point.Function, names []string) component {
	wary := s.wary
	params := c.params
	c.typeVars, c.params = nil, nil
	for i, param := range params {
		if param.Kind != typed.FuncKind {
			c.params, c.template.own = append(c.params, param), append(c.template.own, names[i])
		} else {
			c.template.passed = append(c.template.passed, passing{i, names[i]})
		}
	}
	passed := c.template.passed
	all := func(s *site, args []point.Value) []point.Value {
		for _, p := range passed {
			args = slices.Insert(slices.Clip(args), p.position, s.input.Args[p.position])
		}
		return args
	}
	c.template.orders = func(s *site, args []point.Value) point.Orders { return s.input.Decreases(fn, all(s, args), wary) }
	if fn != nil && passed == nil {
		c.template.admits = func(s *site, prefix []point.Value) bool { return fn.Admits(s.input.World, prefix) }
	}
	c.template.apply = func(s *site, args []point.Value, depth int) point.Value {
		if s.recur != nil {
			return s.recur(all(s, args))
		}
		return s.input.Recur(all(s, args), depth)
	}
	return c
}

// A passing is an argument that every call gives in the same way.
type passing struct {
	position int
	name     string
}

// comparisonOf returns the operator that f is, if it only compares its two
// arguments.
func comparisonOf(f *typed.Func) syntax.Op {
	params, result := point.Flatten(f.Params, f.Result)
	is := func(e typed.Expr, t *typed.Type) bool {
		ref, ok := e.(*typed.VarRef)
		return ok && ref.Var == t.Self
	}
	outer, ok := result.Where.(*typed.Prim)
	if !ok || len(params) != 2 || outer.Op != syntax.Eq || !is(outer.Args[0], result) || params[0].Where != nil || params[1].Where != nil {
		return syntax.NoOp
	}
	if inner, ok := outer.Args[1].(*typed.Prim); ok && inner.Op.IsComparison() && is(inner.Args[0], params[0]) && is(inner.Args[1], params[1]) {
		return inner.Op
	}
	return syntax.NoOp
}
