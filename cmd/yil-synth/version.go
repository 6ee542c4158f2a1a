package main

import (
	"fmt"

	"yilsynth/smt"
)

const version = "0.1.0"

func versionText() string { return fmt.Sprintf("%s %s (Z3 %s)", program, version, smt.Version()) }
