package machine

import "github.com/tapir/tapir/internal/lang/bytecode"

//go:generate go run ./loopgen

// run interprets the running task from pc. When the task waits and the next one
// is ready, run goes on with that one. It returns true if the task that is then
// running stands at an instruction that needs serve, and false if it has waited.
//
// What each operation does is in loopgen/operations.go. Everything that the loop calls
// must be inlined: one real call would make Go keep its state on the stack. A test checks that.
// The unused argument keeps r out of the register that amd64 needs for shifts.
func (r *Runner) run(pc bytecode.Address) bool { return interpret(pc, r.task(), 0, r) }
