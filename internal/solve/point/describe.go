package point

import (
	"strconv"
	"strings"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// String returns the named arguments of a real input, as in "xs = Nil, n = 2".
func (in *Input) String() string {
	var parts []string
	for i, param := range in.params {
		if name := param.variable.Name; name != "" && param.sort.Kind != typed.FuncKind {
			parts = append(parts, name+" = "+in.result.describe(in.Args[i], param.sort, false))
		}
	}
	return strings.Join(parts, ", ")
}

func (c *Compiler) describe(v Value, sort *typed.Sort, nested bool) string {
	text := strconv.FormatInt(v.n, 10)
	switch ctor := v.obj.ctor; {
	case sort.Kind == typed.BoolKind:
		return strconv.FormatBool(v.True())
	case sort.Kind == typed.StringKind:
		return syntax.Quote(c.textOf(v))
	case v.obj != scalar && ctor == nil:
		return "_"
	case ctor != nil:
		fields := make([]string, len(ctor.Fields))
		for i, field := range ctor.Fields {
			fields[i] = c.describe(v.obj.fields[i], field.Sort.Subst(ctor.Data.TypeVars, sort.Args), !ctor.Data.IsTuple())
		}
		if ctor.Data.IsTuple() {
			return "(" + strings.Join(fields, ", ") + ")"
		}
		text = strings.Join(append([]string{ctor.Name}, fields...), " ")
	}
	if nested && strings.ContainsAny(text, " -") {
		return "(" + text + ")"
	}
	return text
}
