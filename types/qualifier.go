package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// Limits on the candidates of one unknown.
const (
	maxQualifierVars = 4
	maxCandidates    = 600
	nearVariables    = 8 // the innermost variables in scope that they may speak of
	farVariables     = 6 // and the outermost
)

// qualifiers is the material that invariants are guessed from.
type qualifiers struct {
	formulas []*typed.Qualifier
	measures []*typed.Measure // those of one parameter
	numbers  []*typed.IntLit
	own      *typed.Func
	datas    map[*typed.Data]bool
}

// mine gathers qualifiers from the types that a function mentions: its own,
// those written in its body, its callees' and its datatypes'.
func (u *unit) mine(o *owner) *qualifiers {
	q := &qualifiers{own: o.fn, datas: map[*typed.Data]bool{}}
	if f := o.fn; f != nil {
		q.addSignature(f)
		typed.Walk(f.Body, func(e typed.Expr) bool {
			switch e := e.(type) {
			case *typed.Annot:
				q.addType(e.Type)
			case *typed.LetFunc:
				q.addSignature(e.Func)
			case *typed.Lambda:
				q.addSignature(e.Func)
			case *typed.IntLit:
				q.numbers = append(q.numbers, e)
			}
			return true
		})
		for _, callee := range f.Calls {
			for _, param := range callee.Params {
				q.addType(param)
			}
		}
	}
	q.formulas = append(q.formulas, u.program.Qualifiers...)
	return q
}

func (q *qualifiers) addSignature(f *typed.Func) {
	q.addType(f.Result)
	for _, param := range f.Params {
		q.addType(param)
	}
}

func (q *qualifiers) addType(t *typed.Type) {
	t.Formulas(func(e typed.Expr) {
		q.addFormula(e)
		typed.Walk(e, func(e typed.Expr) bool {
			switch e := e.(type) {
			case *typed.MeasureCall:
				if len(e.Args) == 1 && !slices.Contains(q.measures, e.Measure) {
					q.measures = append(q.measures, e.Measure)
				}
			case *typed.IntLit:
				q.numbers = append(q.numbers, e)
			}
			return true
		})
	})
	anySort(t.Sort, func(s *typed.Sort) bool {
		if s.Kind == typed.DataKind && !q.datas[s.Data] {
			q.datas[s.Data] = true
			for _, field := range fieldsOf(s.Data) {
				q.addType(field)
			}
		}
		return false
	})
}

// addFormula adds each conjunct of e, and the conditions inside those.
func (q *qualifiers) addFormula(e typed.Expr) {
	prim, ok := e.(*typed.Prim)
	if !ok || prim.Op != syntax.And {
		if vars, ok := q.wildcards(e); ok {
			q.formulas = append(q.formulas, &typed.Qualifier{Vars: vars, Formula: e})
		}
	}
	if ok {
		for _, arg := range prim.Args {
			if arg.SortOf().Kind == typed.BoolKind {
				q.addFormula(arg)
			}
		}
	}
}

// wildcards returns the variables of e, if it can be used as a qualifier.
func (q *qualifiers) wildcards(e typed.Expr) (vars []*typed.Var, ok bool) {
	unusable := typed.Any(e, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.VarRef:
			if e.Var.Sort.Kind == typed.FuncKind {
				return q.own == nil || !slices.Contains(q.own.PredVars, e.Var)
			}
			if !slices.Contains(vars, e.Var) {
				vars = append(vars, e.Var)
			}
		case *typed.Match, *typed.Lambda, *typed.Unreachable:
			return true
		}
		return false
	})
	return vars, !unusable && len(vars) > 0 && len(vars) <= maxQualifierVars
}

// An atom is a term that a candidate may speak of.
type atom struct {
	term *logic.Term
	sort *typed.Sort
}

// A guesser gathers the candidates of one unknown.
type guesser struct {
	*unit
	unknown *unknown
	subject atom   // its last argument, which every candidate speaks of
	others  []atom // its other arguments, and the variables in scope
	seen    map[*logic.Term]bool
	found   []*logic.Term
}

// candidates returns the formulas that the solution of k is chosen from. With
// rich set they include sums, which no type of the program need mention.
func (u *unit) candidates(k *unknown, q *qualifiers, rich bool) []*logic.Term {
	g := &guesser{unit: u, unknown: k, seen: map[*logic.Term]bool{}}
	for i, formal := range u.formals(k) {
		g.others = append(g.others, atom{formal, k.sorts[i]})
	}
	if len(g.others) == 0 {
		return nil
	}
	last := len(g.others) - 1
	g.subject = g.others[last]
	g.others = append(g.others[:last], visibleAtoms(k.scope)...)

	for _, qualifier := range q.formulas {
		g.instantiate(qualifier, nil, q.rigidVariables(qualifier, u.theory))
	}
	g.compare(q, rich)
	return g.found
}

// rigidVariables fixes the type variables of a qualifier that applies one of
// the function's own abstract refinements.
func (q *qualifiers) rigidVariables(qualifier *typed.Qualifier, th *theory) sortMatch {
	var m sortMatch
	if q.own != nil && typed.Any(qualifier.Formula, isApply) {
		for _, v := range q.own.TypeVars {
			m, _ = m.match(typed.VarSort(v), th.resolve(typed.VarSort(v), scope{}))
		}
	}
	return m
}

func visibleAtoms(sc scope) []atom {
	var atoms []atom
	seen := map[*logic.Term]bool{}
	for b := sc.vars; b != nil; b = b.outer {
		v := b.value
		if v.typ != nil && !seen[v.term] && v.typ.sort.Kind != typed.FuncKind && !v.typ.sort.IsTuple() {
			seen[v.term] = true
			atoms = append(atoms, atom{v.term, v.typ.sort})
		}
	}
	if len(atoms) > nearVariables+farVariables {
		atoms = slices.Delete(atoms, nearVariables, len(atoms)-farVariables)
	}
	return atoms
}

func (g *guesser) add(candidates ...*logic.Term) {
	for _, c := range candidates {
		if !g.seen[c] && !c.IsValue() && len(g.found) < maxCandidates {
			g.seen[c] = true
			g.found = append(g.found, c)
		}
	}
}

// instantiate adds q for each way of going on from chosen to give its
// variables different atoms, the subject among them.
func (g *guesser) instantiate(q *typed.Qualifier, chosen []atom, m sortMatch) {
	used := slices.Contains(chosen, g.subject)
	if len(chosen) == len(q.Vars) {
		if used {
			sc := g.unknown.scope.withSorts(m.vars, m.sorts)
			for i, v := range q.Vars {
				sc = sc.withValue(v, value{term: chosen[i].term})
			}
			g.add(g.formula(q.Formula, sc))
		}
		return
	}
	choices := []atom{g.subject}
	if used || len(chosen) < len(q.Vars)-1 {
		choices = append(choices, g.others...)
	}
	for _, a := range choices {
		if next, ok := m.match(q.Vars[len(chosen)].Sort, a.sort); ok && !slices.Contains(chosen, a) && len(g.found) < maxCandidates {
			g.instantiate(q, append(slices.Clip(chosen), a), next)
		}
	}
}

// views returns a itself, unless it is data, and its measures.
func (g *guesser) views(a atom, measures []*typed.Measure) []atom {
	if a.sort.Kind != typed.DataKind {
		return []atom{a}
	}
	var views []atom
	for _, m := range measures {
		if t, sort := g.measureOf(m, a); t != nil {
			views = append(views, atom{t, sort})
		}
	}
	return views
}

// compare adds the candidates that relate the subject to constants and to the
// other atoms.
func (g *guesser) compare(q *qualifiers, rich bool) {
	var others []atom
	for _, other := range g.others {
		others = append(others, g.views(other, q.measures)...)
	}
	b := g.b
	for _, view := range g.views(g.subject, q.measures) {
		v := view.term
		var peers []*logic.Term
		for _, other := range others {
			if other.sort == view.sort {
				peers = append(peers, other.term)
			} else if view.sort.Kind == typed.SetKind && other.sort == view.sort.Args[0] {
				peers = append(peers, g.set(other.term))
			}
		}
		switch view.sort.Kind {
		case typed.BoolKind:
			g.add(v, b.Not(v))
		case typed.SetKind:
			for _, peer := range peers {
				g.add(b.Subset(v, peer), b.Subset(peer, v))
			}
		case typed.IntKind:
			g.order(v, append(peers, b.Int(0)))
		case typed.VarKind:
			g.order(v, peers)
		}
		if rich {
			g.combine(view, peers, q)
		}
	}
}

func (g *guesser) order(v *logic.Term, peers []*logic.Term) {
	for _, peer := range peers {
		g.add(g.b.Le(v, peer), g.b.Ge(v, peer), g.b.Lt(v, peer), g.b.Gt(v, peer))
	}
}

// combine adds the candidates that say that a view is a sum or a difference.
func (g *guesser) combine(view atom, peers []*logic.Term, q *qualifiers) {
	if view.sort.Kind == typed.IntKind {
		for _, n := range q.numbers {
			g.order(view.term, []*logic.Term{g.b.BigInt(n.Value)})
		}
		peers = append(peers, g.b.Int(1))
	} else if view.sort.Kind != typed.SetKind {
		return
	}
	for i, x := range peers {
		for _, y := range peers[:i] {
			g.add(g.b.Eq(view.term, g.operator(syntax.Add, x, y)),
				g.b.Eq(view.term, g.operator(syntax.Sub, x, y)),
				g.b.Eq(view.term, g.operator(syntax.Sub, y, x)))
		}
	}
}
