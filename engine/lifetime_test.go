package engine_test

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm"
)

func TestNoSceneEntryDoublesAPersistentEntity(t *testing.T) {
	files := scripted("knight", "", "horse", "")
	put(files, "prefabs/knight.toml", "persistent = true")
	put(files, "scenes/a.toml", "[[entity]]\nprefab = 'knight'\nlayer = 1\n[[entity]]\nprefab = 'horse'\npersistent = true")
	put(files, "scenes/b.toml", "[[entity]]\nprefab = 'knight'\n[[entity]]\nprefab = 'horse'\npersistent = true\nlayer = 2\n[[entity]]\nprefab = 'horse'")
	run := enginetest.New(t, files, engine.Scene("a"))
	require.NoError(t, run.Game.ChangeScene("b"))
	assert.Equal(t, 2, ecs.NewQuery(components.Persistent).Count(run.Game.World()))
	assert.Equal(t, 3, run.Game.World().Len(), "the wild horse is placed")
}

func TestEachPersistentEntryOfAScenePlacesItsOwnEntityAgain(t *testing.T) {
	files := scripted("knight", "property lives: int; if lives == 0 { despawn(); }")
	put(files, "prefabs/knight.toml", "script = 'knight'\npersistent = true")
	put(files, "scenes/a.toml", "[[entity]]\nprefab = 'knight'\nproperties.lives = 1\n[[entity]]\nprefab = 'knight'\nlayer = 1")
	run := enginetest.New(t, files, engine.Scene("a"))
	run.Step(1)
	require.Equal(t, 1, run.Game.World().Len())
	require.NoError(t, run.Game.ChangeScene("a"))
	assert.Equal(t, 2, run.Game.World().Len())
}

func TestAFinishedAnimationCanBeRestarted(t *testing.T) {
	files := scripted("door", `animate("open"); wait 4; assert(animation_done());
		animate("open"); assert(animation_done());
		restart_animation(); wait 3; assert(!animation_done());
		wait; assert(animation_done()); despawn();`)
	var picture bytes.Buffer
	require.NoError(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 2, 1))))
	put(files, "sprites/door.png", picture.String())
	put(files, "sprites/door.toml", "frame_size = [1, 1]\nanimations.open = { frames = [0, 1], ticks = 2, loop = false }")
	put(files, "prefabs/door.toml", "script = 'door'\nsprite = 'door'")
	run := enginetest.New(t, files)
	run.Spawn("door")
	run.Step(10)
	assert.Zero(t, run.Game.World().Len())
}

func TestAReleaseDuringAPauseIsSeenOnceOnResuming(t *testing.T) {
	const script = `property shots: int; loop { if released("draw") { shots += 1; } wait; }`
	files := scripted("bow", script, "menu", script)
	put(files, "prefabs/menu.toml", "script = 'menu'\nruns_paused = true")
	put(files, "game.toml", "[actions]\ndraw = ['Space']")
	run := enginetest.New(t, files)
	bow, menu := run.Spawn("bow"), run.Spawn("menu")
	require.NoError(t, run.Game.Press("draw"))
	run.Step(2)
	run.Game.SetPaused(true)
	require.NoError(t, run.Game.Release("draw"))
	run.Step(3)
	newcomer := run.Spawn("bow")

	file := saved(t, run.Game)
	run = enginetest.New(t, files)
	loadSaved(t, run.Game, file)
	run.Step(1)
	assert.Equal(t, 0, number(run, bow, "shots"))
	run.Game.SetPaused(false)
	run.Step(3)
	assert.Equal(t, []int{1, 1, 0}, []int{number(run, bow, "shots"), number(run, menu, "shots"), number(run, newcomer, "shots")})
}

func TestEventsForAPausedEntityWaitUpToALimit(t *testing.T) {
	var said []string
	run := enginetest.New(t, scripted("inbox", "property read: int; event fn on_mail(text: string) { read += 1; }"),
		engine.Limits{Instance: vm.Limits{Tasks: 20, Bytes: 1 << 16}}, engine.OnSay(func(l engine.Line) { said = append(said, l.Text) }))
	few, large := run.Spawn("inbox"), run.Spawn("inbox")
	run.Step(1)
	run.Game.SetPaused(true)
	for i := range 50 {
		require.NoError(t, run.Game.Send(few, "on_mail", ""))
		require.NoError(t, run.Game.Send(large, "on_mail", strings.Repeat("x", 25_000+i)))
		run.Step(1)
	}
	run.Game.SetPaused(false)
	run.Step(1)
	assert.Equal(t, 10, number(run, few, "read"))
	assert.Equal(t, 2, number(run, large, "read"))
	require.Len(t, said, 1)
	assert.Contains(t, said[0], "some events for paused entities were left out")
}

func TestAMisspeltPropertyInSetGetsAWarning(t *testing.T) {
	files := scripted("orc", "struct Stats { armour: int } property stats: [Stats; 2];", "rules", `var orc = me();
		orc.set("stats[1].armour", 1); orc.set("position.x", 1); orc.set("velocity", fix2(0, 0)); orc.set("hp", 1);
		orc.set("stats[1].armor", 1); orc.set("titel", "");`)
	game, err := engine.Load(files, engine.Component(health))
	require.NoError(t, err)
	require.Len(t, game.Warnings(), 2)
	assert.Contains(t, game.Warnings()[0].Message, "nothing declares the property `stats[1].armor`")
	assert.Contains(t, game.Warnings()[1].Help, "did you mean `title`?")
}
