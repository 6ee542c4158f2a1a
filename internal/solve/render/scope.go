package render

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
)

// names holds those that are in use.
type names map[string]bool

// fresh takes the first wish that is free, or else numbers the first. Empty wishes do not count.
func (taken names) fresh(wishes ...string) string {
	wishes = slices.DeleteFunc(append(wishes, ""), func(name string) bool { return name == "" || syntax.IsKeyword(name) })
	name := cmp.Or(append(wishes, "x")...)
	if i := slices.IndexFunc(wishes, func(name string) bool { return !taken[name] }); i >= 0 {
		name = wishes[i]
	}
	for n, stem := 2, name; taken[name]; n++ {
		name = stem + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

// A scope is what can be named at some place in the answer. No name hides another.
type scope struct {
	terms   map[*logic.Term]*node // a tag stands for its whole value
	places  []place
	junk    map[*logic.Term]bool // the fields of the constructors that a match has ruled out
	matched map[*logic.Term]bool
	same    map[*logic.Term]*node // the subject of a match, for the constructor of the arm that this is
	taken   names
}

// A place is a part of the inputs that has fields, and how it is written.
type place struct {
	value *flat.Value
	node  *node
}

func (sc *scope) inner() *scope {
	return &scope{maps.Clone(sc.terms), slices.Clip(sc.places), maps.Clone(sc.junk), maps.Clone(sc.matched), maps.Clone(sc.same), maps.Clone(sc.taken)}
}

func (w *writer) fresh(sc *scope, wishes ...string) string {
	name := sc.taken.fresh(wishes...)
	w.used[name] = true
	return name
}

// An unpacking is a let that takes apart a value whose fields have no names.
type unpacking struct {
	pattern *pattern
	value   *node
}

// enter puts v in scope as n, and its fields too if it has just one constructor.
// It returns the lets that those need. What has a name already keeps it.
func (w *writer) enter(sc *scope, v *flat.Value, n *node, t *typed.Type) (lets []unpacking) {
	if v.Term != nil && sc.terms[v.Term] == nil {
		sc.terms[v.Term] = n
	}
	if v.Fields == nil {
		return nil
	}
	if sc.places = append(sc.places, place{v, n}); v.Term != nil {
		return nil
	}
	ctor := v.Sort.Data.Ctors[0]
	if !hasNames(ctor) {
		p, more := w.open(sc, v, 0, t, n.label)
		return append([]unpacking{{p, n}}, more...)
	}
	for i, field := range v.Fields[0] {
		lets = append(lets, w.enter(sc, field, w.field(n, ctor.Fields[i].Self.Name), ctor.Fields[i])...)
	}
	return lets
}

// lastName returns `cap` for `b.cap`.
func lastName(selection string) string { return selection[strings.LastIndex(selection, ".")+1:] }

// hasNames reports whether each field of a constructor can be selected.
func hasNames(ctor *typed.Ctor) bool {
	for i, field := range ctor.Fields {
		if field.Self.Name == "" || ctor.Data.IsTuple() || ctor.FieldNamed(field.Self.Name) != i {
			return false
		}
	}
	return true
}

// open returns a pattern for one constructor of v, and puts its fields in scope. They are named
// as the type t or the datatype has them, or as the spec does, or else after the whole.
func (w *writer) open(sc *scope, v *flat.Value, k int, t *typed.Type, whole string) (p *pattern, lets []unpacking) {
	ctor := v.Sort.Data.Ctors[k]
	p, whole = &pattern{ctor: ctor}, lastName(whole)
	for i, field := range v.Fields[k] {
		declared, spoken, numbered := ctor.Fields[i], "", whole+strconv.Itoa(i+1)
		if t != nil && t.Sort.IsTuple() {
			declared = t.Args[i]
		}
		if field.Term == nil && !hasNames(field.Sort.Data.Ctors[0]) {
			part, more := w.open(sc, field, 0, declared, numbered)
			p.fields, lets = append(p.fields, part), append(lets, more...)
			continue
		}
		if terms := flat.Terms(field); terms != nil {
			spoken = w.Names[terms[0]]
		}
		wishes := []string{declared.Self.Name, spoken, numbered}
		if ctor.Data.Origin == typed.Prelude && !ctor.Data.IsTuple() {
			wishes[0], wishes[1] = spoken, wishes[0] // `value` says little
		}
		name := w.fresh(sc, wishes...)
		p.fields, lets = append(p.fields, &pattern{name: name}), append(lets, w.enter(sc, field, w.variable(name), declared)...)
	}
	for other, fields := range v.Fields {
		for _, x := range flat.Terms(fields...) {
			sc.junk[x] = sc.junk[x] || other != k
		}
	}
	return p, lets
}

// unpack puts around a body those of some lets that it needs.
func (w *writer) unpack(lets []unpacking, body *node) *node {
	for _, u := range slices.Backward(lets) {
		if body != nil && slices.ContainsFunc(body.free, u.pattern.binds) {
			body = w.intern(node{kind: let, args: []*node{u.value, body}, rows: [][]*pattern{{u.pattern.trim(body)}}})
		}
	}
	return body
}

// closedOver returns the tag that must be matched before a variable is in scope, or nil if there is none.
func (sc *scope) closedOver(x *logic.Term) *logic.Term {
	for _, p := range slices.Backward(sc.places) {
		if tag := p.value.Term; tag != nil && !sc.matched[tag] && slices.Contains(flat.Terms(p.value), x) {
			return tag
		}
	}
	return nil
}
