package emit

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A code is a Go expression.
type code struct {
	text     string
	prec     int      // of its outermost operator, as in package token
	atom     bool     // it has no effect and costs nothing, so it can be evaluated late
	untyped  bool     // it is a constant or nil, and takes its type from where it stands
	opposite string   // its negation, if it is a comparison
	against  string   // what it tests for equality with a constant, if it does
	operands []string // the vetKeys of its operands, if it is && or ||
}

func primary(format string, args ...any) code {
	return code{text: fmt.Sprintf(format, args...), prec: token.HighestPrec}
}

func atom(text string) code { return code{text: text, prec: token.HighestPrec, atom: true} }

func constant(text string) code {
	return code{text: text, prec: token.UnaryPrec, atom: true, untyped: true}
}

// at returns the text for a place that needs at least the given precedence.
func (c code) at(prec int) string {
	if c.prec < prec {
		return "(" + c.text + ")"
	}
	return c.text
}

func (c code) not() code {
	if c.opposite != "" {
		c.text, c.opposite = c.opposite, c.text
		return c
	}
	return code{text: "!" + c.at(token.UnaryPrec), prec: token.UnaryPrec}
}

func list(codes []code) string {
	texts := xslices.Map(codes, func(c code) string { return c.text })
	return strings.Join(texts, ", ")
}

// A place is a Go variable, a field of one, or a tuple that is held as its parts.
type place struct {
	text   string
	used   bool
	source *place // what it is read from
	parts  []*place
	tuple  *typed.Sort // set with parts
}

func (p *place) use() string {
	for q := p; q != nil; q = q.source {
		q.used = true
	}
	return p.text
}

func (p *place) field(name string) *place { return &place{text: p.text + "." + name, source: p} }

// part returns the ith part of a tuple.
func (p *place) part(i int) *place {
	if p.parts != nil {
		return p.parts[i]
	}
	return p.field(tupleField(i))
}

// A line is a statement, or a part of one. Go refuses a variable that is never
// used, so a declaration gets its text late, when its scope has been written.
type line struct {
	text   string
	late   func() string
	unless *code // set in `if !unless { return false }`
}

func render(lines []line) string {
	var b strings.Builder
	for _, l := range lines {
		if l.late != nil {
			l.text = l.late()
		}
		if l.text != "" {
			b.WriteString(l.text + "\n")
		}
	}
	return b.String()
}

// A writer translates one top-level declaration.
type writer struct {
	*generator
	owner subject
	names *namer
	lines []line

	inMeasure bool // the declaration is a measure, which code may call too

	typeParams map[*typed.TypeVar]string
	instance   map[*typed.TypeVar]*typed.Sort // of the polymorphic locals that are being written
	vars       map[*typed.Var]*place
	locals     map[*typed.Var]*local
	typeTests  map[*typed.TypeVar]string // in a datatype's test: the predicate for each type argument
}

func (g *generator) newWriter(owner subject, typeVars []*typed.TypeVar) *writer {
	w := &writer{
		generator: g, owner: owner, names: newNamer(g.globals),
		typeParams: map[*typed.TypeVar]string{}, instance: map[*typed.TypeVar]*typed.Sort{},
		vars: map[*typed.Var]*place{}, locals: map[*typed.Var]*local{},
	}
	for _, v := range typeVars {
		w.typeParams[v] = w.names.permanent(exported(v.Name))
	}
	return w
}

func (w *writer) linef(format string, args ...any) {
	w.lines = append(w.lines, line{text: fmt.Sprintf(format, args...)})
}

func (w *writer) late(text func() string) { w.lines = append(w.lines, line{late: text}) }

// aside runs write in a block of its own, and returns the lines that it wrote.
func (w *writer) aside(write func()) []line {
	outer := w.lines
	w.lines = nil
	w.names.block(write)
	inner := w.lines
	w.lines = outer
	return inner
}

func (w *writer) variable(hint string) *place { return &place{text: w.names.fresh(unexported(hint))} }

// declare gives the results of an expression to new variables.
func (w *writer) declare(value string, places ...*place) {
	w.late(func() string {
		names, assign := make([]string, len(places)), " = "
		for i, p := range places {
			if names[i] = "_"; p.used {
				names[i], assign = p.text, " := "
			}
		}
		return strings.Join(names, ", ") + assign + value
	})
}

// copyOf returns a variable that is declared, with the value of p, only if it is used.
func (w *writer) copyOf(hint string, p *place) *place {
	v := w.variable(hint)
	v.source = p
	w.late(func() string {
		if !v.used {
			return ""
		}
		return v.text + " := " + p.text
	})
	return v
}

// read returns the value that a place holds.
func (w *writer) read(p *place) code {
	if p.parts == nil {
		return atom(p.use())
	}
	return primary("%s{%s}", w.goType(p.tuple), list(w.readParts(p, len(p.parts))))
}

func (w *writer) readParts(p *place, n int) []code {
	codes := make([]code, n)
	for i := range codes {
		codes[i] = w.read(p.part(i))
	}
	return codes
}

// inOrder translates the operands of one Go expression. If one of them needs
// statements, those before it are saved in variables first, so that evaluation
// still goes from left to right.
func (w *writer) inOrder(n int, operand func(i int) []code) []code {
	codes, ends := make([][]code, n), make([]int, n)
	for i := range n {
		codes[i] = operand(i)
		ends[i] = len(w.lines)
	}
	for i := n - 2; i >= 0; i-- {
		var saves []line
		for j, c := range codes[i] {
			if !c.atom && ends[i] < ends[n-1] {
				codes[i][j] = atom(w.names.fresh("v"))
				saves = append(saves, line{text: codes[i][j].text + " := " + c.text})
			}
		}
		w.lines = slices.Insert(w.lines, ends[i], saves...)
	}
	return slices.Concat(codes...)
}
