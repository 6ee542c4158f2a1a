package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An rtype is a compiled refinement type.
type rtype struct {
	*unit
	sort      *typed.Sort
	variable  *typed.Var
	self      int
	typeVar   int // its index in the unit, if the sort is one of its variables; else -1
	args      []*rtype
	preds     []*predicate // nil where left out
	formula   typed.Expr
	conjuncts []conjunct // of that

	exact  code // the value, if a conjunct says what it equals
	depth  int  // how many constructors deep the refinement looks
	closed bool // whether it means the same in every frame
	plain  bool // whether there is no formula anywhere in it
}

// A conjunct is one part of a refinement.
type conjunct struct {
	test code
	// Each equation says that the conjunct holds if a measure has a value.
	equations []equation
	instances func(*solver, *frame) // if set, assumes the conjunct piece by piece
	abstract  bool                  // it is an abstract refinement and nothing else
}

type equation struct {
	call           *typed.MeasureCall
	other          typed.Expr
	measure, value code
}

// A predicate is a compiled argument of an abstract refinement.
type predicate struct {
	params    []int
	conjuncts []conjunct
	demanded  bool // a function in the value asks it of its arguments, so the value vouches for no tuple
}

func (u *unit) rtype(t *typed.Type) *rtype {
	s := &rtype{unit: u, sort: t.Sort, variable: t.Self, self: u.slot(t.Self), typeVar: -1, args: xslices.Map(t.Args, u.rtype), formula: t.Where, conjuncts: u.conjuncts(t.Where)}
	if t.Sort.Kind == typed.VarKind {
		s.typeVar = slices.Index(u.typeVars, t.Sort.Var)
	}
	s.plain = t.Where == nil && !slices.ContainsFunc(s.args, func(arg *rtype) bool { return !arg.plain })
	s.closed = t.Sort.Kind != typed.VarKind && len(t.Preds) == 0 && !slices.ContainsFunc(s.args, func(arg *rtype) bool { return !arg.closed })
	s.preds = make([]*predicate, len(t.Preds))
	for i, pred := range t.Preds {
		if pred != nil {
			s.plain = false
			s.preds[i] = &predicate{conjuncts: u.conjuncts(pred.Body), demanded: u.variance()[t.Sort.Data.PredVars[i]]&typed.Negative != 0}
			for _, param := range pred.Params {
				s.preds[i].params = append(s.preds[i].params, u.slot(param))
			}
		}
	}
	if values := Definitions(t); values != nil && !t.Sort.IsTuple() {
		s.exact = u.compile(values[len(values)-1])
	}
	typed.Walk(t.Where, func(e typed.Expr) bool {
		if match, ok := e.(*typed.Match); ok {
			s.depth = max(s.depth, matchDepth(match))
		}
		if ref, ok := e.(*typed.VarRef); ok && ref.Var != t.Self {
			s.closed = false
		}
		return true
	})
	return s
}

// Definitions returns the terms that a value of the type must equal.
func Definitions(t *typed.Type) (values []typed.Expr) {
	for _, e := range typed.Conjuncts(t.Where) {
		for _, sides := range equalities(e) {
			if typed.Is(sides[0], t.Self) && !typed.Mentions(sides[1], t.Self) {
				values = append(values, sides[1])
			}
		}
	}
	return values
}

func (u *unit) conjuncts(formula typed.Expr) []conjunct { return u.conjunctsUnder(formula, false) }

// conjunctsUnder is conjuncts for a formula that may stand under a `forall`.
func (u *unit) conjunctsUnder(formula typed.Expr, binder bool) []conjunct {
	var conjuncts []conjunct
	for _, e := range typed.Conjuncts(formula) {
		if i := u.predicateOf(e); i >= 0 {
			conjuncts = append(conjuncts, conjunct{test: u.compilePredicate(i, e.(*typed.Apply).Args, true), abstract: true})
			continue
		}
		c := conjunct{test: u.compile(e), instances: u.instances(e, binder)}
		for _, sides := range equalities(e) {
			if call, ok := sides[0].(*typed.MeasureCall); ok {
				c.equations = append(c.equations, equation{call, sides[1], u.compile(call), u.compile(sides[1])})
			}
		}
		conjuncts = append(conjuncts, c)
	}
	return conjuncts
}

// equalities lists the ways to read a formula as "this equals that".
func equalities(e typed.Expr) [][2]typed.Expr {
	prim, ok := e.(*typed.Prim)
	switch {
	case !ok:
		return [][2]typed.Expr{{e, &typed.BoolLit{Value: true}}}
	case prim.Op == syntax.Not:
		return [][2]typed.Expr{{prim.Args[0], &typed.BoolLit{}}}
	case prim.Op == syntax.Eq:
		return [][2]typed.Expr{{prim.Args[0], prim.Args[1]}, {prim.Args[1], prim.Args[0]}}
	}
	return nil
}

// bind gives v to the rtype's variable, and a tuple's parts to theirs.
func (s *rtype) bind(v Value, f *frame) {
	f.vars[s.self] = v
	if s.sort.Kind == typed.DataKind && s.sort.IsTuple() {
		for i, part := range s.args {
			if v.obj.ctor == nil {
				f.w.sawOpaque = true
				part.bind(Int(0), f)
			} else {
				part.bind(v.obj.fields[i], f)
			}
		}
	}
}

func allHold(conjuncts []conjunct, f *frame) bool {
	for i := range conjuncts {
		if !conjuncts[i].test(f).True() {
			return false
		}
	}
	return !f.w.stuck
}

// holds reports whether the outermost refinement is true of the bound value.
func (s *rtype) holds(f *frame) bool { return allHold(s.conjuncts, f) }

func (p *predicate) holds(tuple []Value, f *frame) bool {
	for i, slot := range p.params {
		f.vars[slot] = tuple[i]
	}
	return allHold(p.conjuncts, f)
}

// check binds v and reports whether it has the type. A data value is taken to
// keep its own datatype's invariants, since it could not be built otherwise.
func (s *rtype) check(v Value, f *frame) bool {
	s.Poll()
	f.vars[s.self] = v
	switch s.sort.Kind {
	case typed.VarKind:
		switch s.role(f) {
		case collecting:
			if held := f.holds[s.typeVar]; !has(held, v) {
				f.holds[s.typeVar] = append(slices.Clip(held), v)
			}
		case bound:
			if t := f.types[s.typeVar]; !t.check(v, t.frame) {
				return false
			}
		}
	case typed.DataKind:
		if !s.checkParts(v.obj, f) {
			return false
		}
	case typed.FuncKind:
		return s.checkFunction(v, f)
	}
	return s.holds(f)
}

func (s *rtype) checkParts(obj *object, f *frame) bool {
	if obj.data != s.sort.Data {
		return false
	}
	for i, arg := range s.args {
		switch {
		case obj.data.IsTuple() && obj.ctor != nil:
			if !arg.check(obj.fields[i], f) {
				return false
			}
		case arg.plain && f.role == rigid && !obj.data.IsTuple():
		case arg.plain && arg.role(f) == collecting:
			f.holds[arg.typeVar] = union(f.holds[arg.typeVar], obj.holds[i])
		default:
			for _, held := range obj.holds[i] {
				if !arg.check(held, f) {
					return false
				}
			}
		}
	}
	for i, pred := range s.preds {
		for tuples := obj.relates[i]; pred != nil && !pred.demanded && len(tuples) > 0; tuples = tuples[len(pred.params):] {
			if !pred.holds(tuples, f) {
				return false
			}
		}
	}
	return true
}

// maxProbes is how many arguments a function is tried on, for each parameter.
const maxProbes = 6

// checkFunction tries a function on some arguments that its type allows.
func (s *rtype) checkFunction(v Value, f *frame) bool {
	from, to := s.args[0], s.args[1]
	for _, arg := range thin(from.sample(f, uint64(from.self)), maxProbes) {
		result := v.Apply(arg)
		from.bind(arg, f)
		if !result.Defined() || !to.check(result, f) {
			return false
		}
	}
	return true
}
