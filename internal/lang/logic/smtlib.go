package logic

import (
	"fmt"
	"strconv"
	"strings"
)

// Name returns the SMT-LIB name of an operator, or "" if op is not one. Sets
// are those of cvc5's theory of finite sets.
func (op Op) Name() string {
	return [...]string{
		OpTrue: "true", OpFalse: "false", OpNot: "not", OpAnd: "and", OpOr: "or", OpIte: "ite",
		OpEq: "=", OpLe: "<=", OpLt: "<", OpAdd: "+", OpSub: "-", OpNeg: "-", OpMul: "*", OpDiv: "div", OpMod: "mod",
		OpUnion: "set.union", OpIntersect: "set.inter", OpDifference: "set.minus",
		OpMember: "set.member", OpSubset: "set.subset",
	}[op]
}

// String returns t in SMT-LIB's notation with the names that it was given,
// which may clash. Shared subterms are repeated.
func (t *Term) String() string {
	p := printer{funcName: func(f *Func) string { return f.Name }}
	p.term(t)
	return p.String()
}

// Script returns an SMT-LIB 2.6 script that is unsatisfiable exactly when the
// assumptions imply the goal. The comment stands at its top. Its length is
// linear in the number of different subterms.
func Script(comment string, assumptions []*Term, goal *Term) string {
	s := script{funcs: map[*Func]string{}, taken: map[string]int{}}
	s.printer = printer{funcName: s.declareFunc, defined: map[*Term]string{}}
	for _, line := range strings.FieldsFunc(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
		s.WriteString("; " + line + "\n")
	}
	s.WriteString("(set-logic ALL)\n")

	all := Subterms(append([]*Term{goal}, assumptions...)...)
	uses := map[*Term]int{}
	for _, t := range all {
		if t.Func != nil {
			s.declareFunc(t.Func)
		}
		for _, arg := range t.Args {
			uses[arg]++
		}
	}
	const longestRepeated = 8
	size := map[*Term]int{}
	for _, t := range all {
		size[t] = 1
		for _, arg := range t.Args {
			size[t] += size[arg]
		}
		if uses[t] > 1 && size[t] > longestRepeated {
			name := s.fresh("shared")
			s.command("(define-fun "+name+" () "+t.Sort.String()+" ", t, ")")
			s.defined[t], size[t] = name, 1
		}
	}
	for _, p := range assumptions {
		s.command("(assert ", p, ")")
	}
	s.command("(assert (not ", goal, "))")
	s.WriteString("(check-sat)\n")
	return s.String()
}

// A script declares each function the first time that it is named.
type script struct {
	printer
	funcs map[*Func]string
	taken map[string]int
}

func (s *script) command(before string, t *Term, after string) {
	s.WriteString(before)
	s.term(t)
	s.WriteString(after + "\n")
}

// fresh returns a plain symbol that is like name. Its numbered ending keeps it
// apart from other symbols and from every word that a solver reserves.
func (s *script) fresh(name string) string {
	name = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, name)
	if name == "" || name[0] <= '9' {
		name = "v" + name
	}
	s.taken[name]++
	return name + "!" + strconv.Itoa(s.taken[name])
}

func (s *script) declareFunc(f *Func) string {
	if s.funcs[f] == "" {
		params := make([]string, len(f.Params))
		for i, param := range f.Params {
			params[i] = param.String()
		}
		s.funcs[f] = s.fresh(f.Name)
		fmt.Fprintf(&s.Builder, "(declare-fun %s (%s) %s)\n", s.funcs[f], strings.Join(params, " "), f.Result.String())
	}
	return s.funcs[f]
}

type printer struct {
	strings.Builder
	funcName func(*Func) string
	defined  map[*Term]string
}

func (p *printer) term(t *Term) {
	switch {
	case p.defined[t] != "":
		p.WriteString(p.defined[t])
	case t.Op == OpInt && t.Int.Sign() < 0:
		p.WriteString("(- " + t.Int.String()[1:] + ")")
	case t.Op == OpInt:
		p.WriteString(t.Int.String())
	case t.Op == OpApply:
		p.call(p.funcName(t.Func), t.Args)
	case t.Op == OpSet:
		p.set(t)
	default:
		p.call(t.Op.Name(), t.Args)
	}
}

func (p *printer) set(t *Term) {
	if len(t.Args) == 0 {
		p.WriteString("(as set.empty " + t.Sort.String() + ")")
		return
	}
	last := len(t.Args) - 1
	for i := range last {
		p.WriteString("(set.union ")
		p.call("set.singleton", t.Args[i:i+1])
		p.WriteByte(' ')
	}
	p.call("set.singleton", t.Args[last:])
	p.WriteString(strings.Repeat(")", last))
}

func (p *printer) call(name string, args []*Term) {
	if len(args) == 0 {
		p.WriteString(name)
		return
	}
	p.WriteString("(" + name)
	for _, arg := range args {
		p.WriteByte(' ')
		p.term(arg)
	}
	p.WriteByte(')')
}
