package main

// commands returns the subcommands, in the order in which help lists them.
func commands() []command {
	return []command{
		checkCommand(),
		runCommand(),
		fillCommand(),
		fmtCommand(),
		lspCommand(),
		emitCommand(),
		specializeCommand(),
		benchCommand(),
		completionCommand(),
		manualCommand(),
		helpCommand(),
	}
}
