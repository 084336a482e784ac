// Package machine runs bytecode.
//
// # Who holds what
//
// A [bytecode.Program] is shared and immutable. An [Instance] is one entity's
// state, and is all plain data: a slice of tasks, a slice of words that holds
// the globals and every task's stack, and, only once it needs one, a heap of
// strings, lists, maps, channels and results. A [Binding] says where the host keeps a
// program's properties and what its externs do. A [Runner] holds everything
// that lasts only for a tick, so a host needs one for each goroutine:
//
//	runner.Bind(binding)
//	for row := range instances {
//		runner.Tick(&instances[row], row)
//	}
//	// read runner.Out, then Reset it
//
// # The inner loop
//
// Runner.run makes no calls, so Go keeps its state in machine registers.
// Whatever needs more (a service, a fault, a larger stack, more steps) leaves
// the loop, is dealt with by Runner.serve, and goes back in.
//
// # Trust
//
// Register numbers and jumps are trusted, because linking verified them. Values
// never are: any word may come from a crafted save or from the host. So indices
// are checked where they are used, and a handle that names nothing, or names
// something of another type, acts as the empty handle. Only the word of a list or
// map is trusted: the host never supplies one, and a load checks each.
//
// # Memory
//
// Limits count words that the instance holds, never Go's allocations, so they
// strike at the same place on every platform. Before one does, the machine
// frees all that it can.
package machine
