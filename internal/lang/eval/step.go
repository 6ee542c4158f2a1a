package eval

import (
	"context"
	"io"
	"slices"
	"strconv"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/typed"
)

// A Rule is the name of a rule of the core's small-step semantics.
type Rule string

// The rules. ELet1 and EReset1 take a step inside a term; the others are axioms.
const (
	EAppOp   Rule = "E-AppOp"   // op v̄ → its result
	EFuncApp Rule = "E-FuncApp" // f v̄ → [v̄/x̄] body
	EIfTrue  Rule = "E-IfTrue"  // if true then a else b → a
	EIfFalse Rule = "E-IfFalse" // if false then a else b → b
	ELet1    Rule = "E-Let1"    // let x = e in b → let x = e' in b, if e → e'
	ELet2    Rule = "E-Let2"    // let x = v in b → [v/x] b
	EMatch   Rule = "E-Match"   // match v { … p => b … } → [v/p] b, for the first p that fits
	EShift   Rule = "E-Shift"   // reset F[shift k. b] → reset [(\x. reset F[x])/k] b
	EReset1  Rule = "E-Reset1"  // reset e → reset e', if e → e'
	EReset2  Rule = "E-Reset2"  // reset v → v
)

// A Stepper reduces a closed core term by substitution, one rule at a time. It
// is the definition that the Machine is tested against.
type Stepper struct {
	out           io.Writer
	around        []core.Expr // the lets and resets that focus is inside, outermost first
	focus         core.Expr
	continuations int
}

// NewStepper starts at e. What the program prints goes to out.
func NewStepper(e core.Expr, out io.Writer) *Stepper { return &Stepper{out: out, focus: e} }

// Term returns the whole current term. Later steps do not change it.
func (s *Stepper) Term() core.Expr { return plug(s.around, s.focus) }

// Done reports whether the term is a value.
func (s *Stepper) Done() bool { return len(s.around) == 0 && core.IsValue(s.focus) }

// plug puts e in the innermost of the lets and resets around.
func plug(around []core.Expr, e core.Expr) core.Expr {
	for _, outer := range slices.Backward(around) {
		if let, ok := outer.(*core.Let); ok {
			e = &core.Let{Span: let.Span, Var: let.Var, Value: e, Body: let.Body}
		} else {
			e = &core.Reset{Span: outer.At(), Body: e}
		}
	}
	return e
}

// Step takes one step of a term that is not Done. It returns the axiom that it
// used, after the rule of the construct directly around that place, if any. A
// term that is stuck gives an *Error and stays as it is.
func (s *Stepper) Step(ctx context.Context) ([]Rule, error) {
	s.descend()
	rule, next, err := s.reduce(ctx)
	if err != nil {
		return nil, err
	}
	s.focus = next
	outside := s.around
	if rule == EShift {
		outside = outside[:len(outside)-1] // the reset is part of the axiom
	}
	switch {
	case len(outside) == 0:
		return []Rule{rule}, nil
	case isReset(outside[len(outside)-1]):
		return []Rule{EReset1, rule}, nil
	}
	return []Rule{ELet1, rule}, nil
}

func isReset(e core.Expr) bool {
	_, ok := e.(*core.Reset)
	return ok
}

func (s *Stepper) descend() {
	for {
		switch e := s.focus.(type) {
		case *core.Let:
			s.around, s.focus = append(s.around, e), e.Value
		case *core.Reset:
			s.around, s.focus = append(s.around, e), e.Body
		default:
			return
		}
	}
}

// reduce applies the axiom for the focus, and returns the new focus.
func (s *Stepper) reduce(ctx context.Context) (Rule, core.Expr, error) {
	if core.IsValue(s.focus) {
		outer := s.around[len(s.around)-1]
		s.around = s.around[:len(s.around)-1]
		if let, ok := outer.(*core.Let); ok {
			return ELet2, substitution{let.Var: s.focus}.apply(let.Body), nil
		}
		return EReset2, s.focus, nil
	}
	switch e := s.focus.(type) {
	case *core.Op:
		v, err := Operate(e.Op, e.Span, xslices.Map(e.Args, ValueOf)...)
		if n, ok := v.(Int); ok {
			return EAppOp, &core.Int{Span: e.Span, Value: n.Big()}, nil
		}
		return EAppOp, &core.Bool{Span: e.Span, Value: v == Bool(true)}, err
	case *core.Call:
		return s.call(ctx, e)
	case *core.If:
		if e.Cond.(*core.Bool).Value {
			return EIfTrue, e.Then, nil
		}
		return EIfFalse, e.Else, nil
	case *core.Match:
		for _, arm := range e.Arms {
			if bound := (substitution{}); bound.match(arm.Pattern, e.Subject) {
				return EMatch, bound.apply(arm.Body), nil
			}
		}
		return "", nil, failure(NoMatch, e.Span, e.Field)
	case *core.Shift:
		return s.shift(e)
	case *core.Unreachable:
		return "", nil, failure(Unreachable, e.Span, "")
	}
	return "", nil, failure(Unfinished, s.focus.At(), "")
}

func (s *Stepper) call(ctx context.Context, e *core.Call) (Rule, core.Expr, error) {
	switch source := e.Func.Source; {
	case e.Func.Body != nil:
		bound := substitution{}
		for i, param := range e.Func.Params {
			bound[param] = e.Args[i]
		}
		return EFuncApp, bound.apply(e.Func.Body), nil
	case source.Prints:
		return EAppOp, &core.Int{Span: e.Span, Value: Int{}.Big()}, Print(ctx, s.out, ValueOf(e.Args[0]))
	case source.Extern:
		return "", nil, failure(Extern, source.NameSpan, source.Name)
	default:
		return "", nil, failure(Unfinished, source.NameSpan, source.Name)
	}
}

// shift makes the lets inside the nearest reset a new top-level function.
func (s *Stepper) shift(e *core.Shift) (Rule, core.Expr, error) {
	reset := len(s.around) - 1
	for reset >= 0 && !isReset(s.around[reset]) {
		reset--
	}
	if reset < 0 {
		return "", nil, failure(NoReset, e.Span, "")
	}
	s.continuations++
	x := &typed.Var{Name: "x", Sort: e.K.Sort.Args[0]}
	k := &core.Func{
		Name:   e.K.Name + "#" + strconv.Itoa(s.continuations),
		Params: []*typed.Var{x},
		Body:   plug(s.around[reset:], &core.Var{Span: e.Span, Var: x}),
	}
	s.around = s.around[:reset+1]
	return EShift, substitution{e.K: &core.Call{Span: e.Span, Func: k}}.apply(e.Body), nil
}

// ValueOf returns the Value of a closed core value. A function in it can be
// printed, but not called.
func ValueOf(e core.Expr) Value {
	switch e := e.(type) {
	case *core.Int:
		return BigInt(e.Value)
	case *core.Bool:
		return Bool(e.Value)
	case *core.String:
		return Str(e.Value)
	case *core.Data:
		return &Data{Ctor: e.Ctor, Fields: xslices.Map(e.Fields, ValueOf)}
	}
	name := ""
	if source := e.(*core.Call).Func.Source; source != nil {
		name = source.Name
	}
	c := new(unit).compiler(name, e.At(), 1)
	c.fail(&Error{Reason: Unfinished, Span: e.At(), Message: "cannot call a function that came from a trace"})
	return &Func{proc: c.proc}
}
