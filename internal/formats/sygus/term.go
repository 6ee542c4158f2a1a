package sygus

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
)

// mostWork bounds the subterms that expanding definitions may visit. A few
// lines that each call the last one twice would otherwise fill the memory.
const mostWork = 1 << 19

func (p *Problem) spend(at *sexpr, work int) {
	if p.work += work; p.work > mostWork {
		refuse(at.Span, "the definitions expand to more than %d terms", mostWork)
	}
}

// bind brings names into scope until the result is called.
func (r *reader) bind(names []string, values []*logic.Term) (unbind func()) {
	for i, name := range names {
		r.locals[name] = append(r.locals[name], values[i])
	}
	return func() {
		for _, name := range names {
			r.locals[name] = r.locals[name][:len(r.locals[name])-1]
		}
	}
}

func (r *reader) termOf(sort logic.Sort, e *sexpr) *logic.Term {
	t := r.term(e)
	expectSort(e, t, sort)
	return t
}

func expectSort(e *sexpr, t *logic.Term, sort logic.Sort) {
	if t.Sort != sort {
		refuse(e.Span, "expected `%v`, but this is `%v`", sort, t.Sort)
	}
}

func (r *reader) term(e *sexpr) *logic.Term {
	halt.Poll(r.ctx)
	switch e.kind {
	case numeral:
		n, _ := new(big.Int).SetString(e.text, 10)
		return r.b.BigInt(n)
	case foreign:
		refuse(e.Span, "%s are not supported: only integers and booleans are", e.text)
	case symbol:
		if bound := r.locals[e.text]; len(bound) > 0 {
			return bound[len(bound)-1]
		}
		return r.apply(e, nil, nil)
	}
	switch head := e.head(); {
	case len(e.list) > 0 && e.list[0].head() == "_":
		return r.term(e.list[0])
	case head == "":
		refuse(e.Span, "expected a term")
	case head == "let":
		return r.let(e)
	case head == "!" && len(e.list) > 1:
		return r.term(e.list[1])
	case head == "forall" || head == "exists":
		refuse(e.list[0].Span, "the quantifier `%s` is not supported", head)
	case head == "_":
		refuse(e.Span, "the indexed name `%.40s` is not supported", e.Text())
	case len(r.locals[head]) > 0:
		refuse(e.list[0].Span, "`%s` is a variable here, not a function", head)
	}
	if _, builtin := signatureOf(e.head()); !builtin {
		r.global(e.list[0]) // an unknown operator says more than its operands do
	}
	args := make([]*logic.Term, len(e.list)-1)
	for i, arg := range e.list[1:] {
		args[i] = r.term(arg)
	}
	return r.apply(e.list[0], args, e.list[1:])
}

func (r *reader) let(e *sexpr) *logic.Term {
	args := operands(e, 2, "((NAME TERM) …) BODY")
	var names []string
	var values []*logic.Term
	for _, binding := range listOf(args[0], "the bindings") {
		switch parts := binding.list; len(parts) {
		case 2:
			values = append(values, r.term(parts[1]))
		case 3: // version 1
			values = append(values, r.termOf(r.sort(parts[1]), parts[2]))
		default:
			refuse(binding.Span, "expected a binding, such as `(x 1)`")
		}
		names = append(names, nameOf(binding.list[0]))
	}
	defer r.bind(names, values)()
	return r.term(args[1])
}

func (r *reader) global(name *sexpr) *definition {
	d := r.globals[nameOf(name)]
	if d != nil {
		return d
	}
	for theory, prefixes := range map[string][]string{
		"bit-vectors": {"bv", "concat"}, "strings": {"str.", "re."}, "reals": {"/", "to_real", "to_int"}, "arrays": {"select", "store"},
	} {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name.text, prefix) }) {
			refuse(name.Span, "`%s` is not declared, and %s are not supported", name.text, theory)
		}
	}
	known := slices.Collect(maps.Keys(r.globals))
	for local, bound := range r.locals {
		if len(bound) > 0 {
			known = append(known, local)
		}
	}
	refuse(name.Span, "`%s` is not declared%s", name.text, hint(name.text, known))
	return nil
}

// apply checks an operator or a global name against its arguments, which were
// read from sources, and applies it.
func (r *reader) apply(name *sexpr, args []*logic.Term, sources []*sexpr) *logic.Term {
	sig, builtin := signatureOf(name.text)
	if !builtin {
		d := r.global(name)
		sig = signature{least: len(d.params), most: len(d.params), sort: func(i int, _ []*logic.Term) logic.Sort { return d.params[i].Sort }}
		if len(args) > 0 {
			r.spend(name, d.cost)
		}
	} else if name.text == "distinct" {
		r.spend(name, len(args)*len(args))
	}
	switch {
	case sig.least == sig.most && len(args) != sig.least:
		refuse(name.Span, "`%s` takes %s, not %d", name.text, english.Plural(sig.least, "argument", ""), len(args))
	case len(args) < sig.least:
		refuse(name.Span, "`%s` takes at least %s", name.text, english.Plural(sig.least, "argument", ""))
	}
	for i, arg := range args {
		expectSort(sources[i], arg, sig.sort(i, args))
	}
	t := r.meaning(name.text, args)
	if t.Op == logic.OpMul && t.Args[0].IsValue() && t.Args[1].IsValue() {
		refuse(name.Span, "this product has more than %d digits", diag.MaxDigits)
	}
	return t
}

// A signature says how many arguments an operator takes, and of what sorts.
type signature struct {
	least, most int
	sort        func(i int, args []*logic.Term) logic.Sort
}

func signatureOf(name string) (signature, bool) {
	const many = math.MaxInt
	integers := func(int, []*logic.Term) logic.Sort { return logic.Int }
	booleans := func(int, []*logic.Term) logic.Sort { return logic.Bool }
	switch name {
	case "true", "false":
		return signature{0, 0, booleans}, true
	case "not":
		return signature{1, 1, booleans}, true
	case "and", "or":
		return signature{0, many, booleans}, true
	case "=>", "xor":
		return signature{2, many, booleans}, true
	case "+", "-", "*":
		return signature{1, many, integers}, true
	case "<", "<=", ">", ">=", "div":
		return signature{2, many, integers}, true
	case "mod":
		return signature{2, 2, integers}, true
	case "=", "distinct":
		return signature{2, many, func(_ int, args []*logic.Term) logic.Sort { return args[0].Sort }}, true
	case "ite":
		return signature{3, 3, func(i int, args []*logic.Term) logic.Sort {
			if i == 0 {
				return logic.Bool
			}
			return args[1].Sort
		}}, true
	}
	return signature{}, false
}

// meaning applies an operator or a global name to arguments that suit it.
func (p *Problem) meaning(name string, args []*logic.Term) *logic.Term {
	b := p.b
	type binary = func(x, y *logic.Term) *logic.Term
	fromLeft := func(op binary) *logic.Term {
		t := args[0]
		for _, arg := range args[1:] {
			t = op(t, arg)
		}
		return t
	}
	chained := func(op binary) *logic.Term {
		links := make([]*logic.Term, len(args)-1)
		for i := range links {
			links[i] = op(args[i], args[i+1])
		}
		return b.And(links...)
	}
	switch name {
	case "true", "and":
		return b.And(args...)
	case "false", "or":
		return b.Or(args...)
	case "not":
		return b.Not(args[0])
	case "=>":
		return b.Implies(b.And(args[:len(args)-1]...), args[len(args)-1])
	case "xor":
		return fromLeft(b.Ne)
	case "ite":
		return b.Ite(args[0], args[1], args[2])
	case "+":
		return b.Add(args...)
	case "-":
		if len(args) == 1 {
			return b.Neg(args[0])
		}
		return fromLeft(b.Sub)
	case "*":
		return fromLeft(b.Mul)
	case "div":
		return fromLeft(b.Div)
	case "mod":
		return fromLeft(b.Mod)
	case "=":
		return chained(b.Eq)
	case "<":
		return chained(b.Lt)
	case "<=":
		return chained(b.Le)
	case ">":
		return chained(b.Gt)
	case ">=":
		return chained(b.Ge)
	case "distinct":
		var pairs []*logic.Term
		for i, x := range args {
			for _, y := range args[i+1:] {
				pairs = append(pairs, b.Ne(x, y))
			}
		}
		return b.And(pairs...)
	}
	d := p.globals[name]
	if len(args) == 0 {
		return d.body
	}
	return b.Subst(d.body, logic.Pairs(d.params, args))
}
