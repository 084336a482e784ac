package machine

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// ExternFunc is the host's side of an extern. An error or a panic faults the calling task.
type ExternFunc func(*Call) error

// QuickFunc is an extern at a quarter of the cost. It is for one that can't fail or panic,
// counts for one step, and takes and gives a few words with no string, list or map.
// window has the arguments, and after them the results, all of which it must set.
type QuickFunc func(row int, window []int32)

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
	quick := r.binding.Quick[instr.B]
	if quick == nil {
		return r.callInFull(instr)
	}
	if !r.charge(1) {
		return false
	}
	quick(int(r.row), r.window(instr))
	return true
}

func (r *Runner) callInFull(instr *bytecode.Instr) bool {
	in, call, window := r.in, &r.call, r.window(instr)
	extern := &in.program.Externs[instr.B]
	params, result := extern.Params, extern.Result
	if !r.charge(1 + copySteps(params.Words+result.Words)) {
		return false
	}
	call.Extern, call.Row, call.Steps = extern, int(r.row), 1
	if !params.HasRefs {
		call.Args.Words, call.Args.Strings, call.Args.Items = window[:params.Words:params.Words], call.Args.Strings[:0], call.Args.Items[:0]
	} else if !r.copyArgs(window, params) {
		return false
	}
	if cap(call.Results.Words) < int(result.Words) {
		call.Results.Words = make([]int32, result.Words)
	}
	call.Results.Words = call.Results.Words[:result.Words]
	call.Results.Strings, call.Results.Items = call.Results.Strings[:0], call.Results.Items[:0]
	// For a word or two, a call of memclr would cost more than the loop, which Go leaves alone in this form.
	for i := result.Words - 1; i >= 0; i-- {
		call.Results.Words[i] = 0
	}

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

// copyArgs is for arguments with strings, lists or maps.
func (r *Runner) copyArgs(window []int32, params *types.Type) bool {
	call, args := &r.call, &r.call.copiedArgs
	if params.HasCollections {
		if _, ok := r.measureCopy(window, params, true); !ok {
			return false
		}
	}
	if !r.in.exportNames(args, window, params) {
		r.in.export(args, window, params)
	}
	call.Args.Words, call.Args.Strings, call.Args.Items = args.Words, args.Strings, args.Items
	call.Steps += (textBytes(args) + int64(params.Words)*16) / 192
	return true
}

// exportNames is export for a tuple whose only references are strings among its own fields,
// as the names that most externs take are. It reports false for any other.
func (in *Instance) exportNames(value *types.Value, from []int32, tuple *types.Type) bool {
	value.Reset()
	for _, word := range from[:tuple.Words] { //nolint:staticcheck // for a few words, this beats a call of memmove
		value.Words = append(value.Words, word)
	}
	for i := range tuple.Fields {
		if field := &tuple.Fields[i]; field.Type.Kind == types.KindString {
			value.Words[field.Offset] = value.Intern(in.text(from[field.Offset]))
		} else if field.Type.HasRefs {
			return false
		}
	}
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
