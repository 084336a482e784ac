package engine_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/testing/seeded"
)

type Diary struct {
	Friend ecs.Entity
	Notes  [2]string
	Mood   float64
	Cache  *int `save:"-"`
}

var diary = ecs.NewComponentType[Diary]()

const firstVersion = "testdata/saves/v1"

func newMills(t enginetest.TB, more ...engine.Option) *enginetest.Run {
	return enginetest.New(t, os.DirFS(firstVersion+"/game"), append(more, engine.Component(health, diary))...)
}

// meddle does to a world one of the things that hosts do, and then steps it.
func meddle(run *enginetest.Run, choice int) {
	world := run.Game.World()
	all := []ecs.Entity{{}}
	ecs.NewQuery().Each(world, func(e ecs.Entity) { all = append(all, e) })
	switch e := all[choice/8%len(all)]; choice % 8 {
	case 0, 1:
		run.Spawn("mill")
	case 2:
		run.Spawn("stone")
	case 3:
		run.Game.Despawn(e)
	case 4:
		diary.Set(world, e, Diary{Friend: world.Create(diary), Notes: [2]string{fmt.Sprint(choice)}, Mood: 0.1})
	case 5:
		world.Remove(e, components.Velocity)
	}
	run.Step(1 + choice%3)
	run.Send(all[choice%len(all)], "rest", choice%7, fmt.Sprint("reason ", choice))
}

func TestAGameCutAtAnyTickGoesOnTheSame(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		choices := rapid.SliceOfN(rapid.IntRange(0, 999), 10, 30).Draw(t, "choices")
		cut := rapid.IntRange(0, len(choices)-1).Draw(t, "cut")
		whole, loaded := newMills(t), newMills(t)
		for _, choice := range choices[:cut] {
			meddle(whole, choice)
			meddle(loaded, choice+1)
		}
		var snapshot engine.Snapshot
		require.NoError(t, whole.Game.Snapshot(&snapshot))
		require.Empty(t, loadSaved(t, loaded.Game, saved(t, whole.Game)).Scripts)
		rest := func(run *enginetest.Run) (trace []any) {
			before := len(run.Triggers())
			for _, choice := range choices[cut:] {
				trace = append(trace, run.Game.Hash())
				meddle(run, choice)
			}
			return append(trace, fmt.Sprint(run.Triggers()[before:]))
		}
		want := rest(whole)
		require.Equal(t, want, rest(loaded), "after a load")
		require.NoError(t, whole.Game.Restore(&snapshot))
		require.Equal(t, want, rest(whole), "after a restore")
		require.NoError(t, whole.Game.Restore(&snapshot))
		_, err := whole.Game.Reload()
		require.NoError(t, err)
		require.Equal(t, want, rest(whole), "after a reload with no edit")
	})
}

func TestLookingAtAGameDoesNotChangeIt(t *testing.T) {
	watched, alone := newMills(t), newMills(t)
	for choice := range 60 {
		meddle(watched, choice*5)
		meddle(alone, choice*5)
		saved(t, watched.Game)
		ecs.NewQuery().Each(watched.Game.World(), func(e ecs.Entity) { watched.Game.Inspect(e) })
	}
	require.Equal(t, alone.Game.Hash(), watched.Game.Hash())
}

func TestTheHashSeesEveryPartOfTheWorld(t *testing.T) {
	seen := map[uint64]bool{}
	for _, change := range []func(*enginetest.Run, ecs.Entity){
		func(*enginetest.Run, ecs.Entity) {},
		func(run *enginetest.Run, _ ecs.Entity) { run.Step(1) },
		func(run *enginetest.Run, e ecs.Entity) { run.Send(e, "rest", 1, "a") },
		func(run *enginetest.Run, e ecs.Entity) { run.Send(e, "rest", 1, "b") },
		func(run *enginetest.Run, e ecs.Entity) { enginetest.SetProperty(run, e, "sack.label", "oats") },
		func(run *enginetest.Run, e ecs.Entity) { diary.Set(run.Game.World(), e, Diary{}) },
		func(run *enginetest.Run, e ecs.Entity) { diary.Set(run.Game.World(), e, Diary{Mood: 1}) },
		func(run *enginetest.Run, _ ecs.Entity) { run.Game.Despawn(run.Spawn("stone")) },
	} {
		run := newMills(t)
		change(run, run.Spawn("mill"))
		require.NotContains(t, seen, run.Game.Hash())
		seen[run.Game.Hash()] = true
	}
}

func playMills(run *enginetest.Run, from, to int) {
	for choice := from; choice < to; choice++ {
		meddle(run, choice*37)
	}
}

// The file was written by the first release, after playMills(run, 0, 40). It must never be written again.
func TestASaveOfVersionOneStillLoads(t *testing.T) {
	whole, loaded := newMills(t), newMills(t)
	playMills(whole, 0, 40)
	report, err := loaded.Game.LoadFile(firstVersion + "/mills.save")
	require.NoError(t, err)
	require.Empty(t, report.Scripts)

	before := len(whole.Triggers())
	playMills(whole, 40, 80)
	playMills(loaded, 40, 80)
	require.Greater(t, len(loaded.Triggers()), 20)
	require.Equal(t, whole.Triggers()[before:], loaded.Triggers())
	require.Equal(t, whole.Game.Hash(), loaded.Game.Hash())
}

func TestARefusedFileIsNamedAndLeavesTheWorldUntouched(t *testing.T) {
	run := newMills(t)
	playMills(run, 0, 20)
	good := saved(t, run.Game)
	content, _, err := fileformat.Save.Open(good)
	require.NoError(t, err)
	resealed, err := fileformat.Save.Seal(content[:len(content)-1])
	require.NoError(t, err)
	run.Step(5)
	before := run.Game.Hash()

	altered := func(at int, value byte) []byte { return slices.Concat(good[:at], []byte{value}, good[at+1:]) }
	for cause, file := range map[string][]byte{
		"the file is empty":      {},
		"not a Tapir saved game": []byte("title = 'x'"),
		"cut short":              good[:len(good)/2],
		"checksum is wrong":      altered(100, ^good[100]),
		"from a newer release":   altered(8, 99),
		"too large":              altered(15, 0x7F),
		"the content is damaged": resealed,
	} {
		path := filepath.Join(t.TempDir(), "slot 1.save")
		require.NoError(t, os.WriteFile(path, file, 0o600))
		_, err := run.Game.LoadFile(path)
		require.ErrorContains(t, err, path+": ")
		require.ErrorContains(t, err, cause)
		require.Equal(t, before, run.Game.Hash())
	}
}

func TestASaveSaysWhatItNeeds(t *testing.T) {
	files := scripted("coin", "", "gem", "")
	put(files, "mods/rich/mod.toml", "")
	put(files, "mods/rich/scripts/coin.tapir", "wait 5;")
	put(files, "mods/notes/mod.toml", "")
	run := enginetest.New(t, files, engine.Component(health))
	health.Set(run.Game.World(), spawnMany(run, "gem", 3)[0], Health{})
	file := saved(t, run.Game)
	refusal := func(options ...engine.Option) error {
		_, err := enginetest.New(t, files, options...).Game.Load(bytes.NewReader(file))
		return err
	}

	delete(files, "mods/notes/mod.toml")
	require.NoError(t, refusal(engine.Component(health)), "a mod with no rules is not needed")
	require.ErrorIs(t, refusal(engine.Component(health), engine.Limits{Entities: 2}), engine.ErrLimit)
	require.ErrorContains(t, refusal(), "needs the component `Health`")
	delete(files, "prefabs/gem.toml")
	require.ErrorContains(t, refusal(engine.Component(health)), "needs the prefab `gem`")
	put(files, "mods/rich/scripts/coin.tapir", "wait")
	require.ErrorContains(t, refusal(), "needs the mod `rich`, which is broken")
	delete(files, "mods/rich/scripts/coin.tapir")
	delete(files, "mods/rich/mod.toml")
	require.ErrorContains(t, refusal(), "needs the mod `rich`, which is not installed")
}

func TestWhatCanNotBeSavedLeavesTheOldFile(t *testing.T) {
	type Bag struct{ Items []*int }
	bag := ecs.NewComponentType[Bag]()
	run := enginetest.New(t, scripted("a", ""), engine.Component(bag))
	path, e := filepath.Join(t.TempDir(), "a.save"), run.Spawn("a")
	require.NoError(t, run.Game.SaveFile(path))

	run.Game.World().Add(e, health)
	require.ErrorContains(t, run.Game.Save(io.Discard), "the component Health: it was not passed to engine.Load")
	run.Game.World().Add(e, bag)
	require.ErrorContains(t, run.Game.SaveFile(path), "the component Bag: its field .Items[] is a *int")
	_, err := run.Game.LoadFile(path)
	require.NoError(t, err)
	require.False(t, run.Game.World().Has(e, bag))
}

func TestASnapshotServesOnlyItsGameUntilAReload(t *testing.T) {
	run, other := newMills(t), newMills(t)
	var snapshot engine.Snapshot
	require.ErrorIs(t, run.Game.Restore(&snapshot), engine.ErrStaleSnapshot)
	playMills(run, 0, 9)
	require.NoError(t, run.Game.Snapshot(&snapshot))
	require.Equal(t, run.Game.Frame(), snapshot.Frame())
	require.Positive(t, snapshot.Size())
	want := run.Game.Hash()

	require.ErrorIs(t, other.Game.Restore(&snapshot), engine.ErrStaleSnapshot)
	loadSaved(t, run.Game, saved(t, other.Game))
	require.NoError(t, run.Game.Restore(&snapshot))
	require.Equal(t, want, run.Game.Hash())
	_, err := run.Game.Reload()
	require.NoError(t, err)
	require.ErrorIs(t, run.Game.Restore(&snapshot), engine.ErrStaleSnapshot)
}
