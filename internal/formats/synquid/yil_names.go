package synquid

import (
	"regexp"

	"yilsynth/internal/lang/syntax"
)

// A role is one of Synquid's namespaces of lower-case names. Yil has one for
// variables, functions and measures together, and reserves other words.
type role int

const (
	variableRole role = iota // variables and functions
	measureRole              // measures and predicates
	typeVarRole
)

type roleName struct {
	role role
	name string
}

// yilNames says what the names of a .sq file are called in Yil. A name that
// must change does so everywhere, to one that the file does not hold, so that
// scopes stay as they are.
type yilNames struct {
	changed   map[roleName]string
	global    map[string]bool // the Yil names of functions, measures and constructors
	constants map[string]bool // the measures that take no argument
}

func (n *yilNames) of(r role, name string) string {
	if changed, ok := n.changed[roleName{r, name}]; ok {
		return changed
	}
	return name
}

var yilTypeVar = regexp.MustCompile(`^[a-z][0-9]*$`)

func chooseNames(f *syntax.File) *yilNames {
	n := &yilNames{changed: map[roleName]string{}, global: map[string]bool{}, constants: map[string]bool{}}
	values, typeVars, funcs := newNamer(), newNamer(), indexGlobals(f).funcs
	for _, d := range f.Decls {
		eachName(d, func(r role, name string) {
			if r == typeVarRole {
				typeVars.reserve(name)
			} else {
				values.reserve(name)
			}
		})
	}
	for _, d := range f.Decls {
		variables := map[string]bool{}
		eachName(d, func(r role, name string) { variables[name] = variables[name] || r == variableRole })
		eachName(d, func(r role, name string) {
			switch key := (roleName{r, name}); {
			case n.changed[key] != "":
			case r == typeVarRole:
				if initial := name[:1]; !yilTypeVar.MatchString(name) {
					if !yilTypeVar.MatchString(initial) {
						initial = "t"
					}
					n.changed[key] = typeVars.fresh(initial)
				}
			case syntax.IsKeyword(name), r == measureRole && (funcs[name] != nil || variables[name]):
				n.changed[key] = values.fresh(name + "'")
			}
		})
	}
	for _, d := range f.Decls {
		switch d := d.(type) {
		case *syntax.FuncDecl:
			n.global[n.of(variableRole, d.Name.Text)] = true
		case *syntax.MeasureDecl:
			n.global[n.of(measureRole, d.Name.Text)] = true
			n.constants[d.Name.Text] = len(d.Params) == 0
		case *syntax.DataDecl:
			for _, c := range d.Ctors {
				n.global[c.Name.Text] = true
			}
		}
	}
	return n
}

// eachName visits the names that a declaration binds, and those that its formulas apply.
func eachName(d syntax.Decl, visit func(role, string)) {
	fields := func(fields []syntax.Field) {
		for _, field := range fields {
			visit(variableRole, field.Name.Text)
		}
	}
	typeVars := func(names ...syntax.Name) {
		for _, name := range names {
			visit(typeVarRole, name.Text)
		}
	}
	var walk func(root syntax.Node, m mode)
	walk = func(root syntax.Node, m mode) {
		syntax.Walk(root, func(n syntax.Node) bool {
			if _, isType := n.(syntax.Type); isType && m == inProgram {
				walk(n, inFormula)
				return false
			}
			switch n := n.(type) {
			case *syntax.FuncDecl:
				visit(variableRole, n.Name.Text)
			case *syntax.MeasureDecl:
				visit(measureRole, n.Name.Text)
			case *syntax.PredVar:
				visit(measureRole, n.Name.Text)
			case *syntax.DataDecl:
				typeVars(n.TypeVars...)
			case *syntax.AliasDecl:
				typeVars(n.TypeVars...)
			case *syntax.VarType:
				typeVars(n.Name)
			case *syntax.Param:
				fields(n.Fields)
			case *syntax.RefinedType:
				fields(n.Fields)
			case *syntax.VarPattern:
				visit(variableRole, n.Text)
			case *syntax.Apply:
				if fn, ok := n.Fn.(*syntax.Ident); ok && m == inFormula {
					visit(measureRole, fn.Text)
				}
			}
			return true
		})
	}
	if _, isFunc := d.(*syntax.FuncDecl); isFunc {
		walk(d, inProgram)
	} else {
		walk(d, inFormula)
	}
}
