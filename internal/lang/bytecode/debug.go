package bytecode

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
)

// TracePoint says what a Trace instruction stands before. Only a debug build has those.
type TracePoint int32

// The trace points.
const (
	// AtStatement is before a statement, an `else if`, or a further turn of a `for` or `while`.
	AtStatement TracePoint = iota
	// AtEntry is at the start of a function, once for each call.
	AtEntry
	// AtEnd is after a function's last statement, unless it returns earlier.
	AtEnd
)

// Local is a parameter or variable of a debug build.
type Local struct {
	Name string
	Type *types.Type
	// It is in scope from the address From up to, not including, To.
	From, To Address
	// Runs says where its words are, in order.
	Runs []Run
}

// LocalsAt returns the locals in scope at an address of f, outermost first, without
// those that others hide. Outside a debug build, it knows them only where a task can stand between ticks.
func (f *Func) LocalsAt(pc Address) []Local {
	var all []Local
	switch point := f.PointAt(pc); {
	case pc == f.Entry:
		for _, p := range f.Params.Fields {
			all = append(all, Local{Name: p.Name, Type: p.Type, Runs: []Run{{InFrame, FirstParam + p.Offset, p.Type.Words}}})
		}
	case f.Locals == nil && point != nil:
		f.EachLive(point, func(live *Live) {
			if live.Name != "" {
				all = append(all, Local{Name: live.Name, Type: live.Type, Runs: live.Runs})
			}
		})
		slices.Reverse(all)
	default:
		for _, local := range f.Locals {
			if local.From <= pc && pc < local.To {
				all = append(all, local)
			}
		}
	}
	innermost := make(map[string]int, len(all))
	for i, local := range all {
		innermost[local.Name] = i
	}
	visible := all[:0]
	for i, local := range all {
		if innermost[local.Name] == i {
			visible = append(visible, local)
		}
	}
	return visible
}
