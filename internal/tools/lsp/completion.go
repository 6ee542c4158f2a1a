package lsp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// completion lists the names that can stand at a place, local ones first, and
// the keywords. The editor narrows the list to what has been typed.
func completion(_ context.Context, snap *snapshot, q *question) []protocol.CompletionItem {
	items := []protocol.CompletionItem{}
	file, offset := snap.file(), offsetOf(snap.source, q.Position)
	if slices.ContainsFunc(file.Syntax.Comments, func(c diag.Span) bool { return c.Start < offset && offset <= c.End }) {
		return items
	}
	seen := map[string]bool{"_": true}
	offer := func(rank, name string, kind protocol.CompletionItemKind, detail string) {
		if !seen[name] {
			seen[name] = true
			items = append(items, protocol.CompletionItem{
				Label: name, Kind: kind, Detail: protocol.NewOptional(detail), SortText: protocol.NewOptional(rank + name),
			})
		}
	}

	// In the space after a token the user is still writing what it belongs to.
	before := snap.source.Text[:offset]
	path := syntax.Path(file.Syntax, len(strings.TrimRightFunc(before, diag.IsSpace)))
	for _, b := range slices.Backward(bindersInScope(path, offset)) {
		offer("1", b.name.Text, protocol.CompletionItemKindVariable, b.written)
	}
	for name, d := range topLevel(file.Program.Scope) {
		offer("2", name, completionKind(d), header(d))
	}
	if file.Syntax.Dialect == syntax.Yil {
		for _, word := range syntax.Keywords() {
			offer("3", word, protocol.CompletionItemKindKeyword, "")
		}
	}
	// Text that does not parse has no binders, so any word in it may be one.
	if len(path) > 0 {
		switch bad := path[len(path)-1].(type) {
		case *syntax.BadExpr, *syntax.BadDecl:
			for _, word := range words(strings.TrimRightFunc(before[bad.At().Start:], diag.IsNamePart)) {
				offer("1", word, protocol.CompletionItemKindVariable, "")
			}
		}
	}
	slices.SortFunc(items, func(a, b protocol.CompletionItem) int {
		x, _ := a.SortText.Get()
		y, _ := b.SortText.Get()
		return cmp.Compare(x, y)
	})
	return items
}

func completionKind(d *typed.Decl) protocol.CompletionItemKind {
	switch {
	case d.Func != nil:
		return protocol.CompletionItemKindFunction
	case d.Measure != nil:
		return protocol.CompletionItemKindProperty
	case d.Ctor != nil:
		return protocol.CompletionItemKindConstructor
	}
	return protocol.CompletionItemKindClass
}

// words returns the names in a text.
func words(text string) []string {
	all := strings.FieldsFunc(text, func(r rune) bool { return !diag.IsNamePart(r) })
	return slices.DeleteFunc(all, func(word string) bool { return strings.IndexFunc(word, diag.IsNameStart) != 0 })
}
