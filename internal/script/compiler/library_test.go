package compiler_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

const testLibrary = `
struct handle { _id: int, kind: int }
const NOBODY = handle(0, 7);
extern fn handle.send(self, name: string, ...);
extern fn roll() -> int;
fn double(n: int) -> int { return _times(n, 2); }
fn quadruple(n: int) -> int { return double(double(n)); }
fn lucky() -> bool { return roll() == 6; }
fn forever(n: int) -> int { return forever(n); }
fn nap() { doze(); }
extern fn recall(name: string, fallback: T) -> T;
fn list<T>.last(self) -> T { return self[_times(1, self.len()) - 1]; }
fn list<T>.drain(self, into: list<T>) { if self.len() > 0 { into.push(self.last()); self.pop(); self.drain(into); } }
fn doze() { wait 2; }
fn _times(a: int, b: int) -> int { return a * b; }
`

func withLibrary(t testing.TB, text string) compiler.Options {
	library, err := compiler.NewLibrary("library", text)
	require.NoError(t, err)
	return compiler.Options{Library: library}
}

// said returns what a script says in its first frame.
func said(t testing.TB, text string, options compiler.Options) (lines []string) {
	out := standalone.New(mustCompile(t, text, options).Program, machine.Limits{}).Tick()
	for _, line := range out.Said {
		lines = append(lines, string(line.Text))
	}
	for _, fault := range out.Faults {
		lines = append(lines, string(fault.Kind))
	}
	return lines
}

func TestALibraryGivesWayButKeepsItsOwnNames(t *testing.T) {
	assert.Equal(t, []string{"mine 12 1.5 20"}, said(t, `
		fn double() -> string { return "mine"; }
		global NOBODY = 1.5;
		const TWENTY = quadruple(5);
		say double(), quadruple(3), NOBODY, TWENTY;
	`, withLibrary(t, testLibrary)))
}

func TestALibrarysGenericFunctionsTakeAScriptsTypes(t *testing.T) {
	options := withLibrary(t, testLibrary)
	assert.Equal(t, []string{`[Pair("b", 2), Pair("a", 1)] 1.5 [3]`}, said(t, `
		struct Pair { name: string, n: int }
		var from: list<Pair>, into = [Pair("a", 1), Pair("b", 2)], list<Pair>();
		var speeds: list<fix>, rows: list<list<int>> = [1.5], [[3]];
		from.drain(into);
		say into, speeds.last(), await spawn rows.last();
	`, options))

	var signatures []string
	for _, e := range mustCompile(t, `say recall("a", 1) + recall("b", 2), recall("c", list<fix>()).len();`, options).Program.Externs {
		signatures = append(signatures, e.Name+e.Params.String()+" "+e.Result.String())
	}
	assert.Equal(t, []string{"recall(string, int) int", "recall(string, list<fix>) list<fix>"}, signatures)
}

func TestMistakesWithALibrary(t *testing.T) {
	options := withLibrary(t, testLibrary)
	for text, want := range map[string]string{
		"say _times(1, 2);":                            "unknown function `_times`",
		"say NOBODY._id;":                              "it has: kind, send()",
		"say handle(1, 2);":                            "can't build a `handle`",
		"NOBODY.send();":                               "takes at least 1 argument",
		"NOBODY = NOBODY;":                             "is a const",
		"const L = lucky();":                           "must be a constant",
		"const F = forever(1);":                        "must be a constant",
		"const BIG = quadruple(1000000000);":           "overflows",
		"struct handle { } global h: handle = NOBODY;": "the script's own `handle` is not the library's",
	} {
		found := compile(t, text, options).Diagnostics
		assert.Len(t, found, 1, text)
		assert.ErrorContains(t, found.Err(), want)
	}
	assert.Empty(t, compile(t, "spawn nap(); loop { nap(); }", options).Diagnostics)
}

func TestAVariadicExternHasOneEntryForEachListOfTypes(t *testing.T) {
	result := mustCompile(t, `NOBODY.send("a", 1); NOBODY.send("b", 2); NOBODY.send("c", 1.5, [true]); say double(1);`, withLibrary(t, testLibrary))
	var externs, calls []string
	for _, extern := range result.Program.Externs {
		externs = append(externs, extern.Name+extern.Params.String())
	}
	for _, call := range result.LibraryCalls {
		calls = append(calls, call.Name)
	}
	assert.ElementsMatch(t, []string{"handle.send(handle, string, int)", "handle.send(handle, string, fix, [bool; 1])"}, externs)
	assert.Equal(t, []string{"handle.send", "handle.send", "handle.send", "double"}, calls)
}

func TestALibraryHoldsNoState(t *testing.T) {
	for _, text := range []string{"global g = 1;", "property p: int;", "event fn e() { }", "import x;", "wait;", "fn f() { trigger T; }"} {
		_, err := compiler.NewLibrary("library", text)
		assert.ErrorContains(t, err, "a library can't hold", text)
	}
}

func TestConcurrentCompilationsShareALibrary(t *testing.T) {
	options := withLibrary(t, testLibrary)
	options.Record = true
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			assert.Equal(t, []string{"28 5.0"}, said(t, "say quadruple(NOBODY.kind), fix2(3, 4).magnitude(); loop { nap(); }", options))
		})
	}
	group.Wait()
}

func TestBindAssert(t *testing.T) {
	const text = "extern fn assert(holds: bool); assert(false); say 1;"
	assert.Equal(t, []string{"assert"}, said(t, text, compiler.Options{BindAssert: true}))
	assert.Equal(t, []string{"1"}, said(t, text, compiler.Options{}), "the host's own extern")
}
