package lsp

import (
	"context"
	"fmt"
	"sync"
	"time"

	"go.lsp.dev/protocol"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
)

// progressInterval is the time between reports, and before the first: most
// searches are over by then and show nothing.
const progressInterval = 250 * time.Millisecond

// A job is a command being carried out.
type job struct {
	*server
	ctx      context.Context // ends if it is cancelled in any way, or the text changes
	cancel   context.CancelFunc
	snap     *snapshot
	target   target
	token    protocol.ProgressToken
	progress driver.Progress
	reporter sync.WaitGroup
}

// searches is the job that each document has running.
type searches struct {
	mu      sync.Mutex
	running map[*document]*job
	started int
}

// startJob cancels the document's job, if it has one: both could not change
// the same text. The token is the client's, if it gave one.
func (s *server) startJob(ctx context.Context, snap *snapshot, at target, token protocol.ProgressToken) *job {
	j := &job{server: s, snap: snap, target: at, token: token}
	j.ctx, j.cancel = context.WithCancel(ctx)
	context.AfterFunc(snap.ctx, j.cancel)

	s.searches.mu.Lock()
	defer s.searches.mu.Unlock()
	if earlier := s.searches.running[snap.doc]; earlier != nil {
		earlier.cancel()
	}
	s.searches.running[snap.doc] = j
	s.searches.started++
	if token == nil {
		j.token = protocol.String(fmt.Sprint(serverName, "/", s.searches.started))
	}
	if token != nil || s.client.progress {
		j.reporter.Go(func() { j.report(token == nil) })
	}
	return j
}

func (j *job) finish() {
	j.cancel()
	j.reporter.Wait()
	j.searches.mu.Lock()
	defer j.searches.mu.Unlock()
	if j.searches.running[j.snap.doc] == j {
		delete(j.searches.running, j.snap.doc)
	}
}

// cancel is the cancel button of a progress report.
func (s *searches) cancel(params *protocol.WorkDoneProgressCancelParams) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, j := range s.running {
		if j.token == params.Token {
			j.cancel()
		}
	}
	return nil
}

// report shows the job's progress until it ends.
func (j *job) report(createToken bool) {
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	goesOn := func() bool {
		select {
		case <-ticker.C:
			return true
		case <-j.ctx.Done():
			return false
		}
	}
	if !goesOn() {
		return
	}
	if createToken {
		if _, err := j.conn.Call(j.ctx, protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: j.token}, nil); err != nil {
			return
		}
	}
	send := func(value protocol.LSPAny) {
		j.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: j.token, Value: value})
	}
	send(encode(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Searching", Cancellable: new(true)}))
	for goesOn() {
		goal, size, candidates := j.progress.Snapshot()
		send(encode(&protocol.WorkDoneProgressReport{Kind: "report", Message: new(fmt.Sprintf("%s: size %d, %d candidates", goal, size, candidates))}))
	}
	send(encode(&protocol.WorkDoneProgressEnd{Kind: "end"}))
}

// cursor is where the user was.
func (j *job) cursor() diag.Span {
	return spanOf(j.snap.source, protocol.Range{Start: j.target.Position, End: j.target.Position})
}
