package eval

// WatchStack makes m note, whenever the program prints, the most slots and
// frames that its stacks have had to hold.
func WatchStack(m *Machine, size *int) { m.out = stackWatcher{m, size} }

type stackWatcher struct {
	machine *Machine
	size    *int
}

func (w stackWatcher) Write(text []byte) (int, error) {
	*w.size = cap(w.machine.stack) + cap(w.machine.frames)
	return len(text), nil
}
