package space

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// An OpKind is the form of a term's head.
type OpKind int

// The kinds, variables first.
const (
	VariableOp  OpKind = iota // a variable in scope at the hole
	FieldOp                   // a variable that a match binds
	ParameterOp               // a variable that a lambda binds
	LiteralOp
	OperatorOp
	ConstructorOp
	CallOp
	LambdaOp
	ShorthandOp
	ConditionalOp // only where no tree can be learnt: in a lambda, or in a guess
)

// An Op is the head of a term, at one instance of its type.
type Op struct {
	ID     int
	Kind   OpKind
	Args   []*Sort
	Result *Sort
	Cost   int

	// apply gives the result at a point, with its constructors known to depth.
	apply func(env *Env, args []point.Value, depth int) point.Value
	// admits, if set, tests the last of some first arguments.
	admits func(env *Env, prefix []point.Value) bool

	Name     string      // of a variable or a function; empty if the first argument is the function
	Declared *typed.Type // CallOp: the callee's result, if it is a top-level function
	Literal  syntax.Expr // LiteralOp
	Operator syntax.Op   // OperatorOp, or a CallOp that is known to be that comparison
	Callee   *typed.Func // CallOp: the top-level function, unless it is the grammar's own
	Ctor     *typed.Ctor // ConstructorOp, FieldOp
	Match    *Match      // FieldOp
	Index    int         // VariableOp, FieldOp
	Params   []*Op       // LambdaOp
	Body     *Term       // LambdaOp

	Passed    []passing                // CallOp: the arguments that are not among Args
	Own       []string                 // a call of the grammar's own function: the names of the parameters for Args
	Expansion *Term                    // ShorthandOp
	call      *Op                      // FieldOp: the one that calls it, once that is asked for
	alias     func(args []*Term) *Term // if set, the op is short for the term that this gives

	// Orders is set on a recursive call, and tells how it decreases.
	Orders func(env *Env, args []point.Value) point.Orders
}

func (g *Grammar) newOp(o Op) *Op {
	o.ID, o.Cost = len(g.Ops), max(o.Cost, 1)
	g.Ops = append(g.Ops, &o)
	return &o
}

// A Term is an expression without matches. A grammar has one copy of each.
type Term struct {
	id   int
	Op   *Op
	Args []*Term
	Size int

	Open      bool // it mentions a lambda's parameter, so its value is not remembered
	Recursive bool
	Truth     Truth
	Shorthand *Op
}

// Truth is where a boolean term is known to hold and to fail.
type Truth struct{ Holds, Fails, Known guard.Set }

// Term returns the one term with this head and these arguments.
func (g *Grammar) Term(head *Op, args ...*Term) *Term {
	g.Compiler.Poll()
	key := point.Mix(0, uint64(head.ID))
	for _, arg := range args {
		key = point.Mix(key, uint64(arg.id))
	}
	if known, ok := g.terms[key]; ok {
		return known
	}
	e := &Term{id: len(g.terms), Op: head, Args: slices.Clone(args), Size: head.Cost}
	e.Open, e.Recursive = head.Kind == ParameterOp, head.Orders != nil || head.Kind == LambdaOp && head.Body.Recursive
	for _, arg := range args {
		e.Size, e.Open, e.Recursive = e.Size+arg.Size, e.Open || arg.Open, e.Recursive || arg.Recursive
	}
	g.terms[key] = e
	return e
}

// An Entry is a term of a bank, which knows only that bank's few points.
type Entry = bank.Term[point.Value]

// Adopt returns the term for an application in a bank.
func (g *Grammar) Adopt(head *bank.Op[point.Value], args []*Entry) *Term {
	if e := g.Ops[head.ID].Expansion; e != nil {
		return e
	}
	terms := make([]*Term, len(args))
	for i, arg := range args {
		terms[i] = g.Adopt(arg.Op, arg.Args)
	}
	if alias := g.Ops[head.ID].alias; alias != nil {
		return alias(terms)
	}
	return g.Term(g.Ops[head.ID], terms...)
}

// recursive reports whether an application in a bank makes a recursive call.
func (g *Grammar) recursive(head *bank.Op[point.Value], args []*Entry) bool {
	o := g.Ops[head.ID]
	return o.Orders != nil || o.Expansion != nil && o.Expansion.Recursive || slices.ContainsFunc(args, func(arg *Entry) bool { return g.recursive(arg.Op, arg.Args) })
}

// branches reports whether a term of a bank has a conditional in it.
func (g *Grammar) branches(e *Entry) bool {
	return g.Ops[e.Op.ID].Kind == ConditionalOp || slices.ContainsFunc(e.Args, g.branches)
}

// Walk visits e and, where visit returns true, its parts and a lambda's body.
func (e *Term) Walk(visit func(*Term) bool) {
	if !visit(e) {
		return
	}
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
	if e.Op.Kind == LambdaOp {
		e.Op.Body.Walk(visit)
	}
}

// Fingerprint identifies a term across grammars for one hole.
func (e *Term) Fingerprint() uint64 {
	hash := point.Mix(uint64(e.Op.Kind), uint64(e.Op.Index)<<8+uint64(e.Op.Operator))
	for _, c := range []byte(e.Op.Name) {
		hash = point.Mix(hash, uint64(c))
	}
	if e.Op.Kind == FieldOp {
		hash = point.Mix(hash, e.Op.Match.Scrutinee.Fingerprint())
	}
	if e.Op.Ctor != nil {
		hash = point.Mix(hash, uint64(e.Op.Ctor.Index))
	}
	for _, arg := range e.Args {
		hash = point.Mix(hash, arg.Fingerprint())
	}
	return hash
}

// HasVariable reports whether e is more than a constant.
func (e *Term) HasVariable() bool {
	return e.Op.Kind <= ParameterOp || slices.ContainsFunc(e.Args, (*Term).HasVariable)
}

// A Match is a match on a term.
type Match struct {
	ID        int
	Scrutinee *Term
	Fields    [][]*Op // for each constructor
}

// Match returns the one match on a term.
func (g *Grammar) Match(scrutinee *Term) *Match {
	if m, ok := g.Matches[scrutinee]; ok {
		return m
	}
	m := &Match{ID: len(g.Matches), Scrutinee: scrutinee}
	g.Matches[scrutinee] = m
	data := scrutinee.Op.Result.Sort
	for _, ctor := range data.Data.Ctors {
		var fields []*Op
		for i, field := range ctor.FieldSorts(data) {
			fields = append(fields, g.newOp(Op{
				Kind: FieldOp, Result: g.SortOf(field), Match: m, Ctor: ctor, Index: i,
				apply: func(env *Env, _ []point.Value, _ int) point.Value {
					if v := env.Scrutinee(m); v.Ctor() == ctor {
						return v.Field(i)
					} else if v.Impossible() {
						return v
					}
					return point.Value{}
				},
			}))
		}
		m.Fields = append(m.Fields, fields)
	}
	return m
}

// Cost is the size that a match adds to an answer.
func (m *Match) Cost() int { return 1 + m.Scrutinee.Size + len(m.Fields) }
