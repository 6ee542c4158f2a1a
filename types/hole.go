package types

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// An openHole is a hole with what the walk knew there.
type openHole struct {
	hole  *typed.Hole
	owner *owner
	at    *path
	typ   *rtype
}

// maxFacts bounds the facts that are listed for a hole. The latest are kept.
const maxFacts = 40

func (u *unit) noteHole(e *typed.Hole, sc scope, want *expectation) {
	h := &openHole{hole: e, owner: u.owner, at: u.at}
	if want != nil {
		h.typ = want.typ
	} else {
		h.typ = u.plain(e.Sort, sc)
	}
	u.holes = append(u.holes, h)
}

// describeHoles reports each open hole with its type and its facts.
func (u *unit) describeHoles() {
	if !u.opts.Holes && !u.opts.Strict {
		u.warnOfImportedHole()
		return
	}
	told := map[*typed.Hole]bool{}
	for _, h := range u.holes {
		if told[h.hole] {
			continue
		}
		told[h.hole] = true
		printer := u.newPrinter()
		described := Hole{Hole: h.hole, Func: h.owner.fn, Facts: printer.factsAt(h.at)}
		described.Type = printer.typ(h.typ)
		u.report.Holes = append(u.report.Holes, described)

		var notes []diag.Note
		for _, fact := range described.Facts {
			notes = append(notes, diag.Note{Label: "known", Text: fact})
		}
		u.add(diag.Info, h.hole.Span, "open hole of type `"+described.Type+"`", notes...)
	}
}

// warnOfImportedHole says that an imported function is unfinished. Only a file's
// own holes get filled, so its type would otherwise be trusted in silence.
func (u *unit) warnOfImportedHole() {
	if len(u.holes) == 0 {
		return
	}
	if h := u.holes[0]; h.owner.fn != nil && h.owner.fn.Origin == typed.Imported {
		u.add(diag.Warning, h.hole.Span, "the imported `"+h.owner.name+"` has an open hole, so its type is taken on trust",
			diag.Note{Label: "hint", Text: "fill the holes of that file first"})
	}
}

// factsAt returns the facts at a place that can be said in the user's words.
func (p *printer) factsAt(at *path) []string {
	var facts []*logic.Term
	for step := at; step != nil && len(facts) < maxFacts; step = step.outer {
		if !step.hidden {
			conjuncts := p.sayable(step.fact)
			slices.Reverse(conjuncts)
			facts = append(facts, conjuncts...)
		}
	}
	var texts []string
	for _, fact := range slices.Backward(facts) {
		if text := p.formula(fact); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}
