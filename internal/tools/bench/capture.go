package bench

import (
	"io"
	"os"
	"time"
)

// A capture collects the start of what processes write to a pipe, and
// discards the rest. Unlike a buffer given to os/exec, it does not make the
// wait for a process last as long as a stray child of it holds the pipe.
type capture struct {
	input, output *os.File
	text          chan []byte
}

func newCapture(limit int64) (*capture, error) {
	output, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &capture{input, output, make(chan []byte)}
	go func() {
		// The only error is finish's deadline, and what came before it counts.
		text, _ := io.ReadAll(io.LimitReader(output, limit))
		_, _ = io.Copy(io.Discard, output)
		c.text <- text
	}()
	return c, nil
}

// finish returns the text, once the writers have ended.
func (c *capture) finish() []byte {
	_ = c.input.Close()
	_ = c.output.SetReadDeadline(time.Now().Add(time.Second))
	text := <-c.text
	_ = c.output.Close()
	return text
}
