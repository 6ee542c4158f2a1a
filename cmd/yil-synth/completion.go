package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func completionCommand() command {
	return command{
		name:     "completion",
		args:     "bash|zsh|fish",
		summary:  "Print a shell's completion script",
		help:     "Prints a script that completes commands, flags and files. An installation has\nall three in place already.",
		examples: []example{{"completion bash >> ~/.bash_completion", "Complete in bash from now on."}},
		bind:     func(*pflag.FlagSet) action { return runCompletion },
	}
}

func runCompletion(_ context.Context, a *app, args []string) error {
	switch strings.Join(args, " ") {
	case "bash":
		return a.print(bashCompletion())
	case "zsh":
		return a.print(zshCompletion())
	case "fish":
		return a.print(fishCompletion())
	}
	return usageErrorf("name one shell: bash, zsh or fish")
}

// allFlags returns a command's own flags and then the common ones.
func (c command) allFlags() []*pflag.Flag {
	var all []*pflag.Flag
	flags := c.ownFlags()
	flags.AddFlagSet(new(options).flags())
	flags.VisitAll(func(f *pflag.Flag) { all = append(all, f) })
	return all
}

// quote makes text one word for any of the three shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func bashCompletion() string {
	var cases strings.Builder
	for _, c := range append(commands(), synthesizeCommand()) {
		var words []string
		for _, f := range c.allFlags() {
			words = append(words, spellings(f)...)
		}
		fmt.Fprintf(&cases, "\t%s) flags=%s ;;\n", cmp.Or(c.name, "*"), quote(strings.Join(words, " ")))
	}
	return fmt.Sprintf(`# bash completion for %[1]s
_yil_synth() {
	local word=${COMP_WORDS[COMP_CWORD]} flags
	case ${COMP_WORDS[1]} in
%[2]s	esac
	if [[ $word == -* ]]; then
		COMPREPLY=($(compgen -W "$flags" -- "$word"))
	elif ((COMP_CWORD == 1)); then
		local IFS=$'\n'
		COMPREPLY=($(IFS=' ' compgen -W %[3]s -- "$word") $(compgen -f -- "$word"))
	fi
}
complete -o default -o filenames -F _yil_synth %[1]s
`, program, cases.String(), quote(strings.Join(commandNames(), " ")))
}

func zshCompletion() string {
	var described, cases strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&described, "\t%s\n", quote(c.name+":"+c.summary))
	}
	for _, c := range append(commands(), synthesizeCommand()) {
		fmt.Fprintf(&cases, "%s) flags=(\n", cmp.Or(c.name, "*"))
		for _, f := range c.allFlags() {
			value, usage := pflag.UnquoteUsage(f)
			spec := "[" + strings.NewReplacer("[", `\[`, "]", `\]`).Replace(usage) + "]"
			if value != "" {
				spec += ":" + strings.ReplaceAll(value, ":", `\:`) + ":_files"
			}
			for _, spelling := range spellings(f) {
				fmt.Fprintf(&cases, "\t%s\n", quote("*"+spelling+spec))
			}
		}
		cases.WriteString(") ;;\n")
	}
	return fmt.Sprintf(`#compdef %s
local -a flags subcommands=(
%s)
case $words[2] in
%sesac
if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
	_describe command subcommands
fi
_arguments $flags '*:file:_files'
`, program, described.String(), cases.String())
}

func fishCompletion() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# fish completion for %s\n", program)
	for _, c := range append(commands(), synthesizeCommand()) {
		condition := "not __fish_seen_subcommand_from " + strings.Join(commandNames(), " ")
		if c.name != "" {
			condition = "__fish_seen_subcommand_from " + c.name
			fmt.Fprintf(&b, "complete -c %s -n __fish_use_subcommand -a %s -d %s\n", program, c.name, quote(c.summary))
		}
		for _, f := range c.allFlags() {
			value, usage := pflag.UnquoteUsage(f)
			fmt.Fprintf(&b, "complete -c %s -n %s -l %s -d %s", program, quote(condition), f.Name, quote(usage))
			if f.Shorthand != "" {
				b.WriteString(" -s " + f.Shorthand)
			}
			if value != "" {
				b.WriteString(" -r")
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}
