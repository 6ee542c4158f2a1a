package main

import (
	"context"

	"github.com/spf13/pflag"
)

func synthesizeCommand() command {
	return command{
		args:    "FILE",
		summary: "Fill the holes of a program from its refinement types, and prove it",
		bind: func(*pflag.FlagSet) action {
			return func(context.Context, *app, []string) error { return usageErrorf("name a command") }
		},
	}
}
