package specs_test

import (
	"io/fs"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/specs"
	"yilsynth/synth"
)

// eachSpec runs test on every spec, in a subtest of its own.
func eachSpec(t *testing.T, test func(t *testing.T, path, text string)) {
	t.Helper()
	paths, err := fs.Glob(specs.FS, "*/*.yil")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no specs are embedded (error: %v)", err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			data, err := specs.FS.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(data))
		})
	}
}

// A spec says what it is about, has a hole, and trusts nothing, so that its answer can run.
func TestForm(t *testing.T) {
	eachSpec(t, func(t *testing.T, path, text string) {
		file, problems := syntax.Parse(diag.NewSource(path, text))
		diagtest.NoErrors(t, problems)
		if !strings.HasPrefix(text, "// ") {
			t.Error("it does not start with a comment")
		}
		if len(syntax.Holes(file)) == 0 {
			t.Error("it has no hole")
		}
		for _, d := range file.Decls {
			if f, ok := d.(*syntax.FuncDecl); ok && f.Extern {
				t.Errorf("`%s` is an extern", f.Name.Text)
			}
		}
	})
}

func TestSolved(t *testing.T) {
	if testing.Short() {
		t.Skip("this runs the whole suite")
	}
	eachSpec(t, func(t *testing.T, path, text string) {
		t.Parallel()
		file, err := synth.Parse(path, text)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := file.Synthesize(t.Context(), synth.Options{Timeout: time.Minute}); err != nil {
			t.Error(err)
		}
	})
}
