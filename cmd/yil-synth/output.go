package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
	"yilsynth/internal/tools/atomicfile"
)

// printSource prints a new version of a file byte for byte as it would be
// saved, unless that is UTF-16, which neither terminals nor pipes expect.
func (a *app) printSource(src *diag.Source) error {
	data := src.Bytes()
	if bytes.IndexByte(data, 0) >= 0 {
		data = []byte(src.Text)
	}
	if a.terminal && len(data) > 0 && !strings.HasSuffix(src.Text, "\n") {
		defer a.logf("\n") // so that the prompt starts a line
	}
	_, err := a.stdout.Write(data)
	return err
}

// rewrite replaces a file by a new version of what was read from it. If that
// fails it prints the new version, so that no work is lost.
func (a *app) rewrite(old, edited *diag.Source) error {
	if edited.Text == old.Text {
		return nil
	}
	if err := atomicfile.Rewrite(old.Name, old.Bytes(), edited.Bytes()); err != nil {
		return errors.Join(fmt.Errorf("%w; the result is on standard output", err), a.printSource(edited))
	}
	return nil
}

// An outlet is the output of work that may outlive its call. Once closed, it
// lets nothing more through.
type outlet struct {
	closed   atomic.Bool
	writing  sync.Mutex
	buffer   *bufio.Writer
	buffered bool
}

func newOutlet(w io.Writer, buffered bool) *outlet {
	return &outlet{buffer: bufio.NewWriter(w), buffered: buffered}
}

func (o *outlet) Write(p []byte) (int, error) {
	o.writing.Lock()
	defer o.writing.Unlock()
	if o.closed.Load() {
		return 0, io.ErrClosedPipe
	}
	n, err := o.buffer.Write(p)
	if err == nil && !o.buffered {
		err = o.buffer.Flush()
	}
	return n, err
}

// Close flushes the buffer, unless the work is stuck in a write.
func (o *outlet) Close() error {
	o.closed.Store(true)
	if !o.writing.TryLock() {
		return nil
	}
	defer o.writing.Unlock()
	return o.buffer.Flush()
}

// checkWritable refuses -w for standard input.
func checkWritable(write bool, path string) error {
	if write && path == stdinPath {
		return usageErrorf("-w needs a file to write to, not standard input")
	}
	return nil
}

// checkOutput refuses the file that a flag would replace, if it is named like a
// spec or is one of the inputs. In `bench --html *.yil`, for one, the page's
// name has been forgotten and the first spec stands in its place.
func checkOutput(flag, path string, inputs ...string) error {
	if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
		return usageErrorf("%s %s would overwrite the input", flag, path)
	}
	if format, isSpec := driver.FormatOf(path); isSpec {
		return usageErrorf("%s names the file to write, which cannot be a .%v file such as %s", flag, format, path)
	}
	return nil
}

// sameFile reports whether two paths lead to one file, or would once it is made.
func sameFile(a, b string) bool {
	if a == "" || b == "" || a == stdinPath {
		return false
	}
	if filepath.Clean(a) == filepath.Clean(b) {
		return true
	}
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
