package compiler_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
)

// valueTypes returns some types by the names of properties.
func valueTypes(t testing.TB) map[string]*types.Type {
	byName := map[string]*types.Type{}
	for _, p := range mustCompile(t, `
		struct Tag { }
		struct Item { name: string, at: fix2, tag: Tag }
		property n: int; property x: fix; property ok: bool; property text: string;
		property at: fix2; property items: [Item; 2]; property job: task;
		enum Mood { Calm, Glad }
		property mood: Mood; property moods: list<list<Mood>>; property words: list<string>; property seen: map<Mood, Item>;
	`, compiler.Options{}).Tree.Properties {
		byName[p.Name] = p.Type
	}
	return byName
}

var goodValues = []struct{ property, text, want string }{
	{"n", " -2147483648 ", "-2147483648"},
	{"n", "0xFF & 1 << 2", "4"},
	{"n", "2.5.round()", "3"},
	{"ok", "10000000 > 1.5 && 1.5 > -10000000 && 1 + 1 == 2.0", "true"},
	{"n", "([1, 2.5][0] then [0; 3]).len()", "3"},
	{"mood", "Mood.Glad", "Glad"},
	{"moods", "[[], [Mood.Glad; 2], [Mood.all()[0]]]", "[[], [Glad, Glad], [Calm]]"},
	{"words", `"a b".split(" ")`, `["a", "b"]`},
	{"seen", "map<Mood, Item>()", "{}"},
	{"items", `[Item(name: f"no. {1}"); 2]`, `[Item("no. 1", fix2(0.0, 0.0), Tag()), Item("no. 1", fix2(0.0, 0.0), Tag())]`},
	{"x", "-3", "-3.0"},
	{"x", "sqrt(2.25) * 2", "3.0"},
	{"ok", `"a" == "a" && 1 < 1.5`, "true"},
	{"text", `"Zoë\n"`, `"Zoë\n"`},
	{"at", "fix2(3, 4).normalise() * 2", "fix2(1.196, 1.594)"},
	{
		"items", `[Item("a", fix2(1, 2), Tag()), Item("b", fix2(0, 0), Tag()),]`,
		`[Item("a", fix2(1.0, 2.0), Tag()), Item("b", fix2(0.0, 0.0), Tag())]`,
	},
	{"items", `[Item("", fix2(0, 0), Tag()); 2]`, `[Item("", fix2(0.0, 0.0), Tag()), Item("", fix2(0.0, 0.0), Tag())]`},
}

var badValues = []struct{ property, text, want string }{
	{"n", "", "expected an `int`, but found no values"},
	{"n", "1.5", "must be an `int`"},
	{"mood", "Glad", "`Mood.Glad`"},
	{"words", `"a", "b"`, "write `[\"a\", \"b\"]`"},
	{"n", "1 / 0", "division by zero"},
	{"n", "2147483647 + 1", "overflows"},
	{"n", "frame()", "must be a constant"},
	{"n", "1 +", "expected a value"},
	{"x", "1,5", "with a point"},
	{"ok", "True", "`true`"},
	{"ok", "1", "write `true`"},
	{"text", "hello there", "write `\"hello there\"`"},
	{"items", "[Item(sword, fix2(0, 0), Tag()); 2]", "`\"sword\"`"},
	{"at", "1, 2", "write `fix2(1, 2)`"},
	{"at", "fix(1, 2)", "`fix`"},
	{"at", "Fix2(1, 2)", "did you mean `fix2`?"},
	{"items", "[Iten(), Item()]", "did you mean `Item`?"},
	{"n", "await spawn { return 1; }", "must be a constant"},
	{"job", "0", "only a script can make one"},
}

func TestValue(t *testing.T) {
	typeOf := valueTypes(t)
	for _, c := range goodValues {
		value, err := compiler.Value(c.text, typeOf[c.property])
		if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.want, string(value.Append(nil, typeOf[c.property])))
		}
	}
	for _, c := range badValues {
		_, err := compiler.Value(c.text, typeOf[c.property])
		assert.ErrorContains(t, err, c.want, c.text)
	}
}

func TestArguments(t *testing.T) {
	params := types.TupleOf(types.String, types.Fix, types.String)
	value, err := compiler.Arguments(`"a", 8, "b"`, params)
	require.NoError(t, err)
	assert.Equal(t, `("a", 8.0, "b")`, string(value.Append(nil, params)))

	_, err = compiler.Arguments(`"a", 8`, params)
	assert.EqualError(t, err, "expected 3 values `(string, fix, string)`, but found 2 values")
	_, err = compiler.Arguments(" ", types.None)
	assert.NoError(t, err)
	_, err = compiler.Arguments("1", types.None)
	assert.EqualError(t, err, "expected no values, but found 1 value")
}

func TestResults(t *testing.T) {
	pair := types.TupleOf(types.Int, types.Bool)
	values, err := compiler.Results("1, true, -2, false", pair)
	require.NoError(t, err)
	assert.Equal(t, []types.Value{{Words: []int32{1, 1}}, {Words: []int32{-2, 0}}}, values)

	for _, text := range []string{"", "1, true, 2"} {
		_, err = compiler.Results(text, pair)
		assert.ErrorContains(t, err, "2 values `(int, bool)` for each call")
	}
}

// FuzzValue holds that whatever is accepted prints as a text that gives the same value.
func FuzzValue(f *testing.F) {
	typeOf := valueTypes(f)
	for _, c := range append(goodValues[:len(goodValues):len(goodValues)], badValues...) {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, want := range typeOf {
			value, err := compiler.Value(text, want)
			if err != nil {
				continue
			}
			require.Len(t, value.Words, int(want.Words))
			printed := value.Abridged(want, 1<<16)
			if strings.Contains(want.String(), "Mood") || want.Kind == types.KindList && strings.HasSuffix(printed, "...") {
				continue // a member prints without its enum's name, and a map has no literal
			}
			again, err := compiler.Value(printed, want)
			if err != nil {
				require.Contains(t, printed, "-8388608.0", "only the least fix has no literal: %v", err)
				continue
			}
			require.Equal(t, value.ID(want), again.ID(want))
		}
	})
}
