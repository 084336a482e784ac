package machine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
)

func TestEveryKindOfChangeToAPropertyIsPublished(t *testing.T) {
	const churn = `for i in 0..400 { f"{i}{frame()}".split("1"); }`
	for change, want := range map[string]string{
		`inner.push("c");`:                   `[["a", "b", "c"]]`,
		`inner[1] = "c";`:                    `[["a", "c"]]`,
		`inner.reverse();`:                   `[["b", "a"]]`,
		`inner.clear();`:                     `[[]]`,
		`p = [inner, inner];`:                `[["a", "b"], ["a", "b"]]`,
		`p.pop();`:                           `[]`,
		`p = [];` + churn + `p = [["c"]];`:   `[["c"]]`,
		churn + `inner[0] = f"{frame()}th";`: `[["3th", "b"]]`,
	} {
		h := start(t, `property p: list<list<string>>; var inner: list<string> = ["a", "b"]; p = [inner]; wait; wait; wait;`+change+"wait;", Limits{})
		of := h.program.Properties[0].Type
		for range 4 {
			require.Empty(t, h.tick())
		}
		assert.Equal(t, want, string(h.row.Get(0, of).Append(nil, of)), change)
	}
}

func TestALoopCopiesOnlyAListThatMayChange(t *testing.T) {
	const functions = `global xs: list<int>; global names: list<string>; global seen: map<int, int>; global rows: list<list<int>>;
		extern fn tell(x: int);
		fn twice(x: int) -> int { return 2 * x; } fn add() { xs.push(1); } fn indirectly() { add(); } fn rest() { wait; }`
	for body, copies := range map[string]bool{
		`say twice(x);`: false, `names.push("a");`: false, `seen[x] = 1;`: false, `tell(x);`: false, `rows[0] = [x];`: false,
		`xs.pop();`: true, `rows[0][0] = 1;`: true, `indirectly();`: true, `rest();`: true, `wait;`: true,
	} {
		p := compile(t, functions+"for x in xs { "+body+" }", compiler.Options{})
		isCopy := func(call bytecode.RoutineCall) bool { return call.Routine == bytecode.ListSlice }
		assert.Equal(t, copies, slices.ContainsFunc(p.Routines, isCopy), body)
	}
}

// BenchmarkListProperty is a tick that reads a long list in a property and leaves it as it is.
func BenchmarkListProperty(b *testing.B) {
	for _, code := range []string{"", "if frame() < 0 { p.pop(); }"} {
		b.Run(fmt.Sprint("has code that changes it=", code != ""), func(b *testing.B) {
			h := start(b, "property p: list<int>; global sum = 0; p = [1; 1000]; loop { sum += p[7]; "+code+" wait; }", Limits{})
			for b.Loop() {
				h.runner.Tick(&h.Instance, 0)
			}
			require.Empty(b, h.drain())
		})
	}
}
