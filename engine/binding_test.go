package engine_test

import (
	"errors"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

func TestEachMismatchIsALoadErrorAtItsLine(t *testing.T) {
	host := []engine.Option{
		engine.Component(health),
		engine.Trigger("Explode", func(ecs.Entity, fix.Fix) {}),
		engine.Extern("difficulty", func(ecs.Entity) int32 { return 1 }),
		engine.NewEvent[int32]("on_hurt"),
	}
	for script, want := range map[string][2]string{
		"property titel: string;":              {"no Go field holds the property `titel`", "did you mean `title`?"},
		"property hp: fix;":                    {"property `hp` does not match Health.HP", "use fix.Fix in Go, or `int` in the script"},
		"property position: int2;":             {"the engine's property `position` is a `fix2`", "write `property position: fix2;`"},
		"extern fn dificulty() -> int;":        {"provides no extern `dificulty`", "did you mean `difficulty`?"},
		"extern fn difficulty() -> bool;":      {"in the result", "use bool in Go"},
		"extern fn difficulty(n: int) -> int;": {"in the parameters", "use int32 in Go"},
		"trigger Explod(1.0);":                 {"no handler for the trigger `Explod`", "did you mean `Explode`?"},
		"trigger Explode(true);":               {"trigger `Explode` does not match its handler", "use bool in Go"},
		"trigger Explode;":                     {"the script has no values", "use struct{} in Go"},
		"event fn on_hurt(by: string) {}":      {"event `on_hurt` does not match what the game sends", "use string in Go"},
		"event fn on_hrut(by: int) {}":         {"the game sends `on_hurt`, which no script handles", "did you mean `on_hurt`?"},
	} {
		_, err := engine.Load(scripted("bomb", "# A bomb.\n\n"+script), host...)
		var list diag.List
		require.ErrorAs(t, err, &list, script)
		require.Len(t, list, 1, script)
		require.Equal(t, "scripts/bomb.tapir", list[0].File)
		require.Equal(t, 3, list[0].Range.Start.Line)
		require.Contains(t, list[0].Message, want[0])
		require.Contains(t, list[0].Help, want[1])
	}
}

func TestAPropertyThatNoComponentHolds(t *testing.T) {
	files := scripted("a", "property mana: int; property titel: string;")
	put(files, "prefabs/a.toml", "script = 'a'\n[properties]\ntitel = 'mine'")
	run := enginetest.New(t, files, engine.Component(health))
	require.Equal(t, "mine", enginetest.Property[string](run, run.Spawn("a"), "titel"))

	_, err := engine.Load(files, engine.StrictProperties())
	require.ErrorContains(t, err, "no Go field holds the property `mana`")
}

func TestMistakesInAPrefabsProperties(t *testing.T) {
	for line, want := range map[string]string{
		"manna = 1":      "did you mean `mana`?",
		"mana = 'lots'":  "prefabs/a.toml:3",
		"position.z = 1": "`fix2` has no field `z`",
	} {
		files := scripted("a", "property mana: int;")
		put(files, "prefabs/a.toml", "script = 'a'\n[properties]\n"+line)
		_, err := engine.Load(files)
		require.ErrorContains(t, err, want)
	}
}

func TestMistakesInOptions(t *testing.T) {
	type Shield struct {
		HP int32 `tapir:"hp"`
	}
	boom, roll := engine.Trigger0("Boom", func(ecs.Entity) {}), engine.Extern("roll", func(ecs.Entity) int32 { return 4 })
	for want, options := range map[string][]engine.Option{
		`"Boom" has two handlers`:                             {boom, boom},
		`"roll" is provided twice`:                            {roll, roll},
		`two components are named "Health"`:                   {engine.Component(health, ecs.NewComponentType[Health]())},
		"Health.HP and Shield.HP are both tagged":             {engine.Component(health, ecs.NewComponentType[Shield]())},
		"OnFault was given nil\nengine: OnSay was given nil":  {engine.OnFault(nil), engine.OnSay(nil)},
		"OnTrigger was given nil\nengine: Mods was given nil": {engine.OnTrigger(nil), engine.Mods(nil)},
		"option 2 is nil":                                     {boom, nil},
		"a component is nil":                                  {engine.Component(nil), engine.Prefab("other", "", (*ecs.ComponentType[Shield])(nil))},
		"did you mean `scripts/coin.tapir`?":                  {engine.Prefab("other", "scripts/coins.tapir")},
	} {
		_, err := engine.Load(scripted("coin", ""), options...)
		require.ErrorContains(t, err, want)
	}
	_, err := engine.Load(nil)
	require.ErrorContains(t, err, "files are nil")
}

func TestPropertiesAreFieldsOfComponents(t *testing.T) {
	files := scripted("knight", `
		struct Bag { label: string, coins: [int; 2], open: bool }
		property hp: int; property title: string; property x: fix; property position: fix2; property velocity: fix2;
		property bag: Bag;
		hp += 1; x += 1.0; position.y = x; velocity = fix2(0.5, 0);
		bag.coins[1] = hp; bag.open = title == "Sir"; title = bag.label;`)
	put(files, "prefabs/knight.toml", "script = 'knight'\n[properties]\nhp = 4\ntitle = 'Sir'\nposition.x = 2\nbag.label = 'loot'")
	run := enginetest.New(t, files, engine.Component(health))
	knight := run.Spawn("knight")
	run.Game.World().Remove(knight, health) // the script needs it, so it stays
	run.Step(2)

	type bag struct {
		Label string
		Coins [2]int32
		Open  bool
	}
	require.Equal(t, Health{HP: 5, Title: "loot"}, *enginetest.Get(run, health, knight))
	require.Equal(t, fix.Vec{X: fix.FromInt(4), Y: fix.FromInt(3)}, enginetest.Get(run, components.Position, knight).Vec)
	require.Equal(t, bag{"loot", [2]int32{0, 5}, true}, enginetest.Property[bag](run, knight, "bag"))
	require.Equal(t, 5, number(run, knight, "bag.coins[1]"))
	for _, path := range []string{"", "bga", "bag.", "bag[0]", "bag.coins[2]", "bag.coins[-1]", "bag.coins[1", "hp.x"} {
		_, err := engine.Property[int32](run.Game, knight, path)
		require.ErrorIs(t, err, engine.ErrUnknownProperty, path)
	}
}

func TestAScriptFollowsItsEntityIntoAnotherTable(t *testing.T) {
	run := enginetest.New(t, scripted("a", "property n: int; loop { n += 1; wait 2; }"))
	entities := spawnMany(run, "a", 3)
	run.Step(3)
	health.Set(run.Game.World(), entities[0], Health{HP: 1})
	run.Game.World().Remove(entities[1], components.Script)
	run.Step(4)
	for _, e := range entities {
		require.Equal(t, 4, number(run, e, "n"))
	}
	require.Equal(t, 3, ecs.NewQuery(components.Script).Count(run.Game.World()))
}

func TestValuesCrossInBothDirections(t *testing.T) {
	type split struct{ Tens, Ones int32 }
	var heard []any
	files := fstest.MapFS{}
	put(files, "a.tapir", `
		extern fn split(n: int) -> (int, int);
		extern fn greet(name: string, loud: bool) -> string;
		extern fn note(at: fix2);
		extern fn fail() -> int;
		event fn go(n: int, name: string) {
			var tens, ones = split(n);
			note(fix2(to_fix(tens), to_fix(ones)));
			trigger Done(greet(name, true), ones);
			fail();
		}`)
	errBroken := errors.New("broken")
	event := engine.NewEvent[struct {
		N    int32
		Name string
	}]("go")
	run := enginetest.New(t, files, engine.Prefab("a", "a.tapir", health), event,
		engine.Extern1("split", func(_ ecs.Entity, n int32) split { return split{n / 10, n % 10} }),
		engine.Extern2("greet", func(_ ecs.Entity, name string, _ bool) string { return "Hi " + name }),
		engine.Procedure("note", func(_ ecs.Entity, at fix.Vec) { heard = append(heard, at) }),
		engine.ExternFunc("fail", func(ecs.Entity, struct{}) (int32, error) { return 0, errBroken }),
		engine.Trigger2("Done", func(e ecs.Entity, text string, n int32) { heard = append(heard, e, text, n) }),
	)
	run.AllowFaults()
	e := run.Spawn("a")
	require.NotNil(t, health.Get(run.Game.World(), e))
	require.NoError(t, event.Send(run.Game, e, struct {
		N    int32
		Name string
	}{42, "Ann"}))
	require.Equal(t, `Done("Hi Ann", 2)`, run.Until("Done", 1).String())
	require.Equal(t, []any{fix.Vec{X: fix.FromInt(4), Y: fix.FromInt(2)}, e, "Hi Ann", int32(2)}, heard)
	require.ErrorIs(t, run.Game.Faults()[0], errBroken)
}

func TestWhatSendAndSpawnRefuse(t *testing.T) {
	run := enginetest.New(t, scripted("coin", "event fn on_taken(by: int) {}", "rock", ""))
	game, coin, rock := run.Game, run.Spawn("coin"), run.Spawn("rock")

	require.NoError(t, game.Send(rock, "on_taken", 1))
	require.EqualError(t, game.Send(coin, "on_takne", 1), "no script handles the event `on_takne`; did you mean `on_taken`?")
	require.ErrorContains(t, game.Send(coin, "on_taken", "me"), "scripts/coin.tapir:1: event `on_taken`: in argument 1")
	require.ErrorContains(t, game.Send(coin, "on_taken"), "Go passed 0")
	_, err := game.Spawn("coni")
	require.EqualError(t, err, "there is no prefab `coni`; did you mean `coin`?")
}
