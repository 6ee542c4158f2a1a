package generate

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Conjecture is a program about one claim, which is true by construction: a law, a
// function whose type says the same, one whose type is too weak for its own induction, or one
// that computes the claim with helpers whose types say nothing.
type Conjecture struct {
	Kind string

	program *Program
	laws    string // as the checker has them
	oracle  string // the function that the interpreter has in their place
	lemmas  []string
	toRun   []string
}

// Oracle is the function that breaks its type where the laws of a Conjecture are false.
const Oracle = "holds"

// A Claim is a Conjecture, or a variant of it, as text. Its entries run it on large and rare inputs.
type Claim struct {
	Source
	// Lemmas are texts that say what the claim does, over the same parameters. Some have
	// no proof, one a circular proof, and one a proof by induction, which may be right.
	Lemmas []string
}

// A statement is a formula, in two sides if it is an equation.
type statement struct{ left, right, sort string }

// statements returns the laws of a theory. One that does not apply to its structure is empty.
func statements() map[string]func(t *theory) statement {
	number := func(left, right string) statement { return statement{left, right, "int"} }
	return map[string]func(t *theory) statement{
		"one step": func(t *theory) statement {
			weight := t.weight()
			sum := t.sum(weight)
			rest := strings.Repeat(" + "+called(sum, "x"), len(t.parts))
			return number(called(sum, t.built("v", "x", "x")), substitute(weight, map[string]string{"e": "v"})+rest)
		},
		"homomorphism": func(t *theory) statement {
			sum := t.sum(t.weight())
			return number(called(sum, called(t.graft(), "y", "x")), called(sum, "x")+" + "+called(sum, "y"))
		},
		"unit": func(t *theory) statement { return statement{called(t.graft(), t.base, "x"), "x", t.typ} },
		"associativity": func(t *theory) statement {
			graft := t.graft()
			return statement{called(graft, "z", called(graft, "y", "x")), called(graft, called(graft, "z", "y"), "x"), t.typ}
		},
		"commutativity": func(t *theory) statement {
			graft := t.graft()
			return when(t.linear() && t.element == "", statement{called(graft, "y", "x"), called(graft, "x", "y"), t.typ})
		},
		"invariance": func(t *theory) statement {
			measure := pick(t.generator, t.sum(t.weight()), t.height())
			return number(called(measure, called(t.mirror(), "x")), called(measure, "x"))
		},
		"involution": func(t *theory) statement {
			mirror := t.mirror()
			return statement{called(mirror, called(mirror, "x")), "x", t.typ}
		},
		"accumulator": func(t *theory) statement {
			weight := t.weight()
			acc := pick(t.generator, "0", "0", "acc")
			return number(called(t.onto(weight), acc, "x"), acc+" + "+called(t.sum(weight), "x"))
		},
		"fast reversal": func(t *theory) statement {
			if !t.linear() {
				return statement{}
			}
			return statement{called(t.unwind(), t.base, "x"), called(t.mirror(), "x"), t.typ}
		},
		"fusion": func(t *theory) statement {
			weight, image := t.weight(), "(f e)"
			if t.numeric() {
				image = pick(t.generator, image, "(e + 1)", "(2 * e)")
			}
			fused := t.sum(substitute(weight, map[string]string{"e": image}))
			return when(t.element != "", number(called(t.sum(weight), called(t.mapped(image), "x")), called(fused, "x")))
		},
		"filter": func(t *theory) statement {
			test, size := t.test(), t.sum("1")
			kept := called(t.kept(test), "x")
			return when(t.element != "", statement{left: pick(t.generator, called(t.all(test), kept), called(size, kept)+" <= "+called(size, "x"))})
		},
		"implication": func(t *theory) statement {
			all := t.all(t.test())
			return when(t.element != "", statement{left: fmt.Sprintf("(!%s || %s)", called(all, called(t.graft(), "y", "x")), called(all, "x"))})
		},
		"bound": func(t *theory) statement {
			if t.natural {
				return statement{left: called(t.sum("e"), "x") + " >= 0"}
			}
			return statement{left: called(t.height(), "x") + " <= " + called(t.sum("1"), "x")}
		},
	}
}

func when(applies bool, s statement) statement {
	if applies {
		return s
	}
	return statement{}
}

// NewConjecture returns a random one.
func NewConjecture(random *rand.Rand) *Conjecture {
	for {
		g := &generator{Rand: random}
		t := &theory{g, g.structure(), "measure"}
		t.rising = g.chance(0.5)
		t.gauges()
		c := &Conjecture{program: &Program{g: g}}
		if pick(g, t.law, t.law, t.weakSignature, t.plainHelpers)(c) {
			return c
		}
	}
}

// law makes c a law, a function that needs the same fact, or both. It reports whether it could.
func (t *theory) law(c *Conjecture) bool {
	laws, hasMain := pick(t.generator, 0, 1, 1, 1, 2), t.chance(0.4)
	if laws > 0 && t.chance(0.3) {
		t.keyword = "func"
	}
	s, formula := t.statement(c)
	if formula == "" {
		return false
	}
	header, exception := t.header(formula, ""), t.exception()
	claim := formula + exception
	for _, name := range []string{"claim", "again"}[:laws] {
		c.laws += fmt.Sprintf("law %s %s: %s\n", name, header, claim)
	}
	if laws > 0 {
		c.oracle = fmt.Sprintf("func %s %s: (b: bool | b) = %s\n", Oracle, header, claim)
		t.toRun(c, Oracle, formula)
	}
	if hasMain || laws == 0 {
		signature := fmt.Sprintf("(result: int | %s) = 0", claim)
		if s.right != "" {
			signature = fmt.Sprintf("(result: %s | result = %s%s) = %s", s.sort, s.right, exception, s.left)
		}
		t.declare(fmt.Sprintf("func main %s: %s", header, signature), "main")
		t.toRun(c, "main", formula)
	}
	t.offer(c, formula, claim)
	return true
}

// statement picks one for c, and returns it with its formula. That is empty if it does not apply.
func (t *theory) statement(c *Conjecture) (s statement, formula string) {
	all := statements()
	c.Kind = pick(t.generator, slices.Sorted(maps.Keys(all))...)
	if s = all[c.Kind](t); s.right != "" {
		return s, s.left + " = " + s.right
	}
	return s, s.left
}

// exception returns nothing, which a variant replaces with a conjunct that is seldom false.
func (t *theory) exception() string {
	var exceptions []string
	for _, condition := range t.seldom("x") {
		exceptions = append(exceptions, " && !("+condition+")")
	}
	return t.slip("", exceptions...)
}

// toRun has a function run, which takes the variables of a text: at random, and on large values.
func (t *theory) toRun(c *Conjecture, function, text string) {
	c.toRun = append(c.toRun, function)
	names, _ := t.parameters(text)
	for _, by := range []map[string]string{
		{"x": t.large(largeSize), "y": t.large(2), "z": t.large(1), "v": "2000", "acc": "0", "f": `(\e. e + 1)`, "w": `(\e. 1)`, "p": `(\e. true)`},
		{"x": t.large(13), "y": t.large(largeSize), "z": t.base, "v": rareValue, "acc": "0", "f": `(\e. e)`, "w": `(\e. e)`, "p": `(\e. e > 2)`},
	} {
		c.program.entries = append(c.program.entries, function+" "+substitute(strings.Join(names, " "), by))
	}
}

// offer writes the lemmas for a claim about the variables of a text.
func (t *theory) offer(c *Conjecture, text, claim string) {
	names, _ := t.parameters(text)
	self := "lemma " + strings.Join(names[:len(names)-1], " ")
	lemma := func(precondition, body string) string {
		return fmt.Sprintf("measure lemma %s: (b: bool | %s) = %s", t.header(text, precondition), claim, body)
	}
	c.lemmas = []string{
		lemma("", "true"), lemma(claim, "true"), lemma("", self+" x"), lemma("", t.split("true", strings.Join(t.each(self), " && "))),
	}
}

// Claim returns the conjecture as it was made.
func (c *Conjecture) Claim() Claim { return c.claim(edit{}) }

// Mistakes returns up to n variants with a slip. A run has to tell whether one is wrong.
func (c *Conjecture) Mistakes(n int) (variants []Claim) {
	g, text := c.program.g, c.laws
	for _, d := range c.needed(edit{}) {
		text += d.text
	}
	sites := g.sitesIn(text)
	slices.SortFunc(sites, func(a, b *Site) int { return a.id - b.id })
	sites = shuffled(g, slices.Compact(sites))
	for i := range min(n, 2*len(sites)) {
		site := sites[i%len(sites)]
		if len(site.slips) > 0 {
			k := g.IntN(len(site.slips))
			variants = append(variants, c.claim(edit{site: site, before: site.slips[k]}))
			site.slips = filter(site.slips, func(slip string) bool { return slip != site.slips[k] })
		}
	}
	return variants
}

func (c *Conjecture) needed(e edit) []*declaration {
	return c.program.needed(e, "main "+render(c.laws, e))
}

func (c *Conjecture) claim(e edit) Claim {
	var text string
	for _, d := range c.needed(e) {
		text += render(d.text, e) + "\n"
	}
	claim := Claim{Source: Source{
		Checked: Files{Main: text + render(c.laws, e)}, Twin: Files{Main: text + render(c.oracle, e)}, Entries: c.program.entries, ToRun: c.toRun,
	}}
	for _, lemma := range c.lemmas {
		claim.Lemmas = append(claim.Lemmas, render(lemma, e))
	}
	return claim
}
