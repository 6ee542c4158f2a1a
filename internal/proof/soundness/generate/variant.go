package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/eval"
)

// A checker that refuses nonsense has shown little, and one that accepts a right
// program has shown nothing. So a program that is accepted is then changed at one
// site, in a way that leaves it as nearly right as can be. If a run shows that
// variant to be wrong, the checker must refuse it.

// A Site is a term, or a piece of text that has a slip.
type Site struct {
	id        int
	scope     scope
	goal      *typ // nil for a slip
	functions int  // how many were finished when it was made
	slips     []string
	mayLoop   bool
}

// In the text of a declaration a site is siteStart, its id, siteBody, its text, and siteEnd.
const (
	siteStart = "\x01"
	siteBody  = "\x02"
	siteEnd   = "\x03"
)

func (g *generator) mark(text string, site *Site) string {
	if g.probing {
		return text
	}
	g.sites = append(g.sites, site)
	site.id = len(g.sites)
	return site.start() + text + siteEnd
}

// slip returns the right text, and notes the wrong ones that a variant may have for it.
func (g *generator) slip(right string, wrong ...string) string {
	return g.mark(right, &Site{slips: wrong})
}

// endlessSlip is slip for a part of a recursion.
func (g *generator) endlessSlip(right string, wrong ...string) string {
	return g.mark(right, &Site{slips: wrong, mayLoop: true})
}

// An edit puts text around one site or, if it has nothing to put after it, in its place.
type edit struct {
	site          *Site
	before, after string
}

// render returns a text without its marks, and with an edit made.
func render(text string, e edit) string {
	var b strings.Builder
	depth, edited := 0, 0 // edited is the depth of the edit's site, while inside it
	for {
		i := strings.IndexAny(text, siteStart+siteEnd)
		if i < 0 {
			return b.String() + text
		}
		if edited == 0 || e.after != "" {
			b.WriteString(text[:i])
		}
		if text[i:i+1] == siteEnd {
			if depth == edited {
				b.WriteString(e.after)
				edited = 0
			}
			text, depth = text[i+1:], depth-1
			continue
		}
		id, rest, _ := strings.Cut(text[i+1:], siteBody)
		if text, depth = rest, depth+1; e.site != nil && id == strconv.Itoa(e.site.id) {
			b.WriteString(e.before)
			edited = depth
		}
	}
}

// sample returns up to n of the sites that pass a test.
func (p *Program) sample(n int, test func(*Site) bool) (sites []*Site) {
	for _, d := range p.needed(edit{}, "main") {
		sites = append(sites, filter(p.g.sitesIn(d.text), test)...)
	}
	return shuffled(p.g, sites)[:min(n, len(sites))]
}

// Terms returns the sites of up to n terms.
func (p *Program) Terms(n int) []*Site {
	return p.sample(n, func(site *Site) bool { return site.goal != nil })
}

// Mistakes returns up to n variants with a slip, such as a guard that is off by
// one or a missing arm, and twice as many with a term of a neighbouring type.
func (p *Program) Mistakes(n int) (variants []Source) {
	for _, slip := range p.sample(n, func(site *Site) bool { return site.goal == nil }) {
		variants = append(variants, p.source(edit{site: slip, before: pick(p.g, slip.slips...)}))
	}
	for _, site := range p.sample(2*n, func(site *Site) bool { return site.goal != nil && (!site.goal.isPlain() || site.goal.holdsFunction()) }) {
		if e := p.g.mistyped(site); e.site != nil {
			variants = append(variants, p.source(e))
		}
	}
	return variants
}

func (g *generator) sitesIn(text string) (sites []*Site) {
	for _, piece := range strings.Split(text, siteStart)[1:] {
		number, _, _ := strings.Cut(piece, siteBody)
		id, _ := strconv.Atoi(number)
		sites = append(sites, g.sites[id-1])
	}
	return sites
}

// mistyped ascribes to a site's term a type next to its own, or puts a new term
// of that type there. The edit has no site if there is no such term.
func (g *generator) mistyped(site *Site) edit {
	t := g.nearby(site.scope, site.goal)
	before, after := ascription(t)
	if t.String() == site.goal.String() {
		return edit{}
	}
	if g.chance(0.2) {
		return edit{site, before, after}
	}
	defer func(all []*variable) { g.functions = all }(g.functions)
	s := site.scope
	s.size = min(s.size, 3)
	g.functions, g.fuel, g.budget = slices.Clip(g.functions[:min(site.functions, len(g.functions))]), fullTank, s.size
	term := render(g.term(s, t), edit{})
	if term == failed {
		return edit{}
	}
	return edit{site: site, before: pick(g, term, before+term+after)}
}

// state returns the variables at a site whose values can be written out. The
// last is the term's own value, called it, if that is such a value.
func (site *Site) state() (names []string) {
	for _, x := range site.scope.values((*typ).concrete) {
		names = append(names, x.name)
	}
	if site.goal.concrete() {
		names = append(names, "it")
	}
	return names
}

// around returns the edit that evaluates a term once the site's own is done. A
// function does nothing, and may need its expected type, so it comes second.
func (site *Site) around(term string) edit {
	if site.goal.kind == funcKind {
		return edit{site, "(let _ = " + term + " in ", ")"}
	}
	return edit{site, "(let it = ", " in let _ = " + term + " in it)"}
}

// Observer is the function whose type an Observed program breaks.
const Observer = "observe"

// Observed returns a program that stops at a site, by giving Observer the state there.
func (p *Program) Observed(site *Site) Source {
	return p.source(site.around(fmt.Sprintf("%s (%s)", Observer, strings.Join(append([]string{"0", "0"}, site.state()...), ", "))))
}

// Denials returns programs that say that the site never has a state that
// Observer was given. At least one of them is wrong.
//
// A denial is the nearest miss there is. A checker accepts it only if its picture
// of the program leaves out something that really happens: for one, if it has
// inferred `false` at a place that a run reaches.
func (p *Program) Denials(site *Site, observed eval.Value) []Source {
	g, facts := p.g, []string{"true"}
	for i, name := range site.state() {
		facts = append(facts, fmt.Sprintf("%s = (%s)", name, observed.(*eval.Data).Fields[2+i]))
	}
	state := strings.Join(facts, " && ")
	if g.chance(0.5) {
		return []Source{p.source(site.around(pick(g, ifElse(state, "unreachable", "0"), "1 / "+ifElse(state, "0", "1"))))}
	}
	// A formula has one value in that state, and the checker must allow it.
	s := site.scope
	if site.goal.kind != funcKind {
		s = s.add(&variable{name: "it", typ: site.goal})
	}
	claim := g.claim(s, 2)
	deny := func(claim string) Source {
		return p.source(site.around(fmt.Sprintf("(0: (v: int | !(%s && %s)))", state, claim)))
	}
	return []Source{deny("(" + claim + ")"), deny("!(" + claim + ")")}
}
