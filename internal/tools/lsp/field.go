package lsp

import (
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// fieldItems lists the fields of a subject, which may be nil, in the order of their declaration.
func fieldItems(of *subject) []protocol.CompletionItem {
	items := []protocol.CompletionItem{}
	if of == nil || of.sort.Kind != typed.DataKind {
		return items
	}
	sort := of.sort
	seen := map[string]bool{"": true}
	for _, ctor := range sort.Data.Ctors {
		for i, s := range ctor.FieldSorts(sort) {
			field := ctor.Fields[i]
			name := field.Self.Name
			if seen[name] || ctor.FieldNamed(name) != i {
				continue
			}
			seen[name] = true
			detail := name + ": " + s.String()
			if written, owner := fieldAt(of.scope, field.Self.Span); owner != nil && !field.Sort.Polymorphic() {
				detail = written
			}
			items = append(items, protocol.CompletionItem{
				Label: name, Kind: protocol.CompletionItemKindField, Detail: protocol.NewOptional(detail),
				SortText: protocol.NewOptional(fmt.Sprintf("%05d", len(items))),
			})
		}
	}
	return items
}

// fieldsOf returns the named fields of a constructor.
func fieldsOf(ctor *syntax.CtorDecl) []binder {
	var fields []binder
	for _, t := range ctor.Fields {
		if named := binders(t); len(named) == 1 && named[0].name.Text != "_" {
			fields = append(fields, named[0])
		}
	}
	return fields
}

// fieldAt returns the field whose declaration has its name at a span, as written,
// and the datatype that has it. It returns nil if there is none.
func fieldAt(scope *typed.Scope, name diag.Span) (written string, owner *typed.Decl) {
	if scope.Prelude == nil {
		return "", nil
	}
	for _, types := range []map[string]*typed.Decl{scope.Types, scope.Prelude.Types} {
		for _, d := range types {
			data, ok := d.Syntax.(*syntax.DataDecl)
			if !ok || data.Source != name.Source || !data.Contains(name.Start) {
				continue
			}
			fields := slices.Concat(xslices.Map(data.Ctors, fieldsOf)...)
			if i := slices.IndexFunc(fields, func(b binder) bool { return b.name.Span == name }); i >= 0 {
				return fields[i].written, d
			}
		}
	}
	return "", nil
}
