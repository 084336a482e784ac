package attach_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/attach"
	"github.com/tapir/tapir/vm"
)

type game struct {
	World
	script    *ComponentType[attach.Script]
	transform *ComponentType[TransformData]
	look      *ComponentType[LookData]
}

func newGame() *game {
	g := new(game)
	g.script, g.transform, g.look = NewComponentType[attach.Script](&g.World), NewComponentType[TransformData](&g.World), NewComponentType[LookData](&g.World)
	return g
}

func (g *game) load(files fs.FS, more ...attach.Option[*Entry]) (*attach.Scripts[*Entry], error) {
	return attach.Load(files, g.script.Get, (*Entry).Valid,
		append(more, attach.Component(g.look.Get), attach.Component(g.transform.Get, attach.Field("position,x,y", "LocalPosition")))...)
}

func (g *game) start(t testing.TB, scripts *attach.Scripts[*Entry], file string) *Entry {
	e := g.Create(g.script, g.transform, g.look)
	require.NoError(t, scripts.Start(e, file))
	return e
}

func (g *game) x(e *Entry) float64 { return g.transform.Get(e).LocalPosition.X }

// folder takes a name and a text for each file.
func folder(namesAndTexts ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		files[namesAndTexts[i]] = &fstest.MapFile{Data: []byte(namesAndTexts[i+1])}
	}
	return files
}

const walk = "property x: fix; loop { x += 1; wait; }"

func TestOnlyTheComponentsThatAScriptUsesAreAskedFor(t *testing.T) {
	g := newGame()
	scripts, err := g.load(folder("walk.tapir", walk))
	require.NoError(t, err)
	walker, bare := g.Create(g.script, g.transform), g.Create(g.script, g.look)
	g.Create(g.look)
	require.NoError(t, scripts.Start(walker, "walk.tapir"))
	require.ErrorContains(t, scripts.Start(bare, "walk.tapir"), "walk.tapir has properties in the component attach_test.TransformData, which the entity lacks")
	require.ErrorContains(t, scripts.Start(g.Create(g.transform), "walk.tapir"), "no attach.Script component")
	require.EqualError(t, scripts.Start(walker, "wakl.tapir"), "there is no script `wakl.tapir`; did you mean `walk.tapir`?")
	require.NoError(t, scripts.Tick(g.Iter()))
	assert.Equal(t, 1.0, g.x(walker))

	walker.has &^= g.transform.bit
	assert.ErrorContains(t, scripts.Tick(g.Iter()), "TransformData, which the entity lacks")
}

func TestATriggerOfARemovedEntityReachesNobody(t *testing.T) {
	for name, newcomerHas := range map[string]func(*game) []column{
		"a newcomer with a script": func(g *game) []column { return []column{g.script, g.transform} },
		"a newcomer with none":     func(g *game) []column { return []column{g.transform} },
	} {
		g := newGame()
		var (
			scripts *attach.Scripts[*Entry]
			all     []*Entry
			handled []float64
		)
		scripts, err := g.load(folder("a.tapir", "property x: fix; trigger Hit(x); x = 9.0;"), attach.Trigger("Hit", func(e *Entry, x float64) {
			if handled = append(handled, x); e == all[0] {
				all[1].Remove()
				require.Same(t, all[1], g.Create(newcomerHas(g)...))
				_ = scripts.Start(all[1], "a.tapir")
			}
		}))
		require.NoError(t, err)
		for i := range 4 {
			all = append(all, g.start(t, scripts, "a.tapir"))
			g.transform.Get(all[i]).LocalPosition.X = float64(i)
		}
		require.NoError(t, scripts.Tick(g.Iter()))
		assert.Equal(t, []float64{0, 2, 3}, handled, name)
		assert.Zero(t, g.x(all[1]), name)
	}
}

func TestAnExternMayAddAndRemoveEntities(t *testing.T) {
	g := newGame()
	var all []*Entry
	scripts, err := g.load(folder("walk.tapir", walk,
		"boss.tapir", "property x: fix; extern fn summon(); extern fn vanish(); summon(); x = 5.0; wait; vanish(); x = 100.0; trigger Late;"),
		attach.Extern("summon", func(*Entry, struct{}) (none struct{}, _ error) {
			all[1].Remove()
			g.Create(g.transform)
			g.Create(g.transform)
			return none, nil
		}),
		attach.Extern("vanish", func(e *Entry, _ struct{}) (none struct{}, _ error) {
			e.Remove()
			return none, nil
		}),
		attach.Trigger("Late", func(*Entry, struct{}) { t.Error("a removed entity was heard") }))
	require.NoError(t, err)
	all = []*Entry{g.start(t, scripts, "boss.tapir"), g.start(t, scripts, "walk.tapir"), g.start(t, scripts, "walk.tapir")}

	require.NoError(t, scripts.Tick(g.Iter()))
	assert.Equal(t, []float64{5, 0, 1}, []float64{g.x(all[0]), g.x(all[1]), g.x(all[2])}, "the second handle is a newcomer's")
	require.NoError(t, scripts.Tick(g.Iter()))
	var xs []float64
	for e := range g.Iter() {
		xs = append(xs, g.x(e))
	}
	assert.ElementsMatch(t, []float64{2, 0, 0}, xs)
}

func TestLinesAndFaultsComeWithTheHostsHandle(t *testing.T) {
	g, files := newGame(), folder("a.tapir", "event fn on_hit(n: int) {\n say n;\n say 6 / n;\n}")
	var (
		from  []*Entry
		lines []string
	)
	scripts, err := g.load(files,
		attach.OnSay(func(e *Entry, line string) { from, lines = append(from, e), append(lines, line) }),
		attach.OnFault(func(e *Entry, f vm.Fault) { from, lines = append(from, e), append(lines, f.Error()) }))
	require.NoError(t, err)
	first, second := g.start(t, scripts, "a.tapir"), g.start(t, scripts, "a.tapir")
	require.NoError(t, scripts.Send(first, "on_hit", 0))
	require.NoError(t, scripts.Send(second, "on_hit", 2))
	require.EqualError(t, scripts.Send(first, "on_hti", 2), "no script handles the event `on_hti`; did you mean `on_hit`?")
	require.ErrorContains(t, scripts.Send(first, "on_hit", "2"), "a.tapir:1: event `on_hit`: in argument 1")
	require.NoError(t, scripts.Tick(g.Iter()))
	assert.Equal(t, []string{"0", "2", "3", "a.tapir:3: divide_by_zero: division by zero"}, lines)
	assert.Equal(t, []*Entry{first, second, second, first}, from)

	unheard, err := g.load(folder("a.tapir", "loop { frame(); }"))
	require.NoError(t, err)
	unheard.SetLimits(vm.Limits{TaskSteps: 100})
	require.NoError(t, unheard.Start(first, "a.tapir"))
	second.Remove()
	var fault vm.Fault
	require.ErrorAs(t, unheard.Tick(g.Iter()), &fault)
	assert.Equal(t, vm.FaultStepLimit, fault.Kind)
}

func TestMistakesAreReportedAtLoad(t *testing.T) {
	g := newGame()
	_, err := g.load(folder("a.tapir", "property positon: fix2;\ntrigger Gone;", "lib/b.tapir", "var n: int = true;"))
	require.ErrorContains(t, err, "did you mean `position`?")
	require.ErrorContains(t, err, `pass attach.Trigger("Gone", ...) to attach.Load`)
	require.ErrorContains(t, err, "lib/b.tapir:1")

	_, err = g.load(folder(), attach.Component(g.transform.Get, attach.Field("angle", "LocalRotaton")))
	require.EqualError(t, err, "TransformData has no field `LocalRotaton`; did you mean `LocalRotation`?")
	_, err = g.load(folder(), attach.Component(g.transform.Get, attach.Field("visible", "LocalRotation")))
	require.ErrorContains(t, err, `both tagged as the property "visible"`)

	scripts, err := g.load(folder("a.tapir", "import lib/b; property x: fix; step();", "lib/b.tapir", "fn step() { x += 1; }", ".#a.tapir", "?"))
	require.NoError(t, err, "an import may lean on its importer")
	require.ErrorContains(t, scripts.Start(g.start(t, scripts, "a.tapir"), "lib/b.tapir"), "lib/b.tapir:1")
}

func TestSavingAScriptReloadsItInMidWait(t *testing.T) {
	g, dir := newGame(), t.TempDir()
	save := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	save("a.tapir", "import pace; property x: fix; global n = 0; loop { n += 1; x = pace(n); wait; }")
	save("pace.tapir", "fn pace(n: int) -> fix { return 0.0; }")
	var reports []vm.Report
	scripts, err := g.load(os.DirFS(dir), attach.OnReload(func(_ *Entry, report vm.Report) { reports = append(reports, report) }))
	require.NoError(t, err)
	require.NoError(t, scripts.Watch(dir))
	defer func() { assert.NoError(t, scripts.Close()) }()
	e, ticks := g.start(t, scripts, "a.tapir"), 0
	tickUntil := func(done func(error) bool) {
		for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(5 * time.Millisecond) {
			require.True(t, time.Now().Before(deadline))
			if ticks++; done(scripts.Tick(g.Iter())) {
				return
			}
		}
	}

	save("pace.tapir", "fn pace(n: int) -> fix { return n; }")
	tickUntil(func(err error) bool { return err != nil })
	assert.Empty(t, reports, "the old script runs on")
	save("pace.tapir", "fn pace(n: int) -> fix { return to_fix(n); }")
	tickUntil(func(error) bool { return g.x(e) != 0 })
	assert.Equal(t, float64(ticks), g.x(e))
	require.Len(t, reports, 1)
	assert.Len(t, reports[0].Kept, 1)
}

const keeper = "property x: fix; global n = 0; wait 5; loop { n += 1; x += to_fix(n); wait; }"

func TestASavedScriptGoesOnInAnotherEntity(t *testing.T) {
	g := newGame()
	scripts, err := g.load(folder("keeper.tapir", keeper))
	require.NoError(t, err)
	tick := func(n int) {
		for range n {
			require.NoError(t, scripts.Tick(g.Iter()))
		}
	}
	first := g.start(t, scripts, "keeper.tapir")
	tick(8)
	saved, err := scripts.Save(first)
	require.NoError(t, err)
	frozen, err := os.ReadFile("testdata/v1.save")
	require.NoError(t, err)

	all := []*Entry{first}
	for _, file := range [][]byte{saved, frozen} {
		e := g.Create(g.script, g.transform)
		_, err = scripts.Load(e, file[:len(file)-1])
		require.ErrorContains(t, err, "cut short")
		require.Empty(t, g.script.Get(e).File())
		_, err = scripts.Load(e, file)
		require.NoError(t, err)
		all = append(all, e)
	}
	copied := g.Create(g.script, g.transform)
	g.script.Get(copied).CopyFrom(g.script.Get(first))
	*g.transform.Get(copied) = *g.transform.Get(first)

	tick(2)
	for _, e := range append(all, copied) {
		assert.Equal(t, 15.0, g.x(e))
		assert.Equal(t, "keeper.tapir", g.script.Get(e).File())
		assert.Len(t, g.script.Get(e).Tasks(), 1)
	}
}

func TestATickAllocatesNothing(t *testing.T) {
	g, sum := newGame(), 0.0
	scripts, err := g.load(folder("a.tapir", "property x: fix; extern fn roll() -> int; loop { x += to_fix(roll()); trigger At(x); wait; } event fn nudge(by: fix) { x += by; }"),
		attach.Extern("roll", func(*Entry, struct{}) (int, error) { return 1, nil }),
		attach.Trigger("At", func(_ *Entry, x float64) { sum += x }))
	require.NoError(t, err)
	e, all := g.start(t, scripts, "a.tapir"), g.Iter()
	tick := func() { _, _ = scripts.Send(e, "nudge", sum/(sum+1)), scripts.Tick(all) }
	tick()
	tick()
	assert.Zero(t, testing.AllocsPerRun(20, tick))
	assert.Greater(t, g.x(e), 40.0)
}

func TestAMissingFolderIsNamed(t *testing.T) {
	_, err := newGame().load(os.DirFS("no/such/scripts"))
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.ErrorContains(t, err, `can't read the folder of scripts "no/such/scripts"`)
}
