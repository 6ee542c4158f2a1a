package space

import (
	"maps"
	"strconv"
	"strings"
	"unicode"

	"yilsynth/enum/engine"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Namer invents names for variables. It never hides a name that is in use.
type Namer struct {
	goal  *engine.Goal
	local map[string]bool
}

// NewNamer returns a namer for where some variables are in scope.
func NewNamer(g *engine.Goal, scope []Variable) Namer {
	n := Namer{g, map[string]bool{}}
	for _, v := range scope {
		n.local[v.Name] = true
	}
	return n
}

// NewNamer returns a namer for the grammar's hole.
func (g *Grammar) NewNamer() Namer {
	n := NewNamer(g.Goal, g.Vars)
	for _, c := range g.Components {
		n.local[c.Name] = true
	}
	return n
}

// Fork returns a namer for an inner scope.
func (n Namer) Fork() Namer { return Namer{n.goal, maps.Clone(n.local)} }

// Take returns the first of the wishes that is free, or else the first with a number.
func (n Namer) Take(wishes ...string) string {
	for i := 0; ; i++ {
		name := wishes[0] + strconv.Itoa(i-len(wishes)+2)
		if i < len(wishes) {
			name = wishes[i]
		}
		if !n.goal.IsGlobal(name) && !n.local[name] && !syntax.IsKeyword(name) {
			n.local[name] = true
			return name
		}
	}
}

// ForDeclared names a variable after its name in a declaration, if it has one.
func (n Namer) ForDeclared(hint string, s *typed.Sort) string {
	if s.Kind == typed.FuncKind && hint == "x" || hint == "value" && (n.local[hint] || s.Kind == typed.FuncKind) {
		hint = ""
	}
	switch hint {
	case "", "_", "_v":
		return n.ForSort(s)
	case "x", "y", "z":
		return n.Take(hint, "x", "y", "z", "w")
	case "xs", "ys", "zs":
		return n.Take(hint, "xs", "ys", "zs", "ws")
	}
	return n.Take(hint)
}

// ForField names a part of a matched value. The parts of `l` are `ll` and `lr`.
func (n Namer) ForField(hint, whole string, s *typed.Sort) string {
	if n.local[hint] && len(whole) <= 2 && len(hint) == 1 && s.Kind == typed.DataKind && !s.IsTuple() && whole != "" {
		return n.Take(hint, whole+hint)
	}
	return n.ForDeclared(hint, s)
}

// ForCall names the result of a call. That of `height l` is `hl`, and that of `simplify l` is `sl` if `r` is in use.
func (n Namer) ForCall(call *Op, written syntax.Expr) string {
	byInitials := call.Result.Kind == typed.IntKind || n.local["r"] && call.Own != nil
	if apply, ok := written.(*syntax.Apply); ok && byInitials && call.Name != "" && call.Name[0] <= unicode.MaxASCII {
		if arg, ok := apply.Args[len(apply.Args)-1].(*syntax.Ident); ok && len(arg.Text) == 1 && call.Args[len(call.Args)-1].Kind == typed.DataKind {
			return n.Take(call.Name[:1] + arg.Text)
		}
	}
	if call.Declared != nil && call.Declared.Self.Name != "" && call.Declared.Self.Name != "_v" {
		return n.Take(call.Declared.Self.Name, "r", "s")
	}
	if call.Result.Kind == typed.DataKind {
		return n.ForSort(call.Result.Sort)
	}
	return n.Take("r", "s", "t")
}

// ForSort names a variable after its sort.
func (n Namer) ForSort(s *typed.Sort) string {
	switch {
	case s.Kind == typed.IntKind, s.Kind == typed.DataKind && strings.HasSuffix(s.Data.Name, "Nat"):
		return n.Take("n", "m", "k")
	case s.Kind == typed.BoolKind:
		return n.Take("b", "c")
	case s.Kind == typed.StringKind:
		return n.Take("s", "t")
	case s.Kind == typed.FuncKind:
		return n.Take("f", "g", "h")
	case s.IsTuple():
		return n.Take("p", "q")
	case s.Kind == typed.DataKind && strings.HasSuffix(s.Data.Name, "List"):
		return n.Take("xs", "ys", "zs", "ws")
	case s.Kind == typed.DataKind && s.Data.Name[0] <= unicode.MaxASCII:
		initial := unicode.ToLower(rune(s.Data.Name[0]))
		return n.Take(string(initial), string(min(initial+1, 'z')))
	}
	return n.Take("x", "y", "z", "w")
}
