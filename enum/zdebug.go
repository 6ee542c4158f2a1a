package enum

import (
	"fmt"
	"os"
	"strings"
)

var dbg = os.Getenv("DBG")

func (e *term) String() string {
	o := e.op
	s := o.name
	switch o.kind {
	case fieldOp:
		s = fmt.Sprint(o.split.subject, ".", o.index)
	case constructorOp:
		s = o.ctor.Name
	case operatorOp:
		s = o.operator.String()
	case lambdaOp:
		s = "\\" + o.body.String()
	case parameterOp:
		s = "$"
	}
	if len(e.args) == 0 {
		return s
	}
	for _, a := range e.args {
		s += " " + a.String()
	}
	return "(" + s + ")"
}
func (v view) String() string {
	var p []string
	for i, m := range v.matches {
		p = append(p, m.subject.String()+":"+v.cases[i].Name)
	}
	return fmt.Sprint(p, v.level)
}
func trace(k string, a ...any) {
	if dbg != "" && strings.Contains(dbg, k) {
		fmt.Fprintln(os.Stderr, a...)
	}
}
