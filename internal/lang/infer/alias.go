package infer

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An alias is expanded by reading its definition again at each use, in the
// scope of the definition. Every expansion so has variables of its own, and
// nothing is substituted or captured.

// An expansion is the chain of definitions that are being read.
type expansion struct {
	decl  *typed.Decl
	outer *expansion
	use   diag.Span // of the outermost one
}

// maxExpansions bounds what one use expands to: each of n aliases can mention
// the one before it twice.
const maxExpansions = 10_000

// A predArg is the predicate that an alias is given, and the frame in which to
// read it. It has no syntax if it was left out.
type predArg struct {
	syntax syntax.Expr
	at     frame
	arity  int
}

// expand moves to the frame in which d's definition is read for a use at span.
// It reports false if the expansion would not end.
func (c *inferrer) expand(span diag.Span, name string, d *typed.Decl) bool {
	outer := c.at.expanding
	for e := outer; e != nil; e = e.outer {
		if e.decl == d {
			c.errorf(d.Span, "`%s` is defined in terms of itself", name).hint("only a `data` type can be recursive")
			for e := outer; e.decl != d; e = e.outer {
				c.reported[e.decl.Span] = true
			}
			return false
		}
	}
	if outer != nil {
		span = outer.use
	}
	if c.expansions++; c.expansions > maxExpansions {
		if !c.unit.failed {
			c.errorf(span, "this expands to too much: the limit is %d uses of aliases", maxExpansions)
		}
		return false
	}
	c.at = frame{
		scope: d.Home, typeVars: &typeVars{mode: closedVars}, expanding: &expansion{d, outer, span},
		measure: c.at.measure, formula: c.at.formula, sets: c.at.sets,
	}
	return true
}

// leave returns from an expansion to the frame of its use.
func (c *inferrer) leave(use frame, expansions int) {
	c.at = use
	if expansions == 0 {
		c.expansions = 0
	}
}

// alias checks an alias where it is declared, for any arguments.
func (c *inferrer) alias(d *typed.Decl) {
	decl := d.Syntax.(*syntax.AliasDecl)
	c.begin(c.units[d], d.Home, closedVars)
	c.at.sets = true
	c.bindTypeVars(decl.TypeVars, c.listedTypeVars(decl.TypeVars))
	c.predVars(decl.PredVars)
	c.typ(decl.Type)
	d.Unusable = c.unit.failed
}

func (c *inferrer) expandAlias(t *syntax.NamedType, d *typed.Decl) *typed.Type {
	decl := d.Syntax.(*syntax.AliasDecl)
	use := c.at
	defer c.leave(use, c.expansions)
	if !c.arity(t, len(decl.TypeVars), len(decl.PredVars)) || !c.expand(t.Span, t.Name.Text, d) {
		return c.invalidType(t.Span)
	}
	args := make([]typeArg, len(t.Args))
	for i, name := range decl.TypeVars {
		args[i] = typeArg{syntax: t.Args[i], at: use}
		c.at.typeVars.bind(name.Text, &args[i])
	}
	for i, p := range decl.PredVars {
		arg := &predArg{at: use}
		for arrow, ok := p.Type.(*syntax.ArrowType); ok; arrow, ok = arrow.To.(*syntax.ArrowType) {
			arg.arity++
		}
		if i < len(t.Preds) {
			arg.syntax = t.Preds[i]
		}
		c.bind(p.Name.Text, &env{predArg: arg})
	}
	result := c.typ(decl.Type)
	for i := range args {
		if !args[i].used {
			c.aliasArg(&args[i]) // for its errors
		}
	}
	result.Span, result.Self.Name, result.Self.Span = t.Span, "", t.Span
	return result
}

// aliasArg reads the type that an alias is given for one of its variables.
func (c *inferrer) aliasArg(arg *typeArg) *typed.Type {
	inside := c.at
	c.at, arg.used = arg.at, true
	t := c.typ(arg.syntax)
	c.at = inside
	return t
}

// callPredArg reads the predicate that an alias is given, for some arguments.
func (c *inferrer) callPredArg(span diag.Span, name syntax.Name, p *predArg, written []syntax.Expr) typed.Expr {
	if len(written) != p.arity {
		c.wrongCount(span, name.Text, p.arity, "argument", len(written))
		return c.invalid(span)
	}
	args := c.inferAll(written)
	if p.syntax == nil {
		return &typed.BoolLit{Node: typed.Node{Span: span, Sort: typed.Bool}, Value: true}
	}
	inside := c.at
	c.at = p.at
	formula := c.applyPred(p.syntax, args)
	c.at = inside
	return formula
}
