package lsp

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/solve/driver"
)

// A workspace is the documents that are open.
type workspace struct {
	mu        sync.Mutex
	documents map[string]*document // by the name of the source
}

// A document is an open file. It has solver sessions of its own, so that a hard
// proof in one file delays no other, and a search delays no diagnostics.
type document struct {
	uri     uri.URI
	format  driver.Format
	current *snapshot // guarded by the workspace

	checker, searcher *driver.Session
	lastAnswer        atomic.Pointer[answer]
}

// A snapshot is one version of a document, and of what it imports.
type snapshot struct {
	doc     *document
	version int32
	source  *diag.Source
	refusal diag.List // why the text was not read at all, if it was not

	ctx    context.Context // ends when the snapshot is out of date
	retire context.CancelFunc

	file    func() *driver.File // loads on first use
	dropped atomic.Bool         // it went out of date while it was loading, so its file may be empty
	imports map[string]bool     // guarded by the workspace

	checked chan struct{} // closed once report is set, or never will be
	report  *driver.Report
}

func (w *workspace) current(u uri.URI) (*snapshot, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	doc := w.documents[nameOf(u)]
	if doc == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s is not open", u)
	}
	return doc.current, nil
}

// load reads a text in the place of the snapshot's own. If ctx ends or a limit is
// reached, the file is empty but for a diagnostic that says so.
func (s *server) load(ctx context.Context, snap *snapshot, src *diag.Source) *driver.File {
	file, err := driver.LoadWithin(ctx, s.opts.Limits, src, snap.doc.format, s.importer(snap))
	if why, ok := errors.AsType[*driver.Stopped](err); ok {
		return driver.Unloaded(src, snap.doc.format, why)
	}
	return file
}

// importer reads a snapshot's imports. One that is open in the editor is taken
// from there, saved or not.
func (s *server) importer(snap *snapshot) infer.Importer {
	return func(from *diag.Source, path string) (*diag.Source, error) {
		name := filepath.Clean(path)
		if !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(from.Name), path)
		}
		if open := s.workspace.noteImport(snap, name); open != nil {
			return open, nil
		}
		return driver.ReadImport(from, path)
	}
}

// noteImport records that snap depends on a file, and returns that file's text
// if it is open.
func (w *workspace) noteImport(snap *snapshot, name string) *diag.Source {
	w.mu.Lock()
	defer w.mu.Unlock()
	snap.imports[name] = true
	if doc := w.documents[name]; doc != nil && doc.current.refusal == nil {
		return doc.current.source
	}
	return nil
}

// close forgets a document, if it is open. The workspace must be locked.
func (w *workspace) close(name string) {
	if doc := w.documents[name]; doc != nil {
		delete(w.documents, name)
		doc.current.retire()
		// Closing waits for the work that has just been cancelled.
		go doc.checker.Close()
		go doc.searcher.Close()
	}
}

func (w *workspace) closeAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for name := range w.documents {
		w.close(name)
	}
}

// decodeText makes a source of an editor's text.
func decodeText(name, text string) (*diag.Source, diag.List) {
	const mark = "\uFEFF"
	src, refusal := diag.Decode(name, []byte(text))
	if strings.HasPrefix(text, mark) {
		// An editor that sends the mark counts it as a column.
		src = src.Apply(diag.Edit{Text: mark})
	}
	return src, refusal
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	if item.URI.IsZero() {
		return errors.New("didOpen names no document")
	}
	name := nameOf(item.URI)
	doc := &document{uri: item.URI, format: driver.Yil, checker: driver.NewSession(), searcher: driver.NewSession()}
	if format, _ := driver.FormatOf(name); format == driver.Synquid {
		doc.format = format
	}
	src, refusal := decodeText(name, item.Text)

	s.workspace.mu.Lock()
	defer s.workspace.mu.Unlock()
	s.workspace.close(name)
	s.workspace.documents[name] = doc
	s.renew(doc, item.Version, src, refusal)
	s.renewImporters(name)
	return nil
}

// didChange asks for whole texts, but takes ranges too.
func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) error {
	old, err := s.workspace.current(params.TextDocument.URI)
	if err != nil {
		return err
	}
	src, refusal := old.source, old.refusal
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			src, refusal = decodeText(src.Name, change.Text)
		case *protocol.TextDocumentContentChangePartial:
			text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(change.Text)
			src = src.Apply(diag.Edit{Span: spanOf(src, change.Range), Text: text})
		}
	}

	s.workspace.mu.Lock()
	defer s.workspace.mu.Unlock()
	s.renew(old.doc, params.TextDocument.Version, src, refusal)
	s.renewImporters(src.Name)
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	name := nameOf(params.TextDocument.URI)
	s.workspace.mu.Lock()
	s.workspace.close(name)
	s.renewImporters(name)
	s.workspace.mu.Unlock()
	s.clearDiagnostics(params.TextDocument.URI)
	return nil
}

func (s *server) didChangeFiles(params *protocol.DidChangeWatchedFilesParams) error {
	s.workspace.mu.Lock()
	defer s.workspace.mu.Unlock()
	for _, change := range params.Changes {
		if name := nameOf(change.URI); s.workspace.documents[name] == nil {
			s.renewImporters(name)
		}
	}
	return nil
}

// renew gives a document a new snapshot and starts to check it. The workspace
// must be locked.
func (s *server) renew(doc *document, version int32, src *diag.Source, refusal diag.List) {
	if doc.current != nil {
		doc.current.retire()
	}
	snap := &snapshot{doc: doc, version: version, source: src, refusal: refusal, imports: map[string]bool{}, checked: make(chan struct{})}
	snap.ctx, snap.retire = context.WithCancel(s.ctx)
	snap.file = sync.OnceValue(func() *driver.File {
		file := s.load(snap.ctx, snap, src)
		snap.dropped.Store(snap.ctx.Err() != nil)
		return file
	})
	doc.current = snap
	s.background(func() { s.check(snap) })
}

// renewImporters renews the documents that import a file which has changed.
// The workspace must be locked.
func (s *server) renewImporters(name string) {
	for _, doc := range s.workspace.documents {
		if old := doc.current; old.imports[name] {
			s.renew(doc, old.version, old.source, old.refusal)
		}
	}
}
