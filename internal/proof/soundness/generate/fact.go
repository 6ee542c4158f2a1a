package generate

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The generator understands one kind of formula, `left op right + n`, where a
// side is a variable, a measure of one, or zero. It knows any other only by its
// text. That is enough to build terms that the checker accepts, and no verdict
// depends on it: a mistake here only wastes a program.

// A comparison is the formula `left op right + offset`. Zero is the empty side.
type comparison struct {
	left, op, right string
	offset          int
}

var opposite = map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}

func orders() []string { return []string{"<", "<=", ">", ">=", "=", "!="} }

func parseComparison(formula string) (c comparison, ok bool) {
	tokens := strings.Fields(formula)
	i := slices.IndexFunc(tokens, func(token string) bool { return opposite[token] != "" })
	if i < 0 {
		return c, false
	}
	left, m, leftOK := parseSide(tokens[:i])
	right, n, rightOK := parseSide(tokens[i+1:])
	return comparison{left, tokens[i], right, n - m}, leftOK && rightOK
}

func parseSide(tokens []string) (term string, offset int, ok bool) {
	for n := len(tokens); n > 2 && (tokens[n-2] == "+" || tokens[n-2] == "-"); n = len(tokens) {
		step, err := strconv.Atoi(tokens[n-2] + tokens[n-1])
		if err != nil {
			return "", 0, false
		}
		tokens, offset = tokens[:n-2], offset+step
	}
	term = strings.Join(tokens, " ")
	if n, ok := parseNumber(term); ok {
		return "", offset + n, true
	}
	return term, offset, len(tokens) <= 2 && slices.Equal(words(term), tokens)
}

func parseNumber(text string) (int, bool) {
	n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(text, "("), ")"))
	return n, err == nil
}

func (c comparison) String() string {
	return plus(c.left, 0) + " " + c.op + " " + plus(c.right, c.offset)
}

func (c comparison) shifted(by int) comparison {
	c.offset += by
	return c
}

func plus(term string, n int) string {
	switch {
	case term == "" && n < 0:
		return fmt.Sprintf("(%d)", n)
	case term == "":
		return strconv.Itoa(n)
	case n < 0:
		return fmt.Sprint(term, " - ", -n)
	case n > 0:
		return fmt.Sprint(term, " + ", n)
	}
	return term
}

func negation(formula string) string {
	if c, ok := parseComparison(formula); ok {
		c.op = opposite[c.op]
		return c.String()
	}
	return "!(" + formula + ")"
}

func negated(formula string) (inner string, ok bool) {
	inner, ok = strings.CutPrefix(formula, "!(")
	return strings.TrimSuffix(inner, ")"), ok
}

// knowledge is what holds at a place.
type knowledge struct {
	texts  []string
	bounds []comparison // each is left <= right + offset
}

func (k knowledge) with(formula string) knowledge {
	k.texts = append(slices.Clip(k.texts), formula)
	if c, ok := parseComparison(formula); ok {
		k.bounds = slices.Concat(k.bounds, c.bounds())
	}
	return k
}

// bounds returns what c says, as comparisons with <=.
func (c comparison) bounds() []comparison {
	below, above := comparison{c.left, "<=", c.right, c.offset}, comparison{c.right, "<=", c.left, -c.offset}
	switch c.op {
	case "<":
		return []comparison{below.shifted(-1)}
	case "<=":
		return []comparison{below}
	case ">":
		return []comparison{above.shifted(-1)}
	case ">=":
		return []comparison{above}
	case "=":
		return []comparison{below, above}
	}
	return nil
}

func (k knowledge) proves(formula string) bool {
	if formula == "true" || slices.Contains(k.texts, formula) {
		return true
	}
	c, ok := parseComparison(formula)
	if ok && c.op == "!=" {
		return k.gap(c.left, c.right) < c.offset || k.gap(c.right, c.left) < -c.offset
	}
	return ok && !slices.ContainsFunc(c.bounds(), func(b comparison) bool { return k.gap(b.left, b.right) > b.offset })
}

// gap returns the most that left - right can be: a shortest path, by Bellman and Ford.
func (k knowledge) gap(left, right string) int {
	distance := map[string]int{left: 0}
	for round, changed := 0, true; changed && round <= len(k.bounds); round++ {
		changed = false
		for _, b := range k.bounds {
			from, reached := distance[b.left]
			if to, known := distance[b.right]; reached && (!known || from+b.offset < to) {
				distance[b.right], changed = from+b.offset, true
			}
		}
	}
	if d, ok := distance[right]; ok {
		return d
	}
	return math.MaxInt
}

// pieces yields a text as runs of characters that are, or are not, part of a name.
func pieces(text string) iter.Seq2[string, bool] {
	inName := func(c byte) bool { return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }
	return func(yield func(string, bool) bool) {
		for start, end := 0, 0; start < len(text); start = end {
			for end < len(text) && inName(text[end]) == inName(text[start]) {
				end++
			}
			if !yield(text[start:end], inName(text[start])) {
				return
			}
		}
	}
}

// words returns the names and numbers in a text.
func words(text string) (found []string) {
	for piece, isName := range pieces(text) {
		if isName {
			found = append(found, piece)
		}
	}
	return found
}

func substitute(text string, by map[string]string) string {
	var b strings.Builder
	for piece := range pieces(text) {
		if value, ok := by[piece]; ok {
			piece = value
		}
		b.WriteString(piece)
	}
	return b.String()
}

// said returns a formula over v, said of a variable or a number.
func said(formula, of string) string { return substitute(formula, map[string]string{"v": of}) }
