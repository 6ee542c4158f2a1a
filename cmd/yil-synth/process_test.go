//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"yilsynth/internal/solve/driver"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// runGated runs yil-synth on a file that imports a named pipe, so that during
// is called when the process has read the file and is yet to finish.
func runGated(t *testing.T, text string, during func(p *os.Process, path string), args ...string) (finished, string) {
	dir := t.TempDir()
	path, gate := filepath.Join(dir, "a.yil"), filepath.Join(dir, "gate.yil")
	must(t, os.WriteFile(path, []byte("import \"gate.yil\"\n"+text), 0o600))
	must(t, syscall.Mkfifo(gate, 0o600))

	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, append(args, path)...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	must(t, cmd.Start())
	pipe, err := os.OpenFile(gate, os.O_WRONLY, 0)
	must(t, err)
	during(cmd.Process, path)
	must(t, pipe.Close())
	code, err := codeOf(cmd.Wait())
	must(t, err)
	return finished{code, stdout.String(), stderr.String()}, readFile(t, path)
}

func TestInterrupt(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		args []string
	}{
		"search": {"func before (x: nat): (r: int | r < x) = ? using (+, 1)", []string{"-w"}},
		"solver": {"func f (x: int) (y: int) (z: int): (bool | false) = x * x * x + y * y * y + z * z * z = 33", []string{"check"}},
		"run":    {"func main (x: int): int = main x", []string{"run"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			done, after := runGated(t, c.text, func(p *os.Process, _ string) {
				time.AfterFunc(100*time.Millisecond, func() { _ = p.Signal(os.Interrupt) })
			}, c.args...)
			if done.code != 130 || !strings.HasSuffix(done.stderr, "yil-synth: interrupted\n") || !strings.HasSuffix(after, c.text) {
				t.Errorf("got %+v, and the file holds %q", done, after)
			}
		})
	}
}

// A read that never returns stands for any work that ignores its context.
func TestStuckWorkIsLeftBehind(t *testing.T) {
	const text = "import \"pipe.yil\"\nfunc negate (b: bool): (bool | !b) = ?"
	for line, prints := range map[string]string{
		"-w a.yil":              "",
		"--json a.yil":          `{"status":"timeout",`,
		"check --json a.yil":    `{"status":"timeout",`,
		"fill --json a.yil":     `{"status":"timeout",`,
		"run a.yil":             "",
		"emit a.yil":            "",
		"specialize a.yil -e 1": "",
		"fmt -w pipe.yil":       "",
		"--from sl -":           "fail\n",
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			must(t, os.WriteFile(filepath.Join(dir, "a.yil"), []byte(text), 0o600))
			must(t, syscall.Mkfifo(filepath.Join(dir, "pipe.yil"), 0o600))
			var stdout, stderr strings.Builder
			cmd := exec.CommandContext(t.Context(), program, append(strings.Fields(line), "--timeout", "50ms")...)
			cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
			_, err := cmd.StdinPipe()
			must(t, err)
			code, err := codeOf(cmd.Run())
			must(t, err)
			if code != 3 || !strings.HasPrefix(stdout.String(), prints) || prints == "" && stdout.Len() > 0 ||
				!strings.Contains(stderr.String(), "out of time after 50ms") || readFile(t, filepath.Join(dir, "a.yil")) != text {
				t.Errorf("got exit %d\n%s\n%s", code, &stdout, &stderr)
			}
		})
	}
}

func TestInterruptIsAnsweredInJSON(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.yil")
	must(t, os.WriteFile(path, []byte("func negate (b: bool): (bool | !b) = ?"), 0o600))
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	for _, command := range [][]string{{}, {"check"}, {"fill"}} {
		var stdout bytes.Buffer
		code := (&app{stdout: &stdout, stderr: io.Discard}).main(interrupted, append(command, "--json", path))
		var got reply
		if err := json.Unmarshal(stdout.Bytes(), &got); err != nil || got.Status != "interrupted" || code != exitInterrupted {
			t.Errorf("%v: got exit %d and %s", command, code, &stdout)
		}
	}
}

func TestWriteSparesAChangedFile(t *testing.T) {
	done, after := runGated(t, "func negate (b: bool): (bool | !b) = ?", func(_ *os.Process, path string) {
		must(t, os.WriteFile(path, []byte("// newer"), 0o600))
	}, "-w")
	if done.code != 2 || !strings.Contains(done.stderr, "changed") || !strings.HasSuffix(done.stdout, "= !b") || after != "// newer" {
		t.Errorf("got %+v, and the file holds %q", done, after)
	}
}

func TestColorOnTerminal(t *testing.T) {
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer func() { must(t, terminal.Close()) }()
	t.Setenv("TERM", "xterm")
	for noColor, want := range map[string]bool{"": true, "1": false} {
		t.Setenv("NO_COLOR", noColor)
		if a := newApp(nil, io.Discard, terminal); a.color != want || !a.terminal {
			t.Errorf("with NO_COLOR=%s, color is %v and terminal is %v", noColor, a.color, a.terminal)
		}
	}
}

// A lineWriter hands over each write.
type lineWriter chan string

func (w lineWriter) Write(p []byte) (int, error) {
	w <- string(p)
	return len(p), nil
}

func TestStatusLineIsErased(t *testing.T) {
	writes := make(lineWriter, 100)
	stop := (&app{stderr: writes, terminal: true}).showStatus(new(driver.Progress))
	first := <-writes
	stop()
	close(writes)
	last := ""
	for last = range writes {
	}
	if !strings.HasSuffix(first, "s  checking") || last != clearLine {
		t.Errorf("wrote %q first and %q last", first, last)
	}
}

func TestFaultHasNoStackWithoutDebug(t *testing.T) {
	faulty := command{bind: func(*pflag.FlagSet) action {
		return func(context.Context, *app, []string) error { panic("planted") }
	}}
	for flag, want := range map[string]bool{"--debug": true, "--stats": false} {
		var stderr strings.Builder
		err := (&app{stderr: &stderr}).run(t.Context(), faulty, []string{flag})
		if err != exitFault || !strings.Contains(stderr.String(), "planted") || strings.Contains(stderr.String(), "goroutine") != want {
			t.Errorf("with %s: %v\n%s", flag, err, &stderr)
		}
	}
}
