package evaltest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"
)

// Library is the program in whose scope the random terms stand.
const Library = `
func digest (xs: List int): int = match xs { Nil => 1, Cons x rest => x + 7 * digest rest }
func map (f: a -> b) (xs: List a): List b = match xs { Nil => Nil, Cons x rest => Cons (f x) (map f rest) }
func fold (f: b -> a -> b) (z: b) (xs: List a): b = match xs { Nil => z, Cons x rest => fold f (f z x) rest }
func power (n: int, x: int): int = if n <= 0 { 1 } else { x * power (n - 1, x) }
func upto (i: int) (n: int): List int = if i >= n { Nil } else { Cons i (upto (i + 1) n) }
func is_even (n: int): bool = n <= 0 || is_odd (n - 1)
func is_odd (n: int): bool = n > 0 && is_even (n - 1)
`

// A Language says what random terms may hold besides variables, lambdas,
// applications and lets. Every term ends, and none gets stuck.
type Language struct {
	Data      bool // operators, conditionals, lists and tuples
	Recursion bool // needs Data
	Printing  bool
	Control   bool // shift and reset
}

// A Type is the text of a simple type, with its parts.
type Type struct {
	text     string
	from, to *Type // of a function
	parts    []*Type
}

func (t *Type) String() string { return t.text }

func intType() *Type  { return &Type{text: "int"} }
func boolType() *Type { return &Type{text: "bool"} }
func listType() *Type { return &Type{text: "List int"} }

func arrow(from, to *Type) *Type {
	return &Type{text: fmt.Sprintf("(%v -> %v)", from, to), from: from, to: to}
}

// A Terms draws types, and terms of them as text.
type Terms struct {
	Language
	T *rapid.T

	names int
	scope []entry
}

// An entry is something in scope. A recursive call is one too, and draws its
// argument when it is used.
type entry struct {
	typ  *Type
	text func(depth int) string
}

func (g *Terms) below(n int) int { return rapid.IntRange(0, n-1).Draw(g.T, "choice") }

// Type draws a type of at most the given depth.
func (g *Terms) Type(depth int) *Type {
	switch choice := g.below(8); {
	case choice >= 4 && depth > 0:
		return arrow(g.Type(depth-1), g.Type(depth-1))
	case !g.Data:
	case choice == 1:
		return boolType()
	case choice == 2:
		return listType()
	case choice == 3 && depth > 0:
		a, b := g.Type(depth-1), g.Type(depth-1)
		return &Type{text: fmt.Sprintf("(%v, %v)", a, b), parts: []*Type{a, b}}
	}
	return intType()
}

// Function draws a type that takes a few arguments.
func (g *Terms) Function() *Type {
	t := g.Type(1)
	for range 1 + g.below(3) {
		t = arrow(g.Type(2), t)
	}
	return t
}

// Observer draws a closed term that takes a value of t, calls the functions in
// it, and gives an integer that depends on all that came out.
func (g *Terms) Observer(t *Type) string {
	return g.bind(t, func(x string) string {
		g.scope = nil
		return fmt.Sprintf(`(\%s. %s)`, x, g.observe(x, t))
	})
}

func (g *Terms) observe(e string, t *Type) string {
	switch {
	case t.from != nil:
		return g.observe(fmt.Sprintf("(%s %s)", e, g.Term(t.from, 2)), t.to)
	case t.parts != nil:
		a, b := g.name(), g.name()
		return fmt.Sprintf("(let (%s, %s) = %s in %s + 31 * %s)", a, b, e, g.observe(a, t.parts[0]), g.observe(b, t.parts[1]))
	case t.text == "bool":
		return fmt.Sprintf("(if %s then 1 else 0)", e)
	case t.text == "List int":
		return fmt.Sprintf("(digest %s)", e)
	}
	return e
}

// name returns a fresh name. They end in digits, as a renamer's own would.
func (g *Terms) name() string {
	g.names++
	return "x" + strconv.Itoa(g.names)
}

// bind puts a variable in scope while body runs.
func (g *Terms) bind(t *Type, body func(name string) string) string {
	name := g.name()
	return g.with(entry{t, func(int) string { return name }}, func() string { return body(name) })
}

func (g *Terms) with(e entry, body func() string) string {
	outer := g.scope
	defer func() { g.scope = outer }()
	g.scope = append(slices.Clip(outer), e)
	return body()
}

// A form is one way to draw a term.
type form func() string

// Term draws a term of type t. With Control, it needs a reset of type int around it.
func (g *Terms) Term(t *Type, depth int) string {
	forms := g.uses(t, depth)
	if len(forms) == 0 || depth > 0 {
		forms = append(forms, g.introduction(t, depth))
	}
	if depth > 0 {
		// Rapid favours the first choices, so the forms that go deeper come first.
		forms = slices.Concat(g.effects(t, depth-1), g.eliminations(t, depth-1), g.operations(t, depth-1), g.recursions(t, depth-1), forms)
	}
	return forms[g.below(len(forms))]()
}

// Lambda draws a term of a function type that starts with a lambda.
func (g *Terms) Lambda(t *Type, depth int) string { return g.introduction(t, depth)() }

// uses returns the ways to get a t from something in scope.
func (g *Terms) uses(t *Type, depth int) (forms []form) {
	for _, e := range slices.Backward(g.scope) {
		var args []*Type
		for result := e.typ; result != nil && (args == nil || depth >= 0); result = result.to {
			if args := args; result.text == t.text && depth >= -1 {
				forms = append(forms, func() string {
					text := e.text(depth - 1)
					for _, arg := range args {
						text = fmt.Sprintf("(%s %s)", text, g.Term(arg, depth-1))
					}
					return text
				})
			}
			args = append(slices.Clip(args), result.from)
		}
	}
	return forms
}

func (g *Terms) introduction(t *Type, depth int) form {
	return func() string {
		switch {
		case t.from != nil:
			return g.bind(t.from, func(x string) string { return fmt.Sprintf(`(\%s. %s)`, x, g.Term(t.to, depth)) })
		case t.parts != nil:
			return fmt.Sprintf("(%s, %s)", g.Term(t.parts[0], depth-1), g.Term(t.parts[1], depth-1))
		case t.text == "bool":
			return strconv.FormatBool(g.below(2) == 0)
		case t.text == "int":
			return fmt.Sprintf("(%d)", g.below(9)-2)
		case depth < 0 || g.below(4) == 3:
			return "Nil"
		}
		return fmt.Sprintf("(Cons %s %s)", g.Term(intType(), depth-1), g.Term(t, depth-1))
	}
}

// fill returns the form that puts a term of each type in the place of a %s.
func (g *Terms) fill(depth int, format string, types ...*Type) form {
	return func() string {
		terms := make([]any, len(types))
		for i, t := range types {
			terms[i] = g.Term(t, depth)
		}
		return fmt.Sprintf(format, terms...)
	}
}

// under draws a term of t with a variable of type bound in scope, and puts the
// variable and the term in the places of two %s.
func (g *Terms) under(bound, t *Type, depth int, format string) string {
	return g.bind(bound, func(x string) string { return fmt.Sprintf(format, x, g.Term(t, depth)) })
}

func (g *Terms) eliminations(t *Type, depth int) []form {
	forms := []form{
		func() string {
			u := g.Type(1)
			return g.under(u, t, depth, "(let %s = "+escape(g.Term(u, depth))+" in %s)")
		},
		func() string {
			u := g.Type(1)
			return g.fill(depth, "(%s %s)", arrow(u, t), u)()
		},
		g.fill(depth, `(let id = \v. v in id id %s)`, t),
	}
	if !g.Data {
		return forms
	}
	return append(forms,
		g.fill(depth, "(if %s then %s else %s)", boolType(), t, t),
		func() string {
			head := g.fill(depth, "(match %s { Nil => %s, ", listType(), t)()
			return head + g.bind(intType(), func(x string) string { return g.under(listType(), t, depth, "Cons "+x+" %s => %s })") })
		},
		func() string {
			head := g.fill(depth, "(match (%s, %s) { ", listType(), listType())()
			return head + g.under(intType(), t, depth, "(Cons _ (Cons %s _), _) => %s, ") +
				g.under(listType(), t, depth, "(%s, Nil) => %s, ") + g.fill(depth, "_ => %s })", t)()
		},
		func() string {
			u := g.Type(1)
			pair := &Type{text: fmt.Sprintf("(%v, %v)", t, u), parts: []*Type{t, u}}
			return g.fill(depth, "(let (first, _) = %s in first)", pair)()
		})
}

func (g *Terms) operations(t *Type, depth int) []form {
	i := intType()
	op := func(ops ...string) string { return escape(ops[g.below(len(ops))]) }
	switch {
	case !g.Data:
	case t.text == "int":
		return []form{
			func() string { return g.fill(depth, "(%s "+op("+", "-", "*")+" %s)", i, i)() },
			func() string { return g.fill(depth, "(-%s "+op("/", "%")+" (2 * %s + 1))", i, i)() },
		}
	case t.text == "bool":
		return []form{
			func() string {
				u := []*Type{i, t, listType()}[g.below(3)]
				return g.fill(depth, "(%s "+op("=", "<", "!=", "<=", ">", ">=")+" %s)", u, u)()
			},
			func() string { return g.fill(depth, "((!%s) "+op("&&", "||", "=>")+" %s)", t, t)() },
		}
	}
	return nil
}

func (g *Terms) recursions(t *Type, depth int) []form {
	if !g.Recursion {
		return nil
	}
	i := intType()
	forms := []form{
		func() string { return g.fix(t, depth) },
		g.fill(depth, "(fold %s %s %s)", arrow(t, arrow(i, t)), t, listType()),
	}
	switch t.text {
	case "int":
		return append(forms, g.fill(depth, "(power (%s %% 3, %s))", i, i))
	case "bool":
		return append(forms, g.fill(depth, "(is_even (%s %% 5))", i))
	case "List int":
		return append(forms, g.fill(depth, "(map %s %s)", arrow(i, i), t), g.fill(depth, "(upto (%s %% 2) (%s %% 4))", i, i))
	}
	return forms
}

// fix draws a call of a function that counts down from at most 2.
func (g *Terms) fix(t *Type, depth int) string {
	f, state := g.name(), g.Type(1)
	args := g.fill(depth, " (%s %% 3) %s)", intType(), state)()
	return g.bind(intType(), func(n string) string {
		return g.bind(state, func(s string) string {
			base := g.Term(t, depth)
			call := entry{t, func(depth int) string { return fmt.Sprintf("(%s (%s - 1) %s)", f, n, g.Term(state, depth)) }}
			step := g.with(call, func() string { return g.under(t, t, depth, "let %s = "+escape(call.text(depth))+" in %s") })
			return fmt.Sprintf("((fix %s %s %s. if %s = 0 then %s else %s)%s", f, n, s, n, base, step, args)
		})
	})
}

func (g *Terms) effects(t *Type, depth int) (forms []form) {
	i := intType()
	if g.Control {
		forms = append(forms, func() string { return g.under(arrow(t, i), i, depth, "(shift %s. %s)") })
		// In each of these but the first, the shift changes the answer type.
		switch {
		case t.text == "int":
			forms = append(forms, g.fill(depth, "(reset %s)", i))
		case t.text == "bool":
			forms = append(forms, func() string {
				return g.under(arrow(i, i), i, depth, "(reset ((shift %s. reset %s > 0) + ") + g.Term(i, depth) + "))"
			})
		case t.text == arrow(i, i).text:
			forms = append(forms, func() string { return g.under(i, i, depth, `(reset (let %s = (shift k. \v. k v) in %s))`) })
		}
	}
	if g.Printing {
		forms = append(forms, g.fill(depth, "(let _ = print_int %s in %s)", i, t))
	}
	return forms
}

// escape makes text safe as part of a format.
func escape(text string) string { return strings.ReplaceAll(text, "%", "%%") }
