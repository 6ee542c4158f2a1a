package eval

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// ErrNoValue says that a Generator gave up. The type may be empty, or its
// values may be too rare to hit.
var ErrNoValue = errors.New("found no value of the type")

const (
	drawsPerValue = 4000 // all draws for one value, its parts included
	triesPerPart  = 40   // before the enclosing value is started afresh
	maxOverrun    = 8    // levels by which a value may outgrow its size, to reach a leaf
)

// A Generator makes random values of refinement types, for tests. It draws
// and then checks, part by part, and aims its draws at the values of the terms
// that a refinement mentions. The same seed gives the same values.
//
// A type variable stands for int. A function is pure, and returns a value of
// its result type or fails with ErrNoValue.
type Generator struct {
	// Size is about the most constructors in a value.
	Size int
	// Huge allows a few integers beyond 64 bits. Leave it off if the program
	// counts down from its input.
	Huge bool
	// Reach is the farthest that any other integer strays from zero, or from the
	// value of a term in its refinement.
	Reach int64

	machine *Machine
	random  *rand.Rand
	draws   int // those left for this value

	// If not nil, given holds the only values that each type variable has.
	given map[*typed.TypeVar][]Value
}

// NewGenerator returns a generator that evaluates refinements on m.
func NewGenerator(m *Machine, seed uint64) *Generator {
	return &Generator{Size: 8, Reach: 30, machine: m, random: rand.New(rand.NewPCG(seed, 0))}
}

// Value returns a value of t, whose free variables env gives values to.
func (g *Generator) Value(ctx context.Context, t *typed.Type, env Env) (Value, error) {
	return g.whole(ctx, closedType{t, &scope{env: env}})
}

func (g *Generator) whole(ctx context.Context, t closedType) (Value, error) {
	for g.draws = drawsPerValue; g.draws > 0; {
		if v, err := g.part(ctx, t, g.Size, nil); !errors.Is(err, ErrNoValue) {
			return v, err
		}
	}
	return nil, ErrNoValue
}

// Args returns arguments that meet the preconditions of f, and the Env in
// which its result type has a meaning.
func (g *Generator) Args(ctx context.Context, f *typed.Func) ([]Value, Env, error) {
	var params []*typed.Type
	for _, p := range f.PredVars {
		param := typed.Plain(p.Sort)
		param.Self = p
		params = append(params, param)
	}
	params = append(params, f.Params...)
	for g.draws = drawsPerValue * (1 + len(params)); g.draws > 0; {
		values, err := g.sequence(ctx, params, &scope{}, func(*typed.Type) int { return g.Size }, nil)
		if errors.Is(err, ErrNoValue) {
			continue
		}
		if err != nil {
			return nil, nil, err
		}
		env := Env{}
		for i, param := range params {
			env.Bind(param, values[i])
		}
		return values[len(f.PredVars):], env, nil
	}
	return nil, nil, ErrNoValue
}

// sequence makes a value of each type, in the scope of those before it.
func (g *Generator) sequence(ctx context.Context, types []*typed.Type, s *scope, size func(*typed.Type) int, hints []Value) ([]Value, error) {
	values := make([]Value, len(types))
	for i, t := range types {
		var err error
		if values[i], err = g.part(ctx, closedType{t, s}, size(t), hints); err != nil {
			return nil, err
		}
		s = s.bind(t, values[i])
	}
	return values, nil
}

// part makes a value of t. The hints are integers worth coming close to.
func (g *Generator) part(ctx context.Context, t closedType, size int, hints []Value) (Value, error) {
	// A field of a variable's type has that variable's refinements too.
	var exact []Value
	shape, refined := t, false
	for layer, ok := t, true; ok; layer, ok = layer.argument() {
		shape, refined = layer, refined || layer.Where != nil
		ints, same := g.mentioned(ctx, layer)
		hints, exact = slices.Concat(hints, ints), append(exact, same...)
	}
	dictated := len(exact) == 1 && Dictated(t.Type) != nil
	for try := range triesPerPart {
		if g.draws--; g.draws < 0 || size < -maxOverrun || dictated && try > 0 {
			break
		}
		if err := g.machine.spendIfMetered(ctx, t.Span); err != nil {
			return nil, err
		}
		var v Value
		var err error
		if dictated || len(exact) > 0 && g.random.IntN(4) == 0 {
			v = pick(g, exact)
		} else if v, err = g.draw(ctx, shape, size, hints); err != nil || !refined {
			return v, err
		}
		if ok, err := g.machine.satisfies(ctx, claim{v, t}); ok || err != nil {
			return v, err
		}
	}
	return nil, ErrNoValue
}

// Dictated returns e if t is an integer or a boolean whose refinement is just
// that it equals e, and otherwise nil.
func Dictated(t *typed.Type) typed.Expr {
	eq, ok := t.Where.(*typed.Prim)
	if !ok || eq.Op != syntax.Eq || t.Sort.Kind != typed.IntKind && t.Sort.Kind != typed.BoolKind {
		return nil
	}
	for i, side := range eq.Args {
		if other := eq.Args[1-i]; typed.Is(side, t.Self) && !typed.Mentions(other, t.Self) {
			return other
		}
	}
	return nil
}

// mentioned evaluates the terms of t's refinement that do not depend
// on its value. It returns the integers among them, and those of t's own sort.
func (g *Generator) mentioned(ctx context.Context, t closedType) (ints, same []Value) {
	if e := Dictated(t.Type); e != nil {
		if v, err := g.machine.evalIn(ctx, e, t.scope); err == nil {
			return nil, []Value{v}
		}
		return nil, nil
	}
	typed.Walk(t.Where, func(e typed.Expr) bool {
		if e.SortOf().Kind == typed.BoolKind {
			return true
		}
		v, err := g.machine.evalIn(ctx, e, t.scope)
		if err != nil {
			return true
		}
		// No test could tell whether a function in v has the type that t gives it.
		if e.SortOf().Equal(t.Sort) && g.machine.testCompared(ctx, &proc{span: t.Span}, []Value{v}) == nil {
			same = append(same, v)
		}
		elems := []Value{v}
		if set, ok := v.(*Set); ok {
			elems = set.elems
		}
		for _, elem := range elems {
			if _, ok := elem.(Int); ok {
				ints = append(ints, elem)
			}
		}
		return t.Sort.Kind != typed.IntKind // in `len v = len xs`, xs itself will do
	})
	return ints, same
}

// draw makes a value of t without regard to its outermost refinement.
func (g *Generator) draw(ctx context.Context, t closedType, size int, hints []Value) (Value, error) {
	switch t.Sort.Kind {
	case typed.BoolKind:
		return Bool(g.random.IntN(2) == 0), nil
	case typed.StringKind:
		return g.text(), nil
	case typed.VarKind:
		if values := g.given[t.Sort.Var]; values != nil {
			return pick(g, values), nil
		} else if g.given != nil {
			return nil, ErrNoValue
		}
	case typed.FuncKind:
		return g.function(t), nil
	case typed.DataKind:
		return g.data(ctx, t, size, hints)
	case typed.SetKind:
		elems := slices.Repeat(t.Args[:1], g.random.IntN(max(size, 0)+1))
		values, err := g.sequence(ctx, elems, t.scope, func(*typed.Type) int { return size / 2 }, hints)
		if err != nil {
			return nil, err
		}
		var set Value
		g.machine.Metered(func() { set, err = g.machine.newSet(ctx, &proc{span: t.Span}, values) })
		return set, err
	}
	return g.integer(hints), nil
}

// text returns one of the program's literals, or a string that lies among them.
func (g *Generator) text() Str {
	literals := g.machine.program.Strings
	if len(literals) == 0 || g.random.IntN(4) == 0 {
		literals = []string{"", "a", "b", "z"}
	}
	return Str(pick(g, literals) + pick(g, []string{"", "", "", "a"}))
}

func (g *Generator) integer(hints []Value) Int {
	around := func(radius int64) Int {
		radius = min(radius, g.Reach)
		return NewInt(g.random.Int64N(2*radius+1) - radius)
	}
	switch choice := g.random.IntN(16); {
	case choice == 0 && g.Huge:
		edge := new(big.Int).Lsh(big.NewInt(pick(g, []int64{-1, 1})), pick(g, []uint{31, 32, 62, 63, 64, 100}))
		return BigInt(edge).Add(around(2))
	case choice < 10 && len(hints) > 0:
		return pick(g, hints).(Int).Add(around(pick(g, []int64{0, 1, 4, 12, 30})))
	}
	return around(pick(g, []int64{2, 5, 12, 20}))
}

func (g *Generator) data(ctx context.Context, t closedType, size int, hints []Value) (Value, error) {
	ctors := t.Sort.Data.Ctors
	if len(ctors) == 0 {
		return nil, ErrNoValue
	}
	// A stop with chance 1/(size+1) makes all lengths of a list equally likely.
	least := branching(slices.MinFunc(ctors, func(a, b *typed.Ctor) int { return branching(a) - branching(b) }))
	stop := size <= 0 || g.random.IntN(size+1) == 0
	if some := slices.DeleteFunc(slices.Clone(ctors), func(c *typed.Ctor) bool { return (branching(c) == least) != stop }); len(some) > 0 {
		ctors = some
	}
	ctor := pick(g, ctors)
	fields, s := t.fields(ctor)
	values, err := g.sequence(ctx, fields, s, func(field *typed.Type) int {
		switch {
		case t.Sort.IsTuple():
			return size
		case field.Sort.Kind != typed.DataKind:
			return max(size/2, 0)
		}
		return min(size-1, (size+branching(ctor)-2)/branching(ctor))
	}, hints)
	return &Data{Ctor: ctor, Fields: values}, err
}

// branching counts the fields of c that are data.
func branching(c *typed.Ctor) (n int) {
	for _, field := range c.Fields {
		if field.Sort.Kind == typed.DataKind {
			n++
		}
	}
	return n
}

// function makes a function whose result is drawn with its argument as a seed.
// Only the start of a large argument counts, so a call costs no more for it.
func (g *Generator) function(t closedType) Value {
	seed, model := g.random.Uint64(), *g
	return NewFunc(func(ctx context.Context, arg Value) (Value, error) {
		hash := fnv.New64a()
		_, _ = fmt.Fprintln(hash, Abridged(arg)) // a hash cannot fail
		results := model
		results.random = rand.New(rand.NewPCG(seed, hash.Sum64()))
		if results.given != nil {
			if err := results.receive(ctx, claim{arg, closedType{t.Args[0], t.scope}}); err != nil {
				return nil, err
			}
		}
		v, err := results.whole(ctx, closedType{t.Args[1], t.scope.bind(t.Args[0], arg)})
		return v, notTheCallers(err)
	})
}

func pick[T any](g *Generator, from []T) T { return from[g.random.IntN(len(from))] }
