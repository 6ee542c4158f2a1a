// Command runner calls emitted functions for the tests of package emit. It
// reads one call a line, as JSON, and prints one outcome a line.
package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"reflect"
	"strings"
)

type call struct {
	Package, Func string
	Args, Then    []value // Then are passed one by one to the function that comes back
}

type value struct {
	Int    *big.Int
	Bool   bool
	Text   string
	Ctor   string
	Fields []value
	Table  map[string]value // a function's results, by its printed argument
}

func main() {
	for in := json.NewDecoder(os.Stdin); in.More(); {
		var c call
		if err := in.Decode(&c); err != nil {
			panic(err)
		}
		fmt.Println("=>", c.run())
	}
}

func (c call) run() (outcome string) {
	defer func() {
		if r := recover(); r != nil {
			outcome = fmt.Sprint("panic: ", r)
		}
	}()
	results := c.apply(reflect.ValueOf(packages[c.Package][c.Func]), c.Args)
	for _, arg := range c.Then {
		results = c.apply(results[0], []value{arg})
	}
	var texts []string
	for _, r := range results {
		texts = append(texts, show(r))
	}
	if len(texts) > 1 {
		return "(" + strings.Join(texts, ", ") + ")"
	}
	return texts[0]
}

func show(v reflect.Value) string {
	if v.Kind() == reflect.Func {
		return "<function>"
	}
	if v.Kind() == reflect.String {
		return fmt.Sprintf("%q", v.String())
	}
	return fmt.Sprint(v.Interface())
}

func (c call) apply(fn reflect.Value, args []value) []reflect.Value {
	var in []reflect.Value
	for i, arg := range args {
		in = append(in, c.build(fn.Type().In(i), arg))
	}
	return fn.Call(in)
}

func (c call) build(t reflect.Type, v value) reflect.Value {
	switch {
	case v.Ctor != "":
		return c.apply(reflect.ValueOf(packages[c.Package][v.Ctor]), v.Fields)[0]
	case t.Kind() == reflect.Bool:
		return reflect.ValueOf(v.Bool)
	case t.Kind() == reflect.String:
		return reflect.ValueOf(v.Text)
	case t.Kind() == reflect.Int64 && !v.Int.IsInt64():
		panic("integer overflow in the input")
	case t.Kind() == reflect.Int64:
		return reflect.ValueOf(v.Int.Int64())
	case t.Kind() == reflect.Func:
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			result, ok := v.Table[show(args[0])]
			if !ok {
				panic("a call that the interpreter did not make")
			}
			return []reflect.Value{c.build(t.Out(0), result)}
		})
	case t.Kind() == reflect.Struct:
		tuple := reflect.New(t).Elem()
		for i, part := range v.Fields {
			tuple.Field(i).Set(c.build(t.Field(i).Type, part))
		}
		return tuple
	}
	return reflect.ValueOf(v.Int)
}
