package lsp

import (
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"yilsynth/internal/solve/driver"
)

// deadline only ends a test that would otherwise hang.
const deadline = time.Minute

const modernClient = `{
	"workspace": {"workspaceEdit": {"documentChanges": true}},
	"window": {"workDoneProgress": true},
	"textDocument": {
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}`

// An editor is a client for tests. It keeps its text as editors do, in UTF-16
// with the line ends as they are, and shares no position code with the server.
type editor struct {
	t       testing.TB
	conn    jsonrpc2.Conn
	wire    io.Writer // to the server, for messages that no client should send
	folder  string
	offered protocol.ServerCapabilities
	notices chan notice
	ended   chan error

	mu      sync.Mutex
	uri     uri.URI
	text    string
	version int32
}

// A notice is a notification from the server.
type notice struct {
	method string
	params []byte
}

func startEditor(t testing.TB, capabilities string) *editor {
	return startEditorWithin(t, capabilities, deadline)
}

func startEditorWithin(t testing.TB, capabilities string, timeout time.Duration) *editor {
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	e := &editor{t: t, wire: toServer, folder: t.TempDir(), notices: make(chan notice, 1000), ended: make(chan error, 1)}
	go func() {
		e.ended <- Serve(t.Context(), serverIn, serverOut, Options{Limits: driver.Limits{Timeout: timeout}, Jobs: 1})
	}()
	t.Cleanup(func() { _, _ = toServer.Close(), fromServer.Close() })
	e.conn = newConn(fromServer, toServer, func() {})
	e.conn.Go(t.Context(), e.handle)
	e.offered = call[protocol.InitializeResult](e, protocol.MethodInitialize, protocol.LSPAny(`{"capabilities": `+capabilities+`}`)).Capabilities
	return e
}

// edit starts an editor with one file open.
func edit(t testing.TB, text string) *editor {
	e := startEditor(t, modernClient)
	e.open("my file.yil", text)
	return e
}

func (e *editor) handle(_ context.Context, req *jsonrpc2.Request) (any, error) {
	if req.Method() != protocol.MethodWorkspaceApplyEdit {
		e.notices <- notice{strings.Clone(req.Method()), slices.Clone(req.Params())}
		return nil, nil
	}
	var params struct {
		Edit struct {
			Changes         map[string][]protocol.TextEdit
			DocumentChanges []struct {
				TextDocument struct{ Version int32 }
				Edits        []protocol.TextEdit
			}
		}
	}
	if err := json.Unmarshal(req.Params(), &params); err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	edits := params.Edit.Changes[e.uri.String()]
	for _, change := range params.Edit.DocumentChanges {
		if change.TextDocument.Version != e.version {
			return &protocol.ApplyWorkspaceEditResult{}, nil
		}
		edits = change.Edits
	}
	e.text = applyEdits(e.text, edits)
	return &protocol.ApplyWorkspaceEditResult{Applied: true}, nil
}

func applyEdits(text string, edits []protocol.TextEdit) string {
	lines := strings.SplitAfter(text, "\n")
	index := func(p protocol.Position) int {
		return len(utf16.Encode([]rune(strings.Join(lines[:p.Line], "")))) + int(p.Character)
	}
	slices.SortFunc(edits, func(a, b protocol.TextEdit) int { return index(b.Range.Start) - index(a.Range.Start) })
	units := utf16.Encode([]rune(text))
	for _, edit := range edits {
		units = slices.Replace(units, index(edit.Range.Start), index(edit.Range.End), utf16.Encode([]rune(edit.NewText))...)
	}
	return string(utf16.Decode(units))
}

func call[R any](e *editor, method string, params any) (result R) {
	e.t.Helper()
	ctx, cancel := context.WithTimeout(e.t.Context(), deadline)
	defer cancel()
	if _, err := e.conn.Call(ctx, method, params, &result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
	return result
}

func (e *editor) notify(method string, params any) {
	e.t.Helper()
	if err := e.conn.Notify(e.t.Context(), method, params); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

// await returns the next notification of a method that is wanted.
func await[P any](e *editor, method string, wanted func(*P) bool) *P {
	e.t.Helper()
	for timeout := time.After(deadline); ; {
		select {
		case n := <-e.notices:
			if params, err := decode[P](n.params); n.method == method && err == nil && wanted(params) {
				return params
			}
		case <-timeout:
			e.t.Fatalf("no %s came", method)
		}
	}
}

func (e *editor) open(name, text string) {
	e.mu.Lock()
	e.uri, e.text, e.version = uri.File(filepath.Join(e.folder, name)), text, 1
	e.mu.Unlock()
	e.notify(protocol.MethodTextDocumentDidOpen, &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: e.uri, Version: 1, Text: text},
	})
}

func (e *editor) buffer() string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.text
}

func (e *editor) change(text string) {
	e.mu.Lock()
	e.text = text
	e.version++
	e.mu.Unlock()
	params := &protocol.DidChangeTextDocumentParams{
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: text}},
	}
	params.TextDocument.URI, params.TextDocument.Version = e.uri, e.version
	e.notify(protocol.MethodTextDocumentDidChange, params)
}

// at returns a question about the start of the first occurrence of a text.
func (e *editor) at(text string) *question {
	e.t.Helper()
	before, _, found := strings.Cut(e.buffer(), text)
	if !found {
		e.t.Fatalf("no %q in:\n%s", text, e.buffer())
	}
	lines := strings.Split(before, "\n")
	p := protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(len(utf16.Encode([]rune(lines[len(lines)-1]))))}
	return &question{TextDocument: protocol.TextDocumentIdentifier{URI: e.uri}, Position: p, Range: protocol.Range{Start: p, End: p}}
}

// diagnostics waits until a file has diagnostics whose messages hold the given
// phrases, one each.
func (e *editor) diagnostics(file uri.URI, phrases ...string) []protocol.Diagnostic {
	e.t.Helper()
	return await(e, protocol.MethodTextDocumentPublishDiagnostics, func(p *protocol.PublishDiagnosticsParams) bool {
		matches := p.URI == file && slices.EqualFunc(p.Diagnostics, phrases, func(d protocol.Diagnostic, phrase string) bool {
			return strings.Contains(string(d.Message.(protocol.String)), phrase)
		})
		if !matches {
			e.t.Logf("passing over %s", encode(p))
		}
		return matches
	}).Diagnostics
}

func (e *editor) message() string {
	e.t.Helper()
	return await(e, protocol.MethodWindowShowMessage, func(*protocol.ShowMessageParams) bool { return true }).Message
}

// actions returns the commands on offer at a text.
func (e *editor) actions(text string) []protocol.Command {
	e.t.Helper()
	var commands []protocol.Command
	for _, action := range call[[]protocol.CommandOrCodeAction](e, protocol.MethodTextDocumentCodeAction, e.at(text)) {
		switch action := action.(type) {
		case *protocol.CodeAction:
			commands = append(commands, action.Command)
		case *protocol.Command:
			commands = append(commands, *action)
		}
	}
	return commands
}

func (e *editor) action(title, text string) *protocol.ExecuteCommandParams {
	e.t.Helper()
	for _, c := range e.actions(text) {
		if c.Title == title {
			return &protocol.ExecuteCommandParams{Command: c.Command, Arguments: c.Arguments}
		}
	}
	e.t.Fatalf("%q is not on offer at %q in:\n%s", title, text, e.buffer())
	return nil
}

// choose runs an action, which must change the text, and returns the new text.
func (e *editor) choose(title, text string) string {
	e.t.Helper()
	if !call[bool](e, protocol.MethodWorkspaceExecuteCommand, e.action(title, text)) {
		e.t.Fatalf("%s: %s", title, e.message())
	}
	e.change(e.buffer())
	return e.buffer()
}

func (e *editor) expect(want string) {
	e.t.Helper()
	if got := e.buffer(); got != want {
		e.t.Errorf("the text is\n%q, want\n%q", got, want)
	}
}
