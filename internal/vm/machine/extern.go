package machine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// ExternFunc is the host's side of an extern. An error or a panic faults the calling task.
type ExternFunc func(*Call) error

// Call is one call of an extern. It and its values are reused once the extern returns.
type Call struct {
	Extern *bytecode.Extern
	// Row is the row with which the instance is being ticked.
	Row int
	// Args is a value of the type Extern.Params, to be read only.
	Args types.Value
	// Results is a value of the type Extern.Result, all zero at first. Fill in its
	// Words, with 0 or 1 for a bool, Results.Intern(s) for a string, and
	// Results.AddCollection for a list or map.
	Results types.Value
	// Steps is what the call counts for. It is 1 at first; an extern that does a
	// lot of work should add one for each 100 ns or so, from counts and not from a clock.
	Steps int64

	copiedArgs types.Value
}

// ErrAssert is what an extern returns to make the fault an assertion's.
var ErrAssert = errors.New("assertion failed")

var errUnbound = errors.New("the host does not provide it")

func (r *Runner) callExtern(instr *bytecode.Instr) bool {
	in, call, window := r.in, &r.call, r.window(instr)
	extern := &in.program.Externs[instr.B]
	params, result := extern.Params, extern.Result
	if !r.charge(1 + copySteps(params.Words+result.Words)) {
		return false
	}
	call.Extern, call.Row, call.Steps = extern, int(r.row), 1
	call.Args = types.Value{Words: window[:params.Words:params.Words]}
	if params.HasCollections {
		if _, ok := r.measureCopy(window, params, true); !ok {
			return false
		}
	}
	if params.HasRefs {
		in.export(&call.copiedArgs, window, params)
		call.Args = call.copiedArgs
		call.Steps += (textBytes(call.Args) + int64(params.Words)*16) / 192
	}
	call.Results.Words = slices.Grow(call.Results.Words[:0], int(result.Words))[:result.Words]
	call.Results.Strings, call.Results.Items = call.Results.Strings[:0], call.Results.Items[:0]
	clear(call.Results.Words)

	if err := invoke(r.binding.Externs[instr.B], call); err != nil {
		return r.externFault(extern, err)
	}
	if !r.charge(call.Steps - 1) {
		return false
	}
	if !result.HasRefs {
		for i, word := range call.Results.Words[:result.Words] {
			window[int(params.Words)+i] = word
		}
		return true
	}
	bytes, steps := in.importBytes(call.Results, result), int64(0)
	if result.HasCollections {
		steps = deepCopySteps(bytes)
	}
	if !r.afford(bytes, steps) {
		return false
	}
	in.importValue(window[params.Words:], call.Results, result)
	return true
}

func invoke(extern ExternFunc, call *Call) (err error) {
	if extern == nil {
		return errUnbound
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = NewPanic(cause)
		}
	}()
	return extern(call)
}

func (r *Runner) externFault(extern *bytecode.Extern, err error) bool {
	if errors.Is(err, ErrAssert) {
		return r.fault(FaultAssert, err.Error())
	}
	r.fault(FaultExtern, fmt.Sprintf("%s: %v", extern.Name, err))
	r.Out.Faults[len(r.Out.Faults)-1].Cause = err
	return false
}
