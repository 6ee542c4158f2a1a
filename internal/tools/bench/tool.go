package bench

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// Self is the name under which yil-synth's own results are stored.
const Self = "yil-synth"

// A Tool is a program that is timed on specs.
type Tool interface {
	// Name is the tool's name in results.
	Name() string
	// identity changes when earlier results no longer stand for the tool.
	identity() string
	// command returns the process to run, and the limits at which to kill it.
	command(spec Spec, limits Limits) (*exec.Cmd, Limits)
	// read makes a result from what the process printed.
	read(e exit) Result
}

type synthesizer struct {
	executable string
	digest     [sha256.Size]byte
	jobs       int
}

// Synthesizer returns the yil-synth at executable, allowed jobs cores.
func Synthesizer(executable string, jobs int) (Tool, error) {
	binary, err := os.ReadFile(executable)
	if err != nil {
		return nil, err
	}
	return synthesizer{executable, sha256.Sum256(binary), jobs}, nil
}

func (s synthesizer) Name() string     { return Self }
func (s synthesizer) identity() string { return fmt.Sprintf("%x %d", s.digest, s.jobs) }

// yil-synth keeps to its limits by itself, and then says how far it got. It
// is killed only when it is well past them.
func (s synthesizer) command(spec Spec, limits Limits) (*exec.Cmd, Limits) {
	cmd := exec.Command(s.executable, "--json", "--jobs", strconv.Itoa(s.jobs),
		"--timeout", limits.Timeout.String(), "--max-memory", strconv.FormatInt(limits.MaxMemory, 10), spec.Path)
	if limits.Timeout > 0 {
		limits.Timeout += time.Second
	}
	limits.MaxMemory += limits.MaxMemory / 4
	return cmd, limits
}

// A reply is what `yil-synth --json` prints.
type reply struct {
	Status      Status
	Goals       []struct{ Name, Answer string }
	Size        int
	Diagnostics []struct{ Severity, Message string }
	Stats       struct {
		Candidates    int64
		SolverQueries int64 `json:"solver_queries"`
		MemoHits      int64 `json:"memo_hits"`
	}
	Version, Z3 string
}

func (s synthesizer) read(e exit) Result {
	var reply reply
	if json.Unmarshal(e.stdout, &reply) != nil || !reply.Status.known() || reply.Status == Solved && !e.state.Success() {
		return failure(e)
	}
	r := Result{
		Status: reply.Status, Size: reply.Size, Version: reply.Version, Z3: reply.Z3,
		Candidates: reply.Stats.Candidates, SolverQueries: reply.Stats.SolverQueries, MemoHits: reply.Stats.MemoHits,
	}
	var answers []string
	for _, goal := range reply.Goals {
		if goal.Answer != "" {
			answers = append(answers, goal.Name+" = "+goal.Answer)
		}
	}
	r.Answer = strings.Join(answers, "\n\n")
	for _, d := range reply.Diagnostics {
		if d.Severity == "error" {
			r.Message = cmp.Or(r.Message, d.Message)
		}
	}
	return r
}

// failure describes a process that crashed or gave no usable reply.
func failure(e exit) Result {
	message := e.state.String()
	if said := cmp.Or(firstLine(e.stderr), firstLine(e.stdout)); said != "" {
		message += ": " + said
	}
	return Result{Status: Error, Message: message}
}

func firstLine(output []byte) string {
	line, _, _ := strings.Cut(strings.TrimSpace(string(output)), "\n")
	return clip(strings.TrimSpace(line), 200)
}

func clip(text string, limit int) string {
	if len(text) > limit {
		text = text[:limit] + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

type peer struct{ name, script string }

// The spec's path reaches a peer's shell in a variable, never in the text of
// the command, so that no file name can be taken for shell syntax.
const specVariable = "YIL_BENCH_SPEC"

// ParsePeer reads another tool, written as NAME=COMMAND. The command is for
// the shell, and {} in it stands for the spec's path.
func ParsePeer(text string) (Tool, error) {
	name, script, _ := strings.Cut(text, "=")
	if name == "" || strings.Contains(name, "{}") || !strings.Contains(script, "{}") {
		return nil, fmt.Errorf("a peer is NAME=COMMAND with {} for the file, such as cvc5='cvc5 {}', not %q", text)
	}
	const path = `"$` + specVariable + `"`
	return peer{name, strings.NewReplacer(`"{}"`, path, `'{}'`, path, `{}`, path).Replace(script)}, nil
}

func (p peer) Name() string     { return p.name }
func (p peer) identity() string { return p.script }

func (p peer) command(spec Spec, limits Limits) (*exec.Cmd, Limits) {
	cmd := exec.Command("/bin/sh", "-c", p.script)
	cmd.Env = append(os.Environ(), specVariable+"="+spec.Path)
	return cmd, limits
}

// A peer has solved a spec if it exits with 0, unless it replies with one of
// the words by which SyGuS solvers give no answer.
func (p peer) read(e exit) Result {
	const maxAnswer = 64 << 10
	switch word := firstLine(e.stdout); {
	case word == "infeasible":
		return Result{Status: Unrealizable}
	case word == "fail" || word == "(fail)" || word == "unknown":
		return Result{Status: Undecided, Message: "it replied " + word}
	case !e.state.Success() || strings.HasPrefix(word, "(error "):
		return failure(e)
	}
	return Result{Status: Solved, Answer: clip(strings.TrimSpace(string(e.stdout)), maxAnswer)}
}
