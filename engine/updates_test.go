package engine_test

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/vm/fix"
)

// The entries of testdata/saves/v1/farm.save, which the first release wrote after three ticks of newFarm(t, hen, duck, goose, sign).
const (
	hen   = "prefab = 'bird'; at = [8, 0]; tint = '#ff0000'; properties.eggs = 10"
	duck  = "prefab = 'bird'; at = [16, 0]; tint = '#00ff00'; properties.eggs = 20"
	goose = "prefab = 'bird'; at = [24, 0]; properties.eggs = 30"
	sign  = "text = 'Farm'; at = [32, 0]"

	chick = "prefab = 'bird'; at = [40, 0]"
	swan  = "prefab = 'bird'; at = [48, 0]; layer = 4; properties.eggs = 50"
)

func putFarm(files fstest.MapFS, entries ...string) {
	var text strings.Builder
	for _, entry := range entries {
		text.WriteString("[[entity]]\n" + strings.ReplaceAll(entry, "; ", "\n") + "\n")
	}
	put(files, "scenes/farm.toml", text.String())
}

func newFarm(t *testing.T, entries ...string) (*enginetest.Run, fstest.MapFS) {
	files := scripted("bird", "property eggs: int;\nloop { eggs += 1; wait; }\n")
	put(files, "game.toml", "scene = 'farm'\n")
	putFarm(files, entries...)
	return enginetest.New(t, files), files
}

// farmState describes each entity, by its x.
func farmState(run *enginetest.Run) map[int32]string {
	state, w := map[int32]string{}, run.Game.World()
	components.Position.Each(w, func(e ecs.Entity, at *components.PositionData) {
		look := components.DefaultLook()
		if own := components.Look.Get(w, e); own != nil {
			look = *own
		}
		eggs, _ := engine.Property[int32](run.Game, e, "eggs")
		state[at.X.Floor()] = fmt.Sprint(e, eggs, look.Tint, look.Layer, components.Text.Get(w, e), look.FlipX)
	})
	return state
}

func TestEntitiesKeepTheirStateAndTheirEntryWhenASceneIsEdited(t *testing.T) {
	moved := strings.Replace(duck, "[16, 0]", "[70, 9]", 1)
	for name, edit := range map[string]struct {
		after []string
		gone  []int32
	}{
		"nothing":           {after: []string{hen, duck, goose, sign}},
		"added above":       {after: []string{swan, "text = 'New'; at = [1, 1]", hen, duck, goose, sign}},
		"reordered":         {after: []string{sign, goose, duck, hen}},
		"moved":             {after: []string{hen, goose, moved, sign}},
		"removed":           {after: []string{duck, goose}, gone: []int32{8, 32}},
		"replaced":          {after: []string{swan, duck, goose, sign}},
		"moved and changed": {after: []string{"prefab = 'bird'; at = [3, 3]; text = 'Hen'", duck, goose, sign}},
		"made plain":        {after: []string{chick, duck, goose, sign}},
	} {
		for _, how := range []string{"reload", "load", "load of version 1"} {
			t.Run(name+", "+how, func(t *testing.T) {
				run, files := newFarm(t, hen, duck, goose, sign)
				run.Step(3)
				want, file := farmState(run), saved(t, run.Game)
				for _, x := range edit.gone {
					delete(want, x)
				}
				putFarm(files, edit.after...)
				report, err := run.Game.Reload()
				require.NoError(t, err)
				if how != "reload" {
					if how != "load" {
						file, err = os.ReadFile(firstVersion + "/farm.save")
						require.NoError(t, err)
					}
					run = enginetest.New(t, files)
					report = loadSaved(t, run.Game, file)
				}
				assert.Equal(t, len(edit.gone), report.Despawned)
				require.Equal(t, want, farmState(run))

				// A later edit reaches the right entity, and no other.
				put(files, "scenes/farm.toml", strings.Replace(string(files["scenes/farm.toml"].Data), "eggs = 30", "eggs = 30\nflip_x = true", 1))
				_, err = run.Game.Reload()
				require.NoError(t, err)
				want[24] = strings.Replace(want[24], "false", "true", 1)
				assert.Equal(t, want, farmState(run))
			})
		}
	}
}

func TestAnEntityFollowsItsEntryAsThatGainsAndLosesKeys(t *testing.T) {
	other := "prefab = 'bird'; at = [56, 0]"
	run, files := newFarm(t, other, chick)
	run.Step(2)
	plain := farmState(run)

	putFarm(files, chick+"; tint = '#0000ff'", other)
	_, err := run.Game.Reload()
	require.NoError(t, err)
	assert.Equal(t, plain[56], farmState(run)[56])
	assert.Contains(t, farmState(run)[40], fmt.Sprint(" 2 ", color.NRGBA{B: 255, A: 255}))

	putFarm(files, other, chick)
	_, err = run.Game.Reload()
	require.NoError(t, err)
	assert.Equal(t, plain, farmState(run))
	run.Step(1)
	assert.Contains(t, farmState(run)[40], " 3 ")
}

func TestAPersistentEntityOutlivesItsEntry(t *testing.T) {
	run, files := newFarm(t, hen+"; persistent = true")
	run.Step(2)
	want, file := farmState(run), saved(t, run.Game)
	putFarm(files)
	run = enginetest.New(t, files)
	loadSaved(t, run.Game, file)
	assert.Equal(t, want, farmState(run))
}

func TestAnEditedGridShowsAtOnce(t *testing.T) {
	files := scripted("wall", "", "coin", "", "hero", "property x: fix;\nx += 0.5;")
	grid := func(row string) {
		put(files, "scenes/a.toml", "[[grid]]\ncell = [1, 1]\nlegend = { W = 'wall', C = 'coin', H = 'hero' }\nrows = ['"+row+"']")
	}
	shown := func(run *enginetest.Run) string {
		row := []byte("........")
		components.Position.Each(run.Game.World(), func(e ecs.Entity, at *components.PositionData) {
			seen, _ := run.Game.Inspect(e)
			row[at.X.Floor()] = seen.Prefab[0]
		})
		return string(row)
	}
	grid("WCCH.W")
	run := enginetest.New(t, files, engine.Scene("a"))
	run.Step(1)
	components.Position.Each(run.Game.World(), func(e ecs.Entity, at *components.PositionData) {
		if at.X == fix.One {
			run.Game.Despawn(e) // collected
		}
	})
	file := saved(t, run.Game)

	grid(".C..H.WW")
	report, err := run.Game.Reload()
	require.NoError(t, err)
	assert.Equal(t, "...h..ww", shown(run), "the collected coin stays away, and the hero where it stood")
	assert.Equal(t, 1, report.Despawned)

	grid("WCCH.WCW")
	run = enginetest.New(t, files, engine.Scene("a"))
	assert.Equal(t, "spawned 2 entities that the scene has gained", loadSaved(t, run.Game, file).String())
	assert.Equal(t, "w.ch.wcw", shown(run))
}

func TestASharedValueOfAnotherTypeStartsAfresh(t *testing.T) {
	files := scripted("rules", `set_shared("declared", 3); set_shared("set", 4); set_shared("read", 5); set_shared("widened", 6); set_shared("same", 7);`)
	put(files, "game.toml", "[shared]\ndeclared = 0")
	run := enginetest.New(t, files)
	run.Spawn("rules")
	run.Step(1)
	file := saved(t, run.Game)

	put(files, "game.toml", "[shared]\ndeclared = true")
	put(files, "scripts/rules.tapir", `assert(shared_bool("declared") && !shared_bool("read") && shared_fix("widened") == 6 && shared("same") == 7);
		set_shared("set", fix2(1, 2));`)
	for _, carryOver := range []func() engine.Report{
		func() engine.Report {
			report, err := run.Game.Reload()
			require.NoError(t, err)
			return report
		},
		func() engine.Report { return loadSaved(t, run.Game, file) },
	} {
		report := carryOver()
		assert.Equal(t, []string{"declared", "read", "set"}, report.FreshShared)
		assert.Contains(t, report.String(), "the shared value `declared` has another type now")
		run.Step(2)
		assert.Empty(t, run.Game.Faults())
	}
}

func TestASaveOfVersionOneGivesNoEntityTheLookOfAnEntryThatReplacedItsOwn(t *testing.T) {
	run, files := newFarm(t, hen, duck, goose, sign)
	run.Step(3)
	want := farmState(run)
	putFarm(files, hen, duck, swan, sign)
	run = enginetest.New(t, files)
	_, err := run.Game.LoadFile(firstVersion + "/farm.save")
	require.NoError(t, err)
	assert.Equal(t, want, farmState(run))
}

func TestASaveNeedsItsScene(t *testing.T) {
	run, files := newFarm(t, hen, duck, goose, sign)
	first, err := os.ReadFile(firstVersion + "/farm.save")
	require.NoError(t, err)
	files["scenes/ranch.toml"] = files["scenes/farm.toml"]
	delete(files, "scenes/farm.toml")
	put(files, "game.toml", "")
	for _, file := range [][]byte{first, saved(t, run.Game)} {
		_, err := enginetest.New(t, files).Game.Load(bytes.NewReader(file))
		assert.ErrorContains(t, err, "it needs the scene `farm`")
	}
}

func TestEveryByteOfASavedSceneMayBeWrong(t *testing.T) {
	run, files := newFarm(t, hen, chick, sign)
	run.Step(1)
	content, _, err := fileformat.Save.Open(saved(t, run.Game))
	require.NoError(t, err)
	putFarm(files, sign, chick+"; layer = 1", swan)
	game, err := engine.Load(files, engine.OnFault(func(engine.Fault) {}))
	require.NoError(t, err)
	outcomes := map[bool]int{}
	for at, was := range content {
		for _, now := range []byte{0, was - 1, was + 1} {
			file, err := fileformat.Save.Seal(slices.Concat(content[:at], []byte{now}, content[at+1:]))
			require.NoError(t, err)
			before := game.Hash()
			_, err = game.Load(bytes.NewReader(file))
			if outcomes[err == nil]++; err != nil {
				require.Equal(t, before, game.Hash())
				continue
			}
			game.Step()
			before = game.Hash()
			loadSaved(t, game, saved(t, game))
			require.Equal(t, before, game.Hash())
		}
	}
	require.Greater(t, min(outcomes[true], outcomes[false]), 100)
}

func TestAnEditToOneOfLikeObjectsLeavesTheOthersAlone(t *testing.T) {
	birds := func(eggs ...int) string {
		var objects string
		for i, n := range eggs {
			objects += fmt.Sprintf(`<object id="%d" type="bird" x="%[1]d"><properties><property name="eggs" type="int" value="%d"/></properties></object>`, i+1, n)
		}
		return "<objectgroup>" + objects + "</objectgroup>"
	}
	files := withScript(mapGame("", birds(10, 10, 10)), "bird", "property eggs: int;\nloop { eggs += 1; wait; }")
	run := enginetest.New(t, files)
	run.Step(3)
	put(files, "maps/cave.tmx", caveWith(birds(50, 10, 70)))
	_, err := run.Game.Reload()
	require.NoError(t, err)
	eggs := map[int32]int{}
	for e := range run.Game.Tagged("bird") {
		eggs[components.Position.Get(run.Game.World(), e).X.Floor()] = number(run, e, "eggs")
	}
	assert.Equal(t, map[int32]int{1: 50, 2: 13, 3: 70}, eggs)
}

func TestAnEntityOfAVersionOneSaveFindsTheEntryThatItHasLeft(t *testing.T) {
	run, files := newFarm(t, hen, duck, goose, sign)
	run.Step(3)
	want := farmState(run)
	// The goose's entry is plain now, and elsewhere.
	putFarm(files, hen, duck, chick, sign)
	run = enginetest.New(t, files)
	_, err := run.Game.LoadFile(firstVersion + "/farm.save")
	require.NoError(t, err)
	putFarm(files, hen, duck, chick+"; flip_x = true", sign)
	_, err = run.Game.Reload()
	require.NoError(t, err)
	want[24] = strings.Replace(want[24], "false", "true", 1)
	assert.Equal(t, want, farmState(run))
}

func TestEntitiesOutliveAChangeInHowTheyArePlaced(t *testing.T) {
	objects := func(firstID, heroX int) string {
		return fmt.Sprintf(`<objectgroup><object id="%d" type="hero" x="%d"/><object id="%d" type="coin" x="8"/><object id="%d" type="coin" x="16"/></objectgroup>`,
			firstID, heroX, firstID+1, firstID+2)
	}
	const grid = "[[grid]]\ncell = [8, 8]\nlegend = { c = 'coin' }\nrows = ['.cc']\n"
	for name, edit := range map[string][2]string{
		"cut and pasted":   {"maps/cave.tmx", caveWith(objects(7, 24))},
		"in a renamed map": {"scenes/cave.toml", "[[map]]\nfile = 'maps/grotto.tmx'"},
		"out of the map":   {"scenes/cave.toml", grid + "[[entity]]\nprefab = 'hero'\nat = [30, 0]"},
	} {
		t.Run(name, func(t *testing.T) {
			files := withScript(mapGame("", objects(1, 0)), "hero", "property eggs: int; property x: fix;\nx += 1;\neggs = 4;")
			withScript(files, "coin", "property x: fix;\nif x == 8 { despawn(); }")
			files["maps/grotto.tmx"] = &fstest.MapFile{Data: files["maps/cave.tmx"].Data}
			run := enginetest.New(t, files)
			run.Step(1)
			want, file := farmState(run), saved(t, run.Game)
			require.Len(t, want, 2)

			put(files, edit[0], edit[1])
			_, err := run.Game.Reload()
			require.NoError(t, err)
			assert.Equal(t, want, farmState(run))
			loadSaved(t, run.Game, file)
			assert.Equal(t, want, farmState(run))
		})
	}
}
