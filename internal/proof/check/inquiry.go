package check

import (
	"context"

	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/automate"
	"yilsynth/smt"
	"yilsynth/types"
)

// Inquire is [types.Inquire] with the usual guide, and a solver that gives up soon.
func Inquire(ctx context.Context, z *smt.Context, p *typed.Program, group []*typed.Func) *types.Inquiry {
	return types.Inquire(ctx, z, p, group, types.Options{Solver: smt.Options{Trial: true}, Guide: &automate.Guide{Program: p}})
}
