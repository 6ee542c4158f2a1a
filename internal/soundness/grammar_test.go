package soundness

import (
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A grammar holds the choices of each rule. testdata/grammar/common.txt
// explains how one is written.
type grammar map[string][]string

var (
	reference = regexp.MustCompile(`<[a-z]+>`)
	slip      = regexp.MustCompile(`«[^«»]*»`)
)

func readGrammar(t *testing.T, family string) grammar {
	g := grammar{}
	var rule string
	for _, name := range []string{"common", family} {
		for line := range strings.Lines(readFile(t, filepath.Join("testdata", "grammar", name+".txt"))) {
			switch text := strings.TrimSpace(line); {
			case text == "" || text[0] == '#':
			case line[0] == ' ':
				g[rule] = append(g[rule], text)
			default:
				rule = strings.TrimSuffix(text, ":")
			}
		}
	}
	return g
}

// draw returns a text of a rule. Half of the texts have one slip.
func (g grammar) draw(random *rand.Rand, rule string, depth int) string {
	text := g.expand(random, rule, depth)
	slipAt := random.IntN(2*strings.Count(text, "«") + 1)
	for n := 0; strings.Contains(text, "«"); { // innermost first
		text = slip.ReplaceAllStringFunc(text, func(site string) string {
			forms := strings.Split(strings.Trim(site, "«»"), "¦")
			if n++; n == slipAt {
				return pick(random, forms[1:])
			}
			return forms[0]
		})
	}
	return text
}

// expand replaces references until none is left. Past the depth it takes the
// choices with the fewest references, and so comes to an end.
func (g grammar) expand(random *rand.Rand, rule string, depth int) string {
	choices := g[rule]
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
