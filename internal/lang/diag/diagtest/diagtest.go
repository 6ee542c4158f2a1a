// Package diagtest runs test files that state their expected diagnostics in
// comments, on the lines where they are due:
//
//	func f (x: int): int = x + * 2   // ERROR "expected an expression"
//	func g (x: int): int = y         // ERROR 24 "unknown name `y`"
//	func h (x: int): int = h x       // WARNING "terminate"
//
// After ERROR, WARNING or INFO come an optional column and one or more strings
// in Go's syntax. Each must occur in the diagnostic's message or in one of its
// notes, written "label: text". A line may hold several expectations, and the
// comment may be of any kind. Every error and warning must be expected; an
// info need not be.
package diagtest

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
)

// Run checks each file that matches a glob, in a subtest of its own, against
// the diagnostics that analyse gives for it.
func Run(t *testing.T, glob string, analyse func(*testing.T, *diag.Source) diag.List) {
	t.Helper()
	paths, err := filepath.Glob(glob)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s (error: %v)", glob, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			src := Load(t, path)
			Check(t, src, analyse(t, src))
		})
	}
}

// Load reads and decodes a file, or ends the test.
func Load(t testing.TB, path string) *diag.Source {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	src, problems := diag.Decode(path, data)
	NoErrors(t, problems)
	return src
}

// NoErrors ends the test if the list holds an error.
func NoErrors(t testing.TB, l diag.List) {
	t.Helper()
	if l.HasErrors() {
		t.Fatalf("unexpected errors:\n%s", Text(l))
	}
}

// Text renders diagnostics without colour.
func Text(l diag.List) string {
	var text strings.Builder
	_ = diag.Render(&text, l, false) // a Builder never fails
	return text.String()
}

// Check compares diagnostics with the expectations written in src.
func Check(t testing.TB, src *diag.Source, got diag.List) {
	t.Helper()
	open := expectations(t, src)
	for _, d := range got {
		if i := slices.IndexFunc(open, func(e expectation) bool { return e.matches(d) }); i >= 0 {
			open = slices.Delete(open, i, i+1)
		} else if d.Class != diag.Info {
			t.Errorf("unexpected diagnostic:\n%s", Text(diag.List{d}))
		}
	}
	for _, e := range open {
		t.Errorf("%s:%d: missing %s", src.Name, e.line, e.written)
	}
}

type expectation struct {
	written      string
	file         string
	line, column int // any column will do if it is 0
	severity     string
	phrases      []string
}

var (
	quoted = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"`)
	marker = regexp.MustCompile(`\b(ERROR|WARNING|INFO)(?: (\d+))?((?: +` + quoted.String() + `)+)`)
)

func expectations(t testing.TB, src *diag.Source) []expectation {
	t.Helper()
	var all []expectation
	for line := 1; line <= src.Lines(); line++ {
		for _, m := range marker.FindAllStringSubmatch(src.Line(line).Text(), -1) {
			e := expectation{written: m[0], file: src.Name, line: line, severity: strings.ToLower(m[1])}
			e.column, _ = strconv.Atoi(m[2]) // 0 if absent
			for _, q := range quoted.FindAllString(m[3], -1) {
				phrase, err := strconv.Unquote(q)
				if err != nil {
					t.Fatalf("%s:%d: %s: %v", src.Name, line, q, err)
				}
				e.phrases = append(e.phrases, phrase)
			}
			all = append(all, e)
		}
	}
	return all
}

func (e expectation) matches(d diag.Diagnostic) bool {
	if d.Span.Source == nil || d.Span.Source.Name != e.file || d.Class.Severity() != e.severity {
		return false
	}
	if line, column := d.Span.Source.Position(d.Span.Start); line != e.line || e.column != 0 && column != e.column {
		return false
	}
	text := d.Message
	for _, n := range d.Notes {
		text += "\n" + n.Label + ": " + n.Text
	}
	return !slices.ContainsFunc(e.phrases, func(p string) bool { return !strings.Contains(text, p) })
}
