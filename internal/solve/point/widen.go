package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// far is beyond every key.
const far = 1 << 20

// widen lets a value hold the least and the greatest element that its type
// allows, since the checker knows its elements by that type alone. So `s` does
// not pass for a list of elements above x just because its head is above x,
// while `Next y rest`, rebuilt from its parts, does.
func (gen *generator) widen(v Value, s *rtype, f *frame) {
	obj := v.obj
	for i, arg := range s.args {
		if kind := arg.base(f).sort.Kind; s.sort.IsTuple() || kind != typed.IntKind && kind != typed.VarKind {
			continue
		}
		held := slices.DeleteFunc(slices.Clone(obj.holds[i]), func(v Value) bool { return !has(gen.used, v) })
		fits := func(n int64) bool { return gen.w.accepts(func() bool { return arg.check(Int(n), f) }) }
		for _, side := range []int64{-1, 1} {
			n := side * far
			for next := side * gen.reach; !fits(n) && side*next >= -gen.reach; next -= side {
				n = next
				s.work++
			}
			if fits(n) {
				held = union(held, []Value{Int(n)})
			}
		}
		obj.holds[i], obj.widened = held, MixValues(obj.widened, held)
	}
	gen.widenRelations(v, s, f)
}

// widenRelations does the same for the abstract refinements: the value relates
// what its type lets it, among its own elements and itself.
func (gen *generator) widenRelations(v Value, s *rtype, f *frame) {
	defer func(mode predicateMode) { gen.w.mode = mode }(gen.w.mode)
	gen.w.mode = lookUp
	for i := range s.preds {
		v.obj.relates[i] = slices.Concat(v.obj.relates[i], s.related(i, v.obj, f, func(sort *typed.Sort) []Value {
			if sort.Data == v.obj.data {
				return []Value{v}
			}
			return nil
		}, maxRelatedWhenReal))
	}
}
