package eval

import (
	"bufio"
	"context"
	"io"
	"strconv"
	"strings"

	"yilsynth/internal/lang/syntax"
)

// String returns "true" or "false".
func (b Bool) String() string { return strconv.FormatBool(bool(b)) }

// String returns the string as a literal.
func (s Str) String() string { return syntax.Quote(string(s)) }

// String returns text such as "Cons (-1) Nil" or "(1, true)".
func (d *Data) String() string { return text(d) }

// String returns text such as "{1, 2}".
func (s *Set) String() string { return text(s) }

// String returns "<function>", with the function's name if it has one.
func (f *Func) String() string {
	if f.proc == nil || f.proc.name == "" {
		return "<function>"
	}
	return "<function " + f.proc.name + ">"
}

// Print writes v and a line end. Unlike String it can be cancelled, and does
// not hold the whole text in memory.
func Print(ctx context.Context, w io.Writer, v Value) error {
	out := bufio.NewWriter(w)
	for piece := range pieces(v, Int.String) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if _, err := out.WriteString(piece); err != nil {
			return err
		}
	}
	if err := out.WriteByte('\n'); err != nil {
		return err
	}
	return out.Flush()
}

// print is Print for a running program. It counts no steps, so it must not hold
// up a run whose output nobody reads.
func (m *Machine) print(ctx context.Context, v Value) error {
	if m.out == io.Discard {
		return nil
	}
	return Print(ctx, m.out, v)
}

func text(v Value) string {
	var b strings.Builder
	for piece := range pieces(v, Int.String) {
		b.WriteString(piece)
	}
	return b.String()
}

// What fits in a message.
const (
	abridgedBytes = 200
	abridgedBits  = 3 * abridgedBytes
)

// Abridged is v.String cut short, with "…", if it would not fit in a message. It
// does not look at the rest, so it is quick however large v is.
func Abridged(v Value) string {
	number := func(n Int) string {
		if n.bitLen() <= abridgedBits {
			return n.String()
		}
		sign := map[int]string{-1: "-"}[n.Sign()]
		return sign + "<" + strconv.Itoa(n.bitLen()) + "-bit number>"
	}
	var b strings.Builder
	for piece := range pieces(v, number) {
		if b.Len()+len(piece) > abridgedBytes {
			if strings.HasPrefix(piece, `"`) {
				b.WriteString(strings.ToValidUTF8(piece[:abridgedBytes-b.Len()], ""))
			}
			return b.String() + "…"
		}
		b.WriteString(piece)
	}
	return b.String()
}

// A printJob is text and then, unless it is nil, a value.
type printJob struct {
	text  string
	value Value
}

// pieces yields the text of v from left to right, with integers as number spells them.
func pieces(v Value, number func(Int) string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for todo := []printJob{{value: v}}; len(todo) > 0; {
			job := todo[len(todo)-1]
			var head string
			head, todo = openValue(job.value, todo[:len(todo)-1], number)
			if !yield(job.text) || !yield(head) {
				return
			}
		}
	}
}

// openValue returns the text that v starts with, and pushes the rest on todo.
func openValue(v Value, todo []printJob, number func(Int) string) (string, []printJob) {
	switch v := v.(type) {
	case nil:
		return "", todo
	case Int:
		return number(v), todo
	case *Set:
		return "{", pushList(todo, v.elems, "}")
	case *Data:
		if v.Ctor.Data.IsTuple() {
			return "(", pushList(todo, v.Fields, ")")
		}
		for i := len(v.Fields) - 1; i >= 0; i-- {
			if isAtom(v.Fields[i]) {
				todo = append(todo, printJob{" ", v.Fields[i]})
			} else {
				todo = append(todo, printJob{text: ")"}, printJob{" (", v.Fields[i]})
			}
		}
		return v.Ctor.Name, todo
	}
	return v.String(), todo
}

func pushList(todo []printJob, items []Value, closer string) []printJob {
	todo = append(todo, printJob{text: closer})
	for i := len(items) - 1; i > 0; i-- {
		todo = append(todo, printJob{", ", items[i]})
	}
	if len(items) > 0 {
		todo = append(todo, printJob{value: items[0]})
	}
	return todo
}

// isAtom reports whether v needs no parentheses as an argument.
func isAtom(v Value) bool {
	switch v := v.(type) {
	case Int:
		return v.Sign() >= 0
	case *Data:
		return len(v.Fields) == 0 || v.Ctor.Data.IsTuple()
	case *Set:
		return false
	}
	return true
}
