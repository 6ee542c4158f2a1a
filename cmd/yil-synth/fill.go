package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
)

func fillCommand() command {
	return command{
		name:    "fill",
		args:    "FILE",
		summary: "Fill one hole, and print only its replacement",
		help: `For editors. Other holes may stay open, and other functions may have errors.
Lines and columns count from 1, and a column counts characters. A position
anywhere in a function with one hole means that hole, and a file with one hole
needs neither --at nor --hole. With --json the reply has the range to replace
and the text.`,
		examples: []example{
			{"fill lists.yil --at 12:7", "Fill the hole at line 12, column 7."},
			{"fill - --hole base --json < lists.yil", "Fill ?base in unsaved text."},
			{"fill lists.yil --hole insert --skip 1", "Give the second answer for the function insert."},
		},
		json: true,
		bind: func(flags *pflag.FlagSet) action {
			f := &fillFlags{}
			flags.StringVar(&f.at, "at", "", "fill the hole at `LINE:COL`")
			flags.StringVar(&f.hole, "hole", "", "fill the hole ?`NAME`, or that of the function NAME")
			flags.IntVar(&f.skip, "skip", 0, "pass over `N` different answers")
			return explained(flags, f.run)
		},
	}
}

type fillFlags struct {
	at, hole string
	skip     int
}

func (f *fillFlags) run(ctx context.Context, a *app, args []string) error {
	path, err := oneFile(args)
	switch {
	case err != nil:
		return err
	case f.at != "" && f.hole != "":
		return usageErrorf("choose one of --at and --hole")
	case f.skip < 0:
		return usageErrorf("--skip cannot be negative")
	}
	session := driver.NewSession()
	file, err := a.openProgram(ctx, path)
	if err != nil {
		return a.giveUp(err)
	}
	hole, err := f.find(file.File)
	if err != nil {
		return a.giveUp(err)
	}

	result := a.search(file, func(opts driver.Options) *driver.Result {
		opts.Skip = f.skip
		return session.Fill(ctx, file.File, hole, opts)
	})
	if ctx.Err() != nil {
		return a.interrupted(ctx, reply{}, result.Stats)
	}
	var delivery error
	if len(result.Edits) > 0 && !a.json {
		delivery = a.print(result.Edits[0].Text)
	}
	return cmp.Or(delivery, a.conclude(newFillReply(result), result.Diagnostics, result.Stats))
}

// find returns the hole that the flags name.
func (f *fillFlags) find(file *driver.File) (*typed.Hole, error) {
	all := file.Holes()
	matches, where := all, ""
	if name := diag.Normal(strings.TrimPrefix(f.hole, "?")); f.hole != "" {
		matches, where = file.HolesNamed(name), fmt.Sprintf(" named `%s`", name)
	} else if f.at != "" {
		offset, err := f.offset(file.Source)
		if err != nil {
			return nil, err
		}
		matches, where = nil, " at "+f.at
		if hole := file.HoleAt(offset); hole != nil {
			matches = append(matches, hole)
		}
	}

	switch len(matches) {
	case 0:
		// A function with an error has no holes, so that error may be the reason.
		message := fmt.Sprintf("%s has no hole%s that can be filled", file.Source.Name, where)
		return nil, append(unreadable(slices.Clone(file.Diagnostics)), holeChoice(message, all))
	case 1:
		return matches[0], nil
	}
	message := fmt.Sprintf("%s has %d holes%s; choose one with --at LINE:COL", file.Source.Name, len(matches), where)
	return nil, unreadable{holeChoice(message, matches)}
}

func (f *fillFlags) offset(src *diag.Source) (int, error) {
	before, after, _ := strings.Cut(f.at, ":")
	line, lineErr := strconv.Atoi(before)
	column, columnErr := strconv.Atoi(after)
	if lineErr != nil || columnErr != nil {
		return 0, usageErrorf("--at takes LINE:COL, such as 12:7, not %q", f.at)
	}
	offset, ok := src.Offset(line, column)
	if !ok {
		return 0, fmt.Errorf("%s has no line %d, column %d", src.Name, line, column)
	}
	return offset, nil
}

// holeChoice is an error that lists the first few holes to choose from.
func holeChoice(message string, holes []*typed.Hole) diag.Diagnostic {
	const most = 10
	d := diag.Diagnostic{Class: diag.BadInput, Message: message}
	for _, hole := range holes[:min(len(holes), most)] {
		d.Notes = append(d.Notes, diag.Note{Label: "hole", Text: "?" + hole.Syntax.Name.Text, Span: hole.Span})
	}
	return d
}
