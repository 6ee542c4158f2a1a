// Package bench runs suites of specs, each in a process of its own, and
// reports on the results.
//
// A [Runner] turns each [Spec] and [Tool] into a [Result]. A [Journal] stores
// results as they arrive, so that a run can resume. A [Report] sets them
// beside those of peers and baselines, as a table, a page or a plot.
package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Format is the version of the result file. A new field leaves it alone;
// a change in the meaning of an old one raises it.
const Format = 1

// A Status says how a run ended.
type Status string

// The statuses.
const (
	Solved       Status = "solved"
	Unrealizable Status = "unrealizable"
	Timeout      Status = "timeout"
	Memout       Status = "memout"
	Undecided    Status = "undecided"
	Error        Status = "error"
)

var statuses = []Status{Solved, Unrealizable, Timeout, Memout, Undecided, Error}

// Decided reports whether the tool settled the spec, one way or the other.
func (s Status) Decided() bool { return s == Solved || s == Unrealizable }

func (s Status) known() bool { return slices.Contains(statuses, s) }

// A Result is what one tool did on one spec: one line of a result file.
type Result struct {
	Format int    `json:"format"`
	Name   string `json:"name"`
	Tool   string `json:"tool"`
	Status Status `json:"status"`

	Seconds    float64   `json:"seconds"` // wall time of the whole process; the median of Runs
	CPUSeconds float64   `json:"cpu_seconds"`
	Runs       []float64 `json:"runs,omitempty"`
	PeakBytes  int64     `json:"peak_bytes"`

	Size          int   `json:"size"`
	Candidates    int64 `json:"candidates"`
	SolverQueries int64 `json:"solver_queries"`
	MemoHits      int64 `json:"memo_hits"`

	Version string `json:"version"`
	Z3      string `json:"z3"`
	Setup   string `json:"setup,omitempty"` // a digest of the spec, the tool and the limits

	Answer  string `json:"answer,omitempty"`
	Message string `json:"message,omitempty"` // why the spec was not solved
}

// WriteResults writes one line of JSON for each result.
func WriteResults(w io.Writer, results ...Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	for _, r := range results {
		if err := encoder.Encode(r); err != nil {
			return err
		}
	}
	return nil
}

// Merge reads result files and returns their results in order of name. Of
// several results for one spec and tool, the last one read counts.
func Merge(paths ...string) ([]Result, error) {
	var all []Result
	for _, path := range paths {
		data, err := readText(path)
		if err != nil {
			return nil, err
		}
		results, _, err := parseResults(path, data)
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return latest(all), nil
}

// latest sorts results by name and tool, and keeps the last of each pair.
func latest(results []Result) []Result {
	order := func(a, b Result) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Tool, b.Tool))
	}
	slices.Reverse(results)
	slices.SortStableFunc(results, order)
	return slices.CompactFunc(results, func(a, b Result) bool { return order(a, b) == 0 })
}

// readText returns a file as UTF-8 with "\n" line ends, whether it was saved
// with a byte-order mark, as UTF-16, or with other line ends.
func readText(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, fmt.Errorf("%s is binary, or UTF-16 with no byte-order mark: save it as UTF-8 text", path)
	}
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(data, []byte("\r"), []byte("\n")), nil
}

// parseResults reads the lines of a result file. A last line that a killed
// run left unfinished is passed over: intact is the number of bytes before it.
func parseResults(path string, data []byte) (results []Result, intact int, err error) {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if len(bytes.TrimSpace(line)) > 0 {
			r, err := parseResult(line)
			if err != nil && isTorn(line) {
				break
			}
			if err != nil {
				return nil, 0, fmt.Errorf("%s:%d: %w", path, number, err)
			}
			results = append(results, r)
		}
		intact += len(line)
	}
	return results, intact, nil
}

// isTorn reports whether line is the start of a line from WriteResults.
func isTorn(line []byte) bool {
	opening := []byte(`{"format":`)
	ours := bytes.HasPrefix(line, opening) || bytes.HasPrefix(opening, line)
	return ours && !bytes.HasSuffix(line, []byte("\n")) && !json.Valid(line)
}

func parseResult(line []byte) (Result, error) {
	r := Result{Seconds: -1}
	err := json.Unmarshal(line, &r)
	switch {
	case r.Format > Format:
		return r, fmt.Errorf("this result has format %d, and this yil-synth reads up to format %d: use a newer one", r.Format, Format)
	case err != nil:
		return r, fmt.Errorf("not a result of `yil-synth bench`, which is one JSON object on a line: %w", err)
	case r.Format < 1 || r.Name == "" || r.Tool == "":
		return r, errors.New("not a result of `yil-synth bench`: it lacks `format`, `name` or `tool`")
	case !r.Status.known():
		return r, fmt.Errorf("unknown status %q", r.Status)
	case r.Seconds < 0:
		return r, errors.New("`seconds` is missing or negative")
	}
	return r, nil
}
