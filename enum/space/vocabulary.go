package space

import (
	"slices"
	"strconv"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A Component is something to call.
type Component struct {
	Name     string
	Func     *typed.Func // nil for a variable
	typeVars []*typed.TypeVar
	Params   []*typed.Sort
	Result   *typed.Sort
	Template Op
}

func (g *Grammar) gatherVocabulary(recursion []Component) {
	g.Components = append(g.Components, recursion...)
	for _, v := range g.Variables {
		if v.Result.Kind == typed.FuncKind {
			g.Components = append(g.Components, g.variableComponent(v))
		}
	}
	funcs := g.rules.Functions
	switch using := g.Hole.Using; {
	case using != nil:
		funcs, g.operators = slices.Clip(using.Funcs), using.Ops
		for _, m := range using.Measures {
			funcs = append(funcs, m.Code)
		}
		g.addStrings(using.Strings...)
		for _, n := range using.Ints {
			if n.BitLen() < 60 {
				g.addInt(n.Int64(), 1)
			}
		}
		g.addBools(using.Bools...)
	case g.Dialect.Primitives:
		g.operators = []syntax.Op{
			syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod, syntax.Not, syntax.And, syntax.Or,
			syntax.Eq, syntax.Ne, syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge,
		}
		g.addBools(true, false)
		g.rules.Arithmetic.addLiterals(g)
		if g.addStrings(g.Hints.Strings...); g.Result.AnyDeep(typed.Str.Equal) {
			g.addStrings("")
		}
	}
	funcs = slices.DeleteFunc(slices.Clone(funcs), func(f *typed.Func) bool { return !g.callable(f) })
	for _, f := range funcs {
		g.Components = append(g.Components, g.functionComponent(f))
	}
	g.observer = g.Compiler.Observer(append(funcs, g.Stated))
	g.know(typed.Int)
	g.know(typed.Bool)
	g.knowResults()
	if names := g.describeVocabulary(); len(names) > len(g.Stats.Components) {
		g.Stats.Components = names
	}
}

// callable reports whether a term may call f. A function whose argument must
// keep an invariant is called by a strategy of its own: see package fold.
func (g *Grammar) callable(f *typed.Func) bool {
	if f == g.Func || f.Hidden || f.Prints || slices.Contains(g.Barred, f) {
		return false
	}
	if g.Hole.Using == nil && slices.ContainsFunc(g.Vars, func(v Variable) bool { return v.Name == f.Name }) {
		return false
	}
	_, isFold := FoldOf(f)
	return !isFold
}

func (g *Grammar) describeVocabulary() []string {
	var names []string
	for _, c := range g.Components {
		names = append(names, c.Name)
	}
	names = slices.Compact(names)
	for _, operator := range g.operators {
		names = append(names, operator.String())
	}
	for _, literal := range g.Literals {
		if literal.Cost == 1 {
			names = append(names, literal.Name)
		}
	}
	return names
}

// knowResults marks what the components can make from the known sorts.
func (g *Grammar) knowResults() {
	results := g.storedResults()
	deepest := 0
	for _, s := range g.sorts {
		deepest = max(deepest, DepthOf(s.Sort))
	}
	for _, c := range g.Components {
		for _, in := range g.complete(NewInstance(c.typeVars), c.Params) {
			if !in.fixes(c.Result) || !g.plausible(in, c.Params) {
				continue
			}
			if result := in.Apply(c.Result); result.Kind == typed.DataKind && DepthOf(result) <= deepest+1 {
				results = append(results, result)
			}
		}
	}
	for _, result := range results {
		g.know(result)
		if s := g.SortOf(result); !slices.Contains(g.Scrutinable, s) {
			g.Scrutinable = append(g.Scrutinable, s)
		}
	}
}

// plausible reports whether each type variable stands for a sort that some
// known sort holds, or for that of a variable. It keeps `Cons xs Nil` and its
// like from making sorts that nothing asks for.
func (g *Grammar) plausible(in Instance, params []*typed.Sort) bool {
	for _, by := range in.By {
		if by != nil && !slices.ContainsFunc(g.sorts, func(s *Sort) bool { return s.known && slices.ContainsFunc(s.Args, by.Equal) }) &&
			(by.Kind == typed.DataKind || !slices.ContainsFunc(g.Vars, func(v Variable) bool { return v.Sort.Equal(by) })) {
			return false
		}
	}
	return !slices.ContainsFunc(params, func(param *typed.Sort) bool {
		return param.Kind == typed.DataKind && !g.SortOf(in.Apply(param)).known && !g.Hints.Datas[param.Data] && len(param.Data.Ctors) != 1
	})
}

func (g *Grammar) addBools(values ...bool) {
	for _, b := range values {
		o := Op{Name: strconv.FormatBool(b), Result: g.SortOf(typed.Bool), Literal: &syntax.BoolLit{Value: b}}
		g.Literals = append(g.Literals, g.newLiteral(o, point.Bool(b)))
	}
}

func (g *Grammar) addStrings(texts ...string) {
	for _, text := range texts {
		if name := syntax.Quote(text); g.literal(name) == nil {
			o := Op{Name: name, Result: g.SortOf(typed.Str), Literal: &syntax.StringLit{Value: text}}
			g.Literals = append(g.Literals, g.newLiteral(o, g.Compiler.Text(text)))
		}
	}
}

// literal returns the one in the vocabulary that is written so, or nil.
func (g *Grammar) literal(text string) *Op {
	if i := slices.IndexFunc(g.Literals, func(o *Op) bool { return o.Name == text }); i >= 0 {
		return g.Literals[i]
	}
	return nil
}

func (g *Grammar) newLiteral(o Op, v point.Value) *Op {
	o.Kind, o.apply = LiteralOp, func(*Env, []point.Value, int) point.Value { return v }
	return g.newOp(o)
}

func (g *Grammar) variableComponent(v *Op) Component {
	c := Component{Name: v.Name}
	c.Params, c.Result = Uncurry(v.Result.Sort)
	c.typeVars = g.OwnTypeVars(v.Result.Sort, nil)
	c.Template.apply = func(env *Env, args []point.Value, _ int) point.Value { return env.Vars[v.Index].Apply(args...) }
	return c
}

// OwnTypeVars lists the type variables that a polymorphic local function has
// beyond the goal's.
func (g *Grammar) OwnTypeVars(s *typed.Sort, found []*typed.TypeVar) []*typed.TypeVar {
	if s.Kind == typed.VarKind && !slices.Contains(g.Func.TypeVars, s.Var) && !slices.Contains(found, s.Var) {
		found = append(found, s.Var)
	}
	for _, arg := range s.Args {
		found = g.OwnTypeVars(arg, found)
	}
	return found
}

// signature returns the component for f, with nothing to run yet.
func signature(f *typed.Func) Component {
	c := Component{Name: f.Name, Func: f, typeVars: f.TypeVars}
	c.Params, c.Result = Uncurry(f.Sort)
	_, c.Template.Declared = f.Uncurried()
	return c
}

func (g *Grammar) functionComponent(f *typed.Func) Component {
	c, fn := signature(f), g.Compiler.Function(f)
	c.Template = Op{
		Declared: c.Template.Declared,
		Callee:   f,
		Operator: comparisonOf(f),
		apply: func(env *Env, args []point.Value, depth int) point.Value {
			return fn.Call(env.Input.World, args, depth)
		},
		admits: func(env *Env, prefix []point.Value) bool { return fn.Admits(env.Input.World, prefix) },
	}
	if slices.Contains(g.Peers, f) || slices.Contains(g.Func.Group, f) {
		c.Template.Orders = func(env *Env, args []point.Value) point.Orders { return env.Input.Decreases(fn, args, g.rules.Descent) }
	}
	return c
}

// comparisonOf returns the operator that f is, if it only compares its two
// arguments.
func comparisonOf(f *typed.Func) syntax.Op {
	params, result := f.Uncurried()
	outer, ok := result.Where.(*typed.Prim)
	if !ok || len(params) != 2 || outer.Op != syntax.Eq || !typed.Is(outer.Args[0], result.Self) || params[0].Where != nil || params[1].Where != nil {
		return syntax.NoOp
	}
	if inner, ok := outer.Args[1].(*typed.Prim); ok && inner.Op.IsComparison() && typed.Is(inner.Args[0], params[0].Self) && typed.Is(inner.Args[1], params[1].Self) {
		return inner.Op
	}
	return syntax.NoOp
}

// FoldOf reports whether f is a fold, and which parameter its invariant is about.
func FoldOf(f *typed.Func) (folded int, ok bool) {
	params, result := f.Uncurried()
	call, ok := result.Where.(*typed.Apply)
	if !ok || len(f.PredVars) != 1 || len(call.Args) != 2 || result.Sort.Kind != typed.VarKind || !typed.Mentions(call.Fn, f.PredVars[0]) {
		return 0, false
	}
	if !slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.FuncKind }) {
		return 0, false
	}
	folded = slices.IndexFunc(params, func(t *typed.Type) bool { return typed.Is(call.Args[0], t.Self) })
	return folded, folded >= 0
}
