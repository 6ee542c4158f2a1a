package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func helpCommand() command {
	return command{
		name:     "help",
		args:     "[COMMAND]",
		summary:  "Print the help of a command",
		help:     "Prints the same as --help.",
		examples: []example{{"help check", "Explain the check command."}},
		bind:     func(*pflag.FlagSet) action { return runHelp },
	}
}

func runHelp(_ context.Context, a *app, args []string) error {
	if len(args) == 0 {
		return a.print(helpText(synthesizeCommand()))
	}
	c, ok := findCommand(args[0])
	if !ok {
		return usageErrorf("there is no command %q; the commands are %s", args[0], strings.Join(commandNames(), ", "))
	}
	return a.print(helpText(c))
}

const helpWidth = 80

// helpText returns what --help prints. The default command's is the overview too.
func helpText(c command) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s.\n\nUsage:\n  %s\n", c.summary, c.usage())
	if c.name == "" {
		fmt.Fprintf(&b, "  %s COMMAND [flags] ...\n", program)
	}
	fmt.Fprintf(&b, "\n%s\n", strings.TrimSpace(c.help))
	if c.name == "" {
		b.WriteString("\nCommands:\n")
		for _, sub := range commands() {
			fmt.Fprintf(&b, "  %-12s%s\n", sub.name, sub.summary)
		}
	}
	b.WriteString("\nExamples:\n")
	for _, e := range c.examples {
		fmt.Fprintf(&b, "  %s %s\n      %s\n", program, e.args, e.does)
	}
	if own := c.ownFlags(); own.HasFlags() {
		fmt.Fprintf(&b, "\nFlags:\n%s", own.FlagUsagesWrapped(helpWidth))
	}
	fmt.Fprintf(&b, "\nCommon flags:\n%s", new(options).flags().FlagUsagesWrapped(helpWidth))
	if c.name == "" {
		b.WriteString("\nExit status:\n")
		for _, e := range exitMeanings() {
			fmt.Fprintf(&b, "  %-5d%s\n", e.code, e.meaning)
		}
	}
	return b.String()
}

// usage returns the command's synopsis.
func (c command) usage() string {
	return strings.TrimSpace(c.invocation() + " [flags] " + c.args)
}
