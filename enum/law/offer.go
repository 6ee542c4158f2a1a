package law

import (
	"slices"
	"strings"

	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// finish is given trees at whose blanks no active claim waits. It tries the other claims, of which
// one that is not true becomes active. If all are, a blank that no point comes to either is unreachable.
func (x *executor) finish(p progress, room int) bool {
	settled := func(c *claim) bool {
		holds, at := x.run(c)
		return holds && at == nil
	}
	pools := [][]*claim{x.learnt}
	for _, s := range x.statements {
		pools = append(pools, s.claims(x.job))
	}
	for _, pool := range pools {
		if i := slices.IndexFunc(pool, func(c *claim) bool { return x.job.Tick(1) && !settled(c) }); i >= 0 {
			x.active = append(x.active, pool[i])
			next, ok := x.advance(&step{progress: p})
			return !ok || len(next.waiting) == 0 || x.extend(next, room)
		}
	}
	if b := x.firstNeeded(); b != nil {
		return x.fill(b, p, room)
	}
	return !x.job.Stopped() && x.offer(x.write())
}

// firstNeeded returns a blank that some point comes to, or nil.
func (x *executor) firstNeeded() (first *blank) {
	for _, s := range x.slots {
		s.root.Ends(nil, func(end *space.Tree, _ []*space.Match) {
			if b := x.blanks[end]; first == nil && b != nil && !b.points.Empty() {
				first = b
			}
		})
	}
	return first
}

// write returns a filling for each slot.
func (x *executor) write() (fillings []syntax.Expr) {
	for _, s := range x.slots {
		fillings = append(fillings, write.Lambda(s.Binders, write.Tree(s.Grammar, s.root, nil)))
	}
	return fillings
}

// offer has a program judged, unless it has been. It reports whether the search goes on.
func (x *executor) offer(fillings []syntax.Expr) bool {
	var text strings.Builder
	for _, e := range fillings {
		text.WriteString(syntax.ExprString(e) + "\n")
	}
	if x.offered[text.String()] {
		return true
	}
	x.offered[text.String()] = true
	verdict := x.goals[0].Offer(x.job, fillings, x.confidence)
	if !verdict.Proved && !x.job.Stopped() {
		x.learn(verdict)
	}
	return !x.job.Stopped() && (!verdict.Proved || verdict.Skipped)
}

// A regret is the best whole program that claims have refuted. If there is no answer, people want
// to know which law stood in the way. So now and then the judge is shown it, and will say.
type regret struct {
	fillings      []syntax.Expr // nil once it is shown
	laws, claims  int           // that are false of it
	refuted, next int           // how many programs have been refuted, and which is the next to be weighed
	due           int           // the work at which it is next shown
}

// weigh is told of trees that a claim has refuted. It looks at ever fewer of them, and reports
// whether the search goes on.
func (x *executor) weigh() bool {
	r := &x.regret
	if x.goals[0].Laws == nil {
		return true
	}
	if x.job.Work() > r.due {
		r.due *= 4
		return x.showRegret()
	}
	if x.needed > 0 {
		return true
	}
	if r.refuted++; r.refuted < r.next {
		return true
	}
	r.next += 1 + r.refuted/16
	broken, claims := map[*typed.Law]bool{}, 0
	for _, c := range x.active {
		switch holds, at := x.run(c); {
		case at != nil || !holds && c.of.law == nil:
			return true
		case !holds:
			broken[c.of.law], claims = true, claims+1
		}
	}
	if r.laws == 0 || len(broken) < r.laws || len(broken) == r.laws && claims < r.claims {
		r.fillings, r.laws, r.claims = x.write(), len(broken), claims
	}
	return true
}

func (x *executor) showRegret() bool {
	fillings := x.regret.fillings
	x.regret.fillings = nil
	return fillings == nil || x.offer(fillings)
}
