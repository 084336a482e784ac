package vm_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/vm"
)

func liveHeap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// ticker returns a function that runs some ticks of a script, which must count them in n.
func ticker(b *testing.B, text string) func(ticks int) {
	program := compile("property n: int;" + text)
	host, instance, counter := must(vm.NewHost[Counter](program, vm.Limits{})), vm.NewInstance(program), &Counter{}
	b.Cleanup(func() { require.InDelta(b, instance.Frame(), counter.N, 1) })
	return func(ticks int) {
		for range ticks {
			if faults := host.Tick(instance, counter); faults != nil {
				b.Fatal(faults)
			}
		}
	}
}

// BenchmarkMillionTicks reports by how much the heap grows after the first 10,000 ticks.
func BenchmarkMillionTicks(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"tasks", `var ch = channel<int>(); send(ch, 1); n += await spawn { return receive(ch); };`},
		{"data", `var m = map<string, list<int>>(); m[f"tick {frame()}"] = [1, frame()]; n += m.values()[0][0];`},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				run := ticker(b, "loop {"+c.text+"wait; }")
				run(10_000)
				before := liveHeap()
				run(990_000)
				b.ReportMetric(float64(liveHeap()-before), "bytes-grown")
			}
		})
	}
}

// BenchmarkTasks shows that a tick's cost is in line with its tasks: ns/task stays level.
func BenchmarkTasks(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"waiting", `for i in 0..TASKS { spawn { loop { wait; } } }
			loop { n += 1; wait; }`},
		// Each link awaits a younger one, so each needs a sweep of its own.
		{"await chain", `fn link(left: int) -> int { if left == 1 { return 1; } return await spawn link(left - 1); }
			loop { n += await spawn link(TASKS); wait; }`},
		// One value at a time passes from the youngest task to each of the others.
		{"one channel", `var ch = channel<int>(1);
			for i in 1..TASKS { spawn { loop { receive(ch); wait; } } }
			spawn { loop { for i in 1..TASKS { send(ch, i); } n += 1; wait; } }`},
	} {
		for _, tasks := range []int{100, 1000} {
			b.Run(fmt.Sprintf("%s/%d", c.name, tasks), func(b *testing.B) {
				run := ticker(b, fmt.Sprintf("const TASKS = %d; %s", tasks, c.text))
				run(3)
				b.ReportAllocs()
				for b.Loop() {
					run(1)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*tasks), "ns/task")
			})
		}
	}
}
