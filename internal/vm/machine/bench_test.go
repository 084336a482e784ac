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
