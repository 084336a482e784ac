package standalone_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

const script = `
struct Item { name: string, at: fix2, worn: [bool; 2] }
property n: int;
property x: fix;
property bag: [Item; 2];
property t: task<int>;
property mail: channel<Item>;
extern fn roll() -> (int, Item);
event fn give(n: int, item: Item) { bag[n % 2] = item; }
say bag, await t, receive(mail);
roll();
`

// FuzzValues feeds text to each way in which the command line gives a value.
func FuzzValues(f *testing.F) {
	const item = `Item("a,\"", fix2(1, -0.5) * 2, [true; 2])`
	for _, seed := range [][2]string{
		{"n", "-2147483648"}, {"x", "sqrt(2.0) / 3"}, {"bag[1]", item}, {"bag[0].at.y", "1"}, {"bag[", "[0; 99999999]"},
		{"t", "spawn {}"}, {"mail", "channel<Item>(2)"}, {"give", "1, " + item}, {"roll", "1, " + item + ","}, {"", ""},
	} {
		f.Add(seed[0], seed[1])
	}
	result, err := compiler.Compile(compiler.Text("a.tapir", script), "a.tapir", compiler.Options{})
	require.NoError(f, err)
	require.NoError(f, result.Diagnostics.Err())
	f.Fuzz(func(t *testing.T, name, text string) {
		s := standalone.New(result.Program, machine.Limits{})
		require.NoError(t, s.Answer("roll", "1, "+item))
		_, _ = s.Set(name, text), s.Answer(name, text)
		if event, err := standalone.ParseEvent(result.Program, name+"("+text+")"); err == nil {
			require.NoError(t, s.Send(event))
		}
		require.Empty(t, s.Tick().Faults)

		// Whatever was stored prints as a constant that means the same.
		for _, property := range result.Program.Properties[:3] {
			printed := string(s.Get(property).Append(nil, property.Type))
			if !strings.Contains(printed, "-8388608.0") { // no literal reaches it
				require.NoError(t, s.Set(property.Name, printed))
				require.Equal(t, printed, string(s.Get(property).Append(nil, property.Type)))
			}
		}
	})
}
