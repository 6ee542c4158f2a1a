package synquid

import (
	"slices"

	"yilsynth/internal/lang/syntax"
)

// A place is what surrounds a hole.
type place struct {
	owner  *syntax.FuncDecl
	parent syntax.Node
	locals map[string]int // the variables in scope, each with the number of arguments that it is known to take
}

// locate finds the place of a hole in a file.
func locate(f *syntax.File, hole *syntax.Hole, g *globals) place {
	at := place{locals: map[string]int{}}
	for _, d := range f.Decls {
		owner, ok := d.(*syntax.FuncDecl)
		if !ok || owner.Body == nil || !encloses(owner.Body, hole) {
			continue
		}
		at.owner, at.parent = owner, owner
		declared := g.params(owner.Result)
		syntax.Walk(owner.Body, func(n syntax.Node) bool {
			if n == hole || !encloses(n, hole) {
				return false
			}
			switch n := n.(type) {
			case *syntax.Lambda:
				if n == owner.Body {
					at.bind(n.Params, declared, g)
				} else {
					at.bind(n.Params, nil, g)
				}
			case *syntax.LetFunc:
				at.locals[n.Func.Name.Text] = len(n.Func.Params)
			case *syntax.FuncDecl:
				at.bind(n.Params, nil, g)
			case *syntax.Let:
				at.bindPattern(n.Pattern)
			case *syntax.Arm:
				at.bindPattern(n.Pattern)
			}
			at.parent = n
			return true
		})
	}
	return at
}

func encloses(n syntax.Node, hole *syntax.Hole) bool {
	return n.At().Start <= hole.Start && hole.End <= n.At().End
}

func (at place) bind(params []*syntax.Param, types []syntax.Type, g *globals) {
	for i, param := range params {
		at.locals[param.Fields[0].Name.Text] = g.arityAt(types, i)
	}
}

func (at place) bindPattern(pattern syntax.Pattern) {
	syntax.Walk(pattern, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.VarPattern); ok {
			at.locals[v.Text] = 0
		}
		return true
	})
}

// level returns the loosest form that may stand in the hole without parentheses.
func (at place) level(hole *syntax.Hole) level {
	switch parent := at.parent.(type) {
	case *syntax.Apply:
		return atom
	case *syntax.Unary, *syntax.Binary:
		return application
	case *syntax.If:
		if parent.Cond == hole {
			return implication
		}
	case *syntax.Match:
		return implication
	}
	return statement
}

// globals indexes the declarations of a file by name.
type globals struct {
	funcs   map[string]*syntax.FuncDecl
	aliases map[string]*syntax.AliasDecl
	ctors   map[string]*syntax.CtorDecl
	dataOf  map[string]*syntax.DataDecl // by constructor
}

func indexGlobals(f *syntax.File) *globals {
	g := &globals{
		funcs:   map[string]*syntax.FuncDecl{},
		aliases: map[string]*syntax.AliasDecl{},
		ctors:   map[string]*syntax.CtorDecl{},
		dataOf:  map[string]*syntax.DataDecl{},
	}
	for _, d := range f.Decls {
		switch d := d.(type) {
		case *syntax.FuncDecl:
			g.funcs[d.Name.Text] = d
		case *syntax.AliasDecl:
			g.aliases[d.Name.Text] = d
		case *syntax.DataDecl:
			for _, c := range d.Ctors {
				g.ctors[c.Name.Text], g.dataOf[c.Name.Text] = c, d
			}
		}
	}
	return g
}

// params returns the parameters of a function type, looking through aliases.
func (g *globals) params(t syntax.Type) []syntax.Type {
	var all []syntax.Type
	for range len(g.aliases) + 1 { // more steps than that would be a cycle
		if field, ok := namedParam(t); ok {
			t = field.Type
		}
		params, result := uncurry(t)
		all = append(all, params...)
		named, ok := result.(*syntax.NamedType)
		if !ok || g.aliases[named.Name.Text] == nil {
			break
		}
		t = g.aliases[named.Name.Text].Type
	}
	return all
}

// arityAt returns how many arguments the i-th of types takes, or 0 if there is none.
func (g *globals) arityAt(types []syntax.Type, i int) int {
	if i >= len(types) {
		return 0
	}
	return len(g.params(types[i]))
}

// mayRefuse reports whether some of the parameters may have a precondition.
func (g *globals) mayRefuse(params []syntax.Type) bool {
	return slices.ContainsFunc(params, func(t syntax.Type) bool {
		return syntax.Any(t, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.RefinedType:
				return n.Where != nil
			case *syntax.NamedType:
				return n.Preds != nil || g.aliases[n.Name.Text] != nil
			}
			return false
		})
	})
}
