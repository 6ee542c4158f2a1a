package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Report sets yil-synth's results beside those of peers and baselines.
type Report struct {
	results []Result // as measured, without baselines
	names   []string // of the specs, in order
	own     column
	others  []column
}

// A column is one tool's results, by the name of the spec.
type column struct {
	title    string
	baseline bool
	results  map[string]Result
}

// NewReport arranges results, as Run and Merge return them.
func NewReport(results []Result) *Report {
	r := &Report{results: results, own: column{title: Self}}
	for _, tool := range toolsOf(results) {
		c := column{title: tool, results: map[string]Result{}}
		for _, result := range results {
			if result.Tool == tool {
				c.results[result.Name] = result
				r.names = append(r.names, result.Name)
			}
		}
		if tool == Self {
			r.own = c
		} else {
			r.others = append(r.others, c)
		}
	}
	slices.Sort(r.names)
	r.names = slices.Compact(r.names)
	return r
}

// toolsOf returns the tools that have results, yil-synth first.
func toolsOf(results []Result) []string {
	var tools []string
	for _, r := range results {
		switch {
		case slices.Contains(tools, r.Tool):
		case r.Tool == Self:
			tools = slices.Insert(tools, 0, Self)
		default:
			tools = append(tools, r.Tool)
		}
	}
	return tools
}

func (r *Report) columns() []column { return append([]column{r.own}, r.others...) }

// AddBaseline adds a column for the rows of a baseline that name specs of the
// report, and returns how many those are.
func (r *Report) AddBaseline(title string, rows []Result) int {
	c := column{title: title, baseline: true, results: map[string]Result{}}
	var rowNames []string
	for _, row := range rows {
		rowNames = append(rowNames, row.Name)
	}
	for spec, row := range pairNames(r.names, rowNames) {
		c.results[r.names[spec]] = rows[row]
	}
	r.others = append(r.others, c)
	return len(c.results)
}

// pairNames maps indexes of specs to those of the rows that name them. Equal
// names pair first. Among the rest, extensions and then leading folders may
// differ, as long as that leaves no doubt.
func pairNames(specs, rows []string) map[int]int {
	bare := func(name string) string {
		return "/" + trimExtension(norm.NFC.String(strings.ReplaceAll(name, `\`, "/")))
	}
	file := func(name string) string { return bare(name)[strings.LastIndexByte(bare(name), '/'):] }
	pairs, taken := map[int]int{}, map[int]bool{}
	for _, key := range []func(string) string{norm.NFC.String, bare, file} {
		specsByKey, rowsByKey := map[string][]int{}, map[string][]int{}
		for i, name := range specs {
			if _, paired := pairs[i]; !paired {
				specsByKey[key(name)] = append(specsByKey[key(name)], i)
			}
		}
		for i, name := range rows {
			if !taken[i] {
				rowsByKey[key(name)] = append(rowsByKey[key(name)], i)
			}
		}
		for k, candidates := range specsByKey {
			if len(candidates) != 1 || len(rowsByKey[k]) != 1 {
				continue
			}
			spec, row := candidates[0], rowsByKey[k][0]
			if a, b := bare(specs[spec]), bare(rows[row]); strings.HasSuffix(a, b) || strings.HasSuffix(b, a) {
				pairs[spec], taken[row] = row, true
			}
		}
	}
	return pairs
}

// times returns the seconds of the specs that the column's tool decided, in
// rising order.
func (c column) times() []float64 {
	var times []float64
	for _, result := range c.results {
		if result.Status.Decided() {
			times = append(times, result.Seconds)
		}
	}
	slices.Sort(times)
	return times
}

// resolution is the least time that means and plots tell apart from none:
// published tables round short times to zero.
const resolution = 0.001

func geometricMean(times []float64) float64 {
	var logs float64
	for _, t := range times {
		logs += math.Log(max(t, resolution))
	}
	return math.Exp(logs / float64(len(times)))
}

func sum(times []float64) (total float64) {
	for _, t := range times {
		total += t
	}
	return total
}

// summary returns a sentence on each tool, and one on each comparison.
func (r *Report) summary() []string {
	var lines []string
	for _, c := range r.columns() {
		lines = append(lines, c.summary())
	}
	for _, c := range r.others {
		var own, other []float64
		slower := 0
		for _, name := range r.names {
			if a, b := r.own.results[name], c.results[name]; a.Status.Decided() && b.Status.Decided() {
				own, other = append(own, a.Seconds), append(other, b.Seconds)
				if a.Seconds > b.Seconds {
					slower++
				}
			}
		}
		if len(own) > 0 {
			lines = append(lines, fmt.Sprintf("Against %s, on the %d that both decided: %.2f× as fast by geometric mean, %.2f× in total, slower on %d.",
				c.title, len(own), geometricMean(other)/geometricMean(own), sum(other)/max(sum(own), resolution), slower))
		}
	}
	return lines
}

func (c column) summary() string {
	counts, size := map[Status]int{}, 0
	for _, result := range c.results {
		counts[result.Status]++
		if result.Status == Solved {
			size += result.Size
		}
	}
	line := fmt.Sprintf("%s: %d of %d solved", c.title, counts[Solved], len(c.results))
	for _, status := range statuses {
		if status != Solved && counts[status] > 0 {
			line += fmt.Sprintf(", %d %s", counts[status], status)
		}
	}
	if times := c.times(); len(times) > 0 {
		line += fmt.Sprintf("; %s s in all, geometric mean %s s, longest %s s",
			seconds(sum(times)), seconds(geometricMean(times)), seconds(slices.Max(times)))
	}
	if size > 0 {
		line += fmt.Sprintf("; size %d", size)
	}
	return line + "."
}

// Unsolved returns the names of the specs that yil-synth did not solve.
func (r *Report) Unsolved() []string {
	return slices.DeleteFunc(slices.Clone(r.names), func(name string) bool { return r.own.results[name].Status == Solved })
}

// noise is the least slowdown, in seconds, that can be a regression.
const noise = 0.05

// Regressions describes each spec that a baseline decided, and that yil-synth
// now decides otherwise, or not at all, or more than factor times as slowly.
func (r *Report) Regressions(factor float64) []string {
	var lines []string
	for _, c := range r.others {
		for _, name := range r.names {
			now, ran := r.own.results[name]
			before := c.results[name]
			switch {
			case !c.baseline || !ran || !before.Status.Decided():
			case now.Status != before.Status:
				lines = append(lines, printable(fmt.Sprintf("%s: %s, but %s in %s", name, now.Status, before.Status, c.title)))
			case now.Seconds > factor*before.Seconds && now.Seconds > before.Seconds+noise:
				lines = append(lines, printable(fmt.Sprintf("%s: %s s, but %s s in %s", name, seconds(now.Seconds), seconds(before.Seconds), c.title)))
			}
		}
	}
	return lines
}
