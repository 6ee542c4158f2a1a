package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"yilsynth/internal/tools/lsp"
)

func lspCommand() command {
	return command{
		name:    "lsp",
		summary: "Run the language server",
		help: `Speaks the Language Server Protocol on standard input and output. An editor
starts it; see docs/editors.md. It checks .yil and .sq files as you type, and
fills a hole when you choose that code action.

--timeout and --max-memory limit each check and each search.`,
		examples: []example{{"lsp --timeout 10s", "Serve an editor, giving each search ten seconds."}},
		bind: func(flags *pflag.FlagSet) action {
			flags.Bool("stdio", false, "changes nothing; some editors pass it")
			return serve
		},
	}
}

func serve(ctx context.Context, a *app, args []string) error {
	if len(args) > 0 {
		return usageErrorf("lsp takes no files: the editor sends them")
	}
	err := lsp.Serve(ctx, a.stdin, a.stdout, lsp.Options{Limits: a.limits(), Jobs: a.jobs, Version: version})
	if errors.Is(err, lsp.ErrNoShutdown) {
		return exitRefuted // the protocol asks for 1
	}
	return err
}
