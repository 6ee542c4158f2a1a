package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func manualCommand() command {
	return command{
		name:     "manual",
		summary:  "Print the manual page",
		help:     "Prints yil-synth(1) in roff. An installation has it in place already.",
		examples: []example{{"manual | man -l -", "Read the manual without installing it."}},
		bind: func(*pflag.FlagSet) action {
			return func(_ context.Context, a *app, args []string) error {
				if len(args) > 0 {
					return usageErrorf("manual takes no arguments")
				}
				return a.print(manualPage())
			}
		},
	}
}

// A page is a manual page that is being written.
type page struct{ strings.Builder }

func manualPage() string {
	var p page
	root := synthesizeCommand()
	p.request("TH", strings.ToUpper(program), "1", "", program+" "+version, "User Commands")
	p.request("SH", "NAME")
	p.text(program + " - " + strings.ToLower(root.summary[:1]) + root.summary[1:])
	p.request("SH", "SYNOPSIS")
	for _, c := range append([]command{root}, commands()...) {
		p.request("B", c.invocation())
		p.text(strings.TrimPrefix(c.usage(), c.invocation()+" "))
		p.request("br")
	}
	p.request("SH", "DESCRIPTION")
	p.command(root)
	p.request("SH", "COMMON FLAGS")
	p.flags(new(options).flags())
	p.request("SH", "COMMANDS")
	for _, c := range commands() {
		p.request("SS", c.name)
		p.text(c.summary + ".")
		p.request("PP")
		p.command(c)
	}
	p.request("SH", "EXIT STATUS")
	for _, e := range exitMeanings() {
		p.item(fmt.Sprint(int(e.code)), e.meaning)
	}
	p.request("SH", "ENVIRONMENT")
	p.item("NO_COLOR", "If not empty, messages have no colour, even on a terminal.")
	return p.String()
}

func (p *page) command(c command) {
	for i, paragraph := range strings.Split(strings.TrimSpace(c.help), "\n\n") {
		if i > 0 {
			p.request("PP")
		}
		p.text(paragraph)
	}
	p.flags(c.ownFlags())
	p.request("PP")
	p.text("Examples:")
	for _, e := range c.examples {
		p.item(program+" "+e.args, e.does)
	}
}

func (p *page) flags(flags *pflag.FlagSet) {
	flags.VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if def := f.DefValue; def != "" && def != "0" && def != "false" && def != "[]" {
			usage += " (default " + def + ")"
		}
		p.item(strings.TrimSpace(strings.Join(spellings(f), ", ")+" "+value), usage)
	})
}

// spellings returns the ways to write a flag, the short one first.
func spellings(f *pflag.Flag) []string {
	if f.Shorthand == "" {
		return []string{"--" + f.Name}
	}
	return []string{"-" + f.Shorthand, "--" + f.Name}
}

func (p *page) item(term, text string) {
	p.request("TP")
	p.request("B", term)
	p.text(text)
}

func (p *page) request(name string, args ...string) {
	p.WriteString("." + name)
	for _, arg := range args {
		p.WriteString(` "` + roff(arg) + `"`)
	}
	p.WriteString("\n")
}

func (p *page) text(text string) {
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, ".") {
			p.WriteString(`\&`)
		}
		p.WriteString(roff(strings.TrimSpace(line)) + "\n")
	}
}

// roff escapes text, so that what is copied from the page can be typed.
func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, `"`, `\(dq`, "'", `\(aq`, "`", `\(ga`).Replace(text)
}
