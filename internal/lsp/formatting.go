package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"yilsynth/internal/driver"
	"yilsynth/internal/syntax"
)

// formatting gives a Yil file the canonical layout. One with a syntax error is
// left alone, since editors format on every save.
func formatting(_ context.Context, snap *snapshot, _ *question) []protocol.TextEdit {
	edits := []protocol.TextEdit{}
	if snap.doc.format != driver.Yil || snap.refusal != nil {
		return edits
	}
	if file, problems := syntax.Parse(snap.source); problems == nil {
		if text := syntax.Format(file); text != snap.source.Text {
			edits = append(edits, textEdit(difference(snap.source, text)))
		}
	}
	return edits
}
