// Yil-synth fills the holes of a program from its refinement types, and proves
// the result. Run `yil-synth --help` for its commands.
//
// Each subcommand is one file here, which describes its flags, its help and its
// examples. The help text, the manual page and the shell completion are all
// generated from those descriptions.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruptGrace is how long a command has to stop by itself after Ctrl-C.
const interruptGrace = 800 * time.Millisecond

func main() {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A read of standard input, for one, does not heed the context.
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptGrace)
		os.Exit(int(exitInterrupted))
	})
	os.Exit(int(newApp(os.Stdin, os.Stdout, os.Stderr).main(ctx, os.Args[1:])))
}
