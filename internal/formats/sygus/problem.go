// Package sygus reads problems in SyGuS-IF 2 over linear integer arithmetic,
// solves them, and prints the standard response.
//
// [Parse] expands definitions and lets, which leaves formulas in which the
// functions to synthesize are uninterpreted. [Solve] lets several strategies
// propose answers (solve.go), and trusts none: the printed response is read
// back, and checked against the grammars and the constraints (recheck.go).
package sygus

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/grammar"
)

// A Problem is a parsed file. It belongs to one goroutine at a time.
type Problem struct {
	b           *logic.Builder
	funcs       []*function
	globals     map[string]*definition
	byFunc      map[*logic.Func]*function
	sorts       map[string]logic.Sort
	assumptions []*logic.Term
	constraints []constraint
	check       diag.Span // of (check-synth)
	work        int       // spent on expanding definitions
}

// A definition is what a global name means: a body over parameters. That of a
// variable or of a function to synthesize is its own application.
type definition struct {
	spelling string
	params   []*logic.Term
	body     *logic.Term
	cost     int  // of expanding it
	closed   bool // it has no unknown but its parameters, so an answer may call it

	// standIn marks abs, which is built in but which older files define for themselves.
	standIn   bool
	inGrammar bool // a production refers to it by name
}

// A function is one to synthesize.
type function struct {
	*logic.Func
	span   diag.Span // of its name
	params []*logic.Term
	names  []string    // of the parameters, without bars
	places []diag.Span // of those names

	start *grammar.Rule // nil if it has no grammar
	rules []writtenRule // the grammar as the file has it, start first
}

// A constraint is a formula that must hold for all values of its variables.
type constraint struct {
	formula *logic.Term
	span    diag.Span
}
