package infer

import (
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A member is a top-level function while its recursive group is inferred.
type member struct {
	*function
	decl            *typed.Decl
	mentions        *mentions
	examples        []example // those that mention it
	signature, body unit
}

// An example is the expression of one, and what it refers to.
type example struct {
	expr     syntax.Expr
	mentions *mentions
}

// functions infers a file's functions, callees first.
func (c *inferrer) functions(m *module) {
	members := make(map[*typed.Func]*member, len(m.funcs))
	all := make([]*typed.Func, len(m.funcs))
	for i, d := range m.funcs {
		halt.Poll(c.ctx)
		decl := d.Syntax.(*syntax.FuncDecl)
		found := mentionsOf(m.scope, decl.Params, decl.Body)
		d.Func.Calls, d.Func.Control = found.calls, found.control
		all[i], members[d.Func] = d.Func, &member{decl: d, mentions: found}
	}
	for _, e := range m.examples {
		found := mentionsOf(m.scope, nil, e)
		for _, f := range found.calls {
			if callee := members[f]; callee != nil {
				callee.examples = append(callee.examples, example{e, found})
			}
		}
	}
	for _, g := range groupsOf(all, func(f *typed.Func) []*typed.Func { return f.Calls }) {
		group := make([]*member, len(g.members))
		for i, f := range g.members {
			group[i] = members[f]
			if g.recursive {
				f.Group = g.members
			}
		}
		c.group(group)
	}
	c.program.Funcs = append(c.program.Funcs, all...)
}

// group infers functions that call each other. Those with all their types
// written are polymorphic from the start. The others have one sort each until
// all their bodies are read, and are then generalized together.
func (c *inferrer) group(members []*member) {
	c.enableControl(slices.ContainsFunc(members, func(m *member) bool { return m.mentions.needsAnswers() }))
	var inferred, annotated []*member
	for _, m := range members {
		c.topSignature(m)
		if m.annotated {
			annotated = append(annotated, m)
		} else {
			inferred = append(inferred, m)
			c.inferring[m.fn] = nil
		}
	}
	for _, m := range inferred {
		c.topBody(m)
	}
	c.learnFromExamples(inferred)
	c.generalizeGroup(inferred)
	for _, m := range annotated {
		c.topBody(m)
	}
	c.settle(members[0].fn.NameSpan)
	c.judge(members)
}

func (c *inferrer) topSignature(m *member) {
	decl := m.decl.Syntax.(*syntax.FuncDecl)
	c.begin(&m.signature, m.decl.Home, rigidVars)
	m.function = c.signature(m.decl.Func, decl)
	if m.fn.Group != nil && len(m.fn.Params) == 0 {
		c.recursiveConstant(decl.Name)
	}
	m.decl.Unusable = m.signature.failed
}

func (c *inferrer) recursiveConstant(name syntax.Name) {
	c.errorf(name.Span, "the constant `%s` is defined in terms of itself", name.Text).hint("only a function with parameters can be recursive")
}

func (c *inferrer) topBody(m *member) {
	c.unit, c.at, c.holes = &m.body, m.inside, &m.fn.Holes
	switch {
	case m.rest == nil:
	case len(m.fn.Params) == 0:
		m.fn.Body = c.undelimited(m.rest, resultOf(m.fn.Name, m.fn.Result))
	default:
		c.body(m.function)
	}
	c.holes = nil
}

// learnFromExamples lets a goal's examples decide the types that it leaves out,
// since its body cannot: `func f x = ?` would be a -> int, which says nothing of
// x. Only the sorts are kept; the examples are read again in their turn.
func (c *inferrer) learnFromExamples(members []*member) {
	if c.control != nil || slices.ContainsFunc(members, func(m *member) bool { return len(m.fn.TypeVars) > 0 }) {
		return
	}
	unread := func(f *typed.Func) bool { return f.Sort == nil }
	for _, m := range members {
		for _, e := range m.examples {
			if len(m.fn.Holes) > 0 && !e.mentions.needsAnswers() && !slices.ContainsFunc(e.mentions.calls, unread) {
				c.begin(&unit{}, m.decl.Home, flexibleVars)
				c.check(e.expr, exampleIsCondition())
			}
		}
	}
}

func exampleIsCondition() expect { return expect{sort: typed.Bool, why: "an example is a condition"} }

// generalizeGroup makes each function polymorphic in all of the group's
// variables, since any of them may occur in its calls to the others.
func (c *inferrer) generalizeGroup(members []*member) {
	if len(members) == 0 {
		return
	}
	var declared []*typed.TypeVar
	var sorts []*typed.Sort
	for _, m := range members {
		declared, sorts = append(declared, m.fn.TypeVars...), append(sorts, m.fn.Sort)
	}
	vars := c.generalize(members[0].fn.NameSpan, topLevel-1, declared, sorts...)
	inst := identity(vars)
	for _, m := range members {
		m.fn.TypeVars = vars
		for _, ref := range c.inferring[m.fn] {
			ref.Inst = inst
		}
		delete(c.inferring, m.fn)
	}
}

// judge marks what the errors in a group have broken. A function whose sort
// was to come from a broken body cannot be used, nor can it be called by the
// rest of its group.
func (c *inferrer) judge(members []*member) {
	unknownSort := func(m *member) bool { return m.signature.failed || m.body.failed && !m.annotated }
	spoilt := slices.ContainsFunc(members, unknownSort)
	for _, m := range members {
		f := m.fn
		m.body.failed = m.body.failed || spoilt
		if m.body.failed {
			f.Broken, f.Body, f.Holes = true, nil, nil
		}
		if m.decl.Unusable = unknownSort(m); m.decl.Unusable {
			forget(f)
		}
		f.Answers = c.control != nil && !m.decl.Unusable && needsAnswers(f.Sort)
	}
}

// forget leaves an unusable function a signature that is well formed and says nothing.
func forget(f *typed.Func) {
	f.TypeVars, f.PredVars, f.Decreases = nil, nil, nil
	f.Result, f.Sort = typed.Plain(typed.Int), typed.Int
	for i, p := range f.Params {
		f.Params[i] = typed.Plain(typed.Int)
		f.Params[i].Self.Name, f.Params[i].Self.Span = p.Self.Name, p.Self.Span
		f.Sort = typed.FuncSort(typed.Int, f.Sort)
	}
}
