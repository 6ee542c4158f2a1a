package enum

import (
	"maps"
	"strconv"
	"strings"
	"unicode"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A namer invents names for variables. It never hides a name that is in use.
type namer struct {
	global map[string]bool // never changed
	local  map[string]bool
}

func (s *search) newNamer() namer {
	if s.globals == nil {
		s.globals = map[string]bool{}
		for _, f := range s.Program.Funcs {
			s.globals[f.Name] = true
		}
		for _, m := range s.Program.Measures {
			s.globals[m.Name] = true
		}
		for _, p := range s.Func.PredVars {
			s.globals[p.Name] = true
		}
	}
	return namer{s.globals, map[string]bool{}}
}

func (t *task) namer() namer {
	n := t.newNamer()
	for _, v := range t.scope {
		n.local[v.name] = true
	}
	for _, c := range t.components {
		n.local[c.name] = true
	}
	return n
}

func (n namer) fork() namer { return namer{n.global, maps.Clone(n.local)} }

// take returns the first of the wishes that is free, or else the first with a number.
func (n namer) take(wishes ...string) string {
	for i := 0; ; i++ {
		name := wishes[0] + strconv.Itoa(i-len(wishes)+2)
		if i < len(wishes) {
			name = wishes[i]
		}
		if !n.global[name] && !n.local[name] && !syntax.IsKeyword(name) {
			n.local[name] = true
			return name
		}
	}
}

// forDeclared names a variable after its name in a declaration, if it has one.
func (n namer) forDeclared(hint string, s *typed.Sort) string {
	switch hint {
	case "", "_", "_v":
		return n.forSort(s)
	case "x", "y", "z":
		return n.take(hint, "x", "y", "z", "w")
	case "xs", "ys", "zs":
		return n.take(hint, "xs", "ys", "zs", "ws")
	}
	return n.take(hint)
}

// forField names a part of a matched value. The parts of `l` are `ll` and `lr`.
func (n namer) forField(hint, whole string, s *typed.Sort) string {
	if n.local[hint] && len(whole) <= 2 && len(hint) == 1 && s.Kind == typed.DataKind && whole != "" {
		return n.take(hint, whole+hint)
	}
	return n.forDeclared(hint, s)
}

// forCall names the result of a call. That of `height l` is `hl`.
func (n namer) forCall(call *op, written syntax.Expr) string {
	if apply, ok := written.(*syntax.Apply); ok && call.result.Kind == typed.IntKind && call.name[0] <= unicode.MaxASCII {
		if arg, ok := apply.Args[len(apply.Args)-1].(*syntax.Ident); ok && len(arg.Text) == 1 && call.args[len(call.args)-1].Kind == typed.DataKind {
			return n.take(call.name[:1] + arg.Text)
		}
	}
	if call.declared != nil && call.declared.Self.Name != "" && call.declared.Self.Name != "_v" {
		return n.take(call.declared.Self.Name, "r", "s")
	}
	if call.result.Kind == typed.DataKind {
		return n.forSort(call.result.Sort)
	}
	return n.take("r", "s", "t")
}

func (n namer) forSort(s *typed.Sort) string {
	switch {
	case s.Kind == typed.IntKind:
		return n.take("n", "m", "k")
	case s.Kind == typed.BoolKind:
		return n.take("b", "c")
	case s.Kind == typed.FuncKind:
		return n.take("f", "g", "h")
	case s.IsTuple():
		return n.take("p", "q")
	case s.Kind == typed.DataKind && strings.HasSuffix(s.Data.Name, "List"):
		return n.take("xs", "ys", "zs", "ws")
	case s.Kind == typed.DataKind && s.Data.Name[0] <= unicode.MaxASCII:
		return n.take(strings.ToLower(s.Data.Name[:1]))
	}
	return n.take("x", "y", "z", "w")
}
