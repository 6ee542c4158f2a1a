package subtype

import (
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// orders is a set of ways in which recursion may end. All the calls of a program
// must share one. Bit i stands for a decrease in metric i alone.
type orders uint8

const (
	// jointOrder is all the metrics together: lexicographic in Yil, and with none growing in Synquid.
	jointOrder orders = 1 << maxMetrics
	anyOrder          = 2*jointOrder - 1
)

// descends returns those of the orders in which a call may be a step down.
// If some rest on holes, it also returns what those must then meet.
func (o *oracle) descends(c *cutter, d types.Descent, allowed orders) (left orders, demand *logic.Term) {
	b, lexicographic := o.q.Builder(), o.goal.Program.File.Dialect == syntax.Yil
	demand = b.False()
	try := func(order orders, goal *logic.Term) {
		if allowed&order == 0 || goal.IsFalse() {
			return
		}
		if claim := c.claim(d.At, goal); claim.open {
			left, demand = left|order, b.Or(demand, goal)
		} else if o.valid(claim) {
			left, demand = left|order, b.True()
		}
	}
	joint, bounded := b.False(), b.True()
	for i, after := range d.After {
		if after == nil {
			break
		}
		before := d.Before[i]
		if lexicographic && o.isBystander(before) {
			continue
		}
		smaller, noLarger := b.Lt(after, before), b.Le(after, before)
		if lexicographic {
			smaller = b.And(smaller, b.Ge(before, b.Int(0)))
			joint = b.Or(joint, b.And(bounded, smaller))
		} else {
			noLarger = b.And(noLarger, b.Ge(after, b.Int(0)))
			joint, smaller = b.Or(joint, smaller), b.And(smaller, noLarger)
		}
		if bounded = b.And(bounded, noLarger); len(d.After) > 1 && (i == 0 || lexicographic && i < maxMetrics) {
			try(1<<i, smaller)
		}
	}
	if !lexicographic {
		joint = b.And(joint, bounded)
	}
	try(jointOrder, joint)
	return left, demand
}

// isBystander reports whether a metric is an integer parameter with no lower bound, beside one that is data.
// Recursion is then on the data.
func (o *oracle) isBystander(metric *logic.Term) bool {
	var isParam, hasData bool
	for at := o.q.Entry.At; at != nil; at = at.Outer {
		if at.Input != nil {
			sort := at.Input.Type.Sort
			isParam, hasData = isParam || at.Input.Term == metric, hasData || sort.Kind == typed.DataKind && isRecursive(sort)
		}
	}
	b := o.q.Builder()
	return isParam && hasData && len(o.group[0].Decreases) == 0 && !o.follows(o.q.Entry, b.Ge(metric, b.Int(0)))
}
