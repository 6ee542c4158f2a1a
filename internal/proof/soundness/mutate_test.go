package soundness

import (
	"fmt"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// mutations returns the small changes to a body that keep its simple types,
// each as one edit. Some may use a variable outside its scope.
func mutations(f *typed.Func) []diag.Edit {
	var all []typed.Expr
	var variables []*typed.Var
	for _, param := range f.Params {
		variables = append(variables, param.Self)
	}
	typed.Walk(f.Body, func(e typed.Expr) bool {
		all = append(all, e)
		if ref, ok := e.(*typed.VarRef); ok && !slices.Contains(variables, ref.Var) {
			variables = append(variables, ref.Var)
		}
		return true
	})
	var edits []diag.Edit
	for _, e := range all {
		for _, text := range slices.Concat(changed(e), dropped(e), substitutes(e, variables)) {
			edit := diag.Edit{Span: e.At(), Text: "(" + text + ")"}
			if text != e.At().Text() && e.At().Text() != "" && !slices.Contains(edits, edit) {
				edits = append(edits, edit)
			}
		}
	}
	return edits
}

// changed returns e with another operator, off by one, or with two of its
// parts swapped.
func changed(e typed.Expr) []string {
	var texts []string
	parts := typed.Children(e)
	if prim, ok := e.(*typed.Prim); ok && len(parts) == 2 {
		for _, op := range similar(prim.Op) {
			texts = append(texts, fmt.Sprintf("(%s) %s (%s)", parts[0].At().Text(), op, parts[1].At().Text()))
		}
	}
	switch text := e.At().Text(); e.SortOf().Kind {
	case typed.IntKind:
		texts = append(texts, "("+text+") + 1", "("+text+") - 1")
	case typed.BoolKind:
		texts = append(texts, "!("+text+")")
	}
	for i, a := range parts {
		for _, b := range parts[i+1:] {
			whole, first, second := e.At(), a.At(), b.At()
			if a.SortOf().Equal(b.SortOf()) && whole.Start <= first.Start && first.End <= second.Start && second.End <= whole.End {
				text := whole.Source.Text
				texts = append(texts, fmt.Sprintf("%s(%s)%s(%s)%s",
					text[whole.Start:first.Start], second.Text(), text[first.End:second.Start], first.Text(), text[second.End:whole.End]))
			}
		}
	}
	return texts
}

// similar returns the other operators of op's kind.
func similar(op syntax.Op) []syntax.Op {
	for _, kind := range [][]syntax.Op{
		{syntax.Eq, syntax.Ne, syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge},
		{syntax.Add, syntax.Sub}, {syntax.Mul, syntax.Div, syntax.Mod}, {syntax.And, syntax.Or},
	} {
		if i := slices.Index(kind, op); i >= 0 {
			return slices.Delete(kind, i, i+1)
		}
	}
	return nil
}

// dropped returns the parts of e that can stand for it: a list without its
// head, one branch of an `if`, a call's argument.
func dropped(e typed.Expr) []string {
	var texts []string
	for _, part := range typed.Children(e) {
		if part.SortOf().Equal(e.SortOf()) {
			texts = append(texts, part.At().Text())
		}
	}
	return texts
}

// substitutes returns the variables and constants that can stand for e. One of
// them makes a recursive call on the same value.
func substitutes(e typed.Expr, variables []*typed.Var) []string {
	var texts []string
	for _, v := range variables {
		if v.Name != "" && v.Sort.Equal(e.SortOf()) {
			texts = append(texts, v.Name)
		}
	}
	if sort := e.SortOf(); sort.Kind == typed.DataKind {
		for _, ctor := range sort.Data.Ctors {
			if len(ctor.Fields) == 0 {
				texts = append(texts, ctor.Name)
			}
		}
	}
	return texts
}
