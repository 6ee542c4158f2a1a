package point

import "slices"

// A string is a number that keeps its order: each of the program's literals has
// one, and those between them stand for all other strings.

const stringGap = 4

// Text returns a string.
func (c *Compiler) Text(s string) Value {
	i, isLiteral := slices.BinarySearch(c.literals, s)
	if isLiteral {
		return Int(int64(stringGap * i))
	}
	return Int(int64(stringGap*i - 1 - int(s[len(s)-1])%(stringGap-1)))
}

// textOf returns a string that v stands for.
func (c *Compiler) textOf(v Value) string {
	n := max(v.n, 0)
	return c.literals[min(int(n/stringGap), len(c.literals)-1)] + []string{"", "a", "b", "c"}[n%stringGap]
}

// Prefer makes the strings that are drawn some literals, and those beside them.
func (c *Compiler) Prefer(literals []string) {
	c.strings = []Value{Int(0), Int(1), Int(2), Int(3)}
	for i, s := range literals {
		v := c.Text(s)
		c.strings = appendNew(c.strings, []Value{v, Int(v.n + int64(i+1)%2)})
	}
}
