package types

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/typed"
)

// uncovered returns patterns that together fit exactly the values that no arm of
// a match fits, the arms with literals aside. Whether such a value can occur is for the solver to say.
// The method is Maranget's, from "Warnings for pattern matching" (2007).
func uncovered(e *typed.Match) []*typed.Pattern {
	var rows [][]*typed.Pattern
	for _, arm := range e.Arms {
		if !arm.Pattern.HasLiteral() {
			rows = append(rows, []*typed.Pattern{arm.Pattern})
		}
	}
	var missing []*typed.Pattern
	for _, row := range missingRows(rows, 1) {
		missing = append(missing, row[0])
	}
	return missing
}

func wildcards(n int) []*typed.Pattern {
	return slices.Repeat([]*typed.Pattern{{}}, n)
}

func isConstructor(p *typed.Pattern) bool { return p.Ctor != nil }

// missingRows returns the rows of that width that fit what none of rows does.
func missingRows(rows [][]*typed.Pattern, width int) [][]*typed.Pattern {
	if len(rows) == 0 {
		return [][]*typed.Pattern{wildcards(width)}
	}
	if slices.ContainsFunc(rows, func(row []*typed.Pattern) bool { return !slices.ContainsFunc(row, isConstructor) }) {
		return nil
	}
	var missing [][]*typed.Pattern
	first := slices.IndexFunc(rows, func(row []*typed.Pattern) bool { return isConstructor(row[0]) })
	if first < 0 {
		for _, rest := range missingRows(specialize(rows, nil, 0), width-1) {
			missing = append(missing, append(wildcards(1), rest...))
		}
		return missing
	}
	for _, ctor := range rows[first][0].Ctor.Data.Ctors {
		n := len(ctor.Fields)
		for _, rest := range missingRows(specialize(rows, ctor, n), n+width-1) {
			missing = append(missing, append([]*typed.Pattern{{Ctor: ctor, Args: rest[:n]}}, rest[n:]...))
		}
	}
	return missing
}

// specialize returns the rows that can fit a value built by ctor, with
// patterns for its n fields in place of their first column.
func specialize(rows [][]*typed.Pattern, ctor *typed.Ctor, n int) [][]*typed.Pattern {
	var result [][]*typed.Pattern
	for _, row := range rows {
		switch row[0].Ctor {
		case nil:
			result = append(result, slices.Concat(wildcards(n), row[1:]))
		case ctor:
			result = append(result, slices.Concat(row[0].Args, row[1:]))
		}
	}
	return result
}

// overlap reports whether some value fits both patterns.
func overlap(p, q *typed.Pattern) bool {
	if p.Lit != nil && q.Lit != nil {
		return typed.SameLiteral(p.Lit, q.Lit)
	}
	return p.Ctor == nil || q.Ctor == nil || p.Ctor == q.Ctor && slices.EqualFunc(p.Args, q.Args, overlap)
}

// patternString prints a pattern with `_` for every variable.
func patternString(p *typed.Pattern, nested bool) string {
	if p.Ctor == nil {
		return "_"
	}
	tuple := p.Ctor.Data.IsTuple()
	words := make([]string, len(p.Args))
	for i, arg := range p.Args {
		words[i] = patternString(arg, !tuple)
	}
	switch {
	case tuple:
		return "(" + strings.Join(words, ", ") + ")"
	case len(words) == 0:
		return p.Ctor.Name
	case nested:
		return "(" + p.Ctor.Name + " " + strings.Join(words, " ") + ")"
	}
	return p.Ctor.Name + " " + strings.Join(words, " ")
}
