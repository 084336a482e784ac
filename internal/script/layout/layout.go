// Package layout is the last pass over the IR. It gives each register a home in the
// frame, sizes the frame, and places the steps. Both back ends take all three from here,
// so a limit strikes at the same place in either.
package layout

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/text/source"
)

// TooLarge reports a function that the machine could never run.
type TooLarge struct {
	At      source.Span
	Message string
}

func (e *TooLarge) Error() string { return e.Message }

// maxFrameWords keeps sums of frame sizes within 32 bits.
const maxFrameWords = 1 << 28

// eagerWords is the largest frame that a new instance gets before its first
// tick, when no memory limit could refuse it.
const eagerWords = 256

// Program sets the Layout of every function. An error is a *TooLarge.
func Program(p *ir.Program) error {
	for _, fn := range p.Funcs {
		out := fn.Out
		if !allocate(fn) {
			return &TooLarge{out.At, fmt.Sprintf("the locals and arguments of `%s` take more than 1 GiB", out.Name)}
		}
		out.Words = fn.Window + placeCharges(fn)
		if out.StartWords = out.Words; out.Index == 0 && out.Words > eagerWords {
			out.StartWords = bytecode.FirstParam
		}
	}
	return nil
}
