package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ReadBaseline reads results to compare with: a result file, or a table with
// the columns `name` and `seconds`. Where the file has several tools' results,
// it takes those of the tool named, or else yil-synth's.
func ReadBaseline(path, tool string) ([]Result, error) {
	data, err := readText(path)
	if err != nil {
		return nil, err
	}
	var results []Result
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		results, _, err = parseResults(path, data)
	} else {
		results, err = parseTable(path, data)
	}
	if err != nil {
		return nil, err
	}
	tools := toolsOf(results)
	switch {
	case len(tools) == 0:
		return nil, fmt.Errorf("%s holds no results", path)
	case slices.Contains(tools, tool):
	case len(tools) == 1 || tools[0] == Self:
		tool = tools[0]
	default:
		return nil, fmt.Errorf("%s holds the results of %s: choose one with --baseline NAME=FILE", path, strings.Join(tools, ", "))
	}
	return latest(slices.DeleteFunc(results, func(r Result) bool { return r.Tool != tool })), nil
}

// parseTable reads a table of times, with whichever separator gives it a header.
func parseTable(path string, data []byte) ([]Result, error) {
	for _, separator := range "\t,;|" {
		reader := csv.NewReader(bytes.NewReader(data))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		if t, ok := findHeader(reader); ok {
			return t.results(path)
		}
	}
	return nil, fmt.Errorf("%s is neither a result file nor a table with the columns `name` and `seconds`, separated by tabs, commas or semicolons", path)
}

// A timeTable is a table of times whose header has been read.
type timeTable struct {
	reader *csv.Reader
	header []string
}

// findHeader reads past any title lines.
func findHeader(reader *csv.Reader) (timeTable, bool) {
	for {
		header, err := reader.Read()
		if err != nil {
			return timeTable{}, false
		}
		for i, cell := range header {
			header[i] = strings.ToLower(trimCell(cell))
		}
		if slices.Contains(header, "name") && slices.Contains(header, "seconds") {
			return timeTable{reader, header}, true
		}
	}
}

func trimCell(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
}

func (t timeTable) results(path string) ([]Result, error) {
	var results []Result
	lines := map[[2]string]int{} // by name and tool
	for {
		row, err := t.reader.Read()
		if errors.Is(err, io.EOF) {
			return results, nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if trimCell(strings.Join(row, "")) == "" || strings.HasPrefix(row[0], "#") && len(row) < len(t.header) {
			continue
		}
		line, _ := t.reader.FieldPos(0)
		r, err := t.result(row)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		key := [2]string{r.Name, r.Tool}
		if lines[key] > 0 {
			return nil, fmt.Errorf("%s:%d: %q is on line %d too: keep one", path, line, r.Name, lines[key])
		}
		lines[key] = line
		results = append(results, r)
	}
}

func (t timeTable) result(row []string) (r Result, err error) {
	cell := func(column string) string {
		if i := slices.Index(t.header, column); i >= 0 && i < len(row) {
			return unguardCell(trimCell(row[i]))
		}
		return ""
	}
	r = Result{Name: cell("name"), Tool: cell("tool"), Status: Solved}
	switch {
	case len(row) > len(t.header) && trimCell(strings.Join(row[len(t.header):], "")) != "":
		return r, fmt.Errorf("this row has %d cells and the header has %d", len(row), len(t.header))
	case r.Name == "":
		return r, errors.New("this row has no name")
	case !utf8.ValidString(r.Name):
		return r, fmt.Errorf("the name %q is not UTF-8: save the table as UTF-8", r.Name)
	}
	if word := cell("status"); word != "" {
		if r.Status = statusOf(word); !r.Status.known() {
			return r, fmt.Errorf("unknown status %q: use one of %v", word, statuses)
		}
	}
	size, _ := strconv.ParseFloat(cell("size"), 64) // a size is only shown, and may be left out
	r.Size = int(size)
	time := cell("seconds")
	switch status := statusOf(time); {
	case status.known() && !status.Decided():
		r.Status = status
	case time != "" || r.Status.Decided():
		r.Seconds, err = parseSeconds(time, t.reader.Comma)
	}
	return r, err
}

// statusOf also knows the words that papers use for a run that failed.
func statusOf(word string) Status {
	switch word = strings.ToLower(word); word {
	case "t/o", "to":
		return Timeout
	case "m/o", "mo", "oom":
		return Memout
	case "unknown", "-", "–", "—":
		return Undecided
	case "fail", "failed":
		return Error
	case "infeasible":
		return Unrealizable
	}
	return Status(word)
}

var (
	decimal   = regexp.MustCompile(`^\+?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?$`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
)

// parseSeconds takes a comma for a decimal sign, unless it could as well mark
// thousands. Spreadsheets separate by semicolons where commas are decimal.
func parseSeconds(text string, separator rune) (float64, error) {
	if !decimal.MatchString(text) {
		return 0, fmt.Errorf("%q is not a number of seconds: write it like 1234.5, or as `timeout`", text)
	}
	if separator != ';' && thousands.MatchString(text) {
		return 0, fmt.Errorf("the comma in %q could mark decimals or thousands: write it like 1234.5", text)
	}
	return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
}
