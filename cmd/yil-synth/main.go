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
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := newApp(os.Stdin, os.Stdout, os.Stderr).main(ctx, os.Args[1:])
	stop()
	os.Exit(int(code))
}
