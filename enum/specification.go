package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A specification is what the goal's formulas hint at: those of its signature,
// and of the measures and datatypes that these lead to.
type specification struct {
	literals    []int64 // in those formulas
	incidental  []int64 // in the goal's body and its examples
	measures    map[*typed.Measure]bool
	datas       map[*typed.Data]bool
	operators   map[syntax.Op]bool
	equated     []*typed.Sort      // the data sorts that are compared or put in sets
	comparisons []typed.Expr       // in the signature itself
	tests       []*typed.Qualifier // anywhere, of one integer variable
	divisors    []typed.Expr
	examples    bool
	integers    bool // whether a parameter, the result or a part of one is an integer

	countsDown        bool // whether a parameter is an integer with a refinement
	calculates        bool // whether an integer variable is more than a key to compare
	conditional       bool // whether the result is asked for more than to solve equations of integers
	comparesVariables bool // whether any formula compares two integer variables
}

func readSpecification(p *typed.Program, goal *typed.Func) *specification {
	s := &specification{measures: map[*typed.Measure]bool{}, datas: map[*typed.Data]bool{}, operators: map[syntax.Op]bool{}}
	for _, t := range append(slices.Clip(goal.Params), goal.Result) {
		s.readType(t)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				if prim, ok := e.(*typed.Prim); ok && prim.Op.IsComparison() {
					s.comparisons = append(s.comparisons, e)
				}
				return true
			})
		})
	}
	params, result := point.Flatten(goal.Params, goal.Result)
	s.countsDown = slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.IntKind && t.Where != nil })
	s.conditional = result.Where == nil || s.conditional || slices.ContainsFunc(typed.Conjuncts(result.Where), func(e typed.Expr) bool {
		prim, ok := e.(*typed.Prim)
		return !ok || prim.Op != syntax.Eq || prim.Args[0].SortOf().Kind != typed.IntKind
	})
	for _, t := range result.Args {
		t.Formulas(func(typed.Expr) { s.conditional = true })
	}
	programs := []typed.Expr{goal.Body}
	for _, example := range p.Examples {
		if slices.Contains(example.Calls, goal) {
			programs, s.examples = append(programs, example.Expr), true
		}
	}
	for _, program := range programs {
		typed.Walk(program, func(e typed.Expr) bool {
			s.incidental = addLiteral(s.incidental, e)
			return true
		})
	}
	return s
}

func addLiteral(literals []int64, e typed.Expr) []int64 {
	if lit, ok := e.(*typed.IntLit); ok && lit.Value.BitLen() < 60 && !slices.Contains(literals, lit.Value.Int64()) {
		return append(literals, lit.Value.Int64())
	}
	return literals
}

func (s *specification) readType(t *typed.Type) {
	t.Formulas(s.readFormula)
	s.readSort(t.Sort)
}

func (s *specification) readSort(sort *typed.Sort) {
	s.integers = s.integers || sort.Kind == typed.IntKind
	for _, arg := range sort.Args {
		s.readSort(arg)
	}
	if sort.Kind == typed.DataKind && !s.datas[sort.Data] {
		s.datas[sort.Data] = true
		for _, ctor := range sort.Data.Ctors {
			for _, field := range ctor.Fields {
				field.Formulas(func(typed.Expr) { s.conditional = true })
				s.readType(field)
			}
		}
	}
}

func (s *specification) readFormula(formula typed.Expr) {
	typed.Walk(formula, func(e typed.Expr) bool {
		s.literals = addLiteral(s.literals, e)
		if sort := e.SortOf(); sort.Kind == typed.SetKind {
			s.equated = append(s.equated, sort.Args[0])
		}
		switch e := e.(type) {
		case *typed.Prim:
			s.operators[e.Op] = true
			s.readOperation(e)
			if sort := e.Args[0].SortOf(); e.Op.IsComparison() && sort.Kind == typed.DataKind {
				s.equated = append(s.equated, sort)
			}
		case *typed.Match:
			s.calculates = s.calculates || slices.ContainsFunc(e.Arms, func(arm *typed.Arm) bool { return isInteger(arm.Body) })
		case *typed.If:
			s.conditional = true
		case *typed.MeasureCall:
			if !s.measures[e.Measure] {
				s.measures[e.Measure] = true
				s.readFormula(e.Measure.Body)
			}
		}
		return true
	})
}

func (s *specification) readOperation(e *typed.Prim) {
	if e.Op.IsComparison() && isInteger(e.Args[0]) && isInteger(e.Args[1]) {
		s.comparesVariables = true
		return
	}
	s.calculates = s.calculates || e.Op != syntax.In && slices.ContainsFunc(e.Args, isInteger)
	if e.Op == syntax.Div {
		s.divisors = append(s.divisors, e.Args[1])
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
		s.tests = append(s.tests, test)
	}
}

// isInteger reports whether e is an integer variable.
func isInteger(e typed.Expr) bool {
	_, ok := e.(*typed.VarRef)
	return ok && e.SortOf().Kind == typed.IntKind
}
