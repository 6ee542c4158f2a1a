package bench

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A cell is one entry of the report's table, on a terminal or a page.
type cell struct {
	Text string
	Rank float64 // what a column of numbers sorts by
}

// textColumns is how many of the table's first columns hold words.
const textColumns = 2

func (r *Report) header() []string {
	header := []string{"spec", "status", "seconds", "MB", "size", "candidates", "queries", "memo hits"}
	for _, c := range r.others {
		header = append(header, c.title, "speed-up")
	}
	return header
}

func (r *Report) row(name string) []cell {
	own := r.own.results[name]
	count := func(n int64) cell { return cell{strconv.FormatInt(n, 10), float64(n)} }
	row := []cell{
		{Text: name}, {Text: string(own.Status)},
		{seconds(own.Seconds), own.Seconds}, {megabytes(own.PeakBytes), float64(own.PeakBytes)},
		count(int64(own.Size)), count(own.Candidates), count(own.SolverQueries), count(own.MemoHits),
	}
	if own.Status == "" {
		clear(row[1:])
	}
	for _, c := range r.others {
		other := c.results[name]
		time, speedup := cell{string(other.Status), math.MaxFloat32}, cell{}
		if other.Status.Decided() {
			time = cell{seconds(other.Seconds), other.Seconds}
		}
		switch {
		case !other.Status.Decided() || !own.Status.Decided():
		case other.Status != own.Status:
			speedup.Text = "disagree"
		default:
			ratio := max(other.Seconds, resolution) / max(own.Seconds, resolution)
			speedup = cell{fmt.Sprintf("%.2f×", ratio), ratio}
		}
		row = append(row, time, speedup)
	}
	return row
}

// WriteTable writes a row for each spec, the message of each error, and a summary.
func (r *Report) WriteTable(w io.Writer) error {
	rows := [][]string{r.header()}
	for _, name := range r.names {
		var row []string
		for _, c := range r.row(name) {
			row = append(row, c.Text)
		}
		rows = append(rows, row)
	}
	lines := append(align(rows), "")
	for _, result := range r.results {
		if result.Status == Error {
			lines = append(lines, fmt.Sprintf("%s on %s: %s", result.Tool, result.Name, result.Message))
		}
	}
	for _, line := range append(lines, r.summary()...) {
		if _, err := fmt.Fprintln(w, printable(line)); err != nil {
			return err
		}
	}
	return nil
}

// align pads words on the right and numbers on the left.
func align(rows [][]string) []string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], displayWidth(text))
		}
	}
	var lines []string
	for _, row := range rows {
		var line strings.Builder
		for i, text := range row {
			padding := strings.Repeat(" ", widths[i]-displayWidth(text))
			if i < textColumns {
				line.WriteString(text + padding + "  ")
			} else {
				line.WriteString(padding + text + "  ")
			}
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return lines
}

func displayWidth(text string) (columns int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// printable keeps a name or a message from acting on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func seconds(t float64) string { return strconv.FormatFloat(t, 'f', 3, 64) }

func megabytes(n int64) string { return strconv.FormatFloat(float64(n)/1e6, 'f', 0, 64) }
