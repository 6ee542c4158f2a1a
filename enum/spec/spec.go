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
	goal       *typed.Func
	Literals   []int64  // in those formulas
	Incidental []int64  // in the goal's body and its examples
	Strings    []string // in any of those
	measures   map[*typed.Measure]bool
	matched    map[*typed.Var]bool // what the patterns in those bind
	// An answer may call the measures that the formulas reach and that can run, unless a function
	// of the file computes them. Reserved has those that are the last resort, and Callable the rest.
	Callable, Reserved []*typed.Measure
	Reference          *typed.Measure // what the result must equal, on the very same arguments
	Datas              map[*typed.Data]bool
	Operators          map[syntax.Op]bool
	Equated            []*typed.Sort      // the data sorts that are compared or put in sets
	Comparisons        []typed.Expr       // in the signature itself
	Quantified         []*typed.Var       // there too
	Tests              []*typed.Qualifier // anywhere, of one variable that is an integer or a string
	Divisors           []typed.Expr
	Joins              []syntax.Op // the arithmetic on two variables, or on anything but literals if the result stores integers
	Structure          Structure   // of the result's type
	Examples           bool
	Integers           bool // whether a parameter, the result or a part of one is an integer

	storesIntegers                                bool // whether a field of the result's own datatype, or of one in it, is declared as an integer
	Accumulates                                   bool // whether a formula adds a part of some data to more than a literal
	CountsDown                                    bool // whether a parameter is an integer with a refinement
	Calculates                                    bool // whether an integer variable is more than a key to compare
	Conditional                                   bool // whether the result is asked for more than to solve equations of integers
	ComparesVariables                             bool // whether any formula compares two integer variables
	OrdersStrings                                 bool // whether any formula asks which of two strings comes first
	ordersData, ordersVariables, variablesAreData bool // see OrdersData
	ComparesElements                              bool // whether a law compares values of a type variable
	Demands                                       bool // whether laws ask more of the result than its type says
}

// Read gathers the hints for a goal.
func Read(p *typed.Program, goal *typed.Func) *Hints {
	s := read(p, goal, goal)
	s.sortCallable(p)
	return s
}

// read takes the signature from stated, which is the goal or a copy of it.
func read(p *typed.Program, goal, stated *typed.Func) *Hints {
	s := &Hints{goal: stated, measures: map[*typed.Measure]bool{}, matched: map[*typed.Var]bool{}, Datas: map[*typed.Data]bool{}, Operators: map[syntax.Op]bool{}}
	params, result := stated.Uncurried()
	s.storesIntegers = result.Sort.AnyDeep(func(sort *typed.Sort) bool {
		return sort.Data != nil && slices.ContainsFunc(sort.Data.Fields(), func(field *typed.Type) bool { return field.Sort.Kind == typed.IntKind })
	})
	for _, t := range append(slices.Clip(goal.Params), stated.Result) {
		s.readType(t)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				if isTest(e) {
					s.Comparisons = append(s.Comparisons, e)
				} else if q, ok := e.(*typed.Quantified); ok {
					s.Quantified = append(s.Quantified, q.Var)
				}
				return true
			})
		})
	}
	s.CountsDown = slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.IntKind && t.Where != nil })
	s.Conditional = result.Where == nil || s.Conditional || slices.ContainsFunc(typed.Conjuncts(result.Where), func(e typed.Expr) bool {
		prim, ok := e.(*typed.Prim)
		return !ok || prim.Op != syntax.Eq || prim.Args[0].SortOf().Kind != typed.IntKind
	})
	s.Conditional = s.Conditional || slices.ContainsFunc(result.Args, (*typed.Type).Refined)
	s.Structure = structureOf(result)
	programs := []typed.Expr{goal.Body}
	for _, example := range p.Examples {
		if slices.Contains(example.Calls, goal) {
			programs, s.Examples = append(programs, example.Expr), true
		}
	}
	for _, program := range programs {
		typed.Walk(program, func(e typed.Expr) bool {
			s.Incidental = addLiteral(s.Incidental, e)
			s.addStrings(e)
			return true
		})
	}
	return s
}

// OrdersData reports whether some formula may ask which of two data values comes first.
func (s *Hints) OrdersData() bool { return s.ordersData || s.ordersVariables && s.variablesAreData }

// maxLiterals keeps a huge table from taking quadratic time.
const maxLiterals = 2000

func addLiteral(literals []int64, e typed.Expr) []int64 {
	if lit, ok := e.(*typed.IntLit); ok && len(literals) < maxLiterals && lit.Value.BitLen() < 60 && !slices.Contains(literals, lit.Value.Int64()) {
		return append(literals, lit.Value.Int64())
	}
	return literals
}

func (s *Hints) addStrings(e typed.Expr) {
	if text, ok := e.(*typed.StringLit); ok && len(s.Strings) < maxLiterals && !slices.Contains(s.Strings, text.Value) {
		s.Strings = append(s.Strings, text.Value)
	}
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
		s.addStrings(e)
		if sort := e.SortOf(); sort.Kind == typed.SetKind {
			s.Equated = append(s.Equated, sort.Args[0])
		}
		switch e := e.(type) {
		case *typed.Prim:
			s.Operators[e.Op] = true
			s.readOperation(e)
			s.readComparison(e)
		case *typed.Match:
			s.Calculates = s.Calculates || slices.ContainsFunc(e.Arms, func(arm *typed.Arm) bool { return isInteger(arm.Body) })
			for _, arm := range e.Arms {
				s.readPattern(arm.Pattern)
			}
		case *typed.If:
			s.Conditional = true
		case *typed.MeasureCall:
			s.variablesAreData = s.variablesAreData || slices.ContainsFunc(e.Inst, func(sort *typed.Sort) bool { return sort.Kind == typed.DataKind })
			if !s.measures[e.Measure] {
				s.measures[e.Measure], s.Callable = true, append(s.Callable, e.Measure)
				s.readFormula(e.Measure.Body)
			}
		}
		return true
	})
}

func (s *Hints) readPattern(p *typed.Pattern) {
	s.matched[p.Var] = true
	if p.Lit != nil {
		s.Conditional = true
		s.readFormula(p.Lit)
		x := &typed.VarRef{Node: p.Node, Var: p.Var}
		s.readOperation(&typed.Prim{Node: typed.Node{Sort: typed.Bool}, Op: syntax.Eq, Args: []typed.Expr{x, p.Lit}})
	}
	for _, arg := range p.Args {
		s.readPattern(arg)
	}
}

func (s *Hints) readComparison(e *typed.Prim) {
	sort := e.Args[0].SortOf()
	if e.Op.IsComparison() && sort.Kind == typed.DataKind {
		s.Equated = append(s.Equated, sort)
	}
	if e.Op.IsComparison() && e.Op != syntax.Eq && e.Op != syntax.Ne {
		s.OrdersStrings = s.OrdersStrings || sort.Kind == typed.StringKind
		s.ordersData = s.ordersData || sort.Kind == typed.DataKind
		s.ordersVariables = s.ordersVariables || sort.Kind == typed.VarKind
	}
}

func (s *Hints) readOperation(e *typed.Prim) {
	onVariables := len(e.Args) == 2 && isInteger(e.Args[0]) && isInteger(e.Args[1])
	if e.Op.IsComparison() && onVariables {
		s.ComparesVariables = true
		return
	}
	if len(e.Args) == 2 && e.Sort.Kind == typed.IntKind && !slices.Contains(s.Joins, e.Op) && (onVariables || s.storesIntegers && !slices.ContainsFunc(e.Args, isLiteral)) {
		s.Joins = append(s.Joins, e.Op)
	}
	s.Accumulates = s.Accumulates || e.Op == syntax.Add && slices.ContainsFunc(e.Args, s.isIntegerInData) && !slices.ContainsFunc(e.Args, isLiteral)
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
		case *typed.Prim, *typed.IntLit, *typed.StringLit:
		default:
			simple = false
		}
		return simple
	})
	if simple && len(test.Vars) == 1 && (test.Vars[0].Sort.Kind == typed.IntKind || test.Vars[0].Sort.Kind == typed.StringKind) {
		s.Tests = append(s.Tests, test)
	}
}

// isInteger reports whether e is an integer variable or field.
func isInteger(e typed.Expr) bool {
	_, ok := e.(*typed.VarRef)
	match, isMatch := e.(*typed.Match)
	return (ok || isMatch && match.Field != "") && e.SortOf().Kind == typed.IntKind
}

func isLiteral(e typed.Expr) bool {
	_, ok := e.(*typed.IntLit)
	return ok
}

// isIntegerInData reports whether e is an integer that a match has bound, or a field.
func (s *Hints) isIntegerInData(e typed.Expr) bool {
	ref, ok := e.(*typed.VarRef)
	return isInteger(e) && (!ok || s.matched[ref.Var])
}

// isTest reports whether e is a comparison, or asks whether a list holds a value.
func isTest(e typed.Expr) bool {
	prim, isPrim := e.(*typed.Prim)
	call, isCall := e.(*typed.MeasureCall)
	return isPrim && prim.Op.IsComparison() || isCall && call.Measure.Code.IsMember()
}
