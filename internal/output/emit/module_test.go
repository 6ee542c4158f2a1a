package emit

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/format"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// A module is a Go module of emitted packages, and the calls to make to them.
// One build links them all into testdata/runner.
type module struct {
	t        testing.TB
	dir      string
	packages []string
	calls    []call
}

// A call and a value are what the runner reads.
type call struct {
	Package, Func string
	Args, Then    []*value

	text        string // the call in Yil, for messages
	want        string // what is printed, the outcome included
	mayOverflow bool
}

type value struct {
	Int    *big.Int          `json:",omitempty"`
	Bool   bool              `json:",omitempty"`
	Text   string            `json:",omitempty"`
	Ctor   string            `json:",omitempty"`
	Fields []*value          `json:",omitempty"`
	Table  map[string]*value `json:",omitempty"`
}

const (
	refusedCall  = "=> panic: precondition failed\n"
	overflowCall = "=> panic: integer overflow\n"
)

func newModule(t testing.TB) *module {
	m := &module{t: t, dir: t.TempDir()}
	m.write("go.mod", "module emitted\n\ngo 1.21\n")
	return m
}

func (m *module) write(name, text string) {
	path := filepath.Join(m.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		m.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		m.t.Fatal(err)
	}
}

func (m *module) goTool(args ...string) string {
	m.t.Helper()
	cmd := exec.CommandContext(m.t.Context(), "go", args...)
	cmd.Dir, cmd.Env = m.dir, append(os.Environ(), "GOWORK=off")
	out, err := cmd.CombinedOutput()
	if err != nil {
		m.t.Fatalf("go %s: %v\n%s", args[0], err, out)
	}
	return string(out)
}

// add emits a program twice, as name_big and name_int64. Each package gets a
// table of its functions and constructors, with int for every type variable.
func (m *module) add(name string, p *typed.Program) {
	for _, opts := range []Options{{Package: name + "_big"}, {Package: name + "_int64", Int64: true}} {
		g := newGenerator(p, opts)
		source, errs := g.file()
		diagtest.NoErrors(m.t, errs)
		if again, err := format.Source(source); err != nil || !bytes.Equal(again, source) {
			m.t.Errorf("%s is not as gofmt would write it", opts.Package)
		}
		table := table{writer: g.newWriter(subject{}, nil), seen: map[string]bool{}}
		for _, f := range callable(p) {
			table.function(f)
		}
		imports := ""
		if strings.Contains(table.text, "big.") {
			imports = `import "math/big"`
		}
		m.write(opts.Package+"/emitted.go", string(source))
		m.write(opts.Package+"/table.go", fmt.Sprintf("package %s\n%s\nvar All_ = map[string]any{\n%s}\n", opts.Package, imports, table.text))
		m.packages = append(m.packages, opts.Package)
	}
}

func callable(p *typed.Program) []*typed.Func {
	return slices.DeleteFunc(slices.Clone(p.Funcs), func(f *typed.Func) bool { return f.Origin != typed.Own || f.Extern })
}

type table struct {
	*writer
	text string
	seen map[string]bool
}

func ints(vars []*typed.TypeVar) []*typed.Sort {
	return slices.Repeat([]*typed.Sort{typed.Int}, len(vars))
}

func ctorKey(s *typed.Sort, ctor *typed.Ctor) string { return ctor.Name + ": " + s.String() }

func fieldSort(s *typed.Sort, field *typed.Type) *typed.Sort {
	return field.Sort.Subst(s.Data.TypeVars, s.Args)
}

func (t *table) function(f *typed.Func) {
	t.text += fmt.Sprintf("%q: %s%s,\n", f.Name, t.funcs[f].public, t.typeArgs(f.TypeVars, ints(f.TypeVars)))
	t.constructors(f.Sort.Subst(f.TypeVars, ints(f.TypeVars)))
}

func (t *table) constructors(s *typed.Sort) {
	for _, arg := range s.Args {
		t.constructors(arg)
	}
	if s.Kind != typed.DataKind || s.IsTuple() || t.seen[s.String()] {
		return
	}
	t.seen[s.String()] = true
	for i, ctor := range s.Data.Ctors {
		t.text += fmt.Sprintf("%q: %s%s,\n", ctorKey(s, ctor), t.datas[s.Data].ctors[i].build, t.typeArgs(s.Data.TypeVars, s.Args))
		for _, field := range ctor.Fields {
			t.constructors(fieldSort(s, field))
		}
	}
}

// record returns a value for the runner, and one to give the interpreter in
// place of v: its functions write each call into the runner's tables.
func record(m *eval.Machine, s *typed.Sort, v eval.Value) (*value, eval.Value) {
	switch v := v.(type) {
	case eval.Int:
		return &value{Int: v.Big()}, v
	case eval.Bool:
		return &value{Bool: bool(v)}, v
	case eval.Str:
		return &value{Text: string(v)}, v
	case *eval.Data:
		encoded, spy := &value{}, &eval.Data{Ctor: v.Ctor}
		if !s.IsTuple() {
			encoded.Ctor = ctorKey(s, v.Ctor)
		}
		for i, field := range v.Fields {
			e, f := record(m, fieldSort(s, v.Ctor.Fields[i]), field)
			encoded.Fields, spy.Fields = append(encoded.Fields, e), append(spy.Fields, f)
		}
		return encoded, spy
	}
	encoded, spies := &value{Table: map[string]*value{}}, map[string]eval.Value{}
	return encoded, eval.NewFunc(func(ctx context.Context, arg eval.Value) (eval.Value, error) {
		key := arg.String()
		if spies[key] == nil {
			result, err := m.Apply(ctx, v, arg)
			if err != nil {
				return nil, err
			}
			encoded.Table[key], spies[key] = record(m, s.Args[1], result)
		}
		return spies[key], nil
	})
}

// newCall returns a call of f for the runner, and the arguments for the interpreter.
func newCall(m *eval.Machine, f *typed.Func, args []eval.Value) (call, []eval.Value) {
	c := call{Func: f.Name, text: f.Name}
	s := f.Sort.Subst(f.TypeVars, ints(f.TypeVars))
	var spies []eval.Value
	for i, arg := range args {
		encoded, spy := record(m, s.Args[0], arg)
		switch {
		case i >= len(f.Params):
			c.Then = append(c.Then, encoded)
		case s.Args[0].IsTuple():
			c.Args = append(c.Args, encoded.Fields...)
		default:
			c.Args = append(c.Args, encoded)
		}
		c.text, spies, s = c.text+" ("+arg.String()+")", append(spies, spy), s.Args[1]
	}
	return c, spies
}

// run builds and vets the packages, makes the calls and compares their outcomes.
func (m *module) run() {
	runner, err := os.ReadFile("testdata/runner/main.go")
	if err != nil {
		m.t.Fatal(err)
	}
	var imports, entries string
	for _, name := range m.packages {
		imports += fmt.Sprintf("import %q\n", "emitted/"+name)
		entries += fmt.Sprintf("%q: %[1]s.All_,\n", name)
	}
	m.write("main.go", string(runner))
	m.write("packages.go", fmt.Sprintf("package main\n%svar packages = map[string]map[string]any{\n%s}\n", imports, entries))
	m.goTool("build", "-gcflags=emitted/...=-N -l", "-ldflags=-s -w", "-o", "runner", ".")
	var input bytes.Buffer
	for _, c := range m.calls {
		if err := json.NewEncoder(&input).Encode(c); err != nil {
			m.t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(m.t.Context(), filepath.Join(m.dir, "runner"))
	cmd.Stdin, cmd.Stderr = &input, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		m.t.Fatal(err)
	}
	m.compare(string(out))
}

func (m *module) compare(output string) {
	calls, printed, overflows := m.calls, "", 0
	failed := map[string]bool{}
	for line := range strings.Lines(output) {
		if printed += line; !strings.HasPrefix(line, "=> ") {
			continue
		}
		c, got := calls[0], printed
		if strings.Contains(line, "precondition failed") {
			got = refusedCall
		} else if strings.Contains(line, "integer overflow") {
			got = overflowCall
		}
		if got == overflowCall && c.mayOverflow {
			overflows++
		} else if got != c.want && !failed[c.Package+c.Func] {
			failed[c.Package+c.Func] = true
			m.t.Errorf("%s: %s\ngot  %swant %s", c.Package, c.text, printed, c.want)
		}
		calls, printed = calls[1:], ""
	}
	m.t.Logf("%d calls to %d packages, of which %d overflowed", len(m.calls), len(m.packages), overflows)
	if len(calls) > 0 || overflows > len(m.calls)/5 {
		m.t.Errorf("%d calls were not made, and %d of %d overflowed", len(calls), overflows, len(m.calls))
	}
}
