package compiler

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/bytegen"
	"github.com/tapir/tapir/internal/script/lower"
	"github.com/tapir/tapir/internal/script/opt"
	"github.com/tapir/tapir/internal/script/tree"
)

// TooLarge reports a function that the machine could never run.
type TooLarge = bytegen.TooLarge

// generate compiles a checked script. An error is a *TooLarge, or else a defect of the compiler.
func generate(checked *tree.Program, optimise bool) (*bytecode.Program, error) {
	p := lower.Program(checked)
	if optimise {
		opt.Program(p)
	}
	if err := bytegen.Program(p); err != nil {
		return nil, err
	}
	if err := p.Out.Link(); err != nil {
		return nil, fmt.Errorf("internal error in the compiler: %w", err)
	}
	return p.Out, nil
}
