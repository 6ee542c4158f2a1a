package eval

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// The interpreter is a stack machine. A call's frame is a stretch of one stack
// of values: the function, its arguments, and then the locals and operands in
// the order in which they were computed. A closure copies what it captures, so
// nothing points into the stack, and a continuation is just a copy of the
// frames above the nearest reset.

// A proc is the compiled body of a function, a measure or an expression.
type proc struct {
	name  string
	span  diag.Span
	arity int
	code  []instr
	free  []*typed.Var // what a closure of it captures, in order

	// Only a monitor sets these.
	params []*typed.Type // what its arguments are tested against
	guard  *guard        // set if all it does is test the calls of another function
}

type opcode uint8

const (
	opConst      opcode = iota // push value
	opLocal                    // push slot n of the frame
	opCaptured                 // push the closure's captured value n
	opGlobal                   // push the top-level function or measure that expr names
	opField                    // replace the data on top by its field n
	opSlide                    // drop the n values under the top
	opJump                     // go to n
	opJumpUnless               // pop, and go to n if that is false
	opTest                     // pop, and go to n unless that was built by ctor
	opOperate                  // apply op to the top n values
	opConstruct                // apply ctor to the top n values
	opSet                      // make a set of the top n values
	opClosure                  // make a closure of proc over the top n values
	opCall                     // give n arguments to the function under them, which lacks at least n
	opTailCall                 // the same, in place of this frame
	opReturn                   // leave the frame with the top value
	opReset                    // call the closure on top under a new delimiter
	opShift                    // call the closure on top with the continuation, in place of it
	opRemember                 // note the top as the value of the constant that is running
	opPrint                    // print the top, and replace it by 0
	opDomain                   // replace the top n values by the set that the quantifier in expr is tried on
	opNext                     // take a member out of the set on top and push it, or go to n if there is none
	opFail                     // stop with err

	// Only a monitor's code has these. A test may replace a value by one whose
	// functions are guarded.
	opTestValue    // pop n variables, and test the top against the type that mentions them
	opTestFields   // test the top n values against the fields of ctor
	opTestArgument // test the top against the next parameter of the function under it
	opTestPassed   // the same, in a guard
	opTestReturned // test the top against the result of the guard that is running
	opTestDomain   // give up on the formula unless this measure's arguments have their types
	opTestCompared // give up on the formula if there is a function in the top n values
)

// An instr is one instruction. Its opcode says which operands it has.
type instr struct {
	opcode opcode
	n      int
	value  Value
	*operands
}

// operands are those that few instructions need, kept apart so that code is dense.
type operands struct {
	expr typed.Expr
	span diag.Span
	op   syntax.Op
	ctor *typed.Ctor
	proc *proc
	err  *Error
	test *test
}
