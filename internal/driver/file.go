// Package driver ties the other packages together. It loads a file in any of
// the three formats, checks it, finds its goals, picks a strategy for each,
// checks every answer again from its printed text, and splices it in.
//
// The command line, the language server and package synth are its clients.
package driver

import (
	"sync/atomic"

	"yilsynth/internal/diag"
	"yilsynth/internal/infer"
	"yilsynth/internal/sygus"
	"yilsynth/internal/synquid"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A File is a source with its names and simple types resolved. It never
// changes, so goroutines may share it.
type File struct {
	Source      *diag.Source
	Format      Format
	Syntax      *syntax.File   // nil for SyGuS
	Program     *typed.Program // nil for SyGuS; otherwise usable in spite of errors
	Diagnostics diag.List      // of syntax, names and simple types

	imports imports
	problem atomic.Pointer[sygus.Problem]
}

// Load reads a source. A nil importer stands for [ReadImport].
func Load(src *diag.Source, format Format, importer infer.Importer) *File {
	if importer == nil {
		importer = ReadImport
	}
	f := &File{Source: src, Format: format, imports: imports{}}
	f.load(f.imports.record(importer))
	return f
}

func (f *File) load(importer infer.Importer) {
	switch f.Format {
	case SyGuS:
		problem, diagnostics := sygus.Parse(f.Source)
		f.problem.Store(problem)
		f.Diagnostics = diagnostics
		return
	case Synquid:
		f.Syntax, f.Diagnostics = synquid.Parse(f.Source)
	case Yil:
		f.Syntax, f.Diagnostics = syntax.Parse(f.Source)
	}
	program, diagnostics := infer.Program(f.Syntax, importer)
	f.Program, f.Diagnostics = program, append(f.Diagnostics, diagnostics...)
}

// edited applies edits to the text and loads the result from scratch, with the
// imports as they were when f was loaded.
func (f *File) edited(edits []diag.Edit) *File {
	g := &File{Source: f.Source.Apply(edits...), Format: f.Format, imports: f.imports}
	g.load(g.imports.replay)
	return g
}

// fill returns the edit that puts e in the place of a hole, in the file's own syntax.
func (f *File) fill(hole *typed.Hole, e syntax.Expr) diag.Edit {
	if f.Format == Synquid {
		return synquid.Fill(f.Syntax, hole.Syntax, e)
	}
	return syntax.Fill(f.Syntax, hole.Syntax, e)
}

// Goals returns the file's own functions that have holes, in source order.
func (f *File) Goals() []*typed.Func {
	if f.Program == nil {
		return nil
	}
	var goals []*typed.Func
	for _, fn := range f.Program.Funcs {
		if fn.Origin == typed.Own && len(fn.Holes) > 0 {
			goals = append(goals, fn)
		}
	}
	return goals
}

// HoleAt returns the hole that holds or touches a byte offset. Failing that it
// returns the only hole of the function there, or else nil.
func (f *File) HoleAt(offset int) *typed.Hole {
	for _, goal := range f.Goals() {
		for _, hole := range goal.Holes {
			if hole.Syntax.Contains(offset) {
				return hole
			}
		}
		if len(goal.Holes) == 1 && goal.Span.Contains(offset) {
			return goal.Holes[0]
		}
	}
	return nil
}

// HolesNamed returns the holes written `?name` or, if there are none, those of
// the function of that name.
func (f *File) HolesNamed(name string) []*typed.Hole {
	var named, inFunc []*typed.Hole
	for _, goal := range f.Goals() {
		for _, hole := range goal.Holes {
			if hole.Syntax.Name.Text == name {
				named = append(named, hole)
			}
		}
		if goal.Name == name {
			inFunc = goal.Holes
		}
	}
	if named != nil {
		return named
	}
	return inFunc
}
