package sygus

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/grammar"
)

// A writtenRule is a nonterminal with its productions as the file spells them.
type writtenRule struct {
	name        string
	sort        logic.Sort
	productions []*sexpr
}

// A ruleReader flattens a grammar: an argument of an operator that is not a
// nonterminal gets one of its own, and a production that is just a nonterminal
// is replaced by that one's productions.
type ruleReader struct {
	*reader
	f        *function
	rules    map[string]*grammar.Rule
	includes map[*grammar.Rule][]*grammar.Rule
}

// readGrammar reads the declarations of the nonterminals, which version 1
// lacks, and the rules.
func (r *reader) readGrammar(f *function, parts []*sexpr) {
	if len(parts) > 2 {
		refuse(parts[2].Span, "expected `)` after the grammar")
	}
	g := ruleReader{r, f, map[string]*grammar.Rule{}, map[*grammar.Rule][]*grammar.Rule{}}
	written := listOf(parts[len(parts)-1], "the rules")
	for _, e := range written {
		if len(e.list) != 3 {
			refuse(e.Span, "expected a rule, such as `(Start Int (0 (+ Start 1)))`")
		}
		rule := writtenRule{nameOf(e.list[0]), r.sort(e.list[1]), listOf(e.list[2], "the productions")}
		if g.rules[rule.name] != nil {
			refuse(e.list[0].Span, "`%s` already has a rule", rule.name)
		}
		g.rules[rule.name], f.rules = &grammar.Rule{Sort: rule.sort}, append(f.rules, rule)
	}
	if len(written) == 0 {
		refuse(parts[len(parts)-1].Span, "a grammar needs at least one rule")
	}
	if len(parts) == 2 {
		names, declared := r.params(parts[0])
		if !slices.EqualFunc(f.rules, names, func(rule writtenRule, name string) bool {
			return rule.name == name && rule.sort == declared[slices.Index(names, name)].Sort
		}) {
			refuse(parts[0].Span, "these nonterminals are not those of the rules, in the same order")
		}
	} else if i := slices.IndexFunc(f.rules, func(rule writtenRule) bool { return rule.name == "Start" }); i > 0 {
		f.rules[0], f.rules[i] = f.rules[i], f.rules[0] // version 1 starts there
	}
	if f.start = g.rules[f.rules[0].name]; f.start.Sort != f.Result {
		refuse(written[0].Span, "the grammar derives `%v`, but `%s` returns `%v`", f.start.Sort, f.Name, f.Result)
	}

	defer r.bind(f.names, f.params)()
	for _, rule := range f.rules {
		for _, e := range rule.productions {
			if sort := g.add(g.rules[rule.name], e); sort != rule.sort {
				refuse(e.Span, "expected `%v`, but this is `%v`", rule.sort, sort)
			}
		}
	}
	g.flattenChains(parts[0])
}

// add adds a production to a rule, and returns its sort.
func (g *ruleReader) add(rule *grammar.Rule, e *sexpr) logic.Sort {
	switch head := e.head(); {
	case e.kind == symbol && g.rules[e.text] != nil:
		g.includes[rule] = append(g.includes[rule], g.rules[e.text])
		return g.rules[e.text].Sort
	case head == "Constant":
		rule.AnyConstant = true
		return g.sort(operands(e, 1, "SORT")[0])
	case isVariableClass(head):
		sort := g.sort(operands(e, 1, "SORT")[0])
		for _, x := range g.f.params {
			if x.Sort == sort {
				rule.Productions = append(rule.Productions, grammar.Leaf(x))
			}
		}
		return sort
	case head == "LocalVariable": // without let there are none
		return g.sort(operands(e, 1, "SORT")[0])
	case head == "let":
		refuse(e.list[0].Span, "`let` in a grammar is not supported")
	case len(e.list) > 1 && head != "" && head != "_" && !isNegativeLiteral(e):
		return g.addOperator(rule, e)
	}
	leaf := grammar.Leaf(g.term(e))
	if e.kind == symbol {
		g.checkClosed(e)
		leaf.Name = e.spelling()
	} else if !leaf.Leaf.IsValue() || leaf.Leaf.Sort != logic.Int {
		refuse(e.Span, "expected a production")
	}
	rule.Productions = append(rule.Productions, leaf)
	return leaf.Leaf.Sort
}

func isVariableClass(head string) bool { return head == "Variable" || head == "InputVariable" }

func isNegativeLiteral(e *sexpr) bool {
	return e.head() == "-" && len(e.list) == 2 && e.list[1].kind == numeral && e.list[1].text != "0"
}

func (g *ruleReader) addOperator(rule *grammar.Rule, e *sexpr) logic.Sort {
	if _, builtin := signatureOf(e.head()); !builtin {
		g.global(e.list[0])
	}
	if len(g.locals[e.head()]) > 0 {
		refuse(e.list[0].Span, "`%s` is a variable here, not a function", e.head())
	}
	g.checkClosed(e.list[0])
	p := &grammar.Production{Name: e.head()}
	var holes []*logic.Term
	for _, arg := range e.list[1:] {
		inner := g.rules[arg.text]
		if inner == nil || arg.kind != symbol {
			inner = &grammar.Rule{}
			inner.Sort = g.add(inner, arg)
		}
		p.Args, holes = append(p.Args, inner), append(holes, g.b.Var("_", inner.Sort))
	}
	rule.Productions = append(rule.Productions, p)
	return g.apply(e.list[0], holes, e.list[1:]).Sort
}

func (g *ruleReader) checkClosed(name *sexpr) {
	d := g.globals[name.text]
	if d == nil || len(g.locals[name.text]) > 0 {
		return
	}
	if d.inGrammar = true; !d.closed {
		refuse(name.Span, "a grammar cannot use `%s`: it may use only parameters, and definitions that depend on nothing unknown", name.text)
	}
}

func (g *ruleReader) flattenChains(at *sexpr) {
	flat := map[*grammar.Rule]grammar.Rule{}
	for rule := range g.includes {
		all, seen := grammar.Rule{Sort: rule.Sort}, map[*grammar.Rule]bool{}
		for queue := []*grammar.Rule{rule}; len(queue) > 0; queue = queue[1:] {
			if next := queue[0]; !seen[next] {
				g.spend(at, 1+len(next.Productions))
				seen[next], queue = true, append(queue, g.includes[next]...)
				all.Productions = append(all.Productions, next.Productions...)
				all.AnyConstant = all.AnyConstant || next.AnyConstant
			}
		}
		flat[rule] = all
	}
	for rule, all := range flat {
		*rule = all
	}
}
