package infer

import (
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A frame is a place in the source: all that is needed to resolve a name
// there. It is a value, so a scope ends by assigning back an earlier frame,
// and the argument of an alias can be read later in the frame where it stands.
type frame struct {
	scope     *typed.Scope
	env       *env
	typeVars  *typeVars
	expanding *expansion
	measure   *measure // the one that is being declared, if any
	notRec    string   // the enclosing local function that cannot see itself, for a hint
	formula   bool     // in a formula, and not in a program
	sets      bool     // a type here may be a set
}

// An env is a list of local names, innermost first. Each stands for a
// variable, or else for an argument of the alias or predicate that is being expanded.
type env struct {
	parent   *env
	depth    int
	name     string
	shadowed *env

	variable  *typed.Var
	declared  bool   // variable is that of a type: a parameter, a field or a part of a tuple
	predicate bool   // variable is an abstract refinement
	local     *local // variable is bound by let or fix, and may be polymorphic
	term      typed.Expr
	predArg   *predArg
}

func (e *env) height() int {
	if e == nil {
		return 0
	}
	return e.depth
}

// An envIndex finds a name in constant time. It indexes one env at a time, and
// moves to another by undoing and redoing the bindings in which they differ.
type envIndex struct {
	current *env
	visible map[string]*env
}

func (x *envIndex) moveTo(target *env) {
	var redo []*env
	for next := target; next != x.current; {
		if next.height() > x.current.height() {
			redo, next = append(redo, next), next.parent
		} else {
			x.visible[x.current.name], x.current = x.current.shadowed, x.current.parent
		}
	}
	for _, e := range slices.Backward(redo) {
		x.visible[e.name] = e
	}
	x.current = target
}

// lookup returns the innermost local binding of a name, or nil.
func (c *inferrer) lookup(name string) *env {
	halt.Poll(c.ctx)
	c.index.moveTo(c.at.env)
	return c.index.visible[name]
}

// bind brings a name into scope, unless it is absent or `_`.
func (c *inferrer) bind(name string, e *env) {
	if name == "" || name == "_" {
		return
	}
	e.name, e.parent, e.depth, e.shadowed = name, c.at.env, c.at.env.height()+1, c.lookup(name)
	c.at.env = e
}

func (c *inferrer) bindVar(v *typed.Var) { c.bind(v.Name, &env{variable: v}) }

func (c *inferrer) newVar(name syntax.Name, s *typed.Sort) *typed.Var {
	v := &typed.Var{Span: name.Span, Sort: s}
	rename(v, name)
	return v
}

// rename gives v the name that a binder has for it.
func rename(v *typed.Var, name syntax.Name) {
	if name.Text != "" && name.Text != "_" {
		v.Name, v.Span = name.Text, name.Span
	}
}

// visibleVars returns the variables that can be named here, outermost first.
func (c *inferrer) visibleVars() []*typed.Var {
	var vars []*typed.Var
	for e := c.at.env; e != nil; e = e.parent {
		if e.variable != nil && (c.at.formula || !e.predicate) && c.lookup(e.name) == e {
			vars = append(vars, e.variable)
		}
	}
	slices.Reverse(vars)
	return vars
}

// link records where a name in the file itself is declared.
func (c *inferrer) link(use, def diag.Span) {
	expanded := c.at.expanding != nil
	if use.Source == c.program.File.Source && def.Source != nil && !c.sortsOnly && !expanded && !c.reflecting() {
		c.program.Links = append(c.program.Links, typed.Link{Use: use, Def: def})
	}
}

// A typeVarMode says what a type variable means where it is first seen.
type typeVarMode int

const (
	closedVars   typeVarMode = iota // an error: datatypes and aliases list theirs
	rigidVars                       // a parameter of the signature that is being read
	flexibleVars                    // a name for some type, as in an annotation in a body
)

// typeVars are the type variables of one declaration or local function.
type typeVars struct {
	parent   *typeVars
	mode     typeVarMode
	bound    map[string]*typeArg
	declared []*typed.TypeVar // the rigid ones, in order
}

// A typeArg is what a type variable stands for: a sort, or else the argument
// of an alias and the frame in which to read it.
type typeArg struct {
	sort *typed.Sort
	span diag.Span

	syntax syntax.Type
	at     frame
	used   bool
}

func (v *typeVars) lookup(name string) *typeArg {
	for ; v != nil; v = v.parent {
		if arg := v.bound[name]; arg != nil {
			return arg
		}
	}
	return nil
}

func (v *typeVars) bind(name string, arg *typeArg) {
	if v.bound == nil {
		v.bound = map[string]*typeArg{}
	}
	v.bound[name] = arg
}
