package engine_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script/diag"
)

const bobber = `
	property height: int;
	spawn bob();
	spawn expire();
	fn bob() { loop { height += 1; wait; } }
	fn expire() { wait 20; trigger Gone; }`

func reload(t *testing.T, run *enginetest.Run) string {
	t.Helper()
	report, err := run.Game.Reload()
	require.NoError(t, err)
	return report.String()
}

func TestAnEditReachesEveryEntityWhileTimersCountOn(t *testing.T) {
	files := scripted("coin", bobber, "other", "wait 99;")
	run := enginetest.New(t, files)
	coins := spawnMany(run, "coin", 3)
	health.Set(run.Game.World(), coins[1], Health{HP: 9})
	run.Spawn("other")
	run.Step(10)

	put(files, "scripts/coin.tapir", strings.Replace(bobber, "+= 1", "+= 100", 1))
	require.Equal(t, "scripts/coin.tapir, 3 entities: kept expire (3); restarted bob (3)", reload(t, run))
	require.EqualValues(t, 20, run.Until("Gone", 99).Frame)
	require.Equal(t, 3*1110, total(run, coins, "height"))
	require.EqualValues(t, 9, enginetest.Get(run, health, coins[1]).HP)
}

func TestLoadingIntoAnEditedScriptIsAReload(t *testing.T) {
	run := enginetest.New(t, scripted("coin", bobber))
	coin := run.Spawn("coin")
	run.Step(10)
	edited := enginetest.New(t, scripted("coin", strings.Replace(bobber, "+= 1", "-= 1", 1)))
	report := loadSaved(t, edited.Game, saved(t, run.Game))
	require.Equal(t, map[string]int{"bob": 1}, report.Scripts[0].Restarted)
	require.EqualValues(t, 20, edited.Until("Gone", 99).Frame)
	require.Equal(t, -1, number(edited, coin, "height"))
}

func TestABrokenEditLeavesTheGameRunning(t *testing.T) {
	for path, text := range map[string]string{
		"scripts/coin.tapir":         "property height: int; height = true;",
		"prefabs/coin.toml":          "script = 'coin'\n[properties]\nheigth = 1",
		"mods/m/scripts/extra.tapir": "extern fn nothing();",
	} {
		files := scripted("coin", bobber)
		put(files, "mods/m/mod.toml", "")
		put(files, "mods/m/prefabs/extra.toml", "script = 'extra'")
		put(files, "mods/m/scripts/extra.tapir", "")
		run := enginetest.New(t, files)
		run.Spawn("coin")
		run.Step(3)
		before := run.Game.Hash()

		put(files, path, text)
		_, err := run.Game.Reload()
		var list diag.List
		require.ErrorAs(t, err, &list)
		require.Equal(t, path, list[0].File)
		require.Equal(t, before, run.Game.Hash())
		require.EqualValues(t, 20, run.Until("Gone", 99).Frame)
	}
}

func TestPropertiesKeepTheirValuesUnlessTheirTypeOrFirstValueChanged(t *testing.T) {
	const prefab = "script = 'a'\n[properties]\nkept = 1\nretyped = 1\ntuned = 1\n"
	files := scripted("a", "property kept: int; property retyped: int; property tuned: int; property gone: int;")
	put(files, "prefabs/a.toml", prefab)
	run := enginetest.New(t, files, engine.Component(health))
	e := run.Spawn("a")
	for _, name := range []string{"kept", "retyped", "tuned", "gone"} {
		enginetest.SetProperty(run, e, name, int32(50))
	}

	put(files, "scripts/a.tapir", "property hp: int; property tuned: int; property retyped: fix; property kept: int;")
	put(files, "prefabs/a.toml", strings.Replace(prefab, "tuned = 1", "tuned = 2\nhp = 3", 1))
	require.Contains(t, reload(t, run), "started afresh hp, retyped")
	seen, _ := run.Game.Inspect(e)
	var values []string
	for _, property := range seen.Properties {
		values = append(values, property.Name+"="+property.Value.String())
	}
	require.Equal(t, []string{"hp=3", "tuned=2", "retyped=1.0", "kept=50"}, values)
}

func TestAPrefabMayGainLoseOrChangeItsScriptOrGo(t *testing.T) {
	files := scripted("a", `loop { say "a"; wait; }`, "b", `say "b";`)
	run := enginetest.New(t, files)
	e := run.Spawn("a")
	for _, prefab := range []string{"script = 'b'", "", "script = 'a'"} {
		run.Step(2)
		put(files, "prefabs/a.toml", prefab)
		reload(t, run)
		require.Equal(t, prefab != "", run.Game.World().Has(e, components.Script))
	}
	run.Step(1)
	require.Equal(t, []string{"a", "a", "b", "a"}, run.Said())

	delete(files, "prefabs/a.toml")
	require.Equal(t, "despawned 1 entity whose prefab or scene entry is gone", reload(t, run))
	require.False(t, run.Game.World().Alive(e))
	require.Equal(t, ecs.Entity{Index: e.Index, Generation: e.Generation + 1}, run.Spawn("b"))
}
