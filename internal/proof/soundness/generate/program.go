package generate

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// A Program is a function called main, with all that it needs.
type Program struct {
	g        *generator
	entries  []string
	imported string // this name, and all that it needs, is in a file of its own
}

// ImportPath is what a program calls the one file that it may import.
const ImportPath = "imported.yil"

// Files are the texts of a program.
type Files struct{ Main, Imported string }

// A Source is a program, or a variant of it, as text.
type Source struct {
	// Checked is for the checker. Twin is the same program for the interpreter:
	// each extern has a body, and each datatype behind externs its real fields.
	Checked, Twin Files
	// Entries are expressions that call main, as after `run -e`. They shift, even
	// if the files never do.
	Entries []string
	// Functions names the top-level functions that were generated. Those that are
	// worth running are all of them or, in a variant, main and the one that differs.
	Functions, ToRun []string
	// MayLoop says that a recursion has been tampered with. Every other one ends.
	MayLoop bool

	edit edit
}

// A declaration is part of a program if any of its names is mentioned.
type declaration struct {
	names      []string
	text, twin string
	generated  bool // it is a function with a generated body

	unspeakable bool // it is a function whose signature no reflection can have
}

func (g *generator) declare(text string, names ...string) *declaration {
	g.declarations = append(g.declarations, &declaration{names: names, text: text, twin: text})
	return g.declarations[len(g.declarations)-1]
}

// New returns a random program of a family.
func New(family Family, random *rand.Rand) *Program {
	for {
		l := theLibrary()
		g := &generator{
			Rand: random, family: family, features: map[string]bool{}, productions: productions(), formers: formers(), fuel: fullTank,
			declarations: slices.Clip(l.declarations), measures: slices.Clip(l.measures),
		}
		g.datatypes = filter(l.datatypes, func(d *datatype) bool { return !d.hidden || g.has("extern") })
		for _, f := range l.functions {
			g.functions = append(g.functions, &f)
		}
		if p := g.program(); p != nil {
			return p
		}
	}
}

// program returns nil if it comes to a dead end, or to an end too soon.
func (g *generator) program() *Program {
	top := scope{size: pick(g, 6, 8, 12, 16)}
	g.budget = top.size
	var sc scheme
	if g.chance(0.2) {
		sc = g.newScheme(true)
	}
	var d definition
	// The datatypes that come after main's signature stay inside the program.
	rounds := pick(g, 1, 1, 2, 2, 3)
	signature := g.IntN(rounds + 1)
	for i := 0; i <= rounds; i++ {
		if i < rounds {
			g.pool = append(g.pool, g.aliased(g.parameterType(top, scheme{})))
		}
		if i == signature {
			d = g.invent(top, "main", sc, pick(g, 1, 2, 2, 3), nil)
		}
		if i < rounds && g.sometimes("declared data", 0.7) {
			g.poolDatatype(top)
		}
	}
	main := g.topLevel(top, d)
	if main == nil || g.budget > top.size/2 {
		return nil
	}
	g.functions = g.functions[:len(g.functions)-1]
	p := &Program{g: g, entries: g.entries(main)}
	if used := p.needed(edit{}, "main"); g.sometimes("import", 0.7) {
		if name := pick(g, used...).names[0]; !slices.ContainsFunc(p.needed(edit{}, name), func(d *declaration) bool { return d.names[0] == "main" }) {
			p.imported = name
		}
	}
	return p
}

func (g *generator) poolDatatype(top scope) {
	d := g.inventDatatype()
	if g.sometimes("extern", 0.3) {
		d = pick(g, filter(g.datatypes, func(d *datatype) bool { return d.hidden })...)
	}
	g.pool = append(g.pool, d.self().at(g.complete(top, d.scheme, newInstance(), func() *typ { return g.anyType(top, 1) })))
}

// needed returns the declarations that a text mentions, however indirectly, in order.
func (p *Program) needed(e edit, text string) []*declaration {
	byName := map[string][]*declaration{}
	for _, d := range p.g.declarations {
		for _, name := range d.names {
			byName[name] = append(byName[name], d)
		}
	}
	found := map[*declaration]bool{}
	for todo := words(text); len(todo) > 0; todo = todo[1:] {
		for _, d := range byName[todo[0]] {
			if !found[d] {
				found[d], todo = true, append(todo, words(render(d.text+" "+d.twin, e))...)
			}
		}
	}
	return filter(p.g.declarations, func(d *declaration) bool { return found[d] })
}

// Source returns the program as it was made.
func (p *Program) Source() Source { return p.source(edit{}) }

func (p *Program) source(e edit) Source {
	source, imported := Source{Entries: p.entries, MayLoop: e.site != nil && e.site.mayLoop, edit: e}, p.needed(e, p.imported)
	if len(imported) > 0 {
		source.Checked.Main = `import "` + ImportPath + "\"\n"
		source.Twin.Main = source.Checked.Main
	}
	for _, d := range p.needed(e, "main "+p.imported+" "+strings.Join(p.entries, " ")) {
		checked, twin := &source.Checked.Main, &source.Twin.Main
		if slices.Contains(imported, d) {
			checked, twin = &source.Checked.Imported, &source.Twin.Imported
		}
		if d.generated {
			source.Functions = append(source.Functions, d.names[0])
			if e.site == nil || d.names[0] == "main" || strings.Contains(d.text, e.site.start()) {
				source.ToRun = append(source.ToRun, d.names[0])
			}
		}
		*checked += render(d.text, e) + "\n"
		*twin += render(d.twin, e) + "\n"
	}
	return source
}
