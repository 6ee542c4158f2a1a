package enum_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/proof/soundness/generate"
	"yilsynth/internal/solve/driver"
)

var deletions = flag.Int("deletions", 8, "programs of each family whose main function TestDeletedBodies searches for")

// A function that had a proved body has an answer. So the search for it may be
// stopped, but it must not run out of programs, nor call the spec impossible.
func TestDeletedBodies(t *testing.T) {
	for _, family := range generate.Families() {
		t.Run(family.Name, func(t *testing.T) {
			t.Parallel()
			session := driver.NewSession()
			defer session.Close()
			outcomes := map[driver.Status]int{}
			for i := range uint64(*deletions) {
				files := generate.New(family, rand.New(rand.NewPCG(1, i))).Source().Checked
				spec := withoutMain(t, session, files)
				if spec == nil {
					continue
				}
				result := session.Synthesize(t.Context(), spec, driver.Options{Limits: driver.Limits{Timeout: 300 * time.Millisecond}})
				if outcomes[result.Status]++; result.Status != driver.Solved && result.Status != driver.Timeout {
					t.Errorf("program %d:\n%s\n%s\n%s", i, files.Imported, files.Main, diagtest.Text(result.Diagnostics))
				}
			}
			t.Log(outcomes)
		})
	}
}

// withoutMain returns the program with a hole for the body of main, or nil if that is not proved as it stands.
func withoutMain(t *testing.T, session *driver.Session, files generate.Files) *driver.File {
	t.Helper()
	read := func(text string) *driver.File {
		return driver.Load(diag.NewSource("spec.yil", text), driver.Yil, func(_ *diag.Source, path string) (*diag.Source, error) {
			return diag.NewSource(path, files.Imported), nil
		})
	}
	whole := read(files.Main)
	if whole.Diagnostics.HasErrors() || session.Check(t.Context(), whole, driver.CheckOptions{Limits: driver.Limits{Timeout: time.Second}, Strict: true}).Status != driver.Solved {
		return nil
	}
	at := slices.IndexFunc(whole.Syntax.Decls, func(d syntax.Decl) bool {
		f, ok := d.(*syntax.FuncDecl)
		return ok && f.Name.Text == "main"
	})
	whole.Syntax.Decls[at].(*syntax.FuncDecl).Body = &syntax.Hole{}
	if spec := read(syntax.Format(whole.Syntax)); !spec.Diagnostics.HasErrors() { // the body may have fixed an answer type
		return spec
	}
	return nil
}
