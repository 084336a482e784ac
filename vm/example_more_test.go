package vm_test

import (
	"fmt"

	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/vm"
)

type Counter struct {
	N int32 `tapir:"n"`
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func compile(text string) *vm.Program {
	program, _, err := script.CompileText("a.tapir", text, nil)
	return must(program, err)
}

func ExampleNewHost_mismatch() {
	_, err := vm.NewHost[Counter](compile("property n: fix;"), vm.Limits{})
	fmt.Println(err)
	// Output:
	// error: property `n` does not match Counter.N: the script has `fix`, but Go has int32
	//   --> a.tapir:1:10
	//    |
	//  1 | property n: fix;
	//    |          ^
	//    |
	//    = help: use fix.Fix in Go, or `int` in the script
}

func ExampleHost_Tick_fault() {
	program := compile("property n: int;\nsay 10 / n;")
	host := must(vm.NewHost[Counter](program, vm.Limits{}))
	for _, fault := range host.Tick(vm.NewInstance(program), &Counter{}) {
		fmt.Println(fault.Kind, fault.File, fault.Line)
	}
	// Output: divide_by_zero a.tapir 2
}

func ExampleHost_Save() {
	program := compile("property n: int; for i in 1..100 { n += i; wait; }")
	host := must(vm.NewHost[Counter](program, vm.Limits{}))
	counter, instance := Counter{}, vm.NewInstance(program)
	for range 3 {
		host.Tick(instance, &counter)
	}
	saved := must(host.Save(instance, &counter))

	var later Counter
	loaded, _, err := host.Load(saved, &later)
	host.Tick(must(loaded, err), &later)
	fmt.Println(counter.N, later.N)
	// Output: 6 10
}

func ExampleHost_Reload() {
	const common = "property n: int; spawn count(); loop { wait; }"
	before := compile(common + "fn count() { loop { n += 1; wait; } }")
	after := compile(common + "fn count() { loop { n += 100; wait; } }")
	counter, instance := Counter{}, vm.NewInstance(before)
	must(vm.NewHost[Counter](before, vm.Limits{})).Tick(instance, &counter)

	host := must(vm.NewHost[Counter](after, vm.Limits{}))
	report := must(host.Reload(instance, &counter))
	host.Tick(instance, &counter)
	fmt.Println(len(report.Kept), "kept,", report.Restarted[0].Func, "restarted, n is", counter.N)
	// Output: 1 kept, count restarted, n is 101
}

func ExampleInstance_CopyFrom() {
	program := compile("property n: int; for i in 1..100 { n += i; wait; }")
	host := must(vm.NewHost[Counter](program, vm.Limits{}))
	counter, instance := Counter{}, vm.NewInstance(program)
	host.Tick(instance, &counter)

	var snapshot vm.Instance
	snapshot.CopyFrom(instance)
	counterThen := counter
	for range 50 {
		host.Tick(instance, &counter)
	}

	instance.CopyFrom(&snapshot)
	counter = counterThen
	host.Tick(instance, &counter)
	fmt.Println(instance.Frame(), counter.N)
	// Output: 2 3
}
