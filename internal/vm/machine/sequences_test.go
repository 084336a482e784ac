package machine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
)

// randomCode lays out a sequence, with operands that often meet and often stop it. It starts after the preamble.
func randomCode(s bytecode.Sequence, random *rand.Rand) []bytecode.Instr {
	code, written := bytecode.Preamble(), int32(0)
	for _, part := range s {
		in := bytecode.Instr{Op: part.Op, Extent: uint16(random.IntN(3))}
		operands := []*int32{&in.A, &in.B, &in.C}
		for _, operand := range operands {
			*operand = bytecode.FirstParam + random.Int32N(4)
		}
		if part.Takes != 0 {
			*operands[part.Takes-'a'] = written
		}
		if part.Op == bytecode.Jump || part.Op == bytecode.Loop || part.Op == bytecode.Call {
			in.C = 1
		} else if part.Op > bytecode.Jump && part.Op < bytecode.Call {
			in.C += int32(len(s))
		}
		if code, written = append(code, in), in.A; part.Op == bytecode.Call {
			code = append(code, bytecode.Instr{Op: bytecode.Enter, A: random.Int32N(32)})
		}
	}
	code = append(code, slices.Repeat([]bytecode.Instr{{Op: bytecode.Finish}}, 16)...)
	for i := range code {
		code[i].Dispatch = min(code[i].Op, bytecode.Stop)
	}
	return code
}

func TestASequenceDoesWhatItsPartsDo(t *testing.T) {
	p := compile(t, `property p: [int; 8]; global numbers: [int; 16]; global xs: list<int> = [1, 0, 2, 1, 5, 6];
		xs.pop(); xs.pop(); var room = [frame(); 30]; wait; say room;`, compiler.Options{})
	for index, s := range bytecode.Sequences {
		for seed := range uint64(40) {
			outcome := func(isFused bool) []any {
				random, h := rand.New(rand.NewPCG(seed, 0)), newHost(p, Limits{})
				h.tick()
				code, r, task := randomCode(s, random), h.runner, &h.tasks[0]
				if isFused {
					code[2].Dispatch = bytecode.FirstSequence + bytecode.Op(index)
				}
				for i := range h.memory {
					h.memory[i] = random.Int32N(4) - int32(seed%2)
				}
				clear(h.memory[task.fp:][:bytecode.FirstParam])
				r.code, r.index, r.fuel = cursor{&code[0]}, 0, random.Int64N(4)
				return []any{r.run(2), *task, r.fuel, h.memory, h.heap.collections.items, h.row.Get(0, p.Properties[0].Type)}
			}
			require.Equal(t, outcome(false), outcome(true), "%v", s)
		}
	}
}
