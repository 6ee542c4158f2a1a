package typed

import (
	"strconv"

	"yilsynth/internal/lang/syntax"
)

// A printer turns typed trees back into syntax. It goes over a tree twice: a
// survey finds which variables are mentioned and which binders would capture a
// name, and the second pass gives those binders, and the unnamed, new names.
type printer struct {
	surveying bool
	mentions  map[*Var]int
	captures  map[*Var]bool
	taken     map[string]bool
	renamed   map[*Var]string
	next      int // the number of the next name to try for an unnamed variable

	binders map[string][]*Var // those in scope, by their own names
	stack   []*Var
}

func newPrinter() *printer {
	return &printer{
		mentions: map[*Var]int{}, captures: map[*Var]bool{}, taken: map[string]bool{},
		renamed: map[*Var]string{}, binders: map[string][]*Var{},
	}
}

func (p *printer) survey(pass func()) {
	p.surveying = true
	pass()
	p.leave(0)
	p.surveying = false
}

func (p *printer) depth() int { return len(p.stack) }

// leave ends the scope of all but the first depth binders.
func (p *printer) leave(depth int) {
	for _, v := range p.stack[depth:] {
		p.binders[v.Name] = p.binders[v.Name][:len(p.binders[v.Name])-1]
	}
	p.stack = p.stack[:depth]
}

// bind brings v into scope and returns its name.
func (p *printer) bind(v *Var) syntax.Name {
	p.stack = append(p.stack, v)
	p.binders[v.Name] = append(p.binders[v.Name], v)
	p.taken[v.Name] = true
	return p.name(v)
}

// mention returns the name of a variable where it is used.
func (p *printer) mention(v *Var) syntax.Name {
	if p.surveying {
		p.mentions[v]++
		p.reach(v.Name, v)
	}
	return p.name(v)
}

// global returns the name of a top-level function or measure where it is used.
func (p *printer) global(name string) syntax.Name {
	if p.surveying {
		p.reach(name, nil)
	}
	return syntax.Name{Text: name}
}

// reach marks the binders that stand between a use of a name and its target.
func (p *printer) reach(name string, target *Var) {
	p.taken[name] = true
	binders := p.binders[name]
	for i := len(binders) - 1; name != "" && i >= 0 && binders[i] != target; i-- {
		p.captures[binders[i]] = true
	}
}

// mentioned reports whether v needs a name. During the survey any variable may.
func (p *printer) mentioned(v *Var) bool { return p.surveying || p.mentions[v] > 0 }

func (p *printer) name(v *Var) syntax.Name {
	if p.surveying || v.Name != "" && !p.captures[v] {
		return syntax.Name{Text: v.Name}
	}
	if p.renamed[v] == "" {
		name := v.Name
		for name == "" || p.taken[name] {
			switch {
			case v.Name != "":
				name += "'"
			case p.next == 0:
				name, p.next = "v", 1
			default:
				name, p.next = "v"+strconv.Itoa(p.next), p.next+1
			}
		}
		p.renamed[v], p.taken[name] = name, true
	}
	return syntax.Name{Text: p.renamed[v]}
}
