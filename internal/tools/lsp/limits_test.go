//go:build unix

package lsp

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestServesAfterAStuckLoad(t *testing.T) {
	t.Parallel()
	e := startEditorWithin(t, modernClient, 2*time.Second)
	pipe := filepath.Join(e.folder, "pipe.yil")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if writer, err := os.OpenFile(pipe, os.O_RDWR, 0); err == nil {
			_ = writer.Close() // which ends the read
		}
	})
	e.open("a.yil", "import \"pipe.yil\"\n"+right)
	e.diagnostics(e.uri, "out of time after 2s")
	if hover, actions := e.hover("abs"), e.actions("abs"); hover != "" || len(actions) > 0 {
		t.Errorf("a file that was not loaded gave %q and %v", hover, actions)
	}
	e.change("func abs (x: int): int = y")
	e.diagnostics(e.uri, "unknown")
}
