package engine

import (
	"context"

	"yilsynth/smt"
)

// AwaitSolver waits for the goal's turn at the solver, and returns it with the
// context for its queries. It returns nil if the search is cancelled first.
// The goal must have a [Problem.Solver].
func (g *Goal) AwaitSolver() (context.Context, *smt.Context) { return g.ctx, g.Solver(g.ctx) }

// Work returns what all the strategies together have done.
func (g *Goal) Work() int { return g.work }

// LacksSamples reports whether so few random inputs have been valid that they are being invented.
func (g *Goal) LacksSamples() bool { return len(g.drawn) > drawsPerReal*(1+g.real) }
