package compiler_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
)

// FuzzExpression holds that whatever is typed into a debugger gives a program or an ordinary error.
func FuzzExpression(f *testing.F) {
	script, err := compiler.Compile(compiler.Text("a.tapir", `enum Mood { Calm, Angry }
struct Foe { name: string, at: fix2, loot: list<int> }
const _LIMIT = 7;
property hp: int;
global foes: list<Foe>;
global ch = channel<int>(2);
global counts: map<Mood, int>;
extern fn roll() -> int;
fn two() -> (int, bool) { trigger Hit(1); return 1, true; }
fn rest() { wait; }
fn Foe.power(self) -> int { return self.loot.len() * hp; }`), "a.tapir", compiler.Options{Debug: true})
	require.NoError(f, err)
	require.NotNil(f, script.Program, script.Diagnostics)
	for _, seed := range []string{
		"n + _LIMIT", "foes[n].power()", `f"{hp:02} {counts[Mood.Calm]}"`, "two()", "rest()", "spawn rest()", "await spawn { wait; return n; }",
		"spawn { loop { trigger Hit(n); } }", "spawn { var x = 1; while true { break; } }", "match n { 1 => Mood.Calm, else => Mood.Angry }",
		"[n; 3]", "[]", "Foe(name: \"a\")", "assert(n > 1)", "say(1)", "receive(ch)", "roll() / 0", "self", "Mood", "n, n", "totl", "foes.sort()",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, want := range []*types.Type{nil, types.Bool} {
			e, err := script.Expression(text, []types.Field{{Name: "n", Type: types.Int}}, want)
			if err != nil {
				require.NotContains(t, err.Error(), "internal error")
			} else {
				require.Len(t, e.Program.Externs[len(e.Inputs)].Params.Fields, 1)
			}
		}
	})
}
