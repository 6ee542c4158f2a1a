// Package emit translates a proved program to Go.
//
// The translation is direct, so that the proof carries over: one Go function
// for each Yil function, with the same order of evaluation and the same
// arithmetic. What the proof assumes of a caller is tested where Go code comes
// in, by the exported functions and constructors. The package does not know
// the solver: its caller must have checked the program.
package emit

import (
	"fmt"
	"go/format"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// Options say what Go to write.
type Options struct {
	// Package is the name of the package. It must satisfy ValidPackage.
	Package string
	// Int64 makes int an int64 whose overflow panics, and not a *big.Int.
	Int64 bool
}

// Go returns a Go source file with the file's own functions and datatypes, and
// whatever they need from its imports and the prelude. If Go cannot express one
// of them, it returns only diagnostics.
func Go(p *typed.Program, opts Options) ([]byte, diag.List) {
	return newGenerator(p, opts).file()
}

// ValidPackage reports whether Go allows a package to have this name.
func ValidPackage(name string) bool { return token.IsIdentifier(name) && name != "_" && name != "init" }

// PackageFor returns a package name that suits the file at path.
func PackageFor(path string) string {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if name := strings.ToLower(camel(stem)); ValidPackage(name) && name != "main" {
		return name
	}
	return "spec"
}

// A generator writes one file.
type generator struct {
	Options
	program *typed.Program
	used    *usage
	errors  diag.List

	globals  *namer
	funcs    map[*typed.Func]*funcNames
	measures map[*typed.Measure]string
	datas    map[*typed.Data]*layout

	queued     map[string]bool // the declarations that are needed, by their Go names
	queue      []func() string // those that are yet to be written
	tuples     map[int]bool    // the lengths that are needed
	flows      []flow
	opaque     map[*typed.Measure]bool
	predicates map[*typed.Var]bool
	refused    map[diag.Span]bool
}

// funcNames are the Go names of a top-level function.
type funcNames struct {
	public string // empty unless Go code calls or supplies it
	inner  string // what emitted code calls; the same as public if there is nothing to check
}

func newGenerator(p *typed.Program, opts Options) *generator {
	used := usageOf(p)
	g := &generator{
		Options: opts, program: p, used: used, globals: newNamer(nil),
		funcs: map[*typed.Func]*funcNames{}, measures: map[*typed.Measure]string{}, datas: map[*typed.Data]*layout{},
		queued: map[string]bool{}, tuples: map[int]bool{}, refused: map[diag.Span]bool{},
		opaque: opaqueMeasures(used.measures), predicates: p.Predicates(),
	}
	// Where names clash, the file's own keep theirs.
	for _, origin := range []typed.Origin{typed.Own, typed.Imported, typed.Prelude} {
		for _, d := range p.Datas {
			if d.Origin == origin && used.datas[d] {
				g.datas[d] = g.layOut(d)
			}
		}
		for _, f := range p.Funcs {
			if f.Origin == origin && used.funcs[f] {
				g.funcs[f] = g.nameFunc(f)
			}
		}
	}
	for _, m := range slices.Backward(used.measures) {
		g.measures[m] = g.globals.permanent(unexported(m.Name) + "Of")
	}
	return g
}

func (g *generator) nameFunc(f *typed.Func) *funcNames {
	names := &funcNames{}
	if f.Origin == typed.Own || f.Extern {
		names.public = g.globals.permanent(exported(f.Name))
		if names.inner = names.public; f.Extern && len(f.TypeVars) > 0 || !f.Extern && !g.needsGuard(f) {
			return names
		}
	}
	names.inner = g.globals.permanent(unexported(f.Name))
	return names
}

// need queues a declaration, unless it has been queued before.
func (g *generator) need(name string, write func() string) string {
	if !g.queued[name] {
		g.queued[name] = true
		g.queue = append(g.queue, write)
	}
	return name
}

func (g *generator) file() ([]byte, diag.List) {
	for _, d := range g.program.Datas {
		if d.Origin == typed.Own {
			g.dataName(d)
		}
	}
	for _, f := range g.program.Funcs {
		if f.Origin == typed.Own {
			g.funcName(f)
		}
	}
	var code strings.Builder
	for i := 0; i < len(g.queue); i++ {
		code.WriteString("\n" + g.queue[i]() + "\n")
	}
	for _, n := range slices.Sorted(maps.Keys(g.tuples)) {
		code.WriteString("\n" + tupleDecl(n) + "\n")
	}
	g.refuseEndlessTypes()
	if len(g.errors) > 0 {
		return nil, g.errors
	}
	helpers, imports := support(code.String(), g.Int64, g.used.strings)
	source, err := format.Source([]byte(g.header(imports) + code.String() + helpers))
	if err != nil {
		g.errors.Add(diag.Fault, diag.Span{}, fmt.Sprintf("the emitted Go does not parse: %v", err))
	}
	return source, g.errors
}

func (g *generator) header(imports []string) string {
	from := filepath.Base(g.program.File.Source.Name)
	if strings.ContainsFunc(from, func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }) {
		from = strconv.Quote(from)
	}
	text := fmt.Sprintf("// Code generated by yil-synth from %s. DO NOT EDIT.\n\npackage %s\n", from, g.Package)
	if len(imports) > 0 {
		text += "\nimport (\n\"" + strings.Join(imports, "\"\n\"") + "\"\n)\n"
	}
	return text
}

// refuse reports, once for each declaration, something that Go cannot express.
func (g *generator) refuse(owner subject, at diag.Span, why string, notes ...diag.Note) {
	if !g.refused[owner.span] {
		g.refused[owner.span] = true
		g.errors.Add(diag.BadInput, at, fmt.Sprintf("cannot emit `%s` as Go: %s", owner.name, why), notes...)
	}
}

// A subject is the Yil declaration that is being translated.
type subject struct {
	name string
	span diag.Span
}
