package induct

import (
	"math/rand/v2"
	"slices"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// sizes and reaches are those of the samples, in turn. Small values make hypotheses true, and large ones claims false.
var (
	sizes   = []int{2, 3, 1, 4, 2, 3, 5}
	reaches = []int64{1, 2, 3, 1, 6}
)

// drawing returns what gives a variable its values.
func (w *workshop) drawing(typ *typed.Type) operation {
	seed := uint64(len(w.rows))
	d := drawer{w, eval.NewGenerator(w.machine, seed), rand.New(rand.NewPCG(seed, 1))}
	return func(_ []eval.Value, k int) (eval.Value, error) {
		if d.Size, d.Reach = sizes[k%len(sizes)], reaches[k%len(reaches)]; !typ.Refined() && holdsData(typ.Sort) {
			return d.container(typ.Sort, d.Size)
		}
		v, err := d.Value(w.ctx, typ, nil)
		if n, isInt := v.(eval.Int); isInt && n.Sign() < 0 && typ.Where == nil && k%4 != 3 { // preconditions mostly ask for naturals
			return n.Neg(), nil
		}
		return v, err
	}
}

type drawer struct {
	*workshop
	*eval.Generator
	random *rand.Rand
}

// holdsData reports whether a sort is recursive, has no invariants, and has members that are data of another sort.
func holdsData(sort *typed.Sort) bool {
	if sort.Kind != typed.DataKind || slices.ContainsFunc(sort.Data.Fields(), (*typed.Type).Refined) {
		return false
	}
	var ends, recurs, holds bool
	for _, ctor := range sort.Data.Ctors {
		for _, field := range ctor.FieldSorts(sort) {
			holds = holds || field.Kind == typed.DataKind && !field.Equal(sort)
		}
		ends, recurs = ends || branches(ctor, sort) == 0, recurs || branches(ctor, sort) > 0
	}
	return ends && recurs && holds
}

// branches counts the fields of a constructor that have the sort which it builds.
func branches(ctor *typed.Ctor, sort *typed.Sort) int {
	return len(slices.DeleteFunc(slices.Clone(ctor.FieldSorts(sort)), func(field *typed.Sort) bool { return !field.Equal(sort) }))
}

// container draws a value that holds data. The generator would share the size among its members, and so
// never make a list of four Peano numbers. Here they are as large as integers would be, whatever the length.
func (d drawer) container(sort *typed.Sort, size int) (eval.Value, error) {
	ends := size <= 0 || d.random.IntN(size+1) == 0
	ctors := slices.DeleteFunc(slices.Clone(sort.Data.Ctors), func(ctor *typed.Ctor) bool { return (branches(ctor, sort) == 0) != ends })
	v := &eval.Data{Ctor: ctors[d.random.IntN(len(ctors))]}
	for _, field := range v.Ctor.FieldSorts(sort) {
		var part eval.Value
		var err error
		if n := branches(v.Ctor, sort); field.Equal(sort) {
			part, err = d.container(sort, (size+n-2)/n)
		} else {
			d.Size = int(min(d.Reach, maxMemberSize))
			part, err = d.Value(d.ctx, typed.Plain(field), nil)
		}
		if err != nil {
			return nil, err
		}
		v.Fields = append(v.Fields, part)
	}
	return v, nil
}

const maxMemberSize = 4
