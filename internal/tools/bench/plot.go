package bench

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

// A plot is the geometry of one chart, in pixels; plot.tmpl draws it.
type plot struct {
	Title, XLabel, YLabel string
	Width, Height         int
	Left, Right           float64
	Top, Bottom           float64
	XTicks, YTicks        []mark
	Series                []series
	Legend                []mark // one for each series, or none
	Diagonal              bool
}

// A mark is a text at a place: a tick, a legend's entry or a point's tooltip.
type mark struct {
	X, Y  float64
	Text  string
	Color string
}

type series struct {
	Color  string
	Joined bool
	Points []mark
}

// color returns the i-th of Okabe and Ito's colours, which stay distinct for
// colour-blind readers.
func color(i int) string {
	palette := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	return palette[i%len(palette)]
}

func newPlot(title, xLabel, yLabel string, width int) plot {
	const height = 420
	return plot{
		Title: title, XLabel: xLabel, YLabel: yLabel, Width: width, Height: height,
		Left: 64, Right: float64(width - 24), Top: 40, Bottom: height - 52,
	}
}

// x and y place a fraction of an axis.
func (p plot) x(fraction float64) float64 { return tenths(p.Left + fraction*(p.Right-p.Left)) }
func (p plot) y(fraction float64) float64 { return tenths(p.Bottom - fraction*(p.Bottom-p.Top)) }

func tenths(v float64) float64 { return math.Round(v*10) / 10 }

// A timeScale is a logarithmic axis between two powers of ten.
type timeScale struct{ low, high int }

func scaleFor(columns ...column) timeScale {
	s := timeScale{-1, 0}
	for _, c := range columns {
		for _, t := range c.times() {
			exponent := math.Log10(max(t, resolution))
			s = timeScale{min(s.low, int(math.Floor(exponent))), max(s.high, int(math.Ceil(exponent)))}
		}
	}
	return s
}

func (s timeScale) fraction(t float64) float64 {
	return (math.Log10(max(t, resolution)) - float64(s.low)) / float64(s.high-s.low)
}

// ticks yields each power of ten: its fraction of the axis and its label.
func (s timeScale) ticks(yield func(float64, string) bool) {
	for exponent := s.low; exponent <= s.high; exponent++ {
		t := math.Pow10(exponent)
		if !yield(s.fraction(t), strconv.FormatFloat(t, 'f', -1, 64)) {
			return
		}
	}
}

// cactus plots, for each tool, the time within which it decides n specs, each
// on its own. Lower and further right is better.
func (r *Report) cactus() plot {
	p := newPlot("Specs decided within a time", "specs decided", "seconds for each", 640)
	scale := scaleFor(r.columns()...)
	for fraction, label := range scale.ticks {
		p.YTicks = append(p.YTicks, mark{Y: p.y(fraction), Text: label})
	}
	total := float64(max(len(r.names), 1))
	for n := 0; n <= len(r.names); n += tickStep(len(r.names)) {
		p.XTicks = append(p.XTicks, mark{X: p.x(float64(n) / total), Text: strconv.Itoa(n)})
	}
	for i, c := range r.columns() {
		s := series{Color: color(i), Joined: true}
		for n, t := range c.times() {
			tip := fmt.Sprintf("%s: %d within %s s", printable(c.title), n+1, seconds(t))
			s.Points = append(s.Points, mark{X: p.x(float64(n+1) / total), Y: p.y(scale.fraction(t)), Text: tip})
		}
		p.Series = append(p.Series, s)
		entry := fmt.Sprintf("%s (%d of %d)", printable(c.title), len(s.Points), len(c.results))
		p.Legend = append(p.Legend, mark{X: p.Left + 16, Y: p.Top + 18*float64(i+1), Text: entry, Color: s.Color})
	}
	return p
}

// tickStep returns 1, 2 or 5 times a power of ten, for at most ten steps to n.
func tickStep(n int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if n <= 10*step {
				return step
			}
		}
	}
}

// scatter plots yil-synth's time on each spec against that of the i-th other
// tool. A spec that a tool did not decide lies on the far edge of its axis.
func (r *Report) scatter(i int) plot {
	other := r.others[i]
	p := newPlot("Below the line, "+Self+" is faster", printable(other.title)+", seconds", Self+", seconds", 440)
	p.Diagonal = true
	const timed = 0.9 // the part of each axis that holds times
	scale := scaleFor(r.own, other)
	tick := func(fraction float64, label string) {
		p.XTicks = append(p.XTicks, mark{X: p.x(fraction), Text: label})
		p.YTicks = append(p.YTicks, mark{Y: p.y(fraction), Text: label})
	}
	for fraction, label := range scale.ticks {
		tick(timed*fraction, label)
	}
	tick(1, "failed")
	place := func(result Result) (float64, string) {
		if !result.Status.Decided() {
			return 1, string(result.Status)
		}
		return timed * scale.fraction(result.Seconds), seconds(result.Seconds) + " s"
	}
	s := series{Color: color(i + 1)}
	for _, name := range r.names {
		if ours, theirs := r.own.results[name], other.results[name]; ours.Status != "" && theirs.Status != "" {
			x, xText := place(theirs)
			y, yText := place(ours)
			s.Points = append(s.Points, mark{X: p.x(x), Y: p.y(y), Text: fmt.Sprintf("%s: %s against %s", printable(name), yText, xText)})
		}
	}
	p.Series = []series{s}
	return p
}

// WriteCactus writes the cactus plot as an SVG file.
func (r *Report) WriteCactus(w io.Writer) error { return render(w, "plot.tmpl", r.cactus()) }
