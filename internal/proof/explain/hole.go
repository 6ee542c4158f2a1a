package explain

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// maxFacts bounds the facts that are listed for a hole. The latest are kept.
const maxFacts = 40

// describeHoles reports each open hole with its type and its facts.
func (p *inquiry) describeHoles() {
	if !p.Options.Holes && !p.Strict {
		p.warnOfImportedHole()
		return
	}
	told := map[*typed.Hole]bool{}
	for _, h := range p.Prover.Holes {
		if told[h.Hole] {
			continue
		}
		told[h.Hole] = true
		printer := p.newPrinter()
		described := Hole{Hole: h.Hole, Func: h.Owner.Func, Facts: printer.factsAt(h.At)}
		described.Type = printer.typ(h.Type)
		p.found.Holes = append(p.found.Holes, described)

		var notes []diag.Note
		for _, fact := range described.Facts {
			notes = append(notes, diag.Note{Label: "known", Text: fact})
		}
		p.add(diag.Info, h.Hole.Span, "open hole of type `"+described.Type+"`", notes...)
	}
}

// warnOfImportedHole says that an imported function is unfinished. Only a file's
// own holes get filled, so its type would otherwise be trusted in silence.
func (p *inquiry) warnOfImportedHole() {
	if len(p.Prover.Holes) == 0 {
		return
	}
	if h := p.Prover.Holes[0]; h.Owner.Func != nil && h.Owner.Func.Origin == typed.Imported {
		p.add(diag.Warning, h.Hole.Span, "the imported `"+h.Owner.Name+"` has an open hole, so its type is taken on trust",
			diag.Note{Label: "hint", Text: "fill the holes of that file first"})
	}
}

// factsAt returns the facts at a place that can be said in the user's words.
func (p *printer) factsAt(at *types.Path) []string {
	var facts []*logic.Term
	for step := at; step != nil && len(facts) < maxFacts; step = step.Outer {
		if !step.Hidden {
			conjuncts := p.sayable(step.Fact)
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
