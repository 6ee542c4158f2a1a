package cover

import (
	"math"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A leafSearch is the search for one leaf: a term that is right around the focus.
type leafSearch struct {
	*Task
	focus     int
	uncovered guard.Set
	paths     *engine.Scheduler
	seen      map[uint64]bool

	best     *leaf
	deadline float64 // the rank after which no path gets another turn
}

// findLeaf returns the best leaf that covers the focus, or nil if there is none or
// the job must stop.
func (t *Task) findLeaf(j *engine.Job, uncovered guard.Set, focus int) *leaf {
	ls := &leafSearch{Task: t, focus: focus, uncovered: uncovered, seen: map[uint64]bool{}, deadline: math.Inf(1), paths: j.Nested()}
	defer ls.paths.Close()
	ls.paths.Add(0, func(j *engine.Job) { ls.explore(j, space.Path{}, domain{points: uncovered, reach: uncovered.Len()}) })
	for hard := hardFactor*j.Work() + hardLeaf; ls.paths.Pending() && ls.paths.Rank() <= ls.deadline; {
		if j.Work() > hard {
			t.restartIfHard(j)
		}
		if !j.Tick(ls.paths.Step()) {
			return nil
		}
	}
	return ls.best
}

// A domain is the points that a path works on.
type domain struct {
	points guard.Set // perhaps only some of those that the path admits
	cell   guard.Set // of the path before: at this level, or with one match less
	reach  int       // no leaf can cover more points
}

// offerMatch queues the path that also matches a term.
func (ls *leafSearch) offerMatch(path space.Path, dom domain, handicap float64, scrutinee *space.Term) {
	m := ls.Match(scrutinee)
	if slices.Contains(path.Matches, m) || slices.Contains(ls.Matched, scrutinee.Op) || !scrutinee.Op.Result.Matchable() {
		return
	}
	ls.paths.Add(handicap+ls.handicapOf(path, scrutinee), func(j *engine.Job) {
		ctor := ls.Envs[ls.focus].Scrutinee(m).Ctor()
		if ctor == nil || ls.seen[path.Extend(m, ctor).Key()] {
			return
		}
		path := path.Extend(m, ctor)
		ls.seen[path.Key()] = true
		if scrutinee.Op.Kind == space.CallOp {
			dom.points = ls.few(dom)
		}
		ls.explore(j, path, dom)
	})
}

// few picks the points for a path that matches a call.
func (ls *leafSearch) few(dom domain) guard.Set {
	var few guard.Set
	few.Add(ls.focus)
	for _, i := range slices.Concat(ls.Spread(dom.cell, fewInCell), ls.Spread(dom.points.Minus(dom.cell), fewOutside)) {
		few.Add(i)
	}
	return few
}

// explore finds the focus's cell on a path, queues the paths that refine this
// one, and then enumerates its terms.
func (ls *leafSearch) explore(j *engine.Job, path space.Path, dom domain) {
	handicap, admitted := j.Handicap, ls.Where(dom.points, func(env *space.Env) bool { return j.Tick(1) && path.Admits(env) })
	if j.Stopped() {
		return
	}
	points := ls.Where(admitted, path.Opens)
	var conditions []*space.Term
	lastLevel := ls.policy.leaves.lastLevel(ls.Hints)
	if lastLevel > 0 {
		conditions = ls.Conditions(j, path, points)
	}
	cell, coarser := ls.cell(conditions, points, ls.focus), dom.cell
	callable := admitted == points || ls.cell(conditions, admitted, ls.focus).Within(points)
	dom = domain{admitted, cell, min(dom.reach, dom.reach-dom.points.Len()+points.Len())}
	if !callable {
		dom.cell = guard.Set{}
	}
	if finer := path; path.Level < lastLevel && (cell.Len() > 1 || !callable) {
		finer.Level++
		ls.paths.Add(handicap+levels[finer.Level].handicap, func(j *engine.Job) { ls.explore(j, finer, dom) })
	}
	// A level that cuts nothing from the cell has nothing new to find.
	if !callable || path.Level > 0 && cell == coarser || !j.Tick(points.Len()) {
		return
	}
	first := path.Level == 0 || coarser.Empty()
	for _, o := range slices.Concat(ls.Variables, path.Fields()) {
		// Variables are matched before calls.
		if first && o.Result.Kind == typed.DataKind && (matchedCalls(path) == 0 || isPartOfCall(o)) {
			ls.offerMatch(path, dom, handicap, ls.Term(o))
		}
	}
	ls.enumerate(j, path, dom, conditions, first)
}

// enumerate tries a path's terms, by size. The first path with these matches
// also queues those that match one of its calls.
func (ls *leafSearch) enumerate(j *engine.Job, path space.Path, dom domain, conditions []*space.Term, first bool) {
	handicap, points := j.Handicap, ls.Where(dom.points, path.Opens)
	sample, required := ls.sampleOf(dom.cell, points)
	b := ls.NewBank(path, sample, required, j.Tick)
	defer b.Release()
	inCell := ls.bySize(dom.cell)
	for size, idle, offered := 1, 0, 0; idle < space.MaxIdleSizes && !b.Stopped() && !ls.beaten(path, size, dom.reach); size++ {
		// The answer to a base case is seldom large.
		j.Handicap = handicap + handicapPerSize*float64(size*(1+baseCases(path)))
		before := ls.Stats.Candidates
		b.ScanAnswers(size, func(e *space.Term) bool {
			if !slices.ContainsFunc(inCell, func(i int) bool { return !ls.Envs[i].Satisfies(e) }) {
				ls.consider(j, ls.assess(e, path, conditions, ls.uncovered, ls.focus), dom.reach)
				return j.Tick(points.Len()*e.Size+conditionWork*len(conditions)) && !ls.beaten(path, size, dom.reach)
			}
			return j.Tick(len(inCell))
		})
		if idle++; ls.Stats.Candidates > before {
			idle, ls.Stats.Size = 0, max(ls.Stats.Size, size)
		}
		if first {
			for _, call := range ls.callsToMatch(b, size) {
				offered++
				ls.offerMatch(path, dom, handicap+math.Log2(float64(1+offered)/2), call)
			}
		}
	}
}

// callsToMatch returns the calls of a size that are worth matching: those on
// at least one variable. Recursive calls come first.
func (ls *leafSearch) callsToMatch(b *space.Bank, size int) []*space.Term {
	var recursive, others []*space.Term
	for _, s := range ls.Scrutinable {
		heads := slices.DeleteFunc(slices.Clone(b.Productions(s.ID, size)), func(head *bank.Op[point.Value]) bool {
			o := ls.Ops[head.ID]
			return o.Kind != space.CallOp && (o.Expansion == nil || o.Expansion.Op.Kind != space.CallOp) || size > o.Cost+len(o.Args)+maxScrutineeExtra
		})
		b.ScanOps(heads, size, func(head *bank.Op[point.Value], args []*space.Entry) bool {
			switch call := ls.Adopt(head, args); {
			case !call.HasVariable() || call.Shorthand != nil && len(args) > 0 || !ls.Envs[ls.focus].MayCall(call):
			case call.Op.Orders != nil:
				recursive = append(recursive, call)
			default:
				others = append(others, call)
			}
			return true
		})
	}
	return append(recursive, others...)
}

// sampleOf picks a bank's points: the focus, more of its cell and, if that is
// small, some others. It also returns how many are in the cell.
func (ls *leafSearch) sampleOf(cell, points guard.Set) (sample []*space.Env, required int) {
	count := BankPoints
	if ls.Result.Kind == typed.DataKind {
		count = ls.policy.Sampling.forData
	}
	var focus guard.Set
	focus.Add(ls.focus)
	inCell := append([]int{ls.focus}, ls.Spread(cell.Minus(focus), count-1)...)
	return ls.EnvsAt(append(inCell, ls.Spread(points.Minus(cell), count-len(inCell))...)), len(inCell)
}

// handicapOf says how unlikely it is that an answer needs one more match, on
// this term.
func (t *Task) handicapOf(path space.Path, scrutinee *space.Term) float64 {
	data := scrutinee.Op.Result
	handicap := matchHandicap + perMatch*float64(len(path.Matches))
	switch structural := scrutinee.Op.Orders != nil && scrutinee.Shorthand != nil; {
	case structural && len(data.Data.Ctors) == 1:
		handicap = recordHandicap
	case structural && t.Compiler.GivesRealResults():
		handicap += choiceHandicap
	case scrutinee.Op.Kind == space.CallOp:
		// Most matched calls have variables for arguments, and give a record.
		handicap += perCall*float64(matchedCalls(path)) + float64(scrutinee.Size-len(scrutinee.Args)-1)
		if data.IsRecursive() {
			handicap += recursiveDataHandicap
		} else if len(data.Data.Ctors) > 1 {
			handicap += choiceHandicap
		}
	case scrutinee.Op.Kind == space.FieldOp && (!t.Dialect.Fields || len(data.Data.Ctors) > 1):
		handicap += fieldHandicap
	case len(data.Data.Ctors) == 1:
		handicap = 0
	}
	return handicap
}

// baseCases counts the matches that bind nothing.
func baseCases(path space.Path) (count int) {
	for _, ctor := range path.Cases {
		if len(ctor.Fields) == 0 {
			count++
		}
	}
	return count
}

// matchedCalls counts the matches on calls.
func matchedCalls(path space.Path) (calls int) {
	for _, m := range path.Matches {
		if m.Scrutinee.Op.Kind == space.CallOp {
			calls++
		}
	}
	return calls
}

// isPartOfCall reports whether a match on a call, or on a part of its result, binds the variable.
func isPartOfCall(o *space.Op) bool {
	return o.Kind == space.FieldOp && (o.Match.Scrutinee.Op.Kind == space.CallOp || isPartOfCall(o.Match.Scrutinee.Op))
}
