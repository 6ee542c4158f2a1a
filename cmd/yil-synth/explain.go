package main

import (
	"context"

	"github.com/spf13/pflag"

	"yilsynth/internal/solve/driver"
)

// explained gives a command the flag --explain.
func explained(flags *pflag.FlagSet, run action) action {
	explain := explainFlag(flags)
	return func(ctx context.Context, a *app, args []string) error {
		a.explaining = *explain
		return run(ctx, a, args)
	}
}

func explainFlag(flags *pflag.FlagSet) *bool {
	return flags.Bool("explain", false, "tell how the search went, on standard error")
}

// showAccount asks the driver for what --explain needs. The function that it
// returns prints that.
func (a *app) showAccount(file *input, opts *driver.Options) (show func()) {
	switch {
	case !a.explaining:
		return func() {}
	case file.Format == driver.SyGuS:
		return func() { a.logf("--explain has nothing to tell about a SyGuS file, which has solvers of its own\n") }
	}
	opts.Account = new(driver.Account)
	return func() { a.logf("%s", opts.Account) }
}
