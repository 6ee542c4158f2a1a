// Package driver ties the other packages together. It loads a file in any of
// the three formats, checks it, finds its goals, picks a strategy for each,
// checks every answer again from its printed text, and splices it in.
//
// The command line, the language server and package synth are its clients.
package driver

import (
	"context"
	"slices"
	"sync/atomic"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/formats/sygus"
	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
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
	f, _ := loadContext(context.Background(), src, format, importer)
	return f
}

// LoadWithin is [Load] under limits. Its error is a [*Stopped], after which the
// importer may still be running.
func LoadWithin(ctx context.Context, limits Limits, src *diag.Source, format Format, importer infer.Importer) (*File, error) {
	return Within(ctx, limits, "loading "+src.Name, func(ctx context.Context) (*File, error) {
		return loadContext(ctx, src, format, importer)
	})
}

func loadContext(ctx context.Context, src *diag.Source, format Format, importer infer.Importer) (*File, error) {
	if importer == nil {
		importer = ReadImport
	}
	f := &File{Source: src, Format: format, imports: imports{}}
	if err := f.load(ctx, f.imports.record(importer)); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) load(ctx context.Context, importer infer.Importer) (err error) {
	switch f.Format {
	case SyGuS:
		problem, diagnostics, err := sygus.Parse(ctx, f.Source)
		f.problem.Store(problem)
		f.Diagnostics = diagnostics
		return err
	case Synquid:
		f.Syntax, f.Diagnostics, err = synquid.ParseContext(ctx, f.Source)
	case Yil:
		f.Syntax, f.Diagnostics, err = syntax.ParseContext(ctx, f.Source)
	}
	if err != nil {
		return err
	}
	program, diagnostics, err := infer.ProgramContext(ctx, f.Syntax, importer)
	f.Program, f.Diagnostics = program, append(f.Diagnostics, diagnostics...)
	return err
}

// Unloaded stands for a program whose loading was stopped. It declares nothing,
// and its one diagnostic says why.
func Unloaded(src *diag.Source, format Format, why *Stopped) *File {
	empty := &syntax.File{Source: src}
	return &File{
		Source: src, Format: format, Syntax: empty, Diagnostics: why.Diagnostics(),
		Program: &typed.Program{File: empty, Scope: &typed.Scope{}},
	}
}

// edited applies edits to the text and loads the result from scratch, with the
// imports as they were when f was loaded. The file is [Unloaded] if ctx ends.
func (f *File) edited(ctx context.Context, edits []diag.Edit) *File {
	g := &File{Source: f.Source.Apply(edits...), Format: f.Format, imports: f.imports}
	if err := g.load(ctx, g.imports.replay); err != nil {
		return Unloaded(g.Source, g.Format, &Stopped{"loading " + g.Source.Name, err})
	}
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

// Holes returns those of all the goals, in source order.
func (f *File) Holes() []*typed.Hole {
	return slices.Concat(xslices.Map(f.Goals(), func(goal *typed.Func) []*typed.Hole { return goal.Holes })...)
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
