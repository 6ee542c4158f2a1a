package subtype

import (
	"cmp"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A head is what a term may start with, at simple types that are all chosen.
type head struct {
	params []*typed.Sort
	cost   int
	kind   headKind
	build  func(args []typed.Expr) typed.Expr
	leaf   typed.Expr // what it builds, if that has no holes
}

type headKind int

const (
	plainHead headKind = iota
	callHead
	recursiveHead
	conjunctionHead // of two guards
	branchingHead   // it makes its own holes, which are bodies
)

// A callee is something to call, at any instance of its type variables.
type callee struct {
	sort     *typed.Sort
	typeVars []*typed.TypeVar
	cost     int
	kind     headKind
	mention  func(sort *typed.Sort, inst []*typed.Sort) typed.Expr
}

// A vocabulary says which heads have a simple type. That is the first test of a term, and asks no solver.
type vocabulary struct {
	*engine.Goal
	self        *typed.Func
	group       []*typed.Func                   // those whose calls must decrease, the goal's own first
	peers       map[*typed.Func]*typed.Func     // the rest of them, by what the program calls them
	sorts       []*typed.Sort                   // that type variables may be chosen to make
	polymorphic map[*typed.Var][]*typed.TypeVar // the user's local definitions
	fields      map[*typed.Var]bool             // the variables that the search's own patterns bind
	patterns    map[*typed.Var]typed.Expr       // what those patterns match, by their first variables
	cache       map[headsKey][]head
}

type headsKey struct {
	innermost *typed.Var
	variables int
	using     *typed.Using
	sort      *typed.Sort // one of the vocabulary's
}

func newVocabulary(g *engine.Goal, self *typed.Func) *vocabulary {
	v := &vocabulary{
		Goal: g, self: self, polymorphic: map[*typed.Var][]*typed.TypeVar{},
		fields: map[*typed.Var]bool{}, patterns: map[*typed.Var]typed.Expr{}, cache: map[headsKey][]head{},
	}
	v.group, v.peers = []*typed.Func{self}, map[*typed.Func]*typed.Func{}
	for _, f := range slices.Concat(g.Func.Group, g.Peers) {
		if f != g.Func && v.peers[f] == nil {
			v.peers[f] = uncurried(f)
			v.group = append(v.group, v.peers[f])
		}
	}
	typed.Walk(self.Body, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.Let:
			v.polymorphic[e.Var] = e.TypeVars
		case *typed.LetFunc:
			v.polymorphic[e.Func.Self] = e.Func.TypeVars
		}
		return true
	})
	v.gatherSorts(holesOf(self.Body))
	return v
}

// functions returns the top-level ones that may be called at a hole, but for the goal itself.
func (v *vocabulary) functions(h *typed.Hole) []*typed.Func {
	funcs := slices.Concat(v.Components, v.Peers)
	if h.Using != nil {
		funcs = slices.Concat(h.Using.Funcs, xslices.Map(h.Using.Measures, func(m *typed.Measure) *typed.Func { return m.Code }))
	}
	return slices.DeleteFunc(funcs, func(f *typed.Func) bool {
		return f == nil || f == v.Func || f.Hidden || f.Prints || f.Control || slices.Contains(v.Barred, f) || hides(h, f)
	})
}

func hides(h *typed.Hole, f *typed.Func) bool {
	return slices.ContainsFunc(h.Scope, func(x *typed.Var) bool { return x.Name == f.Name && x.Span.Source != nil })
}

func (v *vocabulary) likely(h *typed.Hole, f *typed.Func) bool {
	return h.Using != nil || slices.Contains(v.Likely, f)
}

// callees returns the variables and functions at a hole.
func (v *vocabulary) callees(h *typed.Hole) (all []callee) {
	for _, x := range h.Scope {
		if !slices.Contains(v.Func.PredVars, x) {
			all = append(all, callee{x.Sort, v.polymorphic[x], 1, callHead, func(sort *typed.Sort, inst []*typed.Sort) typed.Expr {
				return &typed.VarRef{Node: nodeOf(sort), Var: x, Inst: inst}
			}})
		}
	}
	if self := v.self; len(self.Params) > 0 && !hides(h, self) {
		all = append(all, callee{self.Sort, nil, 1, recursiveHead, func(sort *typed.Sort, _ []*typed.Sort) typed.Expr {
			return &typed.FuncRef{Node: nodeOf(sort), Func: self, Inst: xslices.Map(self.TypeVars, typed.VarSort)}
		}})
	}
	for _, f := range v.functions(h) {
		c := callee{f.Sort, f.TypeVars, 1, callHead, func(sort *typed.Sort, inst []*typed.Sort) typed.Expr {
			return &typed.FuncRef{Node: nodeOf(sort), Func: cmp.Or(v.peers[f], f), Inst: inst}
		}}
		if !v.likely(h, f) {
			c.cost = unlikelyCost
		}
		all = append(all, c)
	}
	return all
}

// noteBinder notes the variables of e, if it is a match. Where a matched variable
// keeps its type, the value that is built again from its fields may have a better one.
func (v *vocabulary) noteBinder(e typed.Expr) {
	m, ok := e.(*typed.Match)
	if !ok {
		return
	}
	for _, arm := range m.Arms {
		p := arm.Pattern
		for _, field := range p.Args {
			v.fields[field.Var] = true
		}
		if len(p.Args) > 0 && (!isVariable(m.Subject) || !v.Dialect.MatchRefines && slices.ContainsFunc(p.Ctor.Fields, (*typed.Type).Refined)) {
			args := xslices.Map(p.Args, func(field *typed.Pattern) typed.Expr { return typed.Ref(field.Var) })
			v.patterns[p.Args[0].Var] = &typed.Construct{Node: p.Node, Ctor: p.Ctor, Args: args}
		}
	}
}

// heads returns those of the terms for a hole.
func (v *vocabulary) heads(h *typed.Hole) []head {
	i := slices.IndexFunc(v.sorts, h.Sort.Equal)
	if i < 0 {
		return v.findHeads(h)
	}
	key := headsKey{nil, len(h.Scope), h.Using, v.sorts[i]}
	if len(h.Scope) > 0 {
		key.innermost = h.Scope[len(h.Scope)-1]
	}
	if v.cache[key] == nil {
		v.cache[key] = v.findHeads(h)
	}
	return v.cache[key]
}

func (v *vocabulary) findHeads(h *typed.Hole) []head {
	var all []head
	for _, c := range v.callees(h) {
		all = append(all, v.calls(c, h.Sort)...)
	}
	if sort := h.Sort; sort.Kind == typed.DataKind {
		for _, ctor := range sort.Data.Ctors {
			if len(ctor.Fields) == 0 && !ctor.Hidden {
				all = append(all, leafHead(&typed.Construct{Node: nodeOf(sort), Ctor: ctor}, 1))
			} else if !ctor.Hidden {
				all = append(all, head{params: ctor.FieldSorts(sort), cost: 1, build: func(args []typed.Expr) typed.Expr {
					return &typed.Construct{Node: nodeOf(sort), Ctor: ctor, Args: args}
				}})
			}
		}
	}
	for _, x := range h.Scope {
		if e := v.patterns[x]; e != nil && e.SortOf().Equal(h.Sort) {
			all = append(all, leafHead(e, patternCost))
		}
	}
	all = append(all, v.primitives(h)...)
	slices.SortStableFunc(all, func(a, b head) int { return len(a.params) - len(b.params) })
	return all
}

// calls returns the heads by which c gives a value of a sort. A function is
// mentioned with all its arguments, or with none.
func (v *vocabulary) calls(c callee, sort *typed.Sort) (all []head) {
	params, result := space.Uncurry(c.sort)
	if sort.Kind == typed.FuncKind {
		params, result = nil, c.sort
	}
	fitted, ok := space.NewInstance(c.typeVars).Unify(result, sort)
	if !ok || sort.Kind == typed.FuncKind && c.kind == recursiveHead {
		return nil
	}
	for _, in := range v.instances(fitted, params) {
		fn := c.mention(in.Apply(c.sort), in.By)
		if len(params) == 0 {
			all = append(all, leafHead(fn, c.cost))
			continue
		}
		if v.canCompare(c.typeVars, in.By) {
			all = append(all, head{params: xslices.Map(params, in.Apply), cost: c.cost, kind: c.kind, build: func(args []typed.Expr) typed.Expr {
				return &typed.Apply{Node: nodeOf(sort), Fn: fn, Args: args}
			}})
		}
	}
	return all
}

func leafHead(e typed.Expr, cost int) head {
	return head{cost: cost, leaf: e, build: func([]typed.Expr) typed.Expr { return e }}
}

// allows reports whether a term at a hole may use an operator.
func (v *vocabulary) allows(h *typed.Hole, op syntax.Op) bool {
	if op == syntax.Neg {
		op = syntax.Sub
	}
	if h.Using != nil {
		return slices.Contains(h.Using.Ops, op)
	}
	return v.Dialect.Primitives && op != syntax.In && op != syntax.Implies
}
