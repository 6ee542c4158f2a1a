package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The example project works as it is checked in, and after it is generated again.
func TestVocabularyExample(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples/vocabulary")); err != nil {
		t.Fatal(err)
	}
	goTool := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Stdin = dir, strings.NewReader("The cat, the hat; a bat.")
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("go %s: %v\n%s", args[0], err, out)
		}
		return string(out)
	}
	for _, step := range []string{"vet", "generate"} {
		goTool(step)
		if got, want := goTool("run", ".", "a"), "bat\ncat\nhat\nthe\n4 words\n"; got != want {
			t.Errorf("after go %s, the example prints %q, want %q", step, got, want)
		}
	}
}
