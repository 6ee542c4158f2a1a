package bench

import (
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestTable(t *testing.T) {
	const want = `spec          status        seconds   MB  size  candidates  queries  memo hits   peer  speed-up
lists/append  solved          0.080   52    12         340        9          2  0.320     4.00×
numbers/half  unrealizable    0.050   50     0           0        3          0  error
trees/delete  timeout        60.010  400     0     9000000        0          0  7.500

peer on numbers/half: exit status 1
yil-synth: 1 of 3 solved, 1 unrealizable, 1 timeout; 0.130 s in all, geometric mean 0.063 s, longest 0.080 s; size 12.
peer: 2 of 3 solved, 1 error; 7.820 s in all, geometric mean 1.549 s, longest 7.500 s.
Against peer, on the 1 that both decided: 4.00× as fast by geometric mean, 4.00× in total, slower on 0.
`
	if got := written(t, NewReport(must(Merge(formatOne))).WriteTable); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRegressions(t *testing.T) {
	var now, before []Result
	add := func(name string, was Status, took float64, is Status, takes float64) {
		before = append(before, Result{Name: name, Status: was, Seconds: took})
		now = append(now, Result{Name: name, Tool: Self, Status: is, Seconds: takes})
	}
	add("flipped", Unrealizable, 1, Solved, 1)
	add("gained", Timeout, 1, Solved, 9)
	add("lost", Solved, 1, Memout, 1)
	add("near", Solved, 1, Solved, 1.4)
	add("noise", Solved, 0.01, Solved, 0.04)
	add("slower", Solved, 1, Solved, 1.6)
	report := NewReport(now)
	report.AddBaseline("old", before)
	want := []string{"flipped: solved, but unrealizable in old", "lost: memout, but solved in old", "slower: 1.600 s, but 1.000 s in old"}
	if got := report.Regressions(1.5); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlots(t *testing.T) {
	report := NewReport(must(Merge(formatOne)))
	cactus := report.cactus()
	if own := cactus.Series[0].Points; len(own) != 2 || own[0].X >= own[1].X || own[0].Y <= own[1].Y {
		t.Errorf("the curve should rise through the two specs that were decided: %+v", own)
	}
	scatter := report.scatter(0)
	points := scatter.Series[0].Points
	if points[1].X != scatter.Right || points[2].Y != scatter.Top {
		t.Errorf("failures should lie on the edges: %+v", points)
	}
	if diagonal := scatter.y((points[0].X - scatter.Left) / (scatter.Right - scatter.Left)); points[0].Y <= diagonal {
		t.Errorf("the faster spec should lie below the diagonal: %+v", points[0])
	}
}

func TestTextStaysText(t *testing.T) {
	const hostile = "=1+1;@x</pre><img src=x>\x1b[2J"
	results := []Result{
		{Name: hostile, Tool: Self, Status: Error, Message: hostile, Answer: hostile, Version: hostile},
		{Name: hostile, Tool: hostile, Status: Solved},
	}
	report := NewReport(results)
	if page := written(t, report.WritePage); strings.Contains(page, "<img") || !strings.Contains(page, "&lt;img") {
		t.Errorf("the page takes text for markup:\n%s", page)
	}
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(written(t, report.WriteCactus)), &svg); err != nil || !slices.Contains(svg.Texts, printable(hostile)+" (1 of 1)") {
		t.Errorf("the plot's texts are %q, %v", svg.Texts, err)
	}
	if table := written(t, report.WriteTable); strings.Contains(table, "\x1b") {
		t.Errorf("the table holds an escape sequence: %q", table)
	}
	sheet := written(t, func(w io.Writer) error { return WriteCSV(w, results) })
	if strings.Count(sheet, "'=1+1;'@x") != strings.Count(sheet, "=1+1") {
		t.Errorf("the sheet holds a formula:\n%s", sheet)
	}
	if rows := must(ReadBaseline(writeFile(t, "sheet", sheet), "")); rows[0].Name != printable(hostile) {
		t.Errorf("the sheet reads back as %+v", rows)
	}
}

func TestProgressBar(t *testing.T) {
	p := Progress{Total: 8, Done: 2, Failed: 1, Last: "lists/append"}
	if got, want := p.Bar(49), "██████░░░░░░░░░░░░░░░░░░ 2/8, 1 not solved  lists"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
