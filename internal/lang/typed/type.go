package typed

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// A Type is a refinement type: the values Self of a Sort that make Where true.
// Aliases are expanded, `(int | t)` is `Self = t`, and refinements of
// refinements are joined with &&. No two types share a Self.
//
// Args refine the arguments of the sort, one for one:
//   - of a datatype, its type arguments;
//   - of a tuple, its parts. A part's Self is in scope in the later parts, and
//     wherever the tuple's own Self is;
//   - of a function, its parameter and its result. The parameter's Self is in
//     scope in the result.
type Type struct {
	Span  diag.Span
	Sort  *Sort
	Self  *Var // never nil
	Args  []*Type
	Preds []*Pred // one for each of a datatype's PredVars; nil where left out
	Where Expr    // nil means true

	// Omitted is set where the source gave no type at all, as for a lambda's
	// bare parameter, so that a refinement may be inferred.
	Omitted bool
}

// A Pred is the argument of an abstract refinement. A bare `[r]` is expanded
// to `[\x y. r x y]`.
type Pred struct {
	Params []*Var
	Body   Expr
}

// Plain returns the type of all values of a sort.
func Plain(s *Sort) *Type {
	t := &Type{Sort: s, Self: &Var{Sort: s}}
	for _, arg := range s.Args {
		t.Args = append(t.Args, Plain(arg))
	}
	if s.Kind == DataKind {
		t.Preds = make([]*Pred, len(s.Data.PredVars))
	}
	return t
}

// Exact returns the term if formula, which refines t, is the `Self = term` of a
// type written `(int | term)`. Otherwise it returns nil.
func (t *Type) Exact(formula Expr) Expr {
	if eq, ok := formula.(*Prim); ok && eq.Op == syntax.Eq && t.Self.Name == "" {
		if self, ok := eq.Args[0].(*VarRef); ok && self.Var == t.Self {
			return eq.Args[1]
		}
	}
	return nil
}

// Equals returns the term that a conjunct of t says its value is, in which the value does not occur; or nil.
func (t *Type) Equals() Expr {
	for _, conjunct := range Conjuncts(t.Where) {
		if eq, ok := conjunct.(*Prim); ok && eq.Op == syntax.Eq {
			for i, side := range eq.Args {
				if Is(eq.Args[1-i], t.Self) && !Mentions(side, t.Self) {
					return side
				}
			}
		}
	}
	return nil
}

// NamesParts reports whether t is a tuple that gives a name to some part.
func (t *Type) NamesParts() bool {
	return t.Sort.IsTuple() && slices.ContainsFunc(t.Args, func(part *Type) bool { return part.Self.Name != "" || part.NamesParts() })
}

// Uncurried returns the types of all the arguments that a value of t can be
// given, and the type of what it then yields.
func (t *Type) Uncurried() (params []*Type, result *Type) {
	for ; t.Sort.Kind == FuncKind; t = t.Args[1] {
		params = append(params, t.Args[0])
	}
	return params, t
}

// RefinedBy returns t with other conjuncts for its own refinement.
func (t *Type) RefinedBy(conjuncts []Expr) *Type {
	other := *t
	other.Where = Conjunction(conjuncts)
	return &other
}
