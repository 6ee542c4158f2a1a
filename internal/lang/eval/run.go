package eval

import (
	"context"
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A frame is a call in progress. Its function stands in the stack at base. A
// frame with no proc is a delimiter: what `reset` leaves to mark its place.
type frame struct {
	proc     *proc
	pc, base int32
}

// A continuation is the part of both stacks that lay above a delimiter. The
// frames' bases count from the start of stack.
type continuation struct {
	stack  []Value
	frames []frame
}

// keptStack is the most slots that an idle machine holds on to.
const keptStack = 1 << 16

// run calls fn with no more arguments than it lacks. It works above whatever
// the stacks hold, and leaves them as they were.
func (m *Machine) run(ctx context.Context, fn *Func, args []Value) (Value, error) {
	height, floor := len(m.stack), len(m.frames)
	m.stack = append(append(m.stack, fn), args...)
	err := m.call(ctx, len(args), false)
	for err == nil && len(m.frames) > floor {
		err = m.resume(ctx, floor)
	}
	var result Value
	if err == nil {
		result = m.stack[height]
	}
	m.stack, m.frames = m.stack[:height], m.frames[:floor]
	if height == 0 && cap(m.stack) > keptStack {
		m.stack, m.frames = nil, nil
	}
	return result, err
}

// resume runs the top frame until it calls or returns.
func (m *Machine) resume(ctx context.Context, floor int) error {
	f := &m.frames[len(m.frames)-1]
	if f.proc == nil {
		m.frames = m.frames[:len(m.frames)-1]
		return nil
	}
	p, base := f.proc, int(f.base)
	for pc := int(f.pc); ; {
		in, top := &p.code[pc], len(m.stack)-1
		pc++
		switch in.opcode {
		case opConst:
			m.stack = append(m.stack, in.value)
		case opLocal:
			m.stack = append(m.stack, m.stack[base+in.n])
		case opCaptured:
			m.stack = append(m.stack, m.stack[base].(*Func).captured[in.n])
		case opGlobal:
			if in.value == nil {
				in.value = m.global(in.expr)
			}
			m.stack = append(m.stack, in.value)
		case opField:
			m.stack[top] = m.stack[top].(*Data).Fields[in.n]
		case opSlide:
			m.replace(in.n+1, m.stack[top])
		case opJump:
			pc = in.n
		case opJumpUnless:
			if !m.pop().(Bool) {
				pc = in.n
			}
		case opTest:
			if m.pop().(*Data).Ctor.Index != in.ctor.Index {
				pc = in.n
			}
		case opOperate:
			v, err := m.operate(ctx, in, p)
			if err != nil {
				return err
			}
			m.replace(in.n, v)
		case opConstruct:
			m.replace(in.n, &Data{Ctor: in.ctor, Fields: slices.Clone(m.top(in.n))})
		case opSet:
			set, err := m.newSet(ctx, p, m.top(in.n))
			if err != nil {
				return err
			}
			m.replace(in.n, set)
		case opClosure:
			m.replace(in.n, &Func{proc: in.proc, captured: slices.Clone(m.top(in.n))})
		case opCall, opTailCall:
			f.pc = int32(pc)
			return m.call(ctx, in.n, in.opcode == opTailCall)
		case opReturn:
			m.replace(top+1-base, m.stack[top])
			m.frames = m.frames[:len(m.frames)-1]
			return nil
		case opReset:
			f.pc = int32(pc)
			m.frames = append(m.frames, frame{base: int32(top)})
			return m.call(ctx, 0, false)
		case opShift:
			f.pc = int32(pc)
			return m.shift(ctx, in, floor)
		case opRemember:
			p.code = []instr{{opcode: opConst, value: m.stack[top]}, {opcode: opReturn}}
			pc = 1
		case opPrint:
			if err := m.print(ctx, m.stack[top]); err != nil {
				return err
			}
			m.stack[top] = Int{}
		case opDomain:
			set, err := m.domain(ctx, p, in.expr.(*typed.Quantified), m.top(in.n))
			if err != nil {
				return err
			}
			m.replace(in.n, set)
		case opNext:
			if left := m.stack[top].(*Set).elems; len(left) == 0 {
				pc = in.n
			} else if err := m.spend(ctx, 1, p); err != nil {
				return err
			} else {
				m.stack = append(m.stack[:top], &Set{left[1:]}, left[0])
			}
		case opFail:
			return in.err
		default:
			f.pc = int32(pc)
			return m.test(ctx, in, base)
		}
	}
}

func (m *Machine) top(n int) []Value { return m.stack[len(m.stack)-n:] }

func (m *Machine) pop() Value {
	v := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return v
}

// replace puts v in the place of the top n values.
func (m *Machine) replace(n int, v Value) { m.stack = append(m.stack[:len(m.stack)-n], v) }

func (m *Machine) operate(ctx context.Context, in *instr, p *proc) (Value, error) {
	args := m.top(in.n)
	if steps := operatorCost(in.op, args[0], args[in.n-1]); steps > 0 {
		if err := m.spend(ctx, steps, p); err != nil {
			return nil, err
		}
	}
	if x, ok := args[0].(Int); ok && in.n == 2 && in.op != syntax.In {
		return operateOnInts(in.op, in.span, x, args[1].(Int))
	}
	c := m.comparer(ctx, p)
	v, err := c.operate(in.op, in.span, args)
	if c.err != nil {
		return nil, c.err
	}
	return v, err
}

// call gives the top n values to the function under them. It either enters a
// frame, in place of the top one if tail is set, or leaves the result.
func (m *Machine) call(ctx context.Context, n int, tail bool) error {
	base := len(m.stack) - n - 1
	fn := m.stack[base].(*Func)
	switch {
	case n < fn.lacks():
		partial := *fn
		partial.args = slices.Concat(fn.args, m.top(n))
		m.replace(n+1, &partial)
		return nil
	case fn.native != nil:
		v, err := fn.native(ctx, m.stack[base+1])
		m.replace(2, v)
		return err
	case fn.continuation != nil:
		return m.reinstate(ctx, fn.continuation)
	case len(fn.args) > 0:
		// Slot 0 is what a recursive function calls itself by.
		m.stack[base] = &Func{proc: fn.proc, captured: fn.captured}
		m.stack = slices.Insert(m.stack, base+1, fn.args...)
	}
	if tail {
		caller := &m.frames[len(m.frames)-1]
		m.stack = append(m.stack[:caller.base], m.stack[base:]...)
		caller.proc, caller.pc = fn.proc, 0
	} else {
		m.stack, m.frames = roomy(m.stack), append(roomy(m.frames), frame{proc: fn.proc, base: int32(base)})
	}
	return m.spend(ctx, 1, fn.proc)
}

// roomy doubles a stack that is nearly full. Append alone grows a large slice
// by a quarter, and a deep recursion would spend its time in copying.
func roomy[T any](stack []T) []T {
	if cap(stack)-len(stack) < len(stack)/16 {
		return slices.Grow(stack, len(stack))
	}
	return stack
}

// shift moves everything above the nearest delimiter into a continuation, and
// calls the closure that was on top with it.
func (m *Machine) shift(ctx context.Context, in *instr, floor int) error {
	body := m.pop()
	start := len(m.frames)
	for start > floor && m.frames[start-1].proc != nil {
		start--
	}
	if start == floor {
		return failure(NoReset, in.span, "")
	}
	base := m.frames[start-1].base
	k := &continuation{stack: slices.Clone(m.stack[base:]), frames: slices.Clone(m.frames[start:])}
	for i := range k.frames {
		k.frames[i].base -= base
	}
	m.stack, m.frames = append(m.stack[:base], body, &Func{continuation: k}), m.frames[:start]
	return m.call(ctx, 1, false)
}

// reinstate replaces the call of a continuation by a copy of its frames, under
// a new delimiter, and hands them the argument.
func (m *Machine) reinstate(ctx context.Context, k *continuation) error {
	arg := m.pop()
	base := int32(len(m.stack) - 1)
	m.stack = append(append(m.stack[:base], k.stack...), arg)
	m.frames = append(m.frames, frame{base: base})
	for _, f := range k.frames {
		f.base += base
		m.frames = append(m.frames, f)
	}
	return m.spend(ctx, 1+len(k.stack)/16, k.frames[0].proc)
}
