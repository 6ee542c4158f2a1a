package subtype

import (
	"encoding/binary"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/types"
)

// Claims.
//
// The walk of a term yields obligations, each under all the facts that the term
// has brought by then. Most concern only a part of it: that `x` is large enough
// to stand in `Cons y (insert x ?)`, or that `insert x ys` ends. So each is cut
// down to the facts about the values that it mentions, and about those that
// these were computed from. That serves twice.
//
// If what is left does not mention the value of a hole, no filling can change it.
// It must be valid now, or the partial term is dropped with all its completions.
// An inferred refinement only gets weaker as holes are filled, so this holds of
// polymorphic calls too. The other obligations need only be satisfiable.
//
// And what is left is the same in every term with that part, but for the names
// of its own variables. Numbered in the order of their use, it keys the memo.

// A query identifies a claim.
type query struct {
	at   *types.Path
	text string
}

// A claim is a goal that must follow from some facts, and those at a site.
type claim struct {
	query
	facts, goal *logic.Term
	open        bool // it depends on the value of a hole
}

// A cutter makes the claims of one reading.
type cutter struct {
	*oracle
	from     *types.Site
	reading  *types.Reading
	holes    []*logic.Term
	subjects map[*logic.Term][]*logic.Term // memo of subjectsOf
	meanings map[*logic.Term]*logic.Term   // memo of meaning
}

func newCutter(o *oracle, from *types.Site, r *types.Reading) *cutter {
	c := &cutter{oracle: o, from: from, reading: r, subjects: map[*logic.Term][]*logic.Term{}, meanings: map[*logic.Term]*logic.Term{}}
	for _, h := range r.Holes {
		c.holes = union(c.holes, logic.Vars(h.Value.Term, o.q.Mark))
	}
	return c
}

// isOwn reports whether t is a variable that the reading has made.
func (c *cutter) isOwn(t *logic.Term) bool {
	return t.IsVar() && t.Func.ID > c.reading.Horizon && c.q.Is(t, types.RoleVariable) != nil
}

// subjectsOf returns the values in t that the term has computed or built.
func (c *cutter) subjectsOf(t *logic.Term) []*logic.Term {
	found, done := c.subjects[t]
	if done {
		return found
	}
	if v := c.q.Typed(t); v != nil {
		found = c.subjectsOf(v.Term)
	} else if c.isOwn(t) || t == c.q.Mark || c.q.Is(t, types.RoleConstructor) != nil {
		found = []*logic.Term{t}
	}
	for _, arg := range t.Args {
		found = union(found, c.subjectsOf(arg))
	}
	c.subjects[t] = found
	return found
}

func union(xs, ys []*logic.Term) []*logic.Term {
	if len(xs) == 0 {
		return ys
	}
	xs = slices.Clip(xs)
	for _, y := range ys {
		if !slices.Contains(xs, y) {
			xs = append(xs, y)
		}
	}
	return xs
}

func meet(xs, ys []*logic.Term) bool {
	return slices.ContainsFunc(xs, func(x *logic.Term) bool { return slices.Contains(ys, x) })
}

// meaning spells out the fact that a value has the arguments of its type, for one member of each.
func (c *cutter) meaning(fact *logic.Term) *logic.Term {
	if c.meanings[fact] == nil {
		var parts []*logic.Term
		for _, arg := range c.q.Typed(fact).Type.Args {
			if c.members[arg.Sort] == nil {
				c.members[arg.Sort] = c.q.Variable("", arg.Sort)
			}
			parts = append(parts, c.q.Expand(c.q.Facts(arg, types.Value{Term: c.members[arg.Sort]})))
		}
		c.meanings[fact] = c.q.Builder().And(parts...)
	}
	return c.meanings[fact]
}

// claim returns a goal with the facts that bear on it.
func (c *cutter) claim(at *types.Path, goal *logic.Term) claim {
	c.job.Spend(claimWork)
	goal = c.q.Expand(goal)
	var facts []*logic.Term
	var kept []bool
	subjects := c.subjectsOf(goal)
	for _, step := range at.Since(c.from.At) {
		parts := []*logic.Term{step.Fact}
		if step.Hidden {
			parts = logic.Conjuncts(step.Fact)
		}
		for _, fact := range parts {
			fact = c.q.Expand(fact)
			// What only describes a value matters if that value does. A premise always matters.
			premise := step.Callee == "" && !step.Hidden || len(c.subjectsOf(fact)) == 0
			if facts, kept = append(facts, fact), append(kept, premise); premise {
				subjects = union(subjects, c.subjectsOf(fact))
			}
		}
	}
	for grew := true; grew; {
		grew = false
		for i, fact := range facts {
			if kept[i] || !meet(c.subjectsOf(fact), subjects) {
				continue
			}
			kept[i], grew, subjects = true, true, union(subjects, c.subjectsOf(fact))
			if c.q.Typed(fact) != nil {
				subjects = union(subjects, c.subjectsOf(c.meaning(fact)))
			}
		}
	}
	var bearing []*logic.Term
	for i, fact := range facts {
		if kept[i] {
			bearing = append(bearing, fact)
		}
	}
	claim := c.keyed(c.q.Builder().And(bearing...), goal)
	claim.open = meet(subjects, c.holes)
	return claim
}

// conflicts reports whether no values of the holes meet some obligations.
// It leaves out those that stand under a premise, which may be false, and all
// that is inferred, which the holes may yet weaken.
func (c *cutter) conflicts(obligations []types.Claim) bool {
	c.job.Spend(claimWork)
	b, end := c.q.Builder(), c.reading.After.At
	var goals []*logic.Term
	for _, o := range obligations {
		if len(o.At.Since(end)) == 0 && c.q.Expand(o.Goal) == o.Goal {
			goals = append(goals, o.Goal)
		}
	}
	if len(goals) == 0 {
		return false
	}
	var facts []*logic.Term
	for _, fact := range logic.Conjuncts(c.q.FactsSince(end, c.from.At)) {
		if c.q.Typed(fact) == nil && c.q.Expand(fact) == fact {
			facts = append(facts, fact)
		}
	}
	return c.valid(c.keyed(b.And(facts...), b.Not(b.And(goals...))))
}

func (c *cutter) keyed(facts, goal *logic.Term) claim {
	k := keyer{cutter: c, seen: map[*logic.Term]int{}}
	k.term(goal)
	k.term(facts)
	return claim{query: query{c.from.At, string(k.text)}, facts: facts, goal: goal}
}

// A keyer spells out formulas, up to the names of a reading's own variables.
type keyer struct {
	*cutter
	text []byte
	seen map[*logic.Term]int
}

// The forms of a term in a key.
const (
	oldTerm = iota
	seenTerm
	ownVariable
	typedFact
	compound
)

func appendID(text []byte, t *logic.Term) []byte {
	return binary.AppendUvarint(append(text, oldTerm), uint64(t.ID))
}

func (k *keyer) write(numbers ...int) {
	for _, n := range numbers {
		k.text = binary.AppendUvarint(k.text, uint64(n))
	}
}

func (k *keyer) term(t *logic.Term) {
	if n, seen := k.seen[t]; seen {
		k.write(seenTerm, n)
		return
	}
	k.seen[t] = len(k.seen)
	switch v := k.q.Typed(t); {
	case v != nil:
		k.write(typedFact)
		k.term(v.Term)
		k.term(k.meaning(t))
	case k.isOwn(t):
		sort := k.q.Symbol(t).Result
		if k.sorts[sort] == 0 {
			k.sorts[sort] = len(k.sorts) + 1
		}
		k.write(ownVariable, k.sorts[sort])
	case len(t.Args) == 0:
		k.text = appendID(k.text, t)
	default:
		if k.write(compound, int(t.Op), len(t.Args)); t.Func != nil {
			k.write(t.Func.ID)
		}
		for _, arg := range t.Args {
			k.term(arg)
		}
	}
}
