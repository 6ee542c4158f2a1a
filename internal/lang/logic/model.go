package logic

// A Model gives every term of one builder a value. What it was not told is 0,
// false or the empty set.
type Model struct {
	b      *Builder
	told   map[*Term]*Term // the value of each unknown whose arguments are values
	values map[*Term]*Term
}

// NewModel returns a model that has been told nothing.
func (b *Builder) NewModel() *Model {
	return &Model{b: b, told: map[*Term]*Term{}, values: map[*Term]*Term{}}
}

// Define gives a value to an unknown: a variable, an application or a division
// by zero. The unknowns in its arguments must be defined first.
func (m *Model) Define(unknown, value *Term) {
	expect(unknown.Sort, value)
	key := m.withValues(unknown)
	if key.value {
		return
	}
	if m.values[key] != nil {
		m.values = map[*Term]*Term{}
	}
	m.told[key] = value
}

// Eval returns the value of t: a term for which IsValue is true.
func (m *Model) Eval(t *Term) *Term {
	if t.value {
		return t
	}
	value, ok := m.values[t]
	if ok {
		return value
	}
	value = m.withValues(t)
	if unknown := value; !unknown.value {
		if value, ok = m.told[unknown]; !ok {
			value = m.b.zero(t.Sort)
		}
		m.values[unknown] = value
	}
	m.values[t] = value
	return value
}

// Holds reports whether the formula p is true.
func (m *Model) Holds(p *Term) bool { return m.Eval(p).IsTrue() }

func (m *Model) withValues(t *Term) *Term {
	args := make([]*Term, len(t.Args))
	for i, arg := range t.Args {
		args[i] = m.Eval(arg)
	}
	return m.b.With(t, args...)
}

func (b *Builder) zero(sort Sort) *Term {
	switch sort {
	case Int:
		return b.Int(0)
	case Bool:
		return b.no
	}
	return b.Set(sort.Elem())
}
