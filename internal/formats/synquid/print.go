package synquid

import (
	"strings"

	"yilsynth/internal/lang/syntax"
)

const (
	indentStep = 2
	shortIf    = 12 // the size up to which a conditional is kept on one line
)

// A printer writes a restricted expression. Synquid wants the cases of a match
// right of the word `match`, and each argument right of its function, so every
// form indents its parts from the column where it starts.
type printer struct {
	text   strings.Builder
	column int
}

func (w *printer) write(parts ...string) {
	for _, part := range parts {
		w.text.WriteString(part)
		w.column = advance(w.column, part)
	}
}

func (w *printer) newline(column int) { w.write("\n", strings.Repeat(" ", column-1)) }

// isOneLine reports whether e has no form that is laid out over several lines.
func isOneLine(e syntax.Expr) bool {
	return !syntax.Any(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Match, *syntax.Let:
			return true
		case *syntax.If:
			return levelOf(n.Then) == statement || levelOf(n.Else) == statement || syntax.Size(n) > shortIf
		}
		return false
	})
}

func levelOf(e syntax.Expr) level {
	switch e := e.(type) {
	case *syntax.If, *syntax.Match, *syntax.Let, *syntax.Lambda, *syntax.Unreachable:
		return statement
	case *syntax.Binary:
		_, l := spell(e.Op)
		return l
	case *syntax.Unary:
		return prefix
	case *syntax.IntLit:
		if e.Value.Sign() < 0 {
			return prefix
		}
	case *syntax.Apply:
		return application
	}
	return atom
}

// spell returns the sign and the level of a binary operator.
func spell(op syntax.Op) (string, level) {
	sign := op.String()
	switch op {
	case syntax.Eq:
		sign = "=="
	case syntax.Implies:
		sign = "==>"
	}
	return sign, binaryOperators[sign].level
}

// hang writes e after `=`, `->` or the like. Its lambdas stay on the line, and
// a body of several lines starts a new one in the given column.
func (w *printer) hang(e syntax.Expr, column int) {
	lambda, ok := e.(*syntax.Lambda)
	if !ok {
		w.expr(e, statement)
		return
	}
	w.write("\\", lambda.Params[0].Fields[0].Name.Text, " .")
	if _, more := lambda.Body.(*syntax.Lambda); more {
		w.write(" ")
		w.hang(lambda.Body, column)
		return
	}
	w.body(lambda.Body, column)
}

// body writes e after a space, or in the given column of a new line.
func (w *printer) body(e syntax.Expr, column int) {
	if isOneLine(e) {
		w.write(" ")
	} else {
		w.newline(column)
	}
	w.expr(e, statement)
}

// expr writes e, in parentheses if it is looser than the given level.
func (w *printer) expr(e syntax.Expr, loosest level) {
	if levelOf(e) < loosest {
		w.write("(")
		defer w.write(")")
	}
	start := w.column
	switch e := e.(type) {
	case *syntax.Lambda:
		w.hang(e, start+indentStep)
	case *syntax.If:
		w.conditional(e, start+indentStep)
	case *syntax.Let:
		w.write("let ", e.Pattern.(*syntax.VarPattern).Text, " = ")
		w.hang(e.Value, start+2*indentStep)
		w.write(" in")
		w.newline(start)
		w.expr(e.Body, statement)
	case *syntax.Match:
		w.write("match ")
		w.expr(e.Subject, implication)
		w.write(" with")
		for _, arm := range e.Arms {
			w.newline(start + indentStep)
			pattern := arm.Pattern.(*syntax.CtorPattern)
			w.write(pattern.Name.Text)
			for _, arg := range pattern.Args {
				w.write(" ", arg.(*syntax.VarPattern).Text)
			}
			w.write(" ->")
			w.body(arm.Body, start+2*indentStep)
		}
	case *syntax.Binary:
		w.binary(e)
	case *syntax.Unary:
		w.write(e.Op.String())
		w.expr(e.X, application)
	case *syntax.Apply:
		w.expr(e.Fn, atom)
		for _, arg := range e.Args {
			w.write(" ")
			w.expr(arg, atom)
		}
	case *syntax.BoolLit:
		if e.Value {
			w.write("True")
		} else {
			w.write("False")
		}
	case *syntax.Unreachable:
		w.write("error")
	case *syntax.Hole:
		w.write("??")
	default:
		w.write(syntax.ExprString(e))
	}
}

// conditional writes e with its branches in the given column.
func (w *printer) conditional(e *syntax.If, column int) {
	oneLine := isOneLine(e)
	branch := func(word string) {
		if oneLine {
			w.write(" ")
		} else {
			w.newline(column)
		}
		w.write(word)
	}
	w.write("if ")
	w.expr(e.Cond, implication)
	branch("then")
	w.body(e.Then, column+indentStep)
	branch("else")
	if next, ok := e.Else.(*syntax.If); ok {
		w.write(" ")
		w.conditional(next, column+indentStep)
		return
	}
	w.body(e.Else, column+indentStep)
}

func (w *printer) binary(e *syntax.Binary) {
	sign, l := spell(e.Op)
	left, right := l+1, l+1
	// && and || share a level, so a mix of them gets parentheses for the reader's sake.
	if x, ok := e.X.(*syntax.Binary); l > comparison || l == connective && ok && x.Op == e.Op {
		left = l
	}
	w.expr(e.X, left)
	w.write(" ", sign, " ")
	w.expr(e.Y, right)
}
