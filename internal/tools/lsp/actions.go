package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// Every code action is a command. So listing them costs nothing, the search
// starts only when one is chosen, and no client needs codeAction/resolve.
const (
	fillCommand    = "yil.fill"
	fillAllCommand = "yil.fillAll"
	nextCommand    = "yil.next"
	splitCommand   = "yil.split"
)

// A target is the one argument of each command.
type target struct {
	URI      uri.URI           `json:"uri"`
	Position protocol.Position `json:"position"`
	Version  *int32            `json:"version,omitzero"`  // if given, the document must still have it
	Variable string            `json:"variable,omitzero"` // the one to split
}

// errStale is why an edit is dropped when its document has moved on.
var errStale = errors.New("the text changed in the meantime, so nothing was inserted")

func (s *server) codeActions(_ context.Context, snap *snapshot, q *question) []protocol.CommandOrCodeAction {
	actions := []protocol.CommandOrCodeAction{}
	offer := func(kind protocol.CodeActionKind, title, name string, at target) {
		covers := func(only protocol.CodeActionKind) bool { return strings.HasPrefix(string(kind), string(only)) }
		if len(q.Context.Only) > 0 && !slices.ContainsFunc(q.Context.Only, covers) {
			return
		}
		at.URI, at.Version = snap.doc.uri, &snap.version
		command := protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{encode(at)}}
		if s.client.actionLiterals {
			actions = append(actions, &protocol.CodeAction{Title: title, Kind: &kind, Command: command, IsPreferred: new(name == fillCommand)})
		} else {
			actions = append(actions, &command)
		}
	}

	selection := spanOf(snap.source, q.Range)
	hole := snap.holeNear(selection)
	var atHole target
	if hole != nil {
		atHole.Position = positionOf(snap.source, hole.Start)
		offer(protocol.CodeActionKindQuickFix, "Fill this hole", fillCommand, atHole)
	}
	if last, ok := snap.lastAnswer(); ok && snap.funcAt(selection.Start) == snap.funcAt(last.span.End) {
		offer(protocol.CodeActionKindQuickFix, "Try another answer", nextCommand, target{})
	}
	if hole != nil {
		offer(protocol.CodeActionKindQuickFix, "Fill all holes", fillAllCommand, target{})
		for _, v := range splittable(hole) {
			atHole.Variable = v.Name
			offer(protocol.CodeActionKindRefactorRewrite, "Split into cases on "+v.Name, splitCommand, atHole)
		}
	} else if len(snap.file().Goals()) > 0 {
		offer(protocol.CodeActionKindRefactorRewrite, "Fill all holes", fillAllCommand, target{})
	}
	return actions
}

// encode turns one of our own messages into a raw value, which cannot fail.
func encode(v any) protocol.LSPAny {
	data, _ := protocol.Marshal(v)
	return data
}

// holeNear returns the hole that a selection most likely means: one that it
// touches, or else one on its line, or else the only one of its function.
func (snap *snapshot) holeNear(at diag.Span) *typed.Hole {
	holes := snap.file().Holes()
	for _, isNear := range []func(*typed.Hole) bool{
		func(h *typed.Hole) bool { return h.Start == at.Start },
		func(h *typed.Hole) bool { return h.Start <= at.End && at.Start <= h.End },
		func(h *typed.Hole) bool { return h.Start > at.Start && sharesLine(h.Span, at) },
		func(h *typed.Hole) bool { return sharesLine(h.Span, at) },
	} {
		if i := slices.IndexFunc(holes, isNear); i >= 0 {
			return holes[i]
		}
	}
	if f := snap.funcAt(at.Start); f != nil && len(f.Holes) == 1 {
		return f.Holes[0]
	}
	return nil
}

func sharesLine(a, b diag.Span) bool {
	line := a.Source.LineOf
	return line(a.Start) <= line(b.End) && line(b.Start) <= line(a.End)
}

// funcAt returns the top-level function at an offset, or nil.
func (snap *snapshot) funcAt(offset int) *typed.Func {
	for _, f := range snap.file().Program.Funcs {
		if f.Origin == typed.Own && f.Span.Contains(offset) {
			return f
		}
	}
	return nil
}

// execute runs a command. That it finds no answer is news for the user and not
// an error of the request; the result says whether the text was changed.
func (s *server) execute(ctx context.Context, req *jsonrpc2.Request) (bool, error) {
	params, err := decode[protocol.ExecuteCommandParams](req.Params())
	if err != nil {
		return false, err
	}
	command, ok := map[string]func(*job) ([]diag.Edit, error){
		fillCommand: (*job).fill, fillAllCommand: (*job).fillAll, nextCommand: (*job).next, splitCommand: (*job).split,
	}[params.Command]
	if !ok || len(params.Arguments) != 1 {
		return false, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "there is no command %q with %d arguments", params.Command, len(params.Arguments))
	}
	at, err := decode[target](params.Arguments[0])
	if err != nil {
		return false, err
	}
	snap, err := s.workspace.current(at.URI)
	if err != nil {
		return false, err
	}
	if at.Version != nil && *at.Version != snap.version {
		s.tell(errStale.Error())
		return false, nil
	}
	j := s.startJob(ctx, snap, *at, params.WorkDoneToken)
	defer j.finish()
	jsonrpc2.Async(ctx)

	edits, problem := command(j)
	switch {
	case snap.ctx.Err() != nil:
		edits, problem = nil, errStale
	case j.ctx.Err() != nil:
		return false, protocol.ErrRequestCancelled
	}
	applied := false
	if len(edits) > 0 {
		err := s.apply(ctx, snap, edits)
		applied, problem = err == nil, errors.Join(err, problem)
	}
	if problem != nil {
		s.tell(problem.Error())
	}
	return applied, nil
}

// apply asks the client to make edits. Where the client can, it checks the
// version again, in case a change is still on its way to us.
func (s *server) apply(ctx context.Context, snap *snapshot, edits []diag.Edit) error {
	var plain []protocol.TextEdit
	versioned := &protocol.TextDocumentEdit{}
	versioned.TextDocument.URI, versioned.TextDocument.Version = snap.doc.uri, &snap.version
	for _, e := range edits {
		edit := textEdit(e)
		plain, versioned.Edits = append(plain, edit), append(versioned.Edits, &edit)
	}
	var params protocol.ApplyWorkspaceEditParams
	if s.client.versionedEdits {
		params.Edit.DocumentChanges = []protocol.DocumentChange{versioned}
	} else {
		params.Edit.Changes = map[uri.URI][]protocol.TextEdit{snap.doc.uri: plain}
	}
	var result protocol.ApplyWorkspaceEditResult
	if _, err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, &params, &result); err != nil {
		return fmt.Errorf("the editor could not make the edit: %w", err)
	}
	if !result.Applied {
		return errors.New("the editor declined the edit; the text may have changed in the meantime")
	}
	return nil
}
