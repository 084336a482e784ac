// Package vm runs compiled scripts from plain Go structs, or from any ECS.
// Games that use package engine need only its descriptions of faults, tasks and limits.
//
//	type Door struct {
//		Height fix.Fix `tapir:"height"` // `property height: fix;` is this field
//	}
//
//	program, _, err := script.Compile(os.DirFS("scripts"), "door.tapir", nil)
//	host, err := vm.NewHost(program, vm.Limits{},
//		vm.Trigger("Opened", func(door *Door, _ struct{}) { fmt.Println("open") }),
//	)
//	door, instance := Door{}, vm.NewInstance(program)
//	err = host.Send(instance, "on_pushed")
//	for range 60 {
//		for _, fault := range host.Tick(instance, &door) {
//			log.Print(fault)
//		}
//	}
//
// A [Program] is shared by all that run it. An [Instance] is one entity's
// globals, tasks and channels. A [Host] ties a program to a Go struct and to Go
// functions, and ticks instances. It checks all of that once, so a tick uses no
// reflection and, once warm, allocates nothing.
//
// # Types
//
//	Tapir            Go, or any type defined from it
//	int              any integer type; a uint32 is the bit pattern
//	fix              fix.Fix, float64, float32
//	fix2, int2       fix.Vec, or any struct of X and Y
//	bool, string     bool, string
//	enum             a named integer type, for the index, or a string, for the name
//	task, channel    uint32, which means something only to its own instance
//	[T; N]           [N]T
//	list<T>          []T
//	map<K, V>        map[K]V, which enters in the order of its sorted keys
//	struct           a struct with a field of each name: MaxHP serves for max_hp
//
// A float is rounded to the nearest fix each time that a script reads it, and
// changes only when the script assigns it. A value that does not fit the type on
// the other side, or a NaN, is a fault or an error that names the field. Slices and
// maps are copied both ways.
//
// The arguments of a trigger or an extern, and an extern's results, are each one
// Go value: struct{} for none, the value itself for one, and for several a struct
// with that many fields, in order.
//
// Further names in a tag go to the parts of a field. A fix.Vec tagged
// `tapir:"position,x,y"` is `position: fix2`, and also `x: fix` and `y: fix`.
//
// # Safety
//
// A script reaches only what its Host binds, and can't crash, hang or exhaust
// it: see [Fault] and [Limits]. The same script and input give the same result
// on every platform.
package vm
