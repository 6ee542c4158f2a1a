package bench

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// Limits bound one run of one tool. Zero means no limit.
type Limits struct {
	Timeout   time.Duration
	MaxMemory int64 // resident bytes
}

const (
	memoryInterval = 100 * time.Millisecond
	maxStdout      = 16 << 20
	maxStderr      = 16 << 10
)

// An exit is how a process ended, and what it printed.
type exit struct {
	state          *os.ProcessState
	stdout, stderr []byte
	wall           time.Duration
	peakBytes      int64
	killed         Status // Timeout or Memout, if we stopped it
}

// supervise runs cmd until it ends, passes a limit or ctx is cancelled, and
// then ends every process that it started.
func supervise(ctx context.Context, cmd *exec.Cmd, limits Limits) (exit, error) {
	group, err := newGroup()
	if err != nil {
		return exit{}, err
	}
	defer group.close()
	stdout, err := newCapture(maxStdout)
	if err != nil {
		return exit{}, err
	}
	stderr, err := newCapture(maxStderr)
	if err != nil {
		stdout.finish()
		return exit{}, err
	}
	cmd.Stdout, cmd.Stderr = stdout.input, stderr.input
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group.id()}

	e, err := watch(ctx, cmd, group, limits)
	group.kill()
	e.stdout, e.stderr = stdout.finish(), stderr.finish()
	return e, errors.Join(err, ctx.Err())
}

// watch starts cmd, whose output goes to files, and waits for its end.
func watch(ctx context.Context, cmd *exec.Cmd, group *group, limits Limits) (exit, error) {
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return exit{}, err
	}
	var wall time.Duration
	done := make(chan error, 1)
	go func() {
		err := cmd.Wait()
		wall = time.Since(start)
		done <- err
	}()

	var e exit
	stop := func(why Status) {
		e.killed = why
		group.kill()
		_ = cmd.Process.Kill() // in case it left the group; it may have ended already
	}
	poll, cancelled := time.Tick(memoryInterval), ctx.Done()
	var deadline <-chan time.Time
	if limits.Timeout > 0 {
		deadline = time.After(limits.Timeout)
	}
	for {
		select {
		case <-cancelled:
			cancelled = nil
			stop("")
		case <-deadline:
			stop(Timeout)
		case <-poll:
			e.peakBytes = max(e.peakBytes, group.residentBytes())
			if limits.MaxMemory > 0 && e.peakBytes > limits.MaxMemory {
				stop(Memout)
			}
		case err := <-done:
			if cmd.ProcessState == nil {
				return e, err
			}
			e.state, e.wall = cmd.ProcessState, wall
			e.peakBytes = max(e.peakBytes, peakBytes(e.state))
			return e, nil
		}
	}
}

func peakBytes(state *os.ProcessState) int64 {
	usage := state.SysUsage().(*syscall.Rusage)
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}

// A group is a process group that cannot outlive us. Its leader is a shell
// that waits on a pipe and then kills the group. The kernel closes the pipe
// however we end, even by SIGKILL, when no code of ours can run.
type group struct{ leader *exec.Cmd }

func newGroup() (*group, error) {
	leader := exec.Command("/bin/sh", "-c", "read _; kill -s KILL 0")
	leader.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := leader.StdinPipe(); err != nil { // leader holds it open until Wait
		return nil, err
	}
	return &group{leader}, leader.Start()
}

func (g *group) id() int { return g.leader.Process.Pid }

// kill ends the group's processes. Until close, the id cannot be reused.
func (g *group) kill() {
	_ = syscall.Kill(-g.id(), syscall.SIGKILL) // fails only if none is left
}

func (g *group) close() {
	g.kill()
	_ = g.leader.Wait() // it was killed
}

// residentBytes sums the memory of the group's processes, the leader aside.
// It is zero on a system without /proc.
func (g *group) residentBytes() int64 {
	const groupField, residentField = 2, 21 // counted from after the command's name
	entries, _ := os.ReadDir("/proc")
	id := strconv.Itoa(g.id())
	var pages int64
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil || pid == g.id() {
			continue
		}
		stat, _ := os.ReadFile(filepath.Join("/proc", entry.Name(), "stat")) // it may have ended
		fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
		if len(fields) > residentField && string(fields[groupField]) == id {
			resident, _ := strconv.ParseInt(string(fields[residentField]), 10, 64)
			pages += resident
		}
	}
	return pages * int64(os.Getpagesize())
}
