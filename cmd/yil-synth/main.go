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

// interruptGrace is how long a command has to stop by itself after Ctrl-C. The
// driver returns in less than half of it.
const interruptGrace = 900 * time.Millisecond

func main() {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A write to a pipe that nobody reads can still hold the command up.
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptGrace)
		os.Exit(int(exitInterrupted))
	})
	os.Exit(int(newApp(os.Stdin, os.Stdout, os.Stderr).main(ctx, os.Args[1:])))
}
