package cover

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/lang/typed"
)

// suggested returns the conditions that the file itself writes: comparisons
// in the goal's signature, tests in its measures, and instances of qualifiers.
func (t *Task) suggested(path space.Path) []*space.Term {
	var terms []*space.Term
	keep := func(formula typed.Expr, tr space.Translation) {
		tr.Grammar, tr.Path = t.Grammar, path
		if e := tr.Of(formula); e != nil {
			terms = append(terms, e)
		}
	}
	scope := map[*typed.Var]*space.Term{}
	for i, variable := range t.Vars {
		scope[variable.Decl] = t.Term(t.Variables[i])
	}
	for _, formula := range t.Hints.Comparisons {
		keep(formula, space.Translation{Scope: scope})
	}
	// A condition may ask whether the result of a recursive call will do as it is.
	if _, result := t.Stated.Uncurried(); path.Level > 0 {
		for _, call := range t.Steps(path) {
			scope[result.Self] = t.named(call)
			for _, formula := range t.Hints.Comparisons {
				if call.Op.Result.Equal(result.Sort) && typed.Mentions(formula, result.Self) {
					t.atFields(formula, path, scope, func(quantified bool) { keep(formula, space.Translation{Scope: scope, Asks: quantified}) })
				}
			}
		}
	}
	for _, q := range t.Hints.Tests {
		t.instantiate(q, path, func(scope map[*typed.Var]*space.Term) { keep(q.Formula, space.Translation{Scope: scope}) })
	}
	for _, q := range t.Program.Qualifiers {
		t.instantiate(q, path, func(scope map[*typed.Var]*space.Term) { keep(q.Formula, space.Translation{Scope: scope, Free: true}) })
	}
	return terms
}

// atFields visits a formula's scope. If a quantifier binds one of its variables, it does so with each field of the path for that.
func (t *Task) atFields(formula typed.Expr, path space.Path, scope map[*typed.Var]*space.Term, visit func(quantified bool)) {
	free := typed.Free(formula)
	at := slices.IndexFunc(free, func(ref *typed.VarRef) bool { return scope[ref.Var] == nil })
	if at < 0 {
		visit(false)
		return
	}
	defer delete(scope, free[at].Var)
	for _, field := range path.Fields() {
		if field.Result.Equal(free[at].Sort) && slices.Contains(t.Hints.Quantified, free[at].Var) {
			scope[free[at].Var] = t.Term(field)
			visit(true)
		}
	}
}

// named returns the variable to which the program has bound a call, or else the call.
func (t *Task) named(call *space.Term) *space.Term {
	for _, v := range t.Variables {
		if v.Result == call.Op.Result && !slices.ContainsFunc(t.Envs, func(env *space.Env) bool { return env.Value(call) != env.Vars[v.Index] }) {
			return t.Term(v)
		}
	}
	return call
}

// instantiate visits each way to put a path's variables for a qualifier's.
func (t *Task) instantiate(q *typed.Qualifier, path space.Path, visit func(map[*typed.Var]*space.Term)) {
	atoms, chosen := slices.Concat(path.Fields(), t.Variables), map[*typed.Var]*space.Term{}
	var choose func(i int, in space.Instance)
	choose = func(i int, in space.Instance) {
		if i == len(q.Vars) {
			visit(chosen)
			return
		}
		for _, o := range atoms {
			if longer, ok := in.Unify(q.Vars[i].Sort, o.Result.Sort); ok && o.Result.Kind != typed.DataKind {
				chosen[q.Vars[i]] = t.Term(o)
				choose(i+1, longer)
			}
		}
	}
	var typeVars []*typed.TypeVar
	for _, x := range q.Vars {
		typeVars = t.OwnTypeVars(x.Sort, typeVars)
	}
	choose(0, space.NewInstance(typeVars))
}
