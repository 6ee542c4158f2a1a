package bench

import (
	"fmt"
	"strings"
)

// Progress is how far a run has come, counted in results.
type Progress struct {
	Total, Done int
	Resumed     int    // of those done, how many came from the journal
	Failed      int    // of those done, how many decided nothing
	Last        string // the name of the spec that was done last
}

func (p *Progress) count(r Result) {
	p.Done++
	p.Last = r.Name
	if !r.Status.Decided() {
		p.Failed++
	}
}

// Bar returns a progress bar of at most width characters.
func (p Progress) Bar(width int) string {
	const cells = 24
	full := cells * p.Done / max(p.Total, 1)
	bar := fmt.Sprintf("%s%s %d/%d", strings.Repeat("█", full), strings.Repeat("░", cells-full), p.Done, p.Total)
	if p.Failed > 0 {
		bar += fmt.Sprintf(", %d not solved", p.Failed)
	}
	line := []rune(bar + "  " + printable(p.Last))
	return string(line[:min(len(line), max(width, 0))])
}
