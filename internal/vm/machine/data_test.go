package machine

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
)

func (h *host) send(t *testing.T, event string, words ...int32) {
	t.Helper()
	require.NoError(t, h.Send(h.program.Event(event), types.Value{Words: words}, h.runner.limits))
}

// reloaded returns a host that has loaded a save of h into a program.
func (h *host) reloaded(t *testing.T, text string) (*host, Report) {
	t.Helper()
	file, err := EncodeFile(&h.Instance, h.row)
	require.NoError(t, err)
	next := start(t, text, h.runner.limits)
	var report Report
	next.Instance, report, err = DecodeFile(file, next.row, h.runner.limits)
	require.NoError(t, err)
	return next, report
}

// Keys of one word take the inner loop's path and the others the routines'. Saves,
// snapshots and collections come in between, and none may change a result or a step.
func TestMapsAndListsAgreeWithAModel(t *testing.T) {
	for _, key := range []struct{ of, from, shown string }{
		{"int", "n << 20", "k >> 20"}, {"int2", "int2(1, n)", "k.y"}, {"string", `f"key {n}"`, "k.slice(4, 99)"},
	} {
		text := fmt.Sprintf(`global m: map<%s, int>; global removed: list<string>;
			fn key(n: int) -> %[1]s { return %s; }
			event fn add(from: int, to: int) { for n in from..to { m[key(n)] += n; } }
			event fn drop(from: int, to: int) { for n in from..to { if m.remove(key(n)) { removed.push(f"{n}"); } } }
			event fn clear() { m.clear(); removed = removed.slice(removed.len() / 2, 99999); }
			event fn show() {
				var out = list<string>();
				for k, v in m.copy() { assert(m[k] == v); out.push(f"{%s}:{v}"); }
				say out.join(" "), removed.join(" ");
			}`, key.of, key.from, key.shown)
		unbroken, broken := start(t, text, Limits{}), start(t, text, Limits{})
		random, values := rand.New(rand.NewPCG(3, 4)), map[int32]int32{}
		var order []int32
		var removed []string
		for round := range 150 {
			from := random.Int32N(200)
			event, words := "add", []int32{from, from + random.Int32N(90)}
			switch choice := random.IntN(20); {
			case choice == 0:
				event, words, order, removed = "clear", nil, nil, removed[len(removed)/2:]
				clear(values)
			case choice < 11:
				event = "drop"
			}
			for n := from; words != nil && n < words[1]; n++ {
				switch at := slices.Index(order, n); {
				case event == "add" && at < 0:
					order, values[n] = append(order, n), n
				case event == "add":
					values[n] += n
				case at >= 0:
					order, removed = slices.Delete(order, at, at+1), append(removed, fmt.Sprint(n))
				}
			}
			var entries []string
			for _, n := range order {
				entries = append(entries, fmt.Sprint(n, ":", values[n]))
			}
			for _, h := range []*host{unbroken, broken} {
				h.send(t, event, words...)
				h.send(t, "show")
				require.Equal(t, []string{strings.Join(entries, " ") + " " + strings.Join(removed, " ")}, h.tick())
			}
			require.Equal(t, unbroken.runner.Steps(), broken.runner.Steps())
			require.Equal(t, unbroken.saved(t), broken.saved(t))
			if round%15 == 0 {
				broken, _ = broken.reloaded(t, text)
			} else if round%4 == 0 {
				var snapshot Instance
				snapshot.CopyFrom(&broken.Instance)
				broken.send(t, "clear")
				broken.tick()
				broken.CopyFrom(&snapshot)
			}
		}
	}
}

const makesGarbage = `enum Kind { Bat, Slime }
	property n: int;
	loop {
		var xs: list<int> = [frame(), 2, 3];
		var m = map<string, list<int>>();
		m[f"wave {frame():08} of {Kind.Slime} at {1.5}"] = xs.copy();
		for key, value in m { n += key.split(" ").len() + value.len(); }
		say m;
		wait;
	}`

func TestMakingAndDroppingDataAllocatesNothing(t *testing.T) {
	h := start(t, makesGarbage, Limits{})
	var most int64
	tick := func() {
		for range 1000 {
			h.runner.Tick(&h.Instance, 0)
			h.runner.Out.Reset()
			most = max(most, h.Bytes())
		}
	}
	tick()
	assert.Zero(t, testing.AllocsPerRun(5, tick))
	assert.Less(t, most, int64(8<<10))
	assert.Equal(t, []int32{7000 * 9}, h.row.Get(0, types.Int).Words)
}

func TestGarbageAmongListsAndStringsNeverCausesAFault(t *testing.T) {
	h := start(t, `var kept: list<int> = [7; 10000];
		event fn nudge(text: string) { }
		for round in 0..200 {
			var m = map<string, list<string>>();
			m[f"{round:3000}"] = f"{round},".repeat(1000).split(",");
			wait;
		}
		say kept.len();`, Limits{Bytes: 60_000})
	for range 200 {
		require.Empty(t, h.tick())
		event := types.Value{Words: []int32{1}, Strings: []string{strings.Repeat("x", 5000)}}
		require.NoError(t, h.Send(h.program.Event("nudge"), event, h.runner.limits))
	}
	assert.Equal(t, []string{"10000"}, h.tick())
}

func TestNoDataCanExhaustTheHost(t *testing.T) {
	const limit = 4 << 20
	const nest = `var a: list<int> = [0; 999]; var b: list<list<int>> = [a; 999]; var c: list<list<list<int>>> = [b; 999];`
	for name, text := range map[string]string{
		"string":      `var s = "x"; loop { s += s; }`,
		"strings":     `var all = list<string>(); for i in 0..999999 { all.push(f"{i}"); }`,
		"list":        `var xs = list<[int; 8]>(); loop { xs.push([1; 8]); }`,
		"two lists":   `var xs, ys = list<[int; 4]>(), list<[int; 4]>(); loop { xs.push([1; 4]); ys.push([1; 4]); }`,
		"empty lists": `var xs = list<list<int>>(); loop { xs.push([]); }`,
		"map":         `var m = map<int, int>(); for i in 0..999999 { m[i << 12] = i; }`,
		"doubling":    `var xs: list<list<int>> = [[1]]; loop { for x in xs.copy() { xs.push(x); } }`,
		"repeat":      `say "abc".repeat(2000000000);`,
		"width":       `say f"{frame():999999}".replace(" ", "     ");`,
		"join":        `var xs: list<string> = ["x".repeat(99999); 9999]; say xs.join("");`,
		"copy":        nest + `c.copy();`,
		"say":         nest + `say c;`,
		"format":      nest + `say f"{c}".len();`,
		"trigger":     nest + `trigger Big(c);`,
		"extern":      nest + `extern fn take(c: list<list<list<int>>>); take(c);`,
		"property":    nest + `property p: list<list<list<int>>>; p = c;`,
		"long names":  `enum E { A` + strings.Repeat("a", 9999) + ` } var xs: list<E> = [E.all()[0]; 9999]; say xs;`,
	} {
		t.Run(name, func(t *testing.T) {
			h := start(t, text, Limits{Bytes: limit})
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			h.runner.Tick(&h.Instance, 0)
			runtime.ReadMemStats(&after)
			assert.Equal(t, []string{"memory_limit at 1"}, h.drain())
			assert.Less(t, float64(after.TotalAlloc-before.TotalAlloc)/limit, 10.0)
		})
	}
}

func TestADroppedListGivesItsMemoryBack(t *testing.T) {
	h := start(t, `global xs: list<int> = [0; 1000000]; wait; xs.clear(); loop { say f"{frame():99999}".len(); wait; }`, Limits{})
	for range 200 {
		h.tick()
	}
	assert.Less(t, cap(h.heap.collections.items), 1000)
	assert.Less(t, h.Bytes(), int64(1<<20))
}

func TestAHugeValueIsShownInPart(t *testing.T) {
	h := start(t, `global c: list<list<list<int>>>; var a: list<int> = [7; 9999]; var b: list<list<int>> = [a; 999]; c = [b; 999];`, Limits{})
	require.Empty(t, h.tick())
	assert.Equal(t, "[[[7, 7, 7, ...", h.ShowGlobal(&h.program.Globals[0], 12))
	_, ok := h.Global(&h.program.Globals[0])
	assert.False(t, ok)
}

func TestAPropertyIsAHandleInsideAndACopyOutside(t *testing.T) {
	const text = `property bag: list<string>; var mine = bag; loop { mine.push(f"{frame()}"); say bag; wait; }`
	h := start(t, text, Limits{})
	bag := h.program.Properties[0].Type
	outside := func() string { return h.row.Get(0, bag).Abridged(bag, 99) }
	assert.Equal(t, []string{`["0"]`}, h.tick())
	h, _ = h.reloaded(t, text)
	assert.Equal(t, `["0"]`, outside())
	assert.Equal(t, []string{`["0", "1"]`}, h.tick())
	assert.Equal(t, `["0", "1"]`, outside())

	h.row.Set(0, h.row.Get(0, bag))
	loaded, _ := h.reloaded(t, text)
	assert.Equal(t, []string{`["0", "1"]`}, h.tick(), "even an equal value is a new list")
	assert.Equal(t, []string{`["0", "1"]`}, loaded.tick())
	assert.Equal(t, h.saved(t), loaded.saved(t))
}

func TestAPropertyThatIsSetTooLargeKeepsItsValue(t *testing.T) {
	h := start(t, "property bag: list<int>;\nloop { bag.push(1); wait; }", Limits{Bytes: 10_000})
	h.tick()
	var large types.Value
	large.Words = []int32{large.AddCollection(5000, make([]int32, 5000))}
	h.row.Set(0, large)
	assert.Equal(t, []string{"memory_limit at 1"}, h.tick())
	bag := h.program.Properties[0].Type
	assert.Equal(t, "[1, 1]", h.row.Get(0, bag).Abridged(bag, 99))
}

func TestMembersLoadByName(t *testing.T) {
	const rest = `struct Foe { kind: Kind } global seen: map<Foe, list<Kind>>; global pipe = channel<Kind>(); global n = 0;
		fn hold(k: Kind) { wait 9; }
		fn watch() { var k = Kind.Slime; wait; say k, receive(pipe), seen[Foe(Kind.Bat)]; }
		fn idle() { wait 9; }
		event fn begin() { seen[Foe(Kind.Bat)] = [Kind.Slime]; send(pipe, Kind.Bat); spawn hold(Kind.Bat); spawn watch(); spawn idle(); }`
	h := start(t, "enum Kind { Bat, Slime, Ghost }"+rest, Limits{})
	h.send(t, "begin")
	require.Empty(t, h.tick())

	next, report := h.reloaded(t, "enum Kind { Rat, Ghost, Slime, Bat }"+rest)
	assert.Equal(t, Report{Kept: []TaskName{{1, "hold"}, {2, "watch"}, {3, "idle"}}}, report)
	assert.Equal(t, []string{"Slime Bat [Slime]"}, next.tick())

	_, report = h.reloaded(t, "enum Kind { Bat, Slime, Rat }"+rest)
	assert.Equal(t, Report{
		Kept: []TaskName{{3, "idle"}}, Restarted: []TaskName{{2, "watch"}}, Cancelled: []TaskName{{1, "hold"}},
		FreshGlobals: []string{"seen", "pipe"},
	}, report)
}

// The inner loop trusts the words of lists and maps, so no change to a save may get a bad one past a load.
func TestAnAlteredSaveIsRefusedOrRunsSafely(t *testing.T) {
	p := compile(t, `enum E { A, B } property p: list<E>; global m: map<int2, list<string>>; global n: map<int, [int; 3]>;
		var pipe, xs = channel<list<int>>(), list<int>();
		loop { send(pipe, xs); p.push(E.B); m[int2(1, frame())] = ["a", f"{p}"]; n[1][frame() % 3] = 1;
			for k, v in m { wait; v.push("b"); } receive(pipe).push(1); say p, m, n, xs[0]; }`, compiler.Options{})
	h := newHost(p, Limits{})
	h.tick()
	h.tick()
	file, err := EncodeFile(&h.Instance, h.row)
	require.NoError(t, err)
	content, _, err := FileFormat.Open(file)
	require.NoError(t, err)
	loads := 0
	for i := range content {
		for _, by := range []byte{1, 2, 4, 0xFE} {
			altered := slices.Clone(content)
			altered[i] += by
			file, err := FileFormat.Seal(altered)
			require.NoError(t, err)
			next := newHost(p, Limits{})
			if next.Instance, _, err = DecodeFile(file, next.row, Limits{}); err == nil {
				for range 5 {
					next.tick()
				}
				next.saved(t)
				loads++
			}
		}
	}
	assert.Greater(t, loads, 100)
	assert.Less(t, loads, 3*len(content))
}
