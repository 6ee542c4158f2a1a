package driver

import (
	"sync/atomic"

	"yilsynth/enum"
)

// A Progress lets another goroutine watch a search. The zero Progress is ready.
type Progress struct{ current atomic.Pointer[watched] }

type watched struct {
	goal     string
	counters *enum.Progress
}

// Snapshot returns the goal that is being searched for, or "" before the first,
// the size of the terms that are being tried, and how many have been.
func (p *Progress) Snapshot() (goal string, size, candidates int) {
	w := p.current.Load()
	if w == nil {
		return "", 0, 0
	}
	return w.goal, int(w.counters.Size.Load()), int(w.counters.Candidates.Load())
}

func (p *Progress) watch(goal string, counters *enum.Progress) {
	if p != nil {
		p.current.Store(&watched{goal, counters})
	}
}
