package machine

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
)

// BenchmarkTick is the machine with no engine around it, for profiling.
func BenchmarkTick(b *testing.B) {
	for _, name := range []string{"pickup", "chase", "fib"} {
		b.Run(name, func(b *testing.B) {
			text, err := os.ReadFile("../../../bench/scripts/" + name + ".tapir")
			require.NoError(b, err)
			p := compile(b, string(text), compiler.Options{})
			instances := make([]Instance, 10_000)
			binding, runner := NewBinding(p), NewRunner(Limits{})
			for word := range p.PropertyWords {
				binding.SetColumn(word, WordColumn(&make([]int32, len(instances))[0], wordBytes))
			}
			for i := range instances {
				instances[i] = NewInstance(p)
			}
			runner.Bind(binding)
			for row := 0; b.Loop(); {
				runner.Tick(&instances[row], row)
				if row++; row == len(instances) {
					row = 0
				}
			}
			require.Empty(b, runner.Out.Faults)
		})
	}
}

// BenchmarkData is the same for the workloads of lists, maps and strings, with one instance.
func BenchmarkData(b *testing.B) {
	for _, name := range []string{"inventory", "frontier", "dialogue"} {
		b.Run(name, func(b *testing.B) {
			text, err := os.ReadFile("../../../bench/scripts/" + name + ".tapir")
			require.NoError(b, err)
			h := start(b, string(text), Limits{})
			b.ReportAllocs()
			for b.Loop() {
				h.runner.Tick(&h.Instance, 0)
			}
			require.Empty(b, h.runner.Out.Faults)
		})
	}
}

// BenchmarkRunaway shows what a step costs in loops that do nothing but one costly routine.
func BenchmarkRunaway(b *testing.B) {
	const setup = `var xs: list<int> = [0; 50000]; for i in 0..50000 { xs[i] = i * 7919 % 50021; }
		var s, wide = "ab ".repeat(30000), "é".repeat(30000); var words = xs.slice(0, 5000).join(" ").split(" ");
		var m, rows = map<int, int>(), list<list<int>>(); for x in xs { m[x] = 1; } for i in 0..5000 { rows.push([i]); }
		var part = "ab ".repeat(9) + "x"; wait;`
	for _, c := range [][2]string{
		{"sort", "xs.copy().sort();"}, {"sort_strings", "words.copy().sort();"}, {"contains", "xs.contains(-1);"},
		{"insert", "xs.insert(0, 1); xs.remove_at(0);"}, {"reverse", "xs.reverse();"}, {"slice", "xs.slice(0, 49999);"},
		{"copy_rows", "rows.copy();"}, {"copy_map", "m.copy();"}, {"keys", "m.keys();"}, {"new", "list<int>().push(1);"},
		{"churn", "for x in xs { m.remove(x); m[x] = 2; }"}, {"look_up", "for x in xs { m[x] += m[0]; }"},
		{"join", `xs.join(",");`}, {"print", `f"{rows}".len();`}, {"split", `s.split(" ");`}, {"characters", `wide.split("");`},
		{"upper", "wide.upper();"}, {"find", "s.find(part);"}, {"replace", `s.replace("a", "bb");`}, {"add", "(wide + s).len();"},
		{"slice_wide", "wide.slice(29990, 29999);"}, {"number", `xs[0] += 1; f"{xs[0]}".len();`},
	} {
		b.Run(c[0], func(b *testing.B) {
			p := compile(b, setup+"loop { "+c[1]+" }", compiler.Options{})
			var steps int64
			for b.Loop() {
				b.StopTimer()
				h := newHost(p, Limits{})
				require.Empty(b, h.tick())
				b.StartTimer()
				require.Equal(b, []string{"step_limit at 4"}, h.tick())
				steps += h.runner.Steps()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(steps), "ns/step")
		})
	}
}
