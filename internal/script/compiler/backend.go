package compiler

import (
	"fmt"
	"runtime"

	"github.com/tapir/tapir/internal/script/bytegen"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/layout"
	"github.com/tapir/tapir/internal/script/lower"
	"github.com/tapir/tapir/internal/script/opt"
	"github.com/tapir/tapir/internal/script/tree"
)

// TooLarge reports a function that the machine could never run.
type TooLarge = layout.TooLarge

// generate compiles a checked script. An error is a *TooLarge, or else a defect of the compiler.
func generate(checked *tree.Program, options Options) (*ir.Program, error) {
	collectIfHuge(checked)
	toIR := lower.Program
	if options.Debug {
		toIR = lower.ForDebugger
	}
	p := toIR(checked)
	if !options.NoOptimise && !options.Debug {
		opt.Program(p)
	}
	collectIfHuge(checked)
	if err := layout.Program(p); err != nil {
		return nil, err
	}
	bytegen.Program(p)
	if err := p.Out.Link(); err != nil {
		return nil, fmt.Errorf("internal error in the compiler: %w", err)
	}
	return p, nil
}

// collectIfHuge lets the next stage of a script of megabytes reuse the memory of the last. Left
// to itself, Go would first let the heap grow to twice the most that a stage has held.
func collectIfHuge(checked *tree.Program) {
	const hugeBytes = 2 << 20
	size := 0
	for _, file := range checked.Files {
		size += len(file.Text)
	}
	if size > hugeBytes {
		runtime.GC()
	}
}
