package infer

import (
	"cmp"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A function that a formula calls is read twice: as a function, and as a measure
// whose body is code. That measure is its reflection. In it the name of each
// function stands for that function's reflection in turn.
//
// Measures are read before functions, and only the formulas tell which functions
// they call. So a reading notes those that it lacked, and the program is read again.

// reflections has an entry for each function that a formula reaches: why it has
// no reflection, or "" if it has one.
type reflections map[position]string

// reflecting reports whether the text at hand is that of a reflection.
func (c *inferrer) reflecting() bool {
	return c.at.measure != nil && c.at.measure.decl.Measure.Reflects != nil
}

// declareReflection gives a function its reflection, if an earlier reading has asked for one.
func (c *inferrer) declareReflection(m *module, d *typed.Decl) {
	if objection, asked := c.reflections[positionOf(d.Span)]; !asked || objection != "" {
		return
	}
	d.Reflection = newReflection(d)
	m.measures = append(m.measures, d.Reflection)
}

func newReflection(d *typed.Decl) *typed.Decl {
	f, reflection := d.Func, *d
	reflection.Func = nil
	reflection.Measure = &typed.Measure{Name: f.Name, NameSpan: f.NameSpan, Span: f.Span, Origin: f.Origin, Reflects: f}
	return &reflection
}

// reflectionOf returns that of a function which a formula calls, or nil after an error.
func (c *inferrer) reflectionOf(name syntax.Name, d *typed.Decl, args []syntax.Expr) *typed.Decl {
	if reflection := cmp.Or(d.Reflection, c.late[d.Func]); reflection != nil || d.Func == nil {
		return cmp.Or(reflection, d)
	}
	c.link(name.Span, d.Span)
	r := c.errorf(name.Span, "a formula cannot use the function `%s`", name.Text)
	switch objection, asked := c.reflections[positionOf(d.Span)]; {
	case c.at.scope.Dialect == syntax.Synquid:
		r.note("note", "it is declared here", d.Span).hint("a formula can call measures and constructors")
	case asked:
		r.note("because", objection, d.Span).hint("a formula can call a function that is proved to terminate and has no effect")
	default:
		r.note("note", "outside the file, only those that its own formulas reach will do", diag.Span{})
		c.lacking = append(c.lacking, d.Func)
		for _, arg := range args {
			c.argument(arg, expect{sort: c.fresh()}) // for what they lack
		}
	}
	return nil
}

// reflectMore asks for the reflections that this reading has lacked, and reports whether there are any.
func (c *inferrer) reflectMore() (grew bool) {
	reached := typed.Reachable(c.lacking)
	callers, objections := typed.Callers(reached), map[*typed.Func]string{}
	for _, f := range reached {
		if objection := objectionTo(f); objection != "" && objections[f] == "" {
			for caller := range callers.Reach(f) {
				objections[caller] = cmp.Or(objections[caller], "it calls `"+f.Name+"`, which "+objection)
			}
			objections[f] = "it " + objection
		}
	}
	for _, f := range reached {
		if _, asked := c.reflections[positionOf(f.NameSpan)]; !asked {
			c.reflections[positionOf(f.NameSpan)], grew = objections[f], true
		}
	}
	return grew
}

// objectionTo says why f can have no reflection, whatever it calls; or returns "".
func objectionTo(f *typed.Func) string {
	if len(f.PredVars) > 0 {
		return "has an abstract refinement"
	}
	return f.Effect()
}

// reflectedSignature reads the signature of the function that m reflects.
func (c *inferrer) reflectedSignature(m *measure, decl *syntax.FuncDecl) (params []*typed.Type, result *typed.Type) {
	c.at.sets = false
	f := c.signature(&typed.Func{Name: decl.Name.Text}, decl)
	m.body, m.decl.Measure.Decreases = f.rest, f.fn.Decreases
	m.annotated = f.annotated
	if syntax.Any(decl.Body, func(n syntax.Node) bool { _, isHole := n.(*syntax.Hole); return isHole }) {
		m.body = nil
	}
	return f.fn.Params, f.fn.Result
}

// finishReflections checks those among some measures, whose sorts and groups are known.
func (c *inferrer) finishReflections(decls []*typed.Decl) {
	for _, d := range decls {
		if d.Measure.Reflects != nil {
			c.finishReflection(d)
		}
	}
}

func (c *inferrer) finishReflection(d *typed.Decl) {
	m := d.Measure
	c.unit = c.units[d]
	for _, param := range m.Params {
		if param.Sort.IsFirstOrder() {
			param.Self.Total, c.program.Total = true, true
		} else if param.Sort.HoldsFunction() {
			c.errorf(param.Span, "a formula reaches `%s`, and cannot speak of this parameter", m.Name).
				hint("it may be a function on plain values, but no data that holds one, and no function that takes one")
		}
	}
	if m.Body == nil && m.Group != nil && !c.unit.failed {
		c.errorf(m.NameSpan, "the type of `%s` calls `%s` itself, which has a hole", m.Name, m.Name).
			hint("a type can call its own function only once that is written")
	}
}
