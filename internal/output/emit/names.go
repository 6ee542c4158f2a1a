package emit

import (
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// camel joins the words of a Yil name as Go does: is_even' is isEvenPrime.
func camel(name string) string {
	var b strings.Builder
	upper := false
	for _, r := range name {
		switch {
		case r == '\'':
			b.WriteString("Prime")
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			upper = b.Len() > 0
		case upper:
			b.WriteRune(unicode.ToUpper(r))
			upper = false
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// exported returns a Yil name with a capital. One whose script has none gets an X.
func exported(name string) string {
	name = camel(name)
	if first, size := utf8.DecodeRuneInString(name); unicode.IsUpper(unicode.ToUpper(first)) {
		return string(unicode.ToUpper(first)) + name[size:]
	}
	return "X" + name
}

// unexported returns a Yil name without a capital.
func unexported(name string) string {
	name = camel(name)
	first, size := utf8.DecodeRuneInString(name)
	if first = unicode.ToLower(first); !unicode.IsLetter(first) || unicode.IsUpper(first) {
		return "v" + name
	}
	return string(first) + name[size:]
}

// reserved reports whether Go or the emitted code has its own use for a name.
// A name that ends in an underscore never is.
func reserved(name string) bool {
	helper, isHelper := strings.CutPrefix(name, "yil")
	length, isTuple := strings.CutPrefix(name, "Tuple")
	switch {
	case strings.Contains(name, "_"):
		return false
	case isHelper:
		return token.IsExported(helper)
	case isTuple:
		return length != "" && strings.Trim(length, "0123456789") == ""
	}
	return token.IsKeyword(name) || types.Universe.Lookup(name) != nil || name == "main" || name == "init" ||
		slices.ContainsFunc(packages(), func(p string) bool { return path.Base(p) == name })
}

// A namer gives out identifiers that differ from each other and from those of
// the scope outside, so that emitted code never shadows a name.
type namer struct {
	outer *namer
	taken map[string]bool
	order []string // of the names that release may free
}

func newNamer(outer *namer) *namer { return &namer{outer: outer, taken: map[string]bool{}} }

func (n *namer) has(name string) bool { return n != nil && (n.taken[name] || n.outer.has(name)) }

// permanent returns an unused name like the wanted one.
func (n *namer) permanent(want string) string {
	if reserved(want) {
		want += "_"
	}
	name := want
	for i := 2; n.has(name) || reserved(name); i++ {
		if name = want + strconv.Itoa(i); reserved(name) {
			name += "_"
		}
	}
	n.taken[name] = true
	return name
}

// fresh is permanent for a name that lasts until the end of its block.
func (n *namer) fresh(want string) string {
	name := n.permanent(want)
	n.order = append(n.order, name)
	return name
}

// block runs write, and then frees the fresh names that it took.
func (n *namer) block(write func()) {
	mark := len(n.order)
	write()
	for _, name := range n.order[mark:] {
		delete(n.taken, name)
	}
	n.order = n.order[:mark]
}
