// Package spec reads what a goal's formulas hint at. Hints order a search, and prove nothing.
package spec

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Hints is what the goal's formulas hint at: those of its signature,
// and of the measures and datatypes that these lead to.
type Hints struct {
	goal        *typed.Func
	Literals    []int64 // in those formulas
	Incidental  []int64 // in the goal's body and its examples
	measures    map[*typed.Measure]bool
	Datas       map[*typed.Data]bool
	Operators   map[syntax.Op]bool
	Equated     []*typed.Sort      // the data sorts that are compared or put in sets
	Comparisons []typed.Expr       // in the signature itself
	Tests       []*typed.Qualifier // anywhere, of one integer variable
	Divisors    []typed.Expr
	Examples    bool
	Integers    bool // whether a parameter, the result or a part of one is an integer

	CountsDown        bool // whether a parameter is an integer with a refinement
	Calculates        bool // whether an integer variable is more than a key to compare
	Conditional       bool // whether the result is asked for more than to solve equations of integers
	ComparesVariables bool // whether any formula compares two integer variables
}

// Read gathers the hints for a goal.
func Read(p *typed.Program, goal *typed.Func) *Hints {
	s := &Hints{goal: goal, measures: map[*typed.Measure]bool{}, Datas: map[*typed.Data]bool{}, Operators: map[syntax.Op]bool{}}
	for _, t := range append(slices.Clip(goal.Params), goal.Result) {
		s.readType(t)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				if prim, ok := e.(*typed.Prim); ok && prim.Op.IsComparison() {
					s.Comparisons = append(s.Comparisons, e)
				}
				return true
			})
		})
	}
	params, result := goal.Uncurried()
	s.CountsDown = slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.IntKind && t.Where != nil })
	s.Conditional = result.Where == nil || s.Conditional || slices.ContainsFunc(typed.Conjuncts(result.Where), func(e typed.Expr) bool {
		prim, ok := e.(*typed.Prim)
		return !ok || prim.Op != syntax.Eq || prim.Args[0].SortOf().Kind != typed.IntKind
	})
	s.Conditional = s.Conditional || slices.ContainsFunc(result.Args, (*typed.Type).Refined)
	programs := []typed.Expr{goal.Body}
	for _, example := range p.Examples {
		if slices.Contains(example.Calls, goal) {
			programs, s.Examples = append(programs, example.Expr), true
		}
	}
	for _, program := range programs {
		typed.Walk(program, func(e typed.Expr) bool {
			s.Incidental = addLiteral(s.Incidental, e)
			return true
		})
	}
	return s
}

// maxLiterals keeps a huge table from taking quadratic time.
const maxLiterals = 2000

func addLiteral(literals []int64, e typed.Expr) []int64 {
	if lit, ok := e.(*typed.IntLit); ok && len(literals) < maxLiterals && lit.Value.BitLen() < 60 && !slices.Contains(literals, lit.Value.Int64()) {
		return append(literals, lit.Value.Int64())
	}
	return literals
}

func (s *Hints) readType(t *typed.Type) {
	t.Formulas(s.readFormula)
	s.readSort(t.Sort)
}

func (s *Hints) readSort(sort *typed.Sort) {
	s.Integers = s.Integers || sort.Kind == typed.IntKind
	for _, arg := range sort.Args {
		s.readSort(arg)
	}
	if sort.Kind == typed.DataKind && !s.Datas[sort.Data] {
		s.Datas[sort.Data] = true
		for _, field := range sort.Data.Fields() {
			s.Conditional = s.Conditional || field.Refined()
			s.readType(field)
		}
	}
}

func (s *Hints) readFormula(formula typed.Expr) {
	typed.Walk(formula, func(e typed.Expr) bool {
		s.Literals = addLiteral(s.Literals, e)
		if sort := e.SortOf(); sort.Kind == typed.SetKind {
			s.Equated = append(s.Equated, sort.Args[0])
		}
		switch e := e.(type) {
		case *typed.Prim:
			s.Operators[e.Op] = true
			s.readOperation(e)
			if sort := e.Args[0].SortOf(); e.Op.IsComparison() && sort.Kind == typed.DataKind {
				s.Equated = append(s.Equated, sort)
			}
		case *typed.Match:
			s.Calculates = s.Calculates || slices.ContainsFunc(e.Arms, func(arm *typed.Arm) bool { return isInteger(arm.Body) })
		case *typed.If:
			s.Conditional = true
		case *typed.MeasureCall:
			if !s.measures[e.Measure] {
				s.measures[e.Measure] = true
				s.readFormula(e.Measure.Body)
			}
		}
		return true
	})
}

func (s *Hints) readOperation(e *typed.Prim) {
	if e.Op.IsComparison() && isInteger(e.Args[0]) && isInteger(e.Args[1]) {
		s.ComparesVariables = true
		return
	}
	s.Calculates = s.Calculates || e.Op != syntax.In && slices.ContainsFunc(e.Args, isInteger)
	if e.Op == syntax.Div {
		s.Divisors = append(s.Divisors, e.Args[1])
	}
	test, simple := &typed.Qualifier{Formula: e}, e.Op.IsComparison()
	typed.Walk(e, func(part typed.Expr) bool {
		switch part := part.(type) {
		case *typed.VarRef:
			if !slices.Contains(test.Vars, part.Var) {
				test.Vars = append(test.Vars, part.Var)
			}
		case *typed.Prim, *typed.IntLit:
		default:
			simple = false
		}
		return simple
	})
	if simple && len(test.Vars) == 1 && test.Vars[0].Sort.Kind == typed.IntKind {
		s.Tests = append(s.Tests, test)
	}
}

// isInteger reports whether e is an integer variable.
func isInteger(e typed.Expr) bool {
	_, ok := e.(*typed.VarRef)
	return ok && e.SortOf().Kind == typed.IntKind
}

// Up to this many components are all tried from the start, unless their types
// promise nothing.
const fewComponents = 8

// A distance says how far a component's signature is from the goal's.
type distance int

const (
	near    distance = iota
	foreign          // it speaks of other measures, datatypes or numbers
	useless          // it promises nothing, or just what an earlier one does
)

// Likely returns those that the search should try first. A component
// of the wrong simple type costs nothing anyway; this is for those that fit.
func (s *Hints) Likely(all, peers []*typed.Func) []*typed.Func {
	limit := near
	if len(all) <= fewComponents {
		limit = foreign
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(all), func(f *typed.Func) bool {
		d := near
		if !s.Examples && !slices.Contains(peers, f) {
			d = s.distanceTo(f)
		}
		if text := f.Signature()[len(f.Name):]; len(all) > fewComponents && !s.Examples && d == near {
			if seen[text] {
				d = useless
			}
			seen[text] = true
		}
		return d > limit
	})
}

func (s *Hints) distanceTo(f *typed.Func) distance {
	if !promises(f) && promises(s.goal) {
		return useless
	}
	var shares, differs, strangeNumber bool
	for _, t := range append(slices.Clip(f.Params), f.Result) {
		differs = differs || t.Sort.Any(s.isForeignData)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				switch e := e.(type) {
				case *typed.MeasureCall:
					shares, differs = shares || s.measures[e.Measure], differs || !s.measures[e.Measure]
				case *typed.IntLit:
					strangeNumber = strangeNumber || e.Value.BitLen() > 60 || max(e.Value.Int64(), -e.Value.Int64()) > 2 && !slices.Contains(s.Literals, e.Value.Int64())
				}
				return true
			})
		})
	}
	if strangeNumber || differs && !shares {
		return foreign
	}
	return near
}

// promises reports whether a function's result has a refinement.
func promises(f *typed.Func) bool {
	_, result := f.Uncurried()
	// A result that is a bare type variable has whatever refinement the arguments share.
	return result.Refined() || result.Sort.Kind == typed.VarKind
}

func (s *Hints) isForeignData(sort *typed.Sort) bool {
	return sort.Kind == typed.DataKind && !sort.IsTuple() && !s.Datas[sort.Data]
}
