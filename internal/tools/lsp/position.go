package lsp

import (
	"path/filepath"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"yilsynth/internal/lang/diag"
)

// The protocol counts lines from 0 and columns in UTF-16 units. A line end has
// no column, so positions are the same whatever the file's line ends are.

// offsetOf returns the offset of a position, or of the nearest one that exists.
func offsetOf(src *diag.Source, p protocol.Position) int {
	if int(p.Line) >= src.Lines() {
		return len(src.Text)
	}
	line, units := src.Line(int(p.Line)+1), int(p.Character)
	for i, r := range line.Text() {
		if units -= utf16.RuneLen(r); units < 0 {
			return line.Start + i
		}
	}
	return line.End
}

func positionOf(src *diag.Source, offset int) protocol.Position {
	line, units := src.LineOf(offset), 0
	for _, r := range src.Text[src.Line(line).Start:offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: uint32(line - 1), Character: uint32(units)}
}

func rangeOf(s diag.Span) protocol.Range {
	return protocol.Range{Start: positionOf(s.Source, s.Start), End: positionOf(s.Source, s.End)}
}

func spanOf(src *diag.Source, r protocol.Range) diag.Span {
	start := offsetOf(src, r.Start)
	return diag.Span{Source: src, Start: start, End: max(start, offsetOf(src, r.End))}
}

func textEdit(e diag.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: rangeOf(e.Span), NewText: strings.ReplaceAll(e.Text, "\n", e.Span.Source.LineEnd())}
}

// nameOf returns the name of a document's source: its path if it is a file.
func nameOf(u uri.URI) string {
	if u.IsFile() {
		return filepath.Clean(u.FsPath())
	}
	return u.String()
}

// locate returns the location of a span, unless it lies in no file, as the
// prelude's do.
func (snap *snapshot) locate(s diag.Span) (protocol.Location, bool) {
	switch {
	case s.Source == snap.source:
		return protocol.Location{URI: snap.doc.uri, Range: rangeOf(s)}, true
	case s.Source != nil && filepath.IsAbs(s.Source.Name):
		return protocol.Location{URI: uri.File(s.Source.Name), Range: rangeOf(s)}, true
	}
	return protocol.Location{}, false
}

// difference returns the one edit that turns src into text and keeps the most
// at both ends.
func difference(src *diag.Source, text string) diag.Edit {
	old := src.Text
	start := 0
	for start < min(len(old), len(text)) && old[start] == text[start] {
		start++
	}
	for start > 0 && start < len(old) && !utf8.RuneStart(old[start]) {
		start--
	}
	kept := 0
	for kept < min(len(old), len(text))-start && old[len(old)-1-kept] == text[len(text)-1-kept] {
		kept++
	}
	for kept > 0 && !utf8.RuneStart(old[len(old)-kept]) {
		kept--
	}
	return diag.Edit{Span: diag.Span{Source: src, Start: start, End: len(old) - kept}, Text: text[start : len(text)-kept]}
}
