package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// A step is one command of the tutorial, and the output that the page shows.
type step struct{ command, output string }

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

func readSteps(page string) []step {
	var steps []step
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(block[1]) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				steps = append(steps, step{command: command})
			} else if more, ok := strings.CutPrefix(line, ">"); ok {
				steps[len(steps)-1].command += strings.TrimPrefix(more, " ")
			} else {
				steps[len(steps)-1].output += line
			}
		}
	}
	return steps
}

// TestTutorial types the tutorial's commands into one shell, in a copy of
// examples/. In the output that the page shows, … stands for any text.
func TestTutorial(t *testing.T) {
	t.Parallel()
	steps := readSteps(readFile(t, "../../docs/tutorial.md"))
	const separator = "\f"
	script := "separate() { code=$?; printf '" + separator + "'; return $code; }\n"
	for _, s := range steps {
		script += s.command + "separate\n"
	}

	shell := exec.CommandContext(t.Context(), "sh", "-c", script)
	shell.Dir = t.TempDir()
	if err := os.CopyFS(shell.Dir, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	transcript, err := shell.CombinedOutput()
	outputs := strings.Split(string(transcript), separator)
	if err != nil || len(steps) == 0 || len(outputs) != len(steps)+1 {
		t.Fatalf("%d steps ended with %v:\n%s", len(steps), err, transcript)
	}
	for i, s := range steps {
		want := `(?s)\A` + strings.ReplaceAll(regexp.QuoteMeta(s.output), "…", ".*") + `\z`
		if !regexp.MustCompile(want).MatchString(outputs[i]) {
			t.Errorf("$ %sprints\n%s\nbut docs/tutorial.md shows\n%s", s.command, outputs[i], s.output)
		}
	}
}
