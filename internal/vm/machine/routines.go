package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// A routine finds its arguments at the start of words, and puts its results after them.
// It returns false if it has faulted. It takes its steps and its memory before it makes
// anything, since garbage may be collected then, and only registers keep objects alive.
type routine func(r *Runner, call *bytecode.RoutineCall, words []int32) bool

var routines = [bytecode.RoutineCount]routine{
	bytecode.Zero:     (*Runner).zero,
	bytecode.DeepCopy: (*Runner).deepCopy,
	bytecode.Length:   (*Runner).length,
	bytecode.Clear:    (*Runner).clear,

	bytecode.ListOf:       (*Runner).listOf,
	bytecode.ListRepeat:   (*Runner).listRepeat,
	bytecode.ListGet:      (*Runner).listGet,
	bytecode.ListSet:      (*Runner).listSet,
	bytecode.ListPush:     (*Runner).listPush,
	bytecode.ListInsert:   (*Runner).listInsert,
	bytecode.ListPop:      (*Runner).listPop,
	bytecode.ListRemoveAt: (*Runner).listRemoveAt,
	bytecode.ListReverse:  (*Runner).listReverse,
	bytecode.ListSlice:    (*Runner).listSlice,
	bytecode.ListContains: (*Runner).listSearch,
	bytecode.ListIndexOf:  (*Runner).listSearch,
	bytecode.ListRemove:   (*Runner).listSearch,
	bytecode.ListSort:     (*Runner).listSort,
	bytecode.ListJoin:     (*Runner).listJoin,

	bytecode.MapGet:    (*Runner).mapGet,
	bytecode.MapPeek:   (*Runner).mapGet,
	bytecode.MapReach:  (*Runner).mapStore,
	bytecode.MapSet:    (*Runner).mapStore,
	bytecode.MapGetOr:  (*Runner).mapGetOr,
	bytecode.MapHas:    (*Runner).mapSearch,
	bytecode.MapRemove: (*Runner).mapSearch,
	bytecode.MapKeys:   (*Runner).mapToList,
	bytecode.MapValues: (*Runner).mapToList,

	bytecode.Concat:           (*Runner).concat,
	bytecode.Format:           (*Runner).format,
	bytecode.StringCompare:    (*Runner).stringTest,
	bytecode.StringLength:     (*Runner).stringLength,
	bytecode.StringSlice:      (*Runner).stringSlice,
	bytecode.StringFind:       (*Runner).stringSearch,
	bytecode.StringContains:   (*Runner).stringSearch,
	bytecode.StringStartsWith: (*Runner).stringTest,
	bytecode.StringEndsWith:   (*Runner).stringTest,
	bytecode.StringSplit:      (*Runner).stringSplit,
	bytecode.StringTrim:       (*Runner).stringMap,
	bytecode.StringUpper:      (*Runner).stringMap,
	bytecode.StringLower:      (*Runner).stringMap,
	bytecode.StringReplace:    (*Runner).stringReplace,
	bytecode.StringRepeat:     (*Runner).stringRepeat,
	bytecode.StringToInt:      (*Runner).stringToInt,

	bytecode.MulDiv:       (*Runner).mulDiv,
	bytecode.AssertFailed: (*Runner).assertFailed,
}

// Perform does a routine for the running task, and reports whether that goes on. words
// holds the arguments and has room for the results after them. The objects that the
// arguments name must be kept alive by the task's registers.
func (r *Runner) Perform(call *bytecode.RoutineCall, words []int32) bool {
	return routines[call.Routine](r, call, words)
}

// afford takes the steps for making something and reserves its bytes, or faults.
// What could never fit is refused for its size, and not for the steps that it would take.
func (r *Runner) afford(bytes, steps int64) bool {
	if bytes > int64(r.limits.Bytes) {
		return r.tooLarge(0)
	}
	return r.charge(steps) && r.reserveOnHeap(bytes)
}

// tooLarge faults for a value that is over the limit by itself. It took some steps to find that out.
func (r *Runner) tooLarge(steps int64) bool {
	r.fuel -= steps
	return r.fault(FaultMemoryLimit, "this value alone would need more than "+byteSize(r.limits.Bytes))
}

// measureCopy returns the bytes of a copy of a value, and takes the steps for making one, or faults.
func (r *Runner) measureCopy(value []int32, t *types.Type, withText bool) (bytes int64, ok bool) {
	limit := int64(r.limits.Bytes)
	if !r.charge(1) {
		return 0, false
	}
	if bytes = r.in.copyBytes(value, t, withText, limit); bytes > limit {
		return 0, r.tooLarge(deepCopySteps(limit))
	}
	return bytes, r.charge(deepCopySteps(bytes))
}

func (r *Runner) zero(call *bytecode.RoutineCall, words []int32) bool {
	return r.charge(copySteps(call.Results.Words)) && r.makeZero(words, call.Results)
}

func (r *Runner) deepCopy(call *bytecode.RoutineCall, words []int32) bool {
	bytes, ok := r.measureCopy(words, call.Params, false)
	if !ok || !r.reserveOnHeap(bytes) {
		return false
	}
	words[1] = r.in.heap.deepCopy(words[0])
	return true
}

func (r *Runner) length(_ *bytecode.RoutineCall, words []int32) bool {
	words[1] = r.in.heap.collection(words[0]).count
	return true
}

func (r *Runner) clear(_ *bytecode.RoutineCall, words []int32) bool {
	// It takes no steps, since adding the items took more.
	if c := r.in.heap.collection(words[0]); c.isMap() {
		r.in.heap.clearMap(c)
	} else {
		c.count = 0
	}
	return true
}

func (r *Runner) mulDiv(_ *bytecode.RoutineCall, words []int32) bool {
	words[3] = 0
	if words[2] != 0 {
		words[3] = int32(int64(words[0]) * int64(words[1]) / int64(words[2]))
	}
	return true
}

func (r *Runner) assertFailed(call *bytecode.RoutineCall, words []int32) bool {
	const longestMessage = 1000
	message := "assertion failed"
	if words[0] != 0 {
		message += ": " + types.Abridge(r.in.view(words[0]), longestMessage)
	}
	if sides := call.Params.Fields[1:]; len(sides) == 2 {
		message += fmt.Sprintf(": the left side is %s, and the right side is %s",
			r.show(words[sides[0].Offset:], sides[0].Type), r.show(words[sides[1].Offset:], sides[1].Type))
	}
	return r.fault(FaultAssert, message)
}

// show writes a value for the message of a fault.
func (r *Runner) show(value []int32, t *types.Type) string {
	const longest = 200
	r.fuel -= copySteps(t.Words) + longest/4
	return r.in.Show(value, t, longest)
}
