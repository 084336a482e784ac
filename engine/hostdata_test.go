package engine_test

import (
	"bytes"
	"errors"
	"image"
	"io"
	"net/netip"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

type Backpack struct {
	Gold    int32 `tapir:"gold"`
	Items   []Loot
	Quests  map[string][]int
	Found   time.Time
	Server  netip.Addr
	Picture *image.Gray `save:"-"`
}

type Loot struct {
	Name   string
	Inside []Loot
}

var backpack = ecs.NewComponentType[Backpack]()

func fullBackpack() Backpack {
	return Backpack{
		Gold: 3, Items: []Loot{{"bag", []Loot{{Name: "key"}}}}, Quests: map[string][]int{"rats": {1, 2}, "wolves": {}, "bees": nil},
		Found: time.Date(2020, 1, 2, 3, 4, 5, 6, time.UTC), Server: netip.IPv6Loopback(),
	}
}

func newHiker(t *testing.T, with ...engine.Option) (*enginetest.Run, ecs.Entity) {
	run := enginetest.New(t, scripted("hiker", "property gold: int;"), append(with, engine.Component(backpack))...)
	e := run.Spawn("hiker")
	backpack.Set(run.Game.World(), e, fullBackpack())
	return run, e
}

func TestSlicesMapsAndMarshalersAreSavedHashedAndRewound(t *testing.T) {
	run, e := newHiker(t)
	own := func() *Backpack { return backpack.Get(run.Game.World(), e) }
	var snapshot engine.Snapshot
	require.NoError(t, run.Game.Snapshot(&snapshot))
	file, hash := saved(t, run.Game), run.Game.Hash()

	for _, change := range []func(){
		func() { own().Items[0].Inside[0].Name = "coin" },
		func() { own().Quests["rats"][1]++ },
		func() { delete(own().Quests, "bees") },
		func() { own().Found = own().Found.Add(1) },
		func() { own().Server = own().Server.Next() },
	} {
		change()
		require.NotEqual(t, hash, run.Game.Hash())
		require.NoError(t, run.Game.Restore(&snapshot))
		require.Equal(t, fullBackpack(), *own())
		change()
		loadSaved(t, run.Game, file)
		require.Equal(t, fullBackpack(), *own())
		require.Equal(t, hash, run.Game.Hash())
		require.NoError(t, run.Game.Restore(&snapshot))
	}
}

func TestAHookRebuildsWhatASaveLeavesOut(t *testing.T) {
	picture := new(image.Gray)
	rebuild := engine.AfterLoad(func(g *engine.Game) {
		backpack.Each(g.World(), func(_ ecs.Entity, b *Backpack) { b.Picture = picture })
	})
	run, e := newHiker(t, rebuild)
	loadSaved(t, run.Game, saved(t, run.Game))
	assert.Same(t, picture, backpack.Get(run.Game.World(), e).Picture)
}

func TestDeletingAPropertyKeepsTheComponentThatHeldIt(t *testing.T) {
	files := scripted("hiker", "property gold: int;")
	run := enginetest.New(t, files, engine.Component(backpack))
	e := run.Spawn("hiker")
	backpack.Set(run.Game.World(), e, fullBackpack())
	file := saved(t, run.Game)

	put(files, "scripts/hiker.tapir", "")
	_, err := run.Game.Reload()
	require.NoError(t, err)
	require.Equal(t, new(fullBackpack()), backpack.Get(run.Game.World(), e))
	reloaded := run.Game.Hash()
	loadSaved(t, run.Game, file)
	assert.Equal(t, reloaded, run.Game.Hash())
}

func TestAWorldThatCanNotBeSavedSaysWhyItIsNotHashedOrRecorded(t *testing.T) {
	type Link struct{ Next *Link }
	link := ecs.NewComponentType[Link]()
	run, e := newHiker(t, engine.Component(link))
	run.Step(1)
	hash, err := run.Game.CheckedHash()
	require.NoError(t, err)
	require.Equal(t, run.Game.Hash(), hash)
	first := run.Game.Record()
	require.NoError(t, first.Err())

	const cause = "the component Link: its field .Next is a *engine_test.Link"
	run.Game.World().Add(e, link)
	_, err = run.Game.CheckedHash()
	assert.ErrorContains(t, err, cause)
	recorder := run.Game.Record()
	assert.ErrorContains(t, first.Err(), "another recording")
	assert.ErrorContains(t, recorder.Err(), cause)
	assert.ErrorContains(t, recorder.Replay().Write(io.Discard), cause)
	assert.ErrorContains(t, recorder.Replay().Run(run.Game), cause)
}

func TestAComponentGainsAFieldAndKeepsItsHash(t *testing.T) {
	type before struct{ HP int32 }
	type after struct {
		HP     int32
		Shield int32 `save:"added"`
		Scars  []string
	}
	old, now := ecs.NewNamedComponentType[before]("Body"), ecs.NewNamedComponentType[after]("Body")
	first := enginetest.New(t, scripted(), engine.Component(old)).Game
	e := first.World().Create()
	old.Set(first.World(), e, before{5})
	second := enginetest.New(t, scripted(), engine.Component(now)).Game
	loadSaved(t, second, saved(t, first))
	assert.Equal(t, first.Hash(), second.Hash())
	now.Get(second.World(), e).Shield = 1
	assert.NotEqual(t, first.Hash(), second.Hash())
}

func TestAReplayOfVersionOneKeepsItsRulesWhenWrittenAgain(t *testing.T) {
	replay, err := engine.ReadReplayFile("testdata/replays/v1/chase.replay")
	require.NoError(t, err)
	var file bytes.Buffer
	require.NoError(t, replay.Write(&file))
	replay, err = engine.ReadReplay(&file)
	require.NoError(t, err)
	game, err := engine.Load(os.DirFS("testdata/replays/v1/game"), replay.Options()...)
	require.NoError(t, err)
	game.World().Create()
	assert.ErrorContains(t, replay.Run(game), "it was recorded under earlier rules")
}

func TestSharedValuesOfEveryTypeReachGo(t *testing.T) {
	run := enginetest.New(t, scripted("a", `set_shared("boss", me()); set_shared("speed", shared_fix2("wind").y); set_shared("lives", 3);
		set_shared("greeting", shared_string("name") + "!");`))
	require.NoError(t, engine.SetSharedValue(run.Game, "wind", fix.Vec{Y: fix.One / 2}))
	require.NoError(t, engine.SetSharedValue(run.Game, "name", "Ada"))
	e := run.Spawn("a")
	run.Step(1)
	greeting, err := engine.SharedValue[string](run.Game, "greeting")
	require.NoError(t, err)
	assert.Equal(t, "Ada!", greeting)
	boss, err := engine.SharedValue[ecs.Entity](run.Game, "boss")
	require.NoError(t, err)
	assert.Equal(t, e, boss)
	for name, want := range map[string]fix.Fix{"speed": fix.One / 2, "lives": 3 * fix.One} {
		got, err := engine.SharedValue[fix.Fix](run.Game, name)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	_, err = engine.SharedValue[int32](run.Game, "speed")
	assert.ErrorContains(t, err, "`speed` has the type `fix`")
	_, err = engine.SharedValue[bool](run.Game, "won")
	assert.ErrorIs(t, err, engine.ErrUnknownShared)
}

var errJammed = errors.New("jammed")

func jam() { panic(errJammed) }

func TestAPanicInGoKeepsItsStack(t *testing.T) {
	run := enginetest.New(t, scripted("a", "extern fn pull(); trigger Fire; pull();"),
		engine.Trigger0("Fire", func(ecs.Entity) { jam() }), engine.Extern("pull", func(ecs.Entity) (none struct{}) { jam(); return none }))
	run.AllowFaults()
	run.Spawn("a")
	run.Step(1)
	require.Len(t, run.Game.Faults(), 2)
	for _, fault := range run.Game.Faults() {
		assert.ErrorIs(t, fault, errJammed)
		assert.Contains(t, fault.Message, "panic: jammed (at hostdata_test.go:")
		assert.Regexp(t, `^\S+\.jam\n\t\S+hostdata_test.go:\d+\n\S+TestAPanicInGoKeepsItsStack`, fault.GoStack())
	}
}

func TestAPrefabFromGoStartsWithTheDefaultLook(t *testing.T) {
	run := enginetest.New(t, scripted(), engine.Prefab("ghost", "", components.Look))
	assert.Equal(t, components.DefaultLook(), *components.Look.Get(run.Game.World(), run.Spawn("ghost")))
}

func TestAFieldThatHidesOneOfTheEnginesWinsWithAWarning(t *testing.T) {
	type Cell struct {
		Column int32 `tapir:"x"`
	}
	cell := ecs.NewComponentType[Cell]()
	run := enginetest.New(t, scripted("a", "property x: int; x = 4;"), engine.Component(cell))
	e := run.Spawn("a")
	run.Step(1)
	assert.Equal(t, Cell{4}, *cell.Get(run.Game.World(), e))
	require.Len(t, run.Game.Warnings(), 1)
	assert.Contains(t, run.Game.Warnings().Error(), "Cell.Column hides the engine's property `x`")
}

func TestPropertyFindsAFieldWhoseTagAlsoNamesItsParts(t *testing.T) {
	type Gun struct {
		Aim fix.Vec `tapir:"aim,aim_x,aim_y"`
	}
	type Turret struct {
		Gun Gun `tapir:"gun"`
	}
	turret := ecs.NewComponentType[Turret]()
	run := enginetest.New(t, scripted(), engine.Prefab("turret", "", turret))
	e := run.Spawn("turret")
	turret.Get(run.Game.World(), e).Gun.Aim.Y = fix.One
	assert.Equal(t, fix.Vec{Y: fix.One}, enginetest.Property[fix.Vec](run, e, "gun.aim"))
}

func TestTheEnginesComponentsCanBeInspected(t *testing.T) {
	files := scripted()
	put(files, "prefabs/sign.toml", "text = 'Hi'\nlayer = 2\npersistent = true")
	run := enginetest.New(t, files)
	assert.Equal(t, []string{"Look.Layer = 2", "Persistent = true", "Text = Hi"}, run.Game.InspectComponents(run.Spawn("sign")))
}

func TestFloatsInSlicesAndMapsKeepTheirPrecision(t *testing.T) {
	type point struct{ X, Y float64 }
	type Route struct {
		Way   []point               `tapir:"way"`
		Costs map[float64][]float32 `tapir:"costs"`
		None  []int                 `tapir:"none"`
	}
	route := ecs.NewComponentType[Route]()
	files := scripted("walker", `property way: list<fix2>; property costs: map<fix, list<fix>>; property none: list<int>;
		wait 2; way.push(fix2(1, 2)); way[0].y = 5; costs[-1] = [2.0];`)
	run := enginetest.New(t, files, engine.Component(route))
	e := run.Spawn("walker")
	want := func() Route { return Route{Way: []point{{0.1234, 0.1}}, Costs: map[float64][]float32{0.3: {0.7}}} }
	route.Set(run.Game.World(), e, want())
	run.Step(1)
	hash, file := run.Game.Hash(), saved(t, run.Game)

	_, err := run.Game.Reload()
	require.NoError(t, err)
	assert.Equal(t, want(), *route.Get(run.Game.World(), e))
	loadSaved(t, run.Game, file)
	assert.Equal(t, want(), *route.Get(run.Game.World(), e))
	assert.Equal(t, hash, run.Game.Hash())

	run.Step(2)
	assert.Equal(t, Route{Way: []point{{0.1234, 5}, {1, 2}}, Costs: map[float64][]float32{-1: {2}, 0.3: {0.7}}}, *route.Get(run.Game.World(), e))
}
