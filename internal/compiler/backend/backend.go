// Package backend turns a checked tree into bytecode, in three stages that
// share one form of code (package ir): lower, opt and gen. Each takes time in
// proportion to its input, and none recurses deeper than the source nests.
package backend

import (
	"fmt"

	"github.com/tapir/tapir/internal/bytecode"
	"github.com/tapir/tapir/internal/compiler/backend/gen"
	"github.com/tapir/tapir/internal/compiler/backend/lower"
	"github.com/tapir/tapir/internal/compiler/backend/opt"
	"github.com/tapir/tapir/internal/compiler/tree"
)

// TooLarge reports a function that the machine could never run.
type TooLarge = gen.TooLarge

// Generate compiles a checked script. An error is a *TooLarge, or else a defect of the compiler.
func Generate(checked *tree.Program, optimise bool) (*bytecode.Program, error) {
	p := lower.Program(checked)
	if optimise {
		opt.Program(p)
	}
	if err := gen.Program(p); err != nil {
		return nil, err
	}
	if err := p.Out.Link(); err != nil {
		return nil, fmt.Errorf("internal error in the compiler: %w", err)
	}
	return p.Out, nil
}
