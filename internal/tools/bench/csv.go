package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
)

// WriteCSV writes a header and a row for each result. No cell is a formula.
func WriteCSV(w io.Writer, results []Result) error {
	rows := [][]string{{
		"name", "tool", "status", "seconds", "cpu_seconds", "peak_bytes",
		"size", "candidates", "solver_queries", "memo_hits", "version", "z3", "message",
	}}
	for _, r := range results {
		rows = append(rows, []string{
			guardCell(r.Name), guardCell(r.Tool), string(r.Status),
			fmt.Sprintf("%.6f", r.Seconds), fmt.Sprintf("%.6f", r.CPUSeconds), fmt.Sprint(r.PeakBytes),
			fmt.Sprint(r.Size), fmt.Sprint(r.Candidates), fmt.Sprint(r.SolverQueries), fmt.Sprint(r.MemoHits),
			guardCell(r.Version), guardCell(r.Z3), guardCell(r.Message),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// guardCell puts an apostrophe before text that a spreadsheet would run as a
// formula. That includes text after a semicolon, where a spreadsheet set to a
// European locale starts a new cell.
func guardCell(text string) string {
	parts := strings.Split(printable(text), ";")
	for i, part := range parts {
		if looksLikeFormula(part) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// unguardCell undoes guardCell.
func unguardCell(text string) string {
	parts := strings.Split(text, ";")
	for i, part := range parts {
		if rest, guarded := strings.CutPrefix(part, "'"); guarded && looksLikeFormula(rest) {
			parts[i] = rest
		}
	}
	return strings.Join(parts, ";")
}

func looksLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, ` "`), "=+-@＝＋－＠") == 0
}
