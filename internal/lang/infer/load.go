package infer

import (
	_ "embed"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

//go:embed prelude.yil
var preludeText string

// preludeFile parses the prelude once. Its typed form is made anew for each
// program, which hides different parts of it.
var preludeFile = sync.OnceValues(func() (*syntax.File, diag.List) {
	return syntax.Parse(diag.NewSource("prelude", preludeText))
})

// alwaysKnown lists the prelude's measures that proofs try by themselves, for termination and for invariants.
var alwaysKnown = []string{"len", "elems", "fst", "snd"}

// dropUnusedPrelude spares the checker and the search the prelude's other measures, unless the program reaches them.
func (c *inferrer) dropUnusedPrelude() {
	c.program.Measures = slices.DeleteFunc(c.program.Measures, func(m *typed.Measure) bool {
		return m.Origin == typed.Prelude && m.Reflects == nil && !c.fromPrelude.Has(m) && !slices.Contains(alwaysKnown, m.Name)
	})
}

// maxImportDepth ends a cycle of imports that the Importer does not show as
// one, because it reaches the same file by ever longer names.
const maxImportDepth = 200

// A loader infers a file after the files that it imports.
type loader struct {
	*inferrer
	load    Importer
	prelude *typed.Scope            // nil for Synquid
	done    map[string]*typed.Scope // by source name
	open    []string                // the chain of imports that is being read
}

func (l *loader) root(f *syntax.File) *typed.Scope {
	if f.Dialect == syntax.Yil {
		prelude, errs := preludeFile()
		l.errors = append(l.errors, errs...)
		l.prelude = l.file(prelude, typed.Prelude)
		for name, d := range l.prelude.Measures {
			if f := l.prelude.Funcs[name]; f != nil {
				d.Measure.Code = f.Func
			}
		}
		maps.DeleteFunc(l.prelude.Measures, func(name string, _ *typed.Decl) bool { return strings.HasSuffix(name, "'") })
	}
	return l.file(f, typed.Own)
}

// file infers f and returns its scope. An import brings in all that the
// imported file can see, and a later import shadows an earlier one.
func (l *loader) file(f *syntax.File, origin typed.Origin) *typed.Scope {
	scope := &typed.Scope{
		Dialect:  f.Dialect,
		Funcs:    map[string]*typed.Decl{},
		Measures: map[string]*typed.Decl{},
		Ctors:    map[string]*typed.Decl{},
		Types:    map[string]*typed.Decl{},
	}
	if scope.Prelude = l.prelude; origin == typed.Prelude {
		scope.Prelude = scope
	} else if l.prelude != nil {
		for i, names := range namespaces(l.prelude) {
			maps.Copy(namespaces(scope)[i], names)
		}
	}
	if f.Source != nil {
		l.open = append(l.open, f.Source.Name)
		defer func() { l.open = l.open[:len(l.open)-1] }()
	}
	for _, d := range f.Decls {
		if d, ok := d.(*syntax.ImportDecl); ok {
			include(scope, l.imported(f.Source, d))
		}
	}
	l.declarations(f, scope, origin)
	return scope
}

// imported returns the scope of an imported file, or nil if it cannot be had.
func (l *loader) imported(from *diag.Source, d *syntax.ImportDecl) *typed.Scope {
	if l.load == nil {
		l.errorf(d.Span, "cannot import %q: imports are not available here", d.Path)
		return nil
	}
	if len(l.open) > maxImportDepth {
		l.errorf(d.Span, "cannot import %q: imports are nested more than %d deep", d.Path, maxImportDepth)
		return nil
	}
	if strings.HasSuffix(strings.ToLower(d.Path), ".sq") {
		l.errorf(d.Span, "cannot import %q: only Yil files can be imported", d.Path).
			hint("convert it with `yil-synth fmt --to yil`")
		return nil
	}
	halt.Poll(l.ctx)
	src, err := l.load(from, d.Path)
	if errors.Is(err, fs.ErrNotExist) {
		l.errorf(d.Span, "cannot import %q: there is no such file", d.Path).
			note("note", "the path is relative to the importing file", diag.Span{})
		return nil
	}
	if err != nil {
		l.errorf(d.Span, "cannot import %q: %v", d.Path, err)
		return nil
	}
	l.link(d.Span, diag.Span{Source: src})
	if i := slices.Index(l.open, src.Name); i >= 0 {
		l.errorf(d.Span, "import cycle: %s imports %s", strings.Join(l.open[i:], " imports "), src.Name)
		return nil
	}
	if l.done[src.Name] == nil {
		f, errs, stopped := syntax.ParseContext(l.ctx, src)
		if stopped != nil {
			halt.Poll(l.ctx)
		}
		l.errors = append(l.errors, errs...)
		l.done[src.Name] = l.file(f, typed.Imported)
	}
	return l.done[src.Name]
}

// include adds the names of an import to scope.
func include(scope, imported *typed.Scope) {
	if imported == nil {
		scope.Partial = true
		return
	}
	scope.Partial = scope.Partial || imported.Partial
	for i, names := range namespaces(imported) {
		for name, d := range names {
			if d.Origin == typed.Prelude {
				continue
			}
			if d.Func != nil || d.Measure != nil {
				delete(scope.Funcs, name)
				delete(scope.Measures, name)
			}
			namespaces(scope)[i][name] = d
		}
	}
}

func namespaces(s *typed.Scope) [4]map[string]*typed.Decl {
	return [...]map[string]*typed.Decl{s.Funcs, s.Measures, s.Ctors, s.Types}
}
