package soundness

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A grammar draws random texts. testdata/grammar/common.txt explains how one is written.
type grammar struct {
	rules map[string][]string // each «a¦b» has become «number¦a¦b»
	slips map[string]int      // how often each has slipped, by its number
}

var (
	reference = regexp.MustCompile(`<[a-z]+>`)
	opening   = regexp.MustCompile(`«\d*`)
	innermost = regexp.MustCompile(`«[^«»]*»`)
)

func readGrammar(t *testing.T, family string) grammar {
	g := grammar{map[string][]string{}, map[string]int{}}
	var rule string
	sites := 0
	for _, name := range []string{"common", family} {
		for line := range strings.Lines(readFile(t, filepath.Join("testdata", "grammar", name+".txt"))) {
			switch text := strings.TrimSpace(line); {
			case text == "" || text[0] == '#':
			case line[0] == ' ':
				g.rules[rule] = append(g.rules[rule], opening.ReplaceAllStringFunc(text, func(start string) string {
					sites++
					return fmt.Sprintf("«%d¦%s", sites, strings.TrimPrefix(start, "«"))
				}))
			default:
				rule = strings.TrimSuffix(text, ":")
			}
		}
	}
	return g
}

// draw returns a text of a rule, with no slip.
func (g grammar) draw(random *rand.Rand, rule string, depth int) string {
	return settle(random, g.expand(random, rule, depth), "")
}

// drawSlip returns a text of a rule with a slip. Of many texts it takes the one
// with the slip that has been tried least, so that each soon has its turn, and
// of those the shortest, in which a run is likeliest to reach it.
func (g grammar) drawSlip(random *rand.Rand, rule string) string {
	var text, site string
	for range 60 {
		next := g.expand(random, rule, 2+random.IntN(3))
		for _, s := range opening.FindAllString(next, -1) {
			if site == "" || cmp.Or(g.slips[s]-g.slips[site], len(next)-len(text)) < 0 {
				text, site = next, s
			}
		}
	}
	g.slips[site]++
	return settle(random, text, site)
}

// settle takes the first form of each «…», but another at the given site.
func settle(random *rand.Rand, text, site string) string {
	for strings.Contains(text, "«") {
		text = innermost.ReplaceAllStringFunc(text, func(choice string) string {
			forms := strings.Split(strings.TrimSuffix(choice, "»"), "¦")
			if forms[0] == site {
				return pick(random, forms[2:])
			}
			return forms[1]
		})
	}
	return text
}

// expand replaces references until none is left. Past the depth it takes the
// choices with the fewest references, and so comes to an end.
func (g grammar) expand(random *rand.Rand, rule string, depth int) string {
	choices := g.rules[rule]
	if depth <= 0 {
		references := func(choice string) int { return len(reference.FindAllString(choice, -1)) }
		fewest := references(slices.MinFunc(choices, func(a, b string) int { return references(a) - references(b) }))
		choices = slices.DeleteFunc(slices.Clone(choices), func(c string) bool { return references(c) > fewest })
	}
	return reference.ReplaceAllStringFunc(pick(random, choices), func(name string) string {
		return g.expand(random, strings.Trim(name, "<>"), depth-1)
	})
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }
