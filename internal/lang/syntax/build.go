package syntax

// These make the nodes of a tree that has no source, such as an answer.

// NewIdent returns a use of a name.
func NewIdent(name string) Expr { return &Ident{Name: Name{Text: name}} }

// NewApply returns a call, or fn itself if there are no arguments.
func NewApply(fn Expr, args ...Expr) Expr {
	if len(args) == 0 {
		return fn
	}
	return &Apply{Fn: fn, Args: args}
}

// NewOperation returns an operator with its one or two operands.
func NewOperation(op Op, operands []Expr) Expr {
	if len(operands) == 1 {
		return &Unary{Op: op, X: operands[0]}
	}
	return &Binary{Op: op, X: operands[0], Y: operands[1]}
}

// NewConstruct returns a data value, or a tuple if the constructor has no name.
func NewConstruct(ctor string, fields []Expr) Expr {
	if ctor == "" {
		return &Tuple{Parts: fields}
	}
	return NewApply(&CtorName{Name: Name{Text: ctor}}, fields...)
}

// NewPattern is NewConstruct for a pattern.
func NewPattern(ctor string, fields []Pattern) Pattern {
	if ctor == "" {
		return &TuplePattern{Parts: fields}
	}
	return &CtorPattern{Name: Name{Text: ctor}, Args: fields}
}
