package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Answer types follow Asai and Kameyama's polymorphic calculus. A function
// σ/α → τ/β runs in a context whose answer has type α, and leaves the nearest
// reset with an answer of type β. Evaluation goes from left to right, so one
// sort is carried through a body: what the reset would get if the next thing to
// be evaluated shifted. A call needs it to be its β, and leaves its α.
//
// Each such arrow also has an effect: shifting, pure, or unknown. It tells a
// call that needs a reset around it from one that does not, and lets the answer
// types of pure functions be dropped. An arrow with no Answer is pure.
//
// All this is done only in a recursive group that holds a shift or a reset, or
// mentions a function with Answers. Any other function is inferred as if they
// did not exist, and is given answer types when such a group mentions it.

// The effects are sorts, so that they are unified, generalized and instantiated
// with the rest. One that stays unknown becomes int, as any sort does.
func pure() *typed.Sort     { return typed.Int }
func shifting() *typed.Sort { return typed.Bool }

// A delimited is the body of a function, a reset or a shift, as far as it has been read.
type delimited struct {
	answer  *typed.Sort
	effects []effect
}

// An effect is a shift, or a call that may reach one.
type effect struct {
	sort *typed.Sort
	span diag.Span
	call bool
}

func (c *inferrer) enableControl(on bool) {
	c.control = nil
	if on {
		c.control = &delimited{answer: c.fresh()}
	}
}

func (c *inferrer) neverShifts(a *typed.Answer) bool { return c.find(a.Effect).Kind == pure().Kind }

func (c *inferrer) setAnswer(arrow *typed.Sort, a *typed.Answer) {
	arrow.Answer = a
	c.pending.arrows = append(c.pending.arrows, arrow)
}

// arrow returns the sort of a function of which nothing else is known.
func (c *inferrer) arrow(from, to *typed.Sort) *typed.Sort {
	s := typed.FuncSort(from, to)
	if c.control != nil {
		c.setAnswer(s, &typed.Answer{Before: c.fresh(), After: c.fresh(), Effect: c.fresh()})
	}
	return s
}

// openAnswers lets a pure function stand where one that shifts may.
func (c *inferrer) openAnswers(s *typed.Sort) *typed.Sort {
	if c.control == nil || c.find(s).Kind != typed.FuncKind {
		return s
	}
	s = c.find(s)
	opened, a := typed.FuncSort(s.Args[0], c.openAnswers(s.Args[1])), s.Answer
	if a == nil {
		same := c.fresh()
		a = &typed.Answer{Before: same, After: same, Effect: c.fresh()}
	}
	c.setAnswer(opened, a)
	return opened
}

// withAnswers returns the sort of a top-level function. One that was inferred
// without answer types has no reset in it, so all its calls run under the same
// one: every arrow can have the same answer type and effect. That does not hold
// of a function that it may store in a datatype, to be called under another reset:
// its caller's, or that of something that it calls.
func (c *inferrer) withAnswers(f *typed.Func) *typed.Sort {
	if c.control == nil || f.Answers || !needsAnswers(f.Sort) || c.mayStoreFunc(f.Sort) || c.mayPassOn(f) {
		return f.Sort
	}
	same := c.fresh()
	shared := &typed.Answer{Before: same, After: same, Effect: c.fresh()}
	var lift func(s *typed.Sort, waiting int) *typed.Sort
	lift = func(s *typed.Sort, waiting int) *typed.Sort {
		if len(s.Args) == 0 {
			return s
		}
		t := &typed.Sort{Kind: s.Kind, Data: s.Data}
		if s.Kind != typed.FuncKind {
			for _, arg := range s.Args {
				t.Args = append(t.Args, lift(arg, 0))
			}
			return t
		}
		t.Args = []*typed.Sort{lift(s.Args[0], 0), lift(s.Args[1], waiting-1)}
		if waiting <= 1 { // nothing runs before the last parameter arrives
			c.setAnswer(t, shared)
		}
		return t
	}
	return lift(f.Sort, len(f.Params))
}

func (c *inferrer) mayStoreFunc(s *typed.Sort) bool {
	return c.hidesFunc(s) || slices.ContainsFunc(s.Args, c.mayStoreFunc)
}

// mayPassOn reports whether a function that f is given may reach another reset.
// Since f was inferred without answer types, the way there leads through a
// datatype: one that a callee with a reset takes or gives, or one that an extern
// may keep the function behind.
func (c *inferrer) mayPassOn(f *typed.Func) bool {
	isUsers := func(s *typed.Sort) bool { return s.Data != nil && s.Data.Origin != typed.Prelude }
	hasControl := func(g *typed.Func) bool { return g.Control }
	return slices.ContainsFunc(typed.Reachable([]*typed.Func{f}), func(g *typed.Func) bool {
		return g.Extern && (needsAnswers(g.Sort) && g.Sort.Any(isUsers) || c.mayStoreFunc(g.Sort)) ||
			c.mayStoreFunc(g.Sort) && slices.ContainsFunc(typed.Reachable([]*typed.Func{g}), hasControl)
	})
}

// needsAnswers reports whether a function of sort s may shift, or handles functions that may.
func needsAnswers(s *typed.Sort) bool {
	for ; s.Kind == typed.FuncKind; s = s.Args[1] {
		if s.Answer != nil || mentionsArrow(s.Args[0]) {
			return true
		}
	}
	return mentionsArrow(s)
}

func mentionsArrow(s *typed.Sort) bool {
	return s.Kind == typed.FuncKind || slices.ContainsFunc(s.Args, mentionsArrow)
}

func (c *inferrer) unifyAnswers(a, b *typed.Answer, budget *int) outcome {
	if a == b {
		return unified
	}
	if a == nil {
		a, b = b, a
	}
	if b == nil {
		b = &typed.Answer{Before: a.Before, After: a.Before, Effect: pure()}
	}
	if c.unifyWithin(a.Effect, b.Effect, budget) != unified {
		return shifts
	}
	if c.unifyWithin(a.Before, b.Before, budget) != unified || c.unifyWithin(a.After, b.After, budget) != unified {
		return answersDiffer
	}
	return unified
}

// dropIdleAnswers makes pure the arrows of sorts that are about to be
// generalized, where the effect is unknown and no argument can supply it.
func (c *inferrer) dropIdleAnswers(level int, sorts []*typed.Sort) {
	if c.control == nil {
		return
	}
	var arrows []*typed.Sort
	supplied := map[*unknown]bool{}
	supply := func(u *unknown) { supplied[u] = true }
	for _, s := range sorts {
		for s = c.find(s); s.Kind == typed.FuncKind; s = c.find(s.Args[1]) {
			c.variables(s.Args[0], supply)
			if s.Answer != nil {
				c.variables(s.Answer.Before, supply)
				c.variables(s.Answer.After, supply)
				arrows = append(arrows, s)
			}
		}
		c.variables(s, supply)
	}
	for _, s := range arrows {
		if s.Answer == nil {
			continue
		}
		if u := c.unsolved(c.find(s.Answer.Effect)); u != nil && u.level > level && !supplied[u] {
			s.Answer = nil
		}
	}
}

// called accounts for a call to a function with the given answer types.
func (c *inferrer) called(span diag.Span, a *typed.Answer) {
	if a == nil || c.control == nil {
		return
	}
	c.sameAnswer(span, a.After, c.control.answer)
	c.control.answer = a.Before
	c.control.effects = append(c.control.effects, effect{a.Effect, span, true})
}

func (c *inferrer) sameAnswer(span diag.Span, found, want *typed.Sort) {
	if c.unify(found, want) != unified {
		names := map[*typed.TypeVar]*typed.Sort{}
		c.errorf(span, "expected the answer type `%s`, found `%s`", c.show(want, names), c.show(found, names)).
			hint("the answer is the value that the nearest `reset` gets")
	}
}

// enterFunction starts on a function's body, and returns what to go back to.
func (c *inferrer) enterFunction(a *typed.Answer) *delimited {
	outer := c.control
	if a != nil {
		c.control = &delimited{answer: a.After}
	}
	return outer
}

// leaveFunction gives a function the effect of its body: it shifts if anything
// in it is known to, and otherwise just when the functions that it calls do.
func (c *inferrer) leaveFunction(span diag.Span, a *typed.Answer, outer *delimited) {
	if a == nil {
		return
	}
	body := c.control
	c.control = outer
	c.sameAnswer(span, body.answer, a.Before)
	effects := body.effects
	if i := slices.IndexFunc(effects, c.knownToShift); i >= 0 {
		effects = effects[i : i+1]
	}
	for _, e := range effects {
		if c.find(e.sort).Kind != pure().Kind && c.unify(a.Effect, e.sort) != unified {
			c.errorf(e.span, "this may shift, in a function that must not").
				hint("a function in a declared field of a datatype may not shift, nor one that a measure is given")
		}
	}
}

func (c *inferrer) knownToShift(e effect) bool { return c.find(e.sort).Kind == shifting().Kind }

// undelimited checks an expression that runs with no reset around it.
func (c *inferrer) undelimited(e syntax.Expr, want expect) typed.Expr {
	if c.control == nil {
		return c.check(e, want)
	}
	top := &delimited{answer: c.fresh()}
	c.control = top
	x := c.check(e, want)
	for _, effect := range top.effects {
		switch {
		case c.unify(effect.sort, pure()) == unified:
		case effect.call:
			c.errorf(effect.span, "this call may `shift`, and there is no `reset` around it")
		default:
			c.errorf(effect.span, "this `shift` has no `reset` around it")
		}
	}
	return x
}

// delimit checks the body of a reset or a shift, whose own value is the answer
// unless it shifts. answer is the sort that comes out.
func (c *inferrer) delimit(body syntax.Expr, answer *typed.Sort) typed.Expr {
	c.controls++
	outer := c.control
	c.control = &delimited{answer: answer}
	x := c.infer(body)
	c.require(body.At(), x.SortOf(), expect{sort: c.control.answer, why: "this is the answer that the nearest `reset` or continuation gives"})
	c.control = outer
	return x
}

func (c *inferrer) reset(e *syntax.Reset, want expect) typed.Expr {
	return &typed.Reset{Node: typed.Node{Span: e.Span, Sort: want.sort}, Body: c.delimit(e.Body, want.sort)}
}

// shift binds a pure continuation, from the wanted sort to the answer of what
// follows. Its own body gives the answer in place of that.
func (c *inferrer) shift(e *syntax.Shift, want expect) typed.Expr {
	outer, rest := c.at, c.fresh()
	x := &typed.Shift{Node: typed.Node{Span: e.Span, Sort: want.sort}, K: c.newVar(e.K, typed.FuncSort(want.sort, rest))}
	c.bindVar(x.K)
	x.Body = c.delimit(e.Body, c.control.answer)
	c.at, c.control.answer = outer, rest
	c.control.effects = append(c.control.effects, effect{sort: shifting(), span: e.Span})
	return x
}

// A fork is the answer type before some branches, and after them.
type fork struct{ before, after *typed.Sort }

func (c *inferrer) fork() fork {
	if c.control == nil {
		return fork{}
	}
	return fork{before: c.control.answer}
}

// endBranch makes a branch leave the answer type as the others do, and goes
// back to the fork for the next.
func (c *inferrer) endBranch(f *fork, span diag.Span) {
	if c.control == nil {
		return
	}
	if f.after == nil {
		f.after = c.control.answer
	}
	c.sameAnswer(span, c.control.answer, f.after)
	c.control.answer = f.before
}

func (c *inferrer) join(f fork) {
	if c.control != nil {
		c.control.answer = f.after
	}
}
