package tdpe

import (
	"strconv"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A namer gives variables the names that they had in the source, numbered
// where needed so that none hides another or a top-level function in use.
type namer struct {
	taken  map[string]bool
	counts map[string]int // for each stem, the number to try next
	names  map[*node]string
	scope  []scopedName
}

// A scopedName is a name in scope, with what is needed to take it back.
type scopedName struct {
	name, stem string
	count      int
}

func newNamer(taken map[string]bool) *namer {
	return &namer{taken: taken, counts: map[string]int{}, names: map[*node]string{}}
}

// bind names x, until a mark from before is left.
func (m *namer) bind(x *node) syntax.Name {
	stem := stemOf(x)
	entry := scopedName{stem: stem, count: m.counts[stem]}
	for entry.name == "" || m.taken[entry.name] {
		if entry.name = stem; m.counts[stem] > 0 {
			entry.name += strconv.Itoa(m.counts[stem])
		}
		m.counts[stem]++
	}
	m.taken[entry.name], m.names[x], m.scope = true, entry.name, append(m.scope, entry)
	return syntax.Name{Text: entry.name}
}

func (m *namer) of(x *node) string {
	if x.form == globalForm {
		return x.name
	}
	return m.names[x]
}

func (m *namer) mark() int { return len(m.scope) }

func (m *namer) leave(mark int) {
	for len(m.scope) > mark {
		entry := m.scope[len(m.scope)-1]
		m.scope = m.scope[:len(m.scope)-1]
		m.taken[entry.name], m.counts[entry.stem] = false, entry.count
	}
}

func stemOf(x *node) string {
	switch {
	case x.name != "" && x.name != "_" && !syntax.IsKeyword(x.name):
		return x.name
	case x.form == fieldForm:
		return x.field.name
	case x.sort != nil && x.sort.Kind == typed.FuncKind:
		return "f"
	case x.form == variableForm:
		return "x"
	}
	return "r"
}
