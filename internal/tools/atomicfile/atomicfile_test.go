package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	if string(got) != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}

func TestKeepsModeAndLink(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	must(t, os.WriteFile(file, []byte("old"), 0o600))
	must(t, os.Chmod(file, 0o764))
	must(t, os.Symlink("file", link))

	must(t, Rewrite(link, []byte("old"), []byte("new")))

	wantContent(t, file, "new")
	if target, err := os.Readlink(link); err != nil || target != "file" {
		t.Errorf("the link is now %q, %v", target, err)
	}
	info, err := os.Stat(file)
	must(t, err)
	if info.Mode() != 0o764 {
		t.Errorf("the mode is now %v", info.Mode())
	}
}

func TestCreatesThroughDanglingLink(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Symlink("file", filepath.Join(dir, "link")))
	must(t, Write(filepath.Join(dir, "link"), []byte("new")))
	wantContent(t, filepath.Join(dir, "file"), "new")
}

func TestLeavesChangedFile(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	must(t, os.WriteFile(file, []byte("theirs"), 0o600))

	if err := Rewrite(file, []byte("old"), []byte("new")); !errors.Is(err, ErrChanged) {
		t.Errorf("got %v, want ErrChanged", err)
	}

	wantContent(t, file, "theirs")
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v", entries, err)
	}
}

func TestRefusesFolder(t *testing.T) {
	if err := Write(t.TempDir(), nil); err == nil || !strings.Contains(err.Error(), "not a regular file") {
		t.Errorf("got %v", err)
	}
}
