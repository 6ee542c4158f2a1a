package tdpe

import (
	"cmp"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// maxFoldedBits is the size of the largest number that is sure to be read back:
// a decimal digit holds more than three bits.
const maxFoldedBits = 3 * diag.MaxDigits

// operate folds an operator if it can, and otherwise leaves it in the residual program.
func (s *specializer) operate(e *typed.Prim, operands ...value) value {
	for i, operand := range operands {
		if n, ok := operand.(*node); ok && n.fact != nil && n.fact.shape != nil && n.fact.shape.literal != nil {
			operands[i] = s.recall(n)
		}
	}
	if v := s.fold(e, operands); v != nil {
		return v
	}
	n := &node{form: operatorForm, op: e.Op, sort: e.Sort}
	for _, operand := range operands {
		n.operands = append(n.operands, s.reify(operand, nil))
	}
	if e.Op == syntax.Div || e.Op == syntax.Mod {
		if _, known := operands[1].(scalar); !known || isInt(operands[1], 0) {
			n.effect = opaque
		}
	}
	return s.emit(n)
}

// fold returns the result of an operator, or nil if that takes residual code.
func (s *specializer) fold(e *typed.Prim, operands []value) value {
	x, y := operands[0], operands[len(operands)-1]
	if e.Op.IsComparison() {
		order, known := s.compare(x, y)
		if !known {
			return nil
		}
		return s.foldScalars(e, eval.NewInt(int64(order)), eval.NewInt(0))
	}
	a, aKnown := x.(scalar)
	b, bKnown := y.(scalar)
	if aKnown && bKnown {
		return s.foldScalars(e, a.Value, b.Value)
	}
	switch op := e.Op; {
	case op == syntax.Add && isInt(x, 0), op == syntax.Mul && (isInt(x, 1) || isInt(y, 0)):
		return y
	case (op == syntax.Add || op == syntax.Sub) && isInt(y, 0),
		(op == syntax.Mul || op == syntax.Div) && isInt(y, 1),
		op == syntax.Mul && isInt(x, 0):
		return x
	}
	return nil
}

// foldScalars leaves alone a division by zero, which may stand in a branch that
// is never taken, and a result too long to write down.
func (s *specializer) foldScalars(e *typed.Prim, a, b eval.Value) value {
	v, err := eval.Operate(e.Op, e.Span, a, b)
	if err != nil {
		return nil
	}
	if n, ok := v.(eval.Int); ok {
		if _, small := n.Int64(); !small {
			bits := n.Big().BitLen()
			if s.spend(bits >> 12); bits > maxFoldedBits {
				return nil
			}
		}
	}
	return scalar{v}
}

func isInt(v value, n int64) bool { return v == scalar{eval.NewInt(n)} }

// compare orders two values, if their known parts settle it.
func (s *specializer) compare(x, y value) (order int, known bool) {
	x, y = s.force(x), s.force(y)
	if x == y {
		return 0, true
	}
	if a, ok := x.(scalar); ok {
		if b, ok := y.(scalar); ok {
			return eval.Compare(a.Value, b.Value), true
		}
	}
	a, aKnown := x.(*data)
	b, bKnown := y.(*data)
	if !aKnown || !bKnown {
		return 0, false
	}
	s.spend(1)
	s.descend()
	defer s.ascend()
	order, known = cmp.Compare(a.ctor.Index, b.ctor.Index), true
	for i := 0; known && order == 0 && i < len(a.fields); i++ {
		order, known = s.compare(a.fields[i], b.fields[i])
	}
	return order, known
}
