package induct

import (
	"hash/fnv"
	"math/bits"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// What the samples show of conjectures and of terms.

const (
	allSamples  = 192
	fewSamples  = 24    // the first ones, which make a look
	maxTestWork = 3_000 // after which a test that has some support ends
	minSupport  = 4     // how many samples must meet the hypotheses of a guess
)

// test runs a conjecture on some samples. Its support is how many meet its hypotheses and its claim.
func (w *workshop) test(c *conjecture, samples int) (refuted bool, support int) {
	hyps, claim := xslices.Map(c.hyps, w.row), w.row(c.claim)
	for k, start := 0, w.work(); k < samples && (w.work() < start+maxTestWork || support < fewSamples); k++ {
		if w.steps++; slices.ContainsFunc(hyps, func(hyp *row) bool { return hyp.at(k) != eval.Bool(true) }) {
			continue
		}
		switch claim.at(k) {
		case eval.Bool(false):
			return true, 0
		case eval.Bool(true):
			support++
		}
	}
	return false, support
}

// passes reports whether samples bear a conjecture out.
func (w *workshop) passes(c *conjecture) bool {
	refuted, support := w.test(c, allSamples)
	return !refuted && support >= minSupport && !w.pinsDown(c)
}

// pinsDown reports whether the hypotheses of a conjecture leave some variable only one value of many, as `len xs = 0` does.
func (w *workshop) pinsDown(c *conjecture) bool {
	met := w.row(w.b.And(c.hyps...))
	return len(c.hyps) > 0 && slices.ContainsFunc(c.vars, func(v *logic.Term) bool {
		if sort := w.sortOf(v); sort.Kind != typed.DataKind || len(sort.Data.Fields()) == 0 {
			return false
		}
		seen := map[uint64]bool{}
		for k := 0; k < allSamples && len(seen) < 2; k++ {
			if met.at(k) == eval.Bool(true) {
				seen[hashOf(w.row(v).at(k), 0)] = true
			}
		}
		return len(seen) < 2
	})
}

// A look is a term's sort, and a hash of its first values.
type look struct {
	sort *typed.Sort
	hash uint64
}

// A digest is what a row keeps of its look.
type digest struct {
	hash    uint64
	missing int
}

// lookOf returns that of t, and reports whether it is worth going by.
func (w *workshop) lookOf(t *logic.Term) (look, bool) {
	sort, r := w.sortOf(t), w.row(t)
	if sort == nil || sort.Kind == typed.FuncKind {
		return look{}, false
	}
	if r.digest == nil {
		r.digest = &digest{}
		for k := range fewSamples {
			if r.digest.hash = hashOf(r.at(k), r.digest.hash); r.at(k) == nil {
				r.digest.missing++
			}
		}
	}
	return look{sort, r.digest.hash}, r.digest.missing < fewSamples*2/3
}

func hashOf(v eval.Value, hash uint64) uint64 {
	var own uint64
	var parts []eval.Value
	switch v := v.(type) {
	case eval.Int:
		n, _ := v.Int64()
		own = uint64(n) + 1<<32
	case *eval.Data:
		own, parts = uint64(v.Ctor.Index)+1, v.Fields
	case *eval.Set:
		own, parts = uint64(len(v.Elems()))+1, v.Elems()
	case eval.Bool, eval.Str:
		h := fnv.New64a()
		_, _ = h.Write([]byte(v.String())) // a hash cannot fail
		own = h.Sum64()
	}
	hash = bits.RotateLeft64((hash^own+1)*0x9e3779b97f4a7c15, 29)
	for _, part := range parts {
		hash = hashOf(part, hash)
	}
	return hash
}

// A mask has a bit for each sample.
type mask [allSamples / 64]uint64

// where returns the samples in which a formula has a value.
func (w *workshop) where(t *logic.Term, holds bool) (m mask) {
	r := w.row(t)
	for k := range allSamples {
		if r.at(k) == eval.Bool(holds) {
			m[k/64] |= 1 << (k % 64)
		}
	}
	return m
}

func (m mask) and(other mask) mask {
	for i := range m {
		m[i] &= other[i]
	}
	return m
}

func (m mask) count() (n int) {
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}
