package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/driver"
)

// formatting gives a Yil file the canonical layout. One with a syntax error is
// left alone, since editors format on every save.
func formatting(ctx context.Context, snap *snapshot, _ *question) []protocol.TextEdit {
	edits := []protocol.TextEdit{}
	if snap.doc.format != driver.Yil || snap.refusal != nil {
		return edits
	}
	if file, problems, err := syntax.ParseContext(ctx, snap.source); problems == nil && err == nil {
		if text := syntax.Format(file); text != snap.source.Text {
			edits = append(edits, textEdit(difference(snap.source, text)))
		}
	}
	return edits
}
