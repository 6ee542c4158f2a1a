package main

import (
	"fmt"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
)

const (
	statusDelay    = time.Second // a quicker search shows nothing
	statusInterval = 100 * time.Millisecond
	clearLine      = "\r\x1b[K"
)

// showStatus keeps one line on a terminal up to date with a long search. The
// function that it returns takes the line away.
func (a *app) showStatus(progress *driver.Progress) (stop func()) {
	if !a.terminal {
		return func() {}
	}
	began, stopping, stopped := time.Now(), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		erase := ""
		for pause := statusDelay; ; pause = statusInterval {
			select {
			case <-stopping:
				a.logf("%s", erase)
				return
			case <-time.After(pause):
				erase = clearLine
				a.logf("%s%s", erase, fit(statusLine(progress, time.Since(began)), terminalWidth()-1))
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

func statusLine(progress *driver.Progress, elapsed time.Duration) string {
	goal, size, candidates := progress.Snapshot()
	switch seconds := int(elapsed.Seconds()); {
	case goal == "":
		return fmt.Sprintf("%ds  checking", seconds)
	case candidates == 0:
		return fmt.Sprintf("%ds  %s", seconds, goal)
	default:
		return fmt.Sprintf("%ds  %s: size %d, %s candidates", seconds, goal, size, humanize.Comma(int64(candidates)))
	}
}

func terminalWidth() int {
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		return width
	}
	return helpWidth
}

// fit cuts a line that would wrap, since a wrapped one cannot be erased.
func fit(line string, columns int) string {
	for i, r := range line {
		if columns -= diag.Width(string(r)); columns < 0 {
			return line[:i]
		}
	}
	return line
}

// showStats prints what --stats asks for.
func (a *app) showStats(stats driver.Stats) {
	if !a.stats {
		return
	}
	a.logf("time:           %.3f s, %.3f s of it in Z3\n", stats.Time.Seconds(), stats.SolverTime.Seconds())
	a.logf("candidates:     %s\n", humanize.Comma(int64(stats.Candidates)))
	a.logf("solver queries: %s\n", humanize.Comma(int64(stats.Queries)))
	a.logf("memo hits:      %s\n", humanize.Comma(int64(stats.MemoHits)))
	a.logf("memory:         %s\n", humanize.Bytes(driver.ResidentMemory()))
}
