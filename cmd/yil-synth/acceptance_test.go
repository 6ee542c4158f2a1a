package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// A case in testdata/acceptance is a Yil or Synquid file whose comments say what must happen:
//
//	// command: WORDS       the command and its flags; without one, it is synthesized
//	// exit: N...           the exit codes that are allowed; without one, 0
//	// says: REGEXP         must match the output
//	// never: REGEXP        must not
//	// tokens: N            synthesis adds at most N tokens
//	// run: EXPR ==> VALUE  what `run -e EXPR` prints on the result
//
// What is synthesized must also pass `check --strict`, and keep to its `using` lists.
var (
	directive = regexp.MustCompile(`(?://|--)\s*(command|exit|says|never|tokens|run): (.*)`)
	comment   = regexp.MustCompile(`//.*`)
	token     = regexp.MustCompile(`[\w']+|=>|->|[<>!=]=|&&|\|\||\S`)
)

func TestAcceptance(t *testing.T) {
	paths, err := filepath.Glob("testdata/acceptance/*/*")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no cases: %v", err)
	}
	for _, path := range paths {
		if strings.HasPrefix(filepath.Base(path), "lib-") {
			continue // a case imports it
		}
		t.Run(strings.TrimPrefix(path, "testdata/acceptance/"), func(t *testing.T) {
			t.Parallel()
			accept(t, path)
		})
	}
}

func accept(t *testing.T, path string) {
	spec := readFile(t, path)
	all, last := map[string][]string{}, map[string]string{}
	for _, d := range directive.FindAllStringSubmatch(spec, -1) {
		all[d[1]], last[d[1]] = append(all[d[1]], d[2]), d[2]
	}

	// A search that is meant to fail need not take long over it.
	timeout := "--timeout 30s"
	if last["exit"] != "" {
		timeout = "--timeout 2s"
	}
	done := yilSynth(t, append(strings.Fields(cmp.Or(last["command"], timeout)), path)...)
	if !slices.Contains(strings.Fields(cmp.Or(last["exit"], "0")), strconv.Itoa(done.code)) {
		t.Fatalf("exit code %d\n%s", done.code, done.stderr)
	}
	output := directive.ReplaceAllString(done.stdout+done.stderr, "")
	for kind, want := range map[string]bool{"says": true, "never": false} {
		for _, pattern := range all[kind] {
			if regexp.MustCompile(pattern).MatchString(output) != want {
				t.Errorf("%s: %s\n%s", kind, pattern, output)
			}
		}
	}

	if last["command"] == "" && done.code == 0 {
		path = filepath.Join(t.TempDir(), filepath.Base(path))
		if err := os.WriteFile(path, []byte(done.stdout), 0o600); err != nil {
			t.Fatal(err)
		}
		if check := yilSynth(t, "check", "--strict", path); check.code != 0 {
			t.Errorf("the answer does not check:\n%s", check.stderr)
		}
		most, err := strconv.Atoi(cmp.Or(last["tokens"], "400"))
		if added := countTokens(done.stdout) - countTokens(spec); err != nil || added > most {
			t.Errorf("the answer takes %d tokens, and may take %d:\n%s", added, most, done.stdout)
		}
		keepsToUsing(t, spec, done.stdout)
	}
	for _, run := range all["run"] {
		expr, want, _ := strings.Cut(run, " ==> ")
		if got := yilSynth(t, "run", path, "-e", expr); got.stdout != want+"\n" {
			t.Errorf("%s gives %q, want %s\n%s", expr, got.stdout, want, got.stderr)
		}
	}
}

func countTokens(text string) int {
	return len(token.FindAllString(comment.ReplaceAllString(text, ""), -1))
}

// keepsToUsing looks at each function whose whole body was `? using (…)`.
func keepsToUsing(t *testing.T, spec, answer string) {
	before, after := bodies(spec), bodies(answer)
	for name, body := range before {
		hole, ok := body.(*syntax.Hole)
		if !ok || hole.Using == nil {
			continue
		}
		allowed := []string{name}
		for _, item := range hole.Using.Items {
			allowed = append(allowed, item.Text())
		}
		syntax.Walk(after[name], func(n syntax.Node) bool {
			var used string
			switch n := n.(type) {
			case *syntax.Binary:
				used = n.Op.String()
			case *syntax.Unary:
				used = n.Op.String()
			case *syntax.IntLit, *syntax.BoolLit:
				used = n.At().Text()
			case *syntax.Ident:
				if before[n.Text] != nil {
					used = n.Text
				}
			}
			if used != "" && !slices.Contains(allowed, used) {
				t.Errorf("%s uses %s, which `using` does not list", name, used)
			}
			return true
		})
	}
}

func bodies(text string) map[string]syntax.Expr {
	file, _ := syntax.Parse(diag.NewSource("", text))
	bodies := map[string]syntax.Expr{}
	for _, decl := range file.Decls {
		if f, ok := decl.(*syntax.FuncDecl); ok {
			bodies[f.Name.Text] = f.Body
		}
	}
	return bodies
}

type finished struct {
	code           int
	stdout, stderr string
}

func yilSynth(t *testing.T, args ...string) finished {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	code, err := codeOf(cmd.Run())
	if err != nil {
		t.Fatal(err)
	}
	return finished{code, stdout.String(), stderr.String()}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
