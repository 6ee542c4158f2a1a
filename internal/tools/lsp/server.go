// Package lsp is the language server: a client of package driver that speaks
// the Language Server Protocol.
//
// Messages are taken in order, and whatever may take time leaves that order at
// once, holding a snapshot: one version of one document, which never changes.
// So a search or a slow proof blocks nothing. When the text changes, the work
// on the old snapshot is cancelled and its results are thrown away.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"yilsynth/internal/solve/driver"
)

const serverName = "yil-synth"

// Options configure a server.
type Options struct {
	Limits  driver.Limits // of each check and each goal
	Jobs    int           // the cores that a search may use
	Version string
}

// ErrNoShutdown is returned by Serve if the client says `exit` without
// `shutdown`, for which the protocol prescribes exit code 1.
var ErrNoShutdown = errors.New("the editor said exit before shutdown")

// Serve talks to one client until it says `exit`, its stream ends or ctx is
// done.
func Serve(ctx context.Context, in io.Reader, out io.Writer, opts Options) error {
	ctx, stop := context.WithCancelCause(ctx)
	s := &server{ctx: ctx, stop: stop, opts: opts, conn: newConn(in, out, func() { stop(io.EOF) })}
	s.workspace.documents = map[string]*document{}
	s.searches.running = map[*document]*job{}
	s.conn.Go(ctx, s.guard(protocol.CancelHandler(s.handle)))

	<-ctx.Done()
	s.workspace.closeAll()
	if cause := context.Cause(ctx); !errors.Is(cause, io.EOF) {
		return cause
	}
	return nil
}

type server struct {
	ctx  context.Context // ends with the server
	stop context.CancelCauseFunc
	opts Options
	conn jsonrpc2.Conn

	phase     phase
	client    client // set once, by initialize
	workspace workspace
	searches  searches

	publishing sync.Mutex // keeps old diagnostics from overtaking new ones
}

type phase int

const (
	starting phase = iota
	running
	shutDown
)

// A client is what the editor says it can do.
type client struct {
	versionedEdits, actionLiterals, progress, symbolTrees bool
}

// guard keeps a bad message or a fault from ending the connection, as an error
// from a notification or a panic otherwise would.
func (s *server) guard(handler jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
		isCall := req.IsCall()
		defer func() {
			if cause := recover(); cause != nil {
				err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
			}
			if err != nil && !isCall {
				s.log(err.Error())
				err = nil
			}
		}()
		// The library reuses its context for another request as soon as this one
		// is answered, while a context derived from it may still be watching it.
		return handler(context.WithoutCancel(ctx), req)
	}
}

// background runs work on a goroutine of its own, and survives a fault in it.
func (s *server) background(work func()) {
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				s.log(fmt.Sprint("internal error: ", cause))
			}
		}()
		work()
	}()
}

func (s *server) handle(ctx context.Context, req *jsonrpc2.Request) (any, error) {
	switch method := req.Method(); {
	case method == protocol.MethodExit && s.phase == shutDown:
		s.stop(io.EOF)
		return nil, nil
	case method == protocol.MethodExit:
		s.stop(ErrNoShutdown)
		return nil, nil
	case method == protocol.MethodInitialize && s.phase == starting:
		return s.initialize(req)
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	}

	switch req.Method() {
	case protocol.MethodShutdown:
		s.phase = shutDown
		s.workspace.closeAll()
		return nil, nil
	case protocol.MethodTextDocumentDidOpen:
		return notification(req, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return notification(req, s.didChange)
	case protocol.MethodTextDocumentDidClose:
		return notification(req, s.didClose)
	case protocol.MethodWorkspaceDidChangeWatchedFiles:
		return notification(req, s.didChangeFiles)
	case protocol.MethodWindowWorkDoneProgressCancel:
		return notification(req, s.searches.cancel)
	case protocol.MethodTextDocumentHover:
		return query(ctx, s, req, s.hover)
	case protocol.MethodTextDocumentDefinition:
		return query(ctx, s, req, definition)
	case protocol.MethodTextDocumentDocumentSymbol:
		return query(ctx, s, req, s.symbols)
	case protocol.MethodTextDocumentCompletion:
		return query(ctx, s, req, s.completion)
	case protocol.MethodTextDocumentFormatting:
		return query(ctx, s, req, formatting)
	case protocol.MethodTextDocumentCodeAction:
		return query(ctx, s, req, s.codeActions)
	case protocol.MethodWorkspaceExecuteCommand:
		return s.execute(ctx, req)
	}
	return jsonrpc2.MethodNotFoundHandler(ctx, req)
}

func decode[P any](data []byte) (*P, error) {
	var params P
	if err := protocol.Unmarshal(data, &params); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
	}
	return &params, nil
}

func notification[P any](req *jsonrpc2.Request, handle func(*P) error) (any, error) {
	params, err := decode[P](req.Params())
	if err != nil {
		return nil, err
	}
	return nil, handle(params)
}

// A question is the parameters of any request about a document.
type question struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Position     protocol.Position               `json:"position"`
	Range        protocol.Range                  `json:"range"`
	Context      struct {
		Only    []protocol.CodeActionKind `json:"only"`
		Trigger string                    `json:"triggerCharacter,omitzero"`
	} `json:"context"`
}

// query answers a question from the document as it is now, while later
// messages go ahead.
func query[R any](ctx context.Context, s *server, req *jsonrpc2.Request, answer func(context.Context, *snapshot, *question) R) (any, error) {
	q, err := decode[question](req.Params())
	if err != nil {
		return nil, err
	}
	snap, err := s.workspace.current(q.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	jsonrpc2.Async(ctx)
	// Only time is limited: a question takes little memory, whatever else holds.
	result, err := driver.Within(ctx, driver.Limits{Timeout: s.opts.Limits.Timeout}, "answering", func(ctx context.Context) (R, error) {
		return answer(ctx, snap, q), nil
	})
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, protocol.ErrRequestCancelled
	case snap.dropped.Load():
		return nil, protocol.ErrContentModified
	}
	return result, err
}

func (s *server) initialize(req *jsonrpc2.Request) (*protocol.InitializeResult, error) {
	// Only what we use is decoded, so an oddity elsewhere cannot refuse a client.
	params, err := decode[struct {
		Capabilities struct {
			Workspace struct {
				WorkspaceEdit struct {
					DocumentChanges bool `json:"documentChanges"`
				} `json:"workspaceEdit"`
			} `json:"workspace"`
			TextDocument struct {
				CodeAction struct {
					Literals *struct{} `json:"codeActionLiteralSupport"`
				} `json:"codeAction"`
				DocumentSymbol struct {
					Trees bool `json:"hierarchicalDocumentSymbolSupport"`
				} `json:"documentSymbol"`
			} `json:"textDocument"`
			Window struct {
				Progress bool `json:"workDoneProgress"`
			} `json:"window"`
		} `json:"capabilities"`
	}](req.Params())
	if err != nil {
		return nil, err
	}
	can := params.Capabilities
	s.phase, s.client = running, client{
		versionedEdits: can.Workspace.WorkspaceEdit.DocumentChanges,
		actionLiterals: can.TextDocument.CodeAction.Literals != nil,
		symbolTrees:    can.TextDocument.DocumentSymbol.Trees,
		progress:       can.Window.Progress,
	}
	const yes = protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: serverName, Version: protocol.NewOptional(s.opts.Version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull)},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			DocumentSymbolProvider:     yes,
			DocumentFormattingProvider: yes,
			CodeActionProvider:         yes,
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{
				WorkDoneProgressOptions: protocol.WorkDoneProgressOptions{WorkDoneProgress: new(true)},
				Commands:                []string{fillCommand, fillAllCommand, nextCommand, splitCommand},
			},
		},
	}, nil
}

// notify sends a notification. If that fails the client is gone, and the end of
// its stream will stop the server.
func (s *server) notify(method string, params any) { _ = s.conn.Notify(s.ctx, method, params) }

func (s *server) log(message string) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message})
}

// tell shows the user a message.
func (s *server) tell(message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: message})
}
