package emit

import (
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// concrete returns s with the variables of polymorphic locals replaced by the
// instances that are being written.
func (w *writer) concrete(s *typed.Sort) *typed.Sort {
	if by := w.instance[s.Var]; by != nil {
		return by
	}
	if len(w.instance) == 0 || len(s.Args) == 0 {
		return s
	}
	return &typed.Sort{Kind: s.Kind, Data: s.Data, Args: xslices.Map(s.Args, w.concrete)}
}

// goType returns the Go type of the values of a sort. A function value takes
// one argument and gives one result, so that it fits a type parameter's place
// whatever that is instantiated with.
func (w *writer) goType(s *typed.Sort) string {
	switch s = w.concrete(s); s.Kind {
	case typed.IntKind:
		if w.Int64 {
			return "int64"
		}
		return "*big.Int"
	case typed.BoolKind:
		return "bool"
	case typed.StringKind:
		return "string"
	case typed.VarKind:
		return w.typeParams[s.Var]
	case typed.FuncKind:
		return fmt.Sprintf("func(%s) %s", w.goType(s.Args[0]), w.goType(s.Args[1]))
	case typed.SetKind:
		return "[]" + w.goType(s.Args[0])
	}
	if s.IsTuple() {
		w.tuples[len(s.Args)] = true
		return tupleName(len(s.Args)) + w.typeArgs(s.Data.TypeVars, s.Args)
	}
	return "*" + w.structType(s)
}

func (w *writer) structType(s *typed.Sort) string {
	return w.dataName(s.Data) + w.typeArgs(s.Data.TypeVars, s.Args)
}

// typeArgs returns the brackets that instantiate a generic type or function.
func (w *writer) typeArgs(vars []*typed.TypeVar, inst []*typed.Sort) string {
	if len(vars) == 0 {
		return ""
	}
	texts := xslices.Map(inst, w.goType)
	w.recordFlows(vars, inst)
	return "[" + strings.Join(texts, ", ") + "]"
}

// typeParamList returns the brackets that declare a generic type or function.
func (w *writer) typeParamList(vars []*typed.TypeVar) string {
	if len(vars) == 0 {
		return ""
	}
	names := xslices.Map(vars, func(v *typed.TypeVar) string { return w.typeParams[v] })
	return "[" + strings.Join(names, ", ") + " any]"
}

// typedAs returns c with the Go type of s, where nothing else would give it one.
func (w *writer) typedAs(c code, s *typed.Sort) code {
	switch s = w.concrete(s); {
	case !c.untyped || s.Kind == typed.BoolKind || s.Kind == typed.StringKind:
		return c
	case s.Kind == typed.IntKind:
		return atom("int64(" + c.text + ")")
	}
	return atom("(" + w.goType(s) + ")(" + c.text + ")")
}

// A flow records that one type parameter is instantiated with a type that
// mentions another.
type flow struct {
	from, to *typed.TypeVar
	grows    bool // the type is more than the variable itself
	owner    subject
}

func (w *writer) recordFlows(vars []*typed.TypeVar, inst []*typed.Sort) {
	for i, s := range xslices.Map(inst, w.concrete) {
		for v := range w.typeParams {
			if s.Mentions(v) && s.Var != vars[i] {
				w.flows = append(w.flows, flow{v, vars[i], s.Var != v, w.owner})
			}
		}
	}
}

// refuseEndlessTypes refuses recursion at ever larger types, since Go makes all
// the instances of a generic declaration when it compiles it.
func (g *generator) refuseEndlessTypes() {
	next := map[*typed.TypeVar][]*typed.TypeVar{}
	for _, f := range g.flows {
		next[f.from] = append(next[f.from], f.to)
	}
	for _, f := range g.flows {
		if f.grows && reaches(next, f.to, f.from, map[*typed.TypeVar]bool{}) {
			g.refuse(f.owner, f.owner.span, "it refers to itself at ever larger types",
				diag.Note{Label: "note", Text: "Go's generics cannot express polymorphic recursion"})
		}
	}
}

func reaches(next map[*typed.TypeVar][]*typed.TypeVar, from, to *typed.TypeVar, seen map[*typed.TypeVar]bool) bool {
	if from == to || seen[from] {
		return from == to
	}
	seen[from] = true
	return slices.ContainsFunc(next[from], func(v *typed.TypeVar) bool { return reaches(next, v, to, seen) })
}

func tupleName(n int) string  { return fmt.Sprintf("Tuple%d", n) }
func tupleField(i int) string { return fmt.Sprintf("V%d", i+1) }

// tupleDecl declares the struct for a tuple that is stored or passed as one value.
func tupleDecl(n int) string {
	var params, parts []string
	var fields, compare string
	for i := range n {
		param, field := fmt.Sprintf("T%d", i+1), tupleField(i)
		params, parts = append(params, param), append(parts, "t."+field)
		fields += field + " " + param + "\n"
		compare += compareStep("t."+field, "u."+field, i == n-1) + "\n"
	}
	return fmt.Sprintf(`// A %[1]s is a tuple that is held as one value.
		type %[1]s[%[2]s any] struct {
		%[3]s}

		// Compare orders tuples by their parts, from the first.
		func (t %[1]s[%[2]s]) Compare(u %[1]s[%[2]s]) int {
		%[4]s}

		// String returns the tuple as Yil writes it.
		func (t %[1]s[%[2]s]) String() string { return yilString(t) }

		func (t %[1]s[%[2]s]) yilParts() (string, []any) { return "", []any{%[5]s} }`,
		tupleName(n), strings.Join(params, ", "), fields, compare, strings.Join(parts, ", "))
}

// compareStep returns the statement that orders two values by one of their fields.
func compareStep(x, y string, last bool) string {
	if last {
		return fmt.Sprintf("return yilCompare(%s, %s)", x, y)
	}
	return fmt.Sprintf("if order := yilCompare(%s, %s); order != 0 {\nreturn order\n}", x, y)
}
