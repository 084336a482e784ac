// Package native is what the code that `tapir gen` writes is compiled against. It is meant
// for nothing else: it checks none of its arguments.
//
// A generated file registers its scripts when its package is initialised. From then on, every
// host runs a program natively if the program has the same digest, and interprets it otherwise.
// See [github.com/tapir/tapir/vm.Mode].
//
// The names here stay for good, so a generated file compiles against every later release. One
// that has changed what they mean gives its programs other digests, and never calls the old code.
package native

import (
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Func runs one of a script's functions from an address, with some steps of fuel. It returns
// where it has come to, or [Stopped], and the fuel that is left.
type Func func(t *Task, pc int32, fuel int64) (int32, int64)

// Stopped is given for an address or for fuel once the task can't go on.
const Stopped = machine.Stopped

// Register offers the functions of a script, by their numbers, for the programs that have a digest.
func Register(name, digest string, funcs map[int]Func) {
	same := make(map[int]machine.NativeFunc, len(funcs))
	for i, fn := range funcs {
		// A *Task points at a Runner, and a wrapper would cost each task a call in every tick.
		same[i] = *(*machine.NativeFunc)(unsafe.Pointer(&fn))
	}
	machine.RegisterNative(name, digest, same)
}

// Words points at a run of 32-bit words. It holds until the next [Task.Serve] that does more than refuel.
type Words unsafe.Pointer

// At returns one of the words.
func At(w Words, i int32) *int32 { return (*int32)(unsafe.Add(unsafe.Pointer(w), int(i)*4)) }

// Word returns a bool as a word.
func Word(b bool) int32 { return arith.Word(b) }

// Div is a script's / on ints.
func Div(a, b int32) int32 { return arith.EuclideanDiv(a, b) }

// Mod is a script's %.
func Mod(a, b int32) int32 { return arith.EuclideanMod(a, b) }
