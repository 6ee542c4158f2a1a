package soundness

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/soundness/generate"
	"yilsynth/internal/solve/driver"
)

// A subject is a generated program, loaded for the checker and for the interpreter.
type subject struct {
	generate.Source
	checked, twin *driver.File
}

// load returns nil if inference refuses the program, as it may where the
// generator has guessed at an answer type or at what a `let` generalizes.
func (f *fuzzer) load(source generate.Source) *subject {
	s := &subject{Source: source, checked: loadFiles(source.Checked)}
	if s.twin = s.checked; source.Twin != source.Checked {
		s.twin = loadFiles(source.Twin)
	}
	for _, file := range []*driver.File{s.checked, s.twin} {
		if file.Diagnostics.HasErrors() {
			if *refusals {
				f.t.Logf("program %d is ill formed:\n%s", f.number, rendered(file.Diagnostics))
			}
			return nil
		}
	}
	return s
}

func loadFiles(files generate.Files) *driver.File {
	return driver.Load(diag.NewSource("program.yil", files.Main), driver.Yil, func(_ *diag.Source, path string) (*diag.Source, error) {
		return diag.NewSource(path, files.Imported), nil
	})
}

// functions returns those that were generated.
func (s *subject) functions() (funcs []*typed.Func) {
	for _, name := range s.Functions {
		funcs = append(funcs, function(s.checked.Program, name))
	}
	return funcs
}

// expression returns nil if inference refuses the text.
func expression(file *driver.File, text string) typed.Expr {
	e, _ := file.Expression(diag.NewSource("-e", text))
	return e
}

func (s *subject) String() string {
	text := formatted(s.Checked)
	if s.Twin != s.Checked {
		text += "\nwhich runs as\n" + formatted(s.Twin)
	}
	return text
}

func formatted(files generate.Files) string {
	format := func(text string) string {
		file, _ := syntax.Parse(diag.NewSource("", text))
		return syntax.Format(file)
	}
	if files.Imported == "" {
		return format(files.Main)
	}
	return format(files.Main) + "\n// " + generate.ImportPath + "\n" + format(files.Imported)
}
