package generate

import (
	"slices"
	"strconv"
	"strings"
)

// Shrink simplifies the program for as long as a variant of it still fails.
// It tries a leaf in place of each term, and each term
// inside it that has the same sort.
func (p *Program) Shrink(source Source, fails func(Source) bool) {
	g := p.g
	for _, site := range slices.Backward(slices.Clone(g.sites)) {
		start := site.start()
		holders := filter(p.needed(source.edit, "main"), func(d *declaration) bool { return strings.Contains(d.text, start) })
		if site.goal == nil || len(holders) == 0 {
			continue
		}
		d := holders[0]
		before, rest, _ := strings.Cut(d.text, start)
		term := rest[:siteLength(rest)]
		g.fuel = fullTank
		candidates := []string{render(g.term(site.scope.leaf(), site.goal), edit{})}
		for _, inner := range g.sitesIn(term) {
			if _, text, _ := strings.Cut(term, inner.start()); inner.goal != nil && inner.goal.sameSort(site.goal) {
				candidates = append(candidates, inner.start()+text[:siteLength(text)]+siteEnd)
			}
		}
		original := d.text
		for _, simpler := range candidates {
			d.text = before + start + simpler + rest[len(term):]
			d.twin = d.text
			if next := p.source(source.edit); len(next.Checked.Main+next.Checked.Imported) < len(source.Checked.Main+source.Checked.Imported) && fails(next) {
				source, original = next, d.text
			}
		}
		d.text, d.twin = original, original
	}
}

func (site *Site) start() string { return siteStart + strconv.Itoa(site.id) + siteBody }

// siteLength returns where the site ends whose start has just been passed.
func siteLength(text string) int {
	depth := 1
	return strings.IndexFunc(text, func(r rune) bool {
		depth += map[string]int{siteStart: 1, siteEnd: -1}[string(r)]
		return depth == 0
	})
}
