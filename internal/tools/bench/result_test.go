package bench

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if !filepath.IsAbs(path) {
		path = filepath.Join(t.TempDir(), path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

// Users keep their result files, so this one must always open. Never edit it:
// add another for a new format.
const formatOne = "testdata/format-1.jsonl"

func TestFormatOneOpens(t *testing.T) {
	results := must(Merge(formatOne))
	want := Result{
		Format: 1, Name: "lists/append", Tool: Self, Status: Solved,
		Seconds: 0.08, CPUSeconds: 0.09, Runs: []float64{0.09, 0.08, 0.07}, PeakBytes: 52000000,
		Size: 12, Candidates: 340, SolverQueries: 9, MemoHits: 2, Version: "0.1.0", Z3: "4.8.12", Setup: "00112233445566aa",
		Answer: "append = match xs { Nil => ys, Cons x rest => Cons x (append rest ys) }",
	}
	if len(results) != 6 || !reflect.DeepEqual(results[1], want) {
		t.Fatalf("got %+v", results)
	}
	var written bytes.Buffer
	if err := WriteResults(&written, results...); err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(must(os.ReadFile(formatOne))) {
		if !bytes.Contains(written.Bytes(), line) {
			t.Errorf("this line is no longer written as it was read: %s", line)
		}
	}
}

const solvedLine = `{"format":1,"name":"a","tool":"yil-synth","status":"solved","seconds":1}`

func TestMergeKeepsTheLast(t *testing.T) {
	later := `{"format":1,"name":"a","tool":"yil-synth","status":"timeout","seconds":9,"added_later":true}`
	results := must(Merge(writeFile(t, "1", solvedLine), writeFile(t, "2", "\uFEFF\r\n"+later+"\r\n"+solvedLine[:30])))
	if len(results) != 1 || results[0].Status != Timeout {
		t.Errorf("got %+v", results)
	}
}

func TestBadResultFilesAreRefusedAndLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		`{"format":2,"seconds":"1s"}`:                       "out:1: this result has format 2",
		solvedLine[:30] + "\n" + solvedLine:                 "out:1: not a result",
		solvedLine + "\nmy notes":                           "out:2: not a result",
		`{"status":"solved"}`:                               "out:1: not a result",
		strings.Replace(solvedLine, "solved", "perhaps", 1): `out:1: unknown status "perhaps"`,
	} {
		path := writeFile(t, "out", text)
		_, err := Merge(path)
		wantError(t, err, want)
		_, err = OpenJournal(path)
		wantError(t, err, want)
		if got := string(must(os.ReadFile(path))); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestJournalEndsInAWholeLine(t *testing.T) {
	for _, tail := range []string{"", "\n", "\n{", "\n" + solvedLine[:30]} {
		path := writeFile(t, "out", solvedLine+tail)
		journal := must(OpenJournal(path))
		_, err := OpenJournal(path)
		wantError(t, err, "another run is writing")
		if err := journal.Close(); err != nil {
			t.Fatal(err)
		}
		if got := string(must(os.ReadFile(path))); got != solvedLine+"\n" {
			t.Errorf("with the tail %q: got %q", tail, got)
		}
	}
}
