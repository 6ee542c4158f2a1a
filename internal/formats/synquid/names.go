package synquid

import "strconv"

// A namer gives out names that are not yet in use.
type namer struct {
	taken map[string]bool
	tried map[string]int // the last number put after each base
}

func newNamer() *namer { return &namer{taken: map[string]bool{}, tried: map[string]int{}} }

func (n *namer) reserve(name string) { n.taken[name] = true }

// fresh returns base if it is free, and otherwise base with a number after it.
func (n *namer) fresh(base string) string {
	name := base
	for n.taken[name] {
		n.tried[base]++
		name = base + strconv.Itoa(n.tried[base])
	}
	n.reserve(name)
	return name
}
