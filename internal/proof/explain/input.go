package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// Argument says "x = 1" of the argument at an index.
func Argument(param *typed.Type, index int, value string) string {
	return cmp.Or(nameOf(param), position(index)) + " = " + value
}

// position stands for the name of a parameter that has none.
func position(index int) string { return fmt.Sprintf("argument %d", index+1) }

// nameOf returns what a parameter is called, as "x" or "(lo, hi)", or else "".
func nameOf(param *typed.Type) string {
	if param.Self.Name != "" || !param.Sort.IsTuple() {
		return param.Self.Name
	}
	parts := make([]string, len(param.Args))
	for i, part := range param.Args {
		if parts[i] = nameOf(part); parts[i] == "" {
			return ""
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// maxCalls bounds the calls of given functions that are shown.
const maxCalls = 6

// callsOfInputs runs the code of o again, and returns what the functions among
// the arguments did, as "f 1 = 2". The last calls are the nearest to a failure.
func (p *inquiry) callsOfInputs(o *types.Obligation, args []eval.Value) []string {
	var calls []string
	var watched func(call string, fn eval.Value) eval.Value
	watched = func(call string, fn eval.Value) eval.Value {
		return eval.NewFunc(func(ctx context.Context, arg eval.Value) (eval.Value, error) {
			result, err := p.interpreter(testSteps).Apply(ctx, fn, arg)
			if err != nil {
				return nil, err
			}
			call := call + " " + asOperand(arg)
			if isFunction(result) {
				return watched(call, result), nil
			}
			call += " = " + eval.Abridged(result)
			calls = append(slices.DeleteFunc(calls, func(earlier string) bool { return earlier == call }), call)
			return result, nil
		})
	}
	if !slices.ContainsFunc(args, isFunction) {
		return nil
	}
	params, _ := signature(o.Owner)
	args = slices.Clone(args)
	for i, arg := range args {
		if isFunction(arg) {
			args[i] = watched(cmp.Or(nameOf(params[i]), "("+position(i)+")"), arg)
		}
	}
	_, _ = p.monitored(testSteps).Call(p.ctx, p.runnable(o.Owner), args...) // it goes wrong as it did before
	if len(calls) > maxCalls {
		return append([]string{"…"}, calls[len(calls)-maxCalls:]...)
	}
	return calls
}

func isFunction(v eval.Value) bool {
	_, ok := v.(*eval.Func)
	return ok
}

// asOperand returns v as it is written after a function.
func asOperand(v eval.Value) string {
	text := eval.Abridged(v)
	if strings.ContainsAny(text, " -") && !strings.HasPrefix(text, "(") {
		return "(" + text + ")"
	}
	return text
}
