package sygus

import (
	"math"
	"math/bits"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
)

// The enumerator evaluates millions of terms, so it works on machine words and
// not on the values of package logic. Whatever overflows or divides by zero is
// undefined, which loses a candidate at worst: the solver has the last word.

// A word is an integer, or 0 or 1 for a boolean, with its top bit flipped so
// that the zero word is undefined.
type word uint64

const (
	undefined word = 0
	no        word = 1 << 63
	yes       word = no + 1
)

func (w word) Defined() bool { return w != undefined }
func (w word) Hash() uint64  { return uint64(w)*0xff51afd7ed558ccd>>1 ^ uint64(w) }
func (w word) number() int64 { return int64(w ^ no) }

// number returns n as a word. Its range leaves room for one addition.
func number(n int64) word {
	if n > math.MaxInt64/2 || n < -math.MaxInt64/2 {
		return undefined
	}
	return word(n) ^ no
}

func truth(p bool) word {
	if p {
		return yes
	}
	return no
}

func wordOf(value *logic.Term) word {
	switch {
	case value.Sort == logic.Bool:
		return truth(value.IsTrue())
	case value.Int.IsInt64():
		return number(value.Int.Int64())
	}
	return undefined
}

// A program computes a term, one register for each subterm.
type program struct {
	registers []word // the parameters come first
	steps     []step
	result    int
}

type step struct {
	op   logic.Op
	into int
	args []int
	call *logic.Term // of OpApply
}

func compile(t *logic.Term, params []*logic.Term) *program {
	p := &program{registers: make([]word, len(params))}
	register := map[*logic.Term]int{}
	for i, x := range params {
		register[x] = i
	}
	for _, sub := range logic.Subterms(t) {
		if _, ok := register[sub]; ok {
			continue
		}
		register[sub], p.registers = len(p.registers), append(p.registers, undefined)
		if sub.IsValue() {
			p.registers[register[sub]] = wordOf(sub)
			continue
		}
		s := step{op: sub.Op, into: register[sub], call: sub}
		for _, arg := range sub.Args {
			s.args = append(s.args, register[arg])
		}
		p.steps = append(p.steps, s)
	}
	p.result = register[t]
	return p
}

// run computes the term. It leaves each call to a function of the step's index.
func (p *program) run(args []word, call func(step int) word) word {
	r := p.registers
	copy(r, args)
	for i := range p.steps {
		switch s := &p.steps[i]; s.op {
		case logic.OpApply:
			r[s.into] = call(i)
		case logic.OpIte:
			r[s.into] = choose(r[s.args[0]], r[s.args[1]], r[s.args[2]])
		case logic.OpNot:
			r[s.into] = choose(r[s.args[0]], no, yes)
		case logic.OpNeg:
			r[s.into] = operate(logic.OpSub, number(0), r[s.args[0]])
		default:
			w := r[s.args[0]]
			for _, arg := range s.args[1:] {
				w = operate(s.op, w, r[arg])
			}
			r[s.into] = w
		}
	}
	return r[p.result]
}

func choose(cond, x, y word) word {
	switch cond {
	case yes:
		return x
	case no:
		return y
	}
	return undefined
}

func operate(op logic.Op, v, w word) word {
	switch {
	case op == logic.OpAnd && (v == no || w == no):
		return no
	case op == logic.OpOr && (v == yes || w == yes):
		return yes
	case v == undefined || w == undefined:
		return undefined
	}
	x, y := v.number(), w.number()
	switch op {
	case logic.OpAnd, logic.OpOr:
		return v
	case logic.OpEq:
		return truth(x == y)
	case logic.OpLe:
		return truth(x <= y)
	case logic.OpLt:
		return truth(x < y)
	case logic.OpAdd:
		return number(x + y)
	case logic.OpSub:
		return number(x - y)
	case logic.OpMul:
		if bits.Len64(uint64(max(x, -x)))+bits.Len64(uint64(max(y, -y))) < 64 {
			return number(x * y)
		}
	case logic.OpDiv, logic.OpMod:
		if y == 0 {
			return undefined
		}
		quotient, remainder := syntax.DivMod(x, y)
		if op == logic.OpMod {
			return number(remainder)
		}
		return number(quotient)
	}
	return undefined
}
