package impossible

import (
	"context"
	"iter"
	"maps"
	"math/big"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

const (
	maxSize    = 12     // of a whole input
	maxSamples = 200    // of one sort and size
	maxTests   = 50_000 // of a sample against a type, in all
)

// A sample is a value, with an expression that the checker can read.
type sample struct {
	expr  typed.Expr
	value eval.Value
}

// A sampler lists the values of sorts by size. A constructor with fields has the
// size 1, and so has each step away from zero.
type sampler struct {
	builder
	machine  *eval.Machine
	literals []*big.Int // those of the spec and their neighbours, which count as small
	texts    []string   // the program's strings
	known    []*shelf
	tests    int
}

// A shelf holds the samples of a sort that have been made, by size.
type shelf struct {
	sort   *typed.Sort
	bySize map[int][]sample
}

// literalSize is the size of an integer that the spec mentions.
const literalSize = 2

func newSampler(machine *eval.Machine, f *typed.Func) *sampler {
	s := &sampler{builder: builder{f.NameSpan}, machine: machine}
	note := func(e typed.Expr) bool {
		if literal, ok := e.(*typed.IntLit); ok {
			for step := int64(-1); step <= 1; step++ {
				if n := new(big.Int).Add(literal.Value, big.NewInt(step)); n.CmpAbs(big.NewInt(literalSize)) > 0 {
					s.literals = append(s.literals, n)
				}
			}
		}
		return true
	}
	for _, t := range append(slices.Clip(f.Params), f.Result) {
		t.Formulas(func(formula typed.Expr) { typed.Walk(formula, note) })
	}
	slices.SortFunc(s.literals, (*big.Int).Cmp)
	s.literals = slices.CompactFunc(s.literals, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	return s
}

// inputs yields the arguments that may meet the preconditions, smallest first.
func (s *search) inputs(ctx context.Context) iter.Seq[[]sample] {
	sorts := xslices.Map(s.f.Params, func(param *typed.Type) *typed.Sort { return ground(s.f, param.Sort) })
	return func(yield func([]sample) bool) {
		for size := range maxSize + 1 {
			if !s.samples.rows(ctx, row{types: s.f.Params, sorts: sorts, env: eval.Env{}}, size, yield) {
				return
			}
		}
	}
}

// A row is the parameters of a function or the fields of a constructor, with
// samples for the first of them.
type row struct {
	types  []*typed.Type
	sorts  []*typed.Sort // ground
	chosen []sample
	env    eval.Env // binds those chosen
}

// rows yields each way to complete r with samples whose sizes add up to size. It
// reports whether to go on.
func (s *sampler) rows(ctx context.Context, r row, size int, yield func([]sample) bool) bool {
	i := len(r.chosen)
	if i == len(r.types) {
		return size > 0 || yield(r.chosen)
	}
	least := 0
	if i == len(r.types)-1 {
		least = size
	}
	for n := least; n <= size; n++ {
		for _, next := range s.of(ctx, r.sorts[i], n) {
			if s.tests++; s.tests > maxTests || ctx.Err() != nil {
				return false
			}
			// What the interpreter cannot tell is left to the checker.
			if ok, err := s.machine.Satisfies(ctx, next.value, r.types[i], r.env); !ok && err == nil {
				continue
			}
			longer := row{r.types, r.sorts, append(slices.Clip(r.chosen), next), maps.Clone(r.env)}
			longer.env.Bind(r.types[i], next.value)
			if !s.rows(ctx, longer, size-n, yield) {
				return false
			}
		}
	}
	return true
}

// of returns the samples of a ground sort that have the given size.
func (s *sampler) of(ctx context.Context, sort *typed.Sort, size int) []sample {
	at := slices.IndexFunc(s.known, func(known *shelf) bool { return known.sort.Equal(sort) })
	if at < 0 {
		at, s.known = len(s.known), append(s.known, &shelf{sort, map[int][]sample{}})
	}
	bySize := s.known[at].bySize
	if _, made := bySize[size]; !made {
		bySize[size] = s.make(ctx, sort, size)
	}
	return bySize[size]
}

func (s *sampler) make(ctx context.Context, sort *typed.Sort, size int) (samples []sample) {
	switch sort.Kind {
	case typed.IntKind:
		return s.integers(size)
	case typed.BoolKind:
		if size <= 1 {
			samples = []sample{{&typed.BoolLit{Node: s.node(sort), Value: size == 1}, eval.Bool(size == 1)}}
		}
	case typed.StringKind:
		for _, text := range map[int][]string{0: {""}, 1: {"a"}, literalSize: s.texts}[size] {
			samples = append(samples, sample{&typed.StringLit{Node: s.node(sort), Value: text}, eval.Str(text)})
		}
	case typed.FuncKind:
		return s.functions(ctx, sort, size)
	case typed.DataKind:
		for _, ctor := range sort.Data.Ctors {
			samples = append(samples, s.built(ctx, sort, ctor, size)...)
		}
	}
	return samples
}

func (s *sampler) integers(size int) (samples []sample) {
	numbers := []*big.Int{big.NewInt(int64(size))}
	if size > 0 {
		numbers = append(numbers, big.NewInt(int64(-size)))
	}
	if size == literalSize {
		numbers = append(numbers, s.literals...)
	}
	for _, n := range numbers {
		samples = append(samples, sample{&typed.IntLit{Node: s.node(typed.Int), Value: n}, eval.BigInt(n)})
	}
	return samples
}

func (s *sampler) built(ctx context.Context, sort *typed.Sort, ctor *typed.Ctor, size int) (samples []sample) {
	if len(ctor.Fields) > 0 && !sort.IsTuple() {
		size--
	}
	if size < 0 {
		return nil
	}
	s.rows(ctx, row{types: ctor.Fields, sorts: ctor.FieldSorts(sort), env: eval.Env{}}, size, func(fields []sample) bool {
		expr, value := &typed.Construct{Node: s.node(sort), Ctor: ctor}, &eval.Data{Ctor: ctor}
		for _, field := range fields {
			expr.Args, value.Fields = append(expr.Args, field.expr), append(value.Fields, field.value)
		}
		samples = append(samples, sample{expr, value})
		return len(samples) < maxSamples
	})
	return samples
}

// functions returns the identity, if the sort has it, and the constant functions.
func (s *sampler) functions(ctx context.Context, sort *typed.Sort, size int) (samples []sample) {
	omitted := func(sort *typed.Sort, name string) *typed.Type {
		t := typed.Plain(sort)
		t.Span, t.Self.Name, t.Omitted = s.span, name, true
		return t
	}
	add := func(param *typed.Type, body typed.Expr, apply func(eval.Value) eval.Value) {
		f := &typed.Func{Span: s.span, Sort: sort, Params: []*typed.Type{param}, Result: omitted(sort.Args[1], ""), Body: body}
		value := eval.NewFunc(func(_ context.Context, arg eval.Value) (eval.Value, error) { return apply(arg), nil })
		samples = append(samples, sample{&typed.Lambda{Node: s.node(sort), Func: f}, value})
	}
	if size == 0 && sort.Args[0].Equal(sort.Args[1]) {
		x := omitted(sort.Args[0], "x")
		add(x, &typed.VarRef{Node: s.node(x.Sort), Var: x.Self}, func(arg eval.Value) eval.Value { return arg })
	}
	for _, result := range s.of(ctx, sort.Args[1], size) {
		add(omitted(sort.Args[0], "x"), result.expr, func(eval.Value) eval.Value { return result.value })
	}
	return samples
}
