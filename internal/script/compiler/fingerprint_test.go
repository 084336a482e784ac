package compiler_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/tree"
)

const editedScript = `
const SPEED = BASE * 2;
const BASE = 1;
const SLOTS = 2;
struct Inner { n: int }
struct Outer { inner: Inner }
property hp: int;
global total = 0;
global kept: Outer;
global pipe: channel<task<int>>;
extern fn roll() -> int;

spawn walk();
fn walk() { loop { say SPEED, step(); wait; } }
fn step() -> int { return 1; }
fn show() { say hp, total, roll(); }
fn peek() { say kept; }
fn sized(a: [int; SLOTS]) { }
fn blocks() {
    var first, second = 1, 2;
    spawn { say second, first; spawn { wait first; } }
    spawn { wait 3; }
}
event fn poke() { var p: channel<task<int>>= pipe; say lerp(1, 2, 0.5); }
wait;
`

func fingerprints(t *testing.T, text string, options compiler.Options) map[string]types.ID {
	options.NoOptimise = true
	all := map[string]types.ID{}
	for _, f := range mustCompile(t, text, options).Program.Funcs {
		if !f.InLibrary {
			all[f.Name] = f.Fingerprint
		}
	}
	return all
}

func TestWhatCountsAsAnEdit(t *testing.T) {
	before := fingerprints(t, editedScript, compiler.Options{})
	for _, c := range []struct{ name, old, new, edited string }{
		{"layout and comments", "{ loop { say", "{ # on\n## and on\n\tloop{say", ""},
		{"layout inside a closing bracket", "int>>= pipe", "int> > = pipe", ""},
		{"a declaration between statements", "\nwait;\n", "\nfn added() { }\nwait;\n", ""},
		{"the order of declarations", "const SPEED = BASE * 2;\nconst BASE = 1;", "const BASE = 1;\nconst SPEED = BASE * 2;", ""},
		{"a const spelt another way", "BASE * 2", "BASE + BASE", ""},
		{"a global's first value", "total = 0", "total = 5", ""},
		{"a callee's body", "return 1;", "return 2;", "step"},
		{"a callee's result", "step() -> int", "step() -> fix", "step walk"},
		{"a spawned function's result", "fn walk()", "fn walk() -> int", "<top level> walk"},
		{"an extern's result", "roll() -> int", "roll() -> fix", "show"},
		{"a const behind a const", "BASE = 1", "BASE = 3", "walk"},
		{"a const in a signature", "SLOTS = 2", "SLOTS = 3", "sized"},
		{"a property's type", "hp: int", "hp: fix", "show"},
		{"a global's type", "total = 0", "total = 0.0", "show"},
		{"a field of a struct that is not named", "n: int }", "count: int }", "peek"},
		{"a block's body", "wait 3;", "wait 4;", "blocks#2"},
		{"an inner block's body", "wait first;", "wait first + 1;", "blocks#1#1"},
		{"what a block copies", "wait 3;", "wait second;", "blocks blocks#2"},
		{"the type of what a block copies", "= 1, 2;", "= 1, 2.0;", "blocks blocks#1"},
		{"a block's spawner", "= 1, 2;", "= 3, 4;", "blocks"},
		{"a top-level statement", "\nwait;\n", "\nwait 2;\n", "<top level>"},
		{"a name taken over from the library", "\nwait;\n", "\nwait;\nfn lerp(a: fix, b: fix, t: fix) -> fix { return a; }", "poke"},
	} {
		require.Contains(t, editedScript, c.old)
		after := fingerprints(t, strings.Replace(editedScript, c.old, c.new, 1), compiler.Options{})
		edited := slices.DeleteFunc(slices.Sorted(maps.Keys(before)), func(name string) bool { return before[name] == after[name] })
		assert.Equal(t, c.edited, strings.Join(edited, " "), c.name)
	}
}

func TestALibraryIsNoPartOfAFingerprint(t *testing.T) {
	under := func(text string) map[string]types.ID {
		return fingerprints(t, "say FAR + near(); wait;", withLibrary(t, text))
	}
	assert.Equal(t, under("const FAR = 1; extern fn near() -> int;"), under("fn near() -> int { return 2; } const FAR = 9;"))
}

// Saves hold these numbers. If one changes, every saved task of such a function starts again.
func TestFingerprintsNeverChange(t *testing.T) {
	got := map[string]string{}
	for name, id := range fingerprints(t, editedScript, compiler.Options{}) {
		got[name] = fmt.Sprintf("%016x", uint64(id))
	}
	assert.Equal(t, map[string]string{
		"<top level>": "f9bed100cbe0d0b1",
		"blocks":      "7f42c54ec84c7745",
		"blocks#1":    "a7d783dcde4f9799",
		"blocks#1#1":  "85975ad883442079",
		"blocks#2":    "e4b7ed9a834a5973",
		"peek":        "4107bfa8c71347c2",
		"poke":        "cbf67db76f223e8a",
		"show":        "9fca2f7dd31f46bc",
		"sized":       "2607f2d1beced20f",
		"step":        "07443732963b1f4b",
		"walk":        "d87707aab9a37b8c",
	}, got)
}

func TestTokensCountOnlyAFunctionsOwn(t *testing.T) {
	main := mustCompile(t, "wait; fn f() { wait; } spawn { f(); wait; } wait;", compiler.Options{}).Tree.Main
	block := main.Body[1].(*tree.Eval).X.(*tree.Spawn).Func
	call := block.Body[0].(*tree.Eval).X.(*tree.Call)
	assert.Equal(t, []tree.Token{0, 3, 1, 5, 5}, []tree.Token{
		main.Body[0].(*tree.Wait).Token, main.Body[2].(*tree.Wait).Token,
		call.Token, block.Body[1].(*tree.Wait).Token, call.Func.Body[0].(*tree.Wait).Token,
	})
}

func TestABlockCopiesLocalsInOrderOfDeclaration(t *testing.T) {
	main := mustCompile(t, "var a, b, c, d = 1, 2, 3, 4; spawn { var own = d; spawn { c = a; } }", compiler.Options{}).Tree.Main
	var params []string
	for _, param := range main.Body[1].(*tree.Eval).X.(*tree.Spawn).Func.Params {
		params = append(params, fmt.Sprint(param.Name, param.Index))
	}
	assert.Equal(t, []string{"a0", "c1", "d2"}, params)
}
