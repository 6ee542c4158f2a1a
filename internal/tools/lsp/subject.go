package lsp

import (
	"context"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// To learn the type of `a` in `a.ba`, a draft has `let probe = a in unreachable`
// in its place, which suits any surroundings, and its types are inferred. One error
// loses the types of a whole declaration. So if that fails, the draft is pruned to
// the binders around the probe, which loses only what a lambda learns from its caller.

// probeName is that of no variable in any source.
const probeName = "a probe"

// standIn is the name that a draft has for the word at the cursor.
const standIn = "x"

// A subject is the value before the dot of a field, as a draft has it.
type subject struct {
	sort  *typed.Sort
	scope *typed.Scope
}

// subjectAt returns the value before a dot, given the word after it. It is nil
// if its sort cannot be told, and isField is false for a binder's dot.
func (s *server) subjectAt(ctx context.Context, snap *snapshot, word diag.Span) (found *subject, isField bool) {
	file := snap.file().Syntax
	// A dot that can have a space after it may be a binder's. In `forall x in s.` it is if s is a set.
	if d := draftUpTo(ctx, file, word, " true."+standIn); d.selects() {
		q, quantifies := d.path[len(d.path)-2].(*syntax.Quantified)
		if !quantifies || q.Set == nil || s.probe(ctx, snap, d.pruned()) != nil {
			return nil, false
		}
		if d := draftUpTo(ctx, file, word, standIn+". true"); d != nil {
			d.path = syntax.Path(d.file, word.Start)
			return s.probe(ctx, snap, d.pruned()), true
		}
		return nil, true
	}
	if found = s.probe(ctx, snap, draftWith(ctx, word, standIn).inContext()); found == nil {
		found = s.probe(ctx, snap, draftUpTo(ctx, file, word, standIn).inContext())
	}
	if found == nil {
		found = s.probe(ctx, snap, draftUpTo(ctx, file, word, standIn).pruned())
	}
	return found, true
}

// selects reports whether there is a draft, and its stand-in is a field.
func (d *draft) selects() bool {
	if d == nil {
		return false
	}
	_, ok := d.path[len(d.path)-1].(*syntax.Select)
	return ok
}

// probe infers the types of a file, and returns what its probe is bound to, or nil.
func (s *server) probe(ctx context.Context, snap *snapshot, f *syntax.File) (found *subject) {
	if f == nil {
		return nil
	}
	for _, d := range f.Decls {
		// An alias leaves its formulas only where it is used.
		if alias, ok := d.(*syntax.AliasDecl); ok && syntax.Any(alias, isProbe) {
			user := &syntax.FuncDecl{Span: alias.Span, Extern: true, Name: syntax.Name{Span: alias.Span, Text: probeName}}
			user.PredVars, user.Result = alias.PredVars, alias.Type
			f.Decls = append(f.Decls, user)
		}
	}
	program, _, err := infer.ProgramContext(ctx, f, s.importer(snap))
	if err != nil {
		return nil
	}
	program.Inspect(func(e typed.Expr) {
		if let, ok := e.(*typed.Let); ok && let.Var.Name == probeName {
			found = &subject{let.Var.Sort, program.Scope}
		}
	})
	return found
}

func isProbe(n syntax.Node) bool {
	v, ok := n.(*syntax.VarPattern)
	return ok && v.Text == probeName
}

// discarding returns `let name = e in unreachable`.
func discarding(name string, e syntax.Expr) syntax.Expr {
	at := e.At()
	return &syntax.Let{Span: at, Pattern: &syntax.VarPattern{Name: syntax.Name{Span: at, Text: name}}, Value: e, Body: &syntax.Unreachable{Span: at}}
}

// inContext returns the file with the probe in the place of the field, or nil if there is none.
func (d *draft) inContext() *syntax.File {
	if !d.selects() {
		return nil
	}
	last := len(d.path) - 1
	field := d.path[last].(*syntax.Select)
	replace(d.path[last-1], field, discarding(probeName, field.X))
	return d.file
}

// pruned is inContext, with nothing left around the probe but what binds names.
func (d *draft) pruned() *syntax.File {
	if !d.selects() {
		return nil
	}
	last := len(d.path) - 1
	// kept is what is to take the place of the nearest expression on the way out.
	kept := discarding(probeName, d.path[last].(*syntax.Select).X)
	for i, n := range slices.Backward(d.path[:last]) {
		child, inExpr := d.path[i+1].(syntax.Expr)
		switch n := n.(type) {
		case *syntax.Let:
			if child != n.Value {
				replace(n, child, kept)
				kept = n
			}
		case *syntax.Quantified:
			if !inExpr || child != n.Set {
				replace(n, child, kept)
				kept = discarding("_", n)
			}
		case *syntax.Lambda:
			replace(n, child, kept)
			switch {
			case isPredicate(d.path[i-1]):
				kept = n
			case inFormula(d.path[:i+1]): // which has a lambda only as an argument
				kept = discarding("_", &syntax.Quantified{Span: n.Span, Params: n.Params, Body: n.Body})
			default:
				kept = discarding("_", n)
			}
		case *syntax.Match:
			if arm, ok := d.path[i+1].(*syntax.Arm); ok {
				n.Arms, kept = []*syntax.Arm{arm}, n
			}
		case *syntax.Annot:
			if !inExpr {
				n.X, kept = &syntax.Unreachable{Span: n.Span}, discarding("_", n)
			}
		case *syntax.LetFunc, *syntax.Shift, *syntax.Reset:
			replace(n, child, kept)
			kept = n.(syntax.Expr)
		case syntax.Expr:
		default:
			replace(n, child, kept)
		}
	}
	return d.file
}

// isPredicate reports whether a lambda under parent is the argument of an abstract refinement.
func isPredicate(parent syntax.Node) bool {
	_, ok := parent.(*syntax.NamedType)
	return ok
}
