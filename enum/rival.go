package enum

import (
	"slices"

	"yilsynth/internal/point"
)

// Covering is greedy, and never takes a leaf back because of what it leaves.
// Instead, at each sign of a bad choice, a rival plan starts that cannot make it.

// struggle is called when the rest is hard to cover. That may be the fault of
// an earlier leaf, so, once, it starts a rival that does without the first
// recursive one.
func (t *task) struggle(j *job) {
	i := slices.IndexFunc(t.leaves, func(l *leaf) bool {
		return l.sure && slices.ContainsFunc(l.parts(), func(e *term) bool { return e.recursive })
	})
	if i >= 0 {
		rival := t.strategy
		rival.shunned = append(slices.Clip(t.shunned), t.leaves[i].term.fingerprint())
		t.startRival(j, shunning, rival, 2)
	}
	if t.orders&point.AllArguments == 0 {
		t.keepOrdersOpen(j)
	}
}

// A rivalry is a reason to start the task's plan afresh under another strategy.
type rivalry int

const (
	shunning rivalry = iota
	taming
	imagining
	rivalries
)

func (t *task) startRival(j *job, reason rivalry, rival strategy, handicap float64) {
	if t.again != nil && !t.rivalled[reason] && !j.stopped {
		t.rivalled[reason] = true
		t.again(rival, j.handicap+handicap)
	}
}

// keepOrdersOpen is called when a leaf's recursion lets one argument grow. That
// leaves the other leaves only one argument to shrink, which may not be enough.
func (t *task) keepOrdersOpen(j *job) {
	rival := t.strategy
	rival.tame = true
	t.startRival(j, taming, rival, 0)
}

// unprovable is called when a term is right on all real inputs and yet has no
// proof. Others like it will follow, so, once, it starts a rival whose inputs
// obey no more laws than the checker knows.
func (t *task) unprovable(j *job, above []*split) {
	if j.handicap += 0.3; t.imagines > 0 || len(above) == 0 {
		return
	}
	rival := t.strategy
	for _, m := range above {
		depth := 1
		for e := m.subject; e.op.kind == fieldOp; e = e.op.split.subject {
			depth++
		}
		rival.imagines = max(rival.imagines, depth)
	}
	t.startRival(j, imagining, rival, -1)
}
