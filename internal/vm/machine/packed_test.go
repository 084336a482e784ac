package machine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
)

const poke = "event fn poke() { wait frame() % 3; } "

var packedScripts = map[string]string{
	"two tasks":     `spawn a(); spawn a(); fn a() { var n = 0; loop { n += 1; wait; } }`,
	"brief tasks":   `fn a(n: int) { g += n; } global g = 0; loop { for i in 0..5 { spawn a(i); } wait; }`,
	"many tasks":    `fn a(n: int) { wait n; } loop { for i in 0..frame() * 2 { spawn a(i % 4); } wait; }`,
	"a deep stack":  `fn f(n: int) { if n > 0 { f(n - 1); } else { wait; } } loop { f(frame() * 9); wait; }`,
	"a late heap":   `wait 4; var xs = [f"{frame()}"]; loop { xs[0] += "a"; wait; }`,
	"an early heap": `global xs: list<int>; loop { xs.push(frame()); wait 2; }`,
	"large globals": `global g: [int; 900]; loop { g[frame()] = 1; wait; }`,
	"no tasks":      ``,
}

func TestAPackedInstanceSavesAsAWholeOneDoes(t *testing.T) {
	for name, text := range packedScripts {
		p := compile(t, poke+text, compiler.Options{})
		row, runner, whole := NewOwnRow(p), NewRunner(Limits{}), NewInstance(p)
		runner.Bind(row.Binding)
		var (
			packed, other Packed
			editor        Editor
			saver         Saver
		)
		save := func(in *Instance) []byte {
			var w wire.Writer
			require.NoError(t, saver.Append(&w, in, row))
			return w.Data
		}
		packed.Start(&whole)
		for tick := range 30 {
			for range tick % 4 {
				require.NoError(t, whole.Send(p.Event("poke"), types.Value{}, Limits{}))
				require.NoError(t, editor.Send(&packed, p, p.Event("poke"), types.Value{}, Limits{}))
			}
			// Its twin before it shows whether a run carries anything over.
			rows := []Packed{{}, packed}
			rows[0].CopyFrom(&packed, p)
			idle, steps := runner.Tick(&whole, 0), runner.Steps()
			for row := 0; row < len(rows); row++ {
				last, lastIdle, earlierSteps := runner.TickRun(rows, row)
				require.Equal(t, []any{idle, steps, steps * int64(last-row)}, []any{lastIdle, runner.Steps(), earlierSteps}, name)
				row = last
			}
			packed = rows[1]
			require.Equal(t, whole.TaskCount(), packed.TaskCount(), name)
			saved := save(&whole)
			require.Equal(t, saved, save(packed.Open(p, &Instance{})), "%s, tick %d", name, tick)
			if other.CopyFrom(&packed, p); tick%11 == 10 {
				loader, err := NewLoader(saver.Dictionary())
				require.NoError(t, err)
				other = Packed{}
				_, err = loader.LoadPacked(&other, wire.NewReader(saved), row, Limits{})
				require.NoError(t, err)
				whole, _, err = loader.Load(wire.NewReader(saved), row, Limits{})
				require.NoError(t, err)
			}
			packed, other = other, packed
		}
		assert.Empty(t, runner.Out.Faults, name)
	}
}

func TestAPackedInstanceSettlesInItsBlock(t *testing.T) {
	for name, size := range map[string]int{"two tasks": 96, "brief tasks": 0} {
		p := compile(t, packedScripts[name], compiler.Options{})
		runner, first := NewRunner(Limits{}), NewInstance(p)
		runner.Bind(NewOwnRow(p).Binding)
		var packed Packed
		live := func() {
			packed.Start(&first)
			for range 5 {
				runner.TickPacked(&packed, 0)
			}
		}
		assert.Zero(t, testing.AllocsPerRun(3, live), name)
		if assert.Nil(t, packed.whole(), name); size > 0 {
			assert.Equal(t, size, int(packed.taskRoom)*sizeOf[task]()+int(packed.wordRoom)*wordBytes)
		}
	}
}
