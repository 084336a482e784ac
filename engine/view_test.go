package engine_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

func viewOf(game *engine.Game) *engine.View {
	var view engine.View
	game.View(&view)
	return &view
}

func inScene(t *testing.T, scene string, scripts ...string) *enginetest.Run {
	files := stock(t, scripts...)
	put(files, "scenes/s.toml", scene)
	return enginetest.New(t, files, engine.Scene("s"))
}

func TestAScriptSetsItsLook(t *testing.T) {
	run := inScene(t, "[[entity]]\nprefab = 'a'\nat = [30, 20]", "a", `
		set_sprite("sheet"); set_frame(2); set_flip(true, false); set_scale(2); set_rotation(0.25);
		set_tint(rgb(0x102030)); set_opacity(0.5); set_flash(true); set_layer(-3); set_camera(fix2(60, 25));
		wait;
		set_visible(false);`)
	run.Step(1)
	items := viewOf(run.Game).Items
	require.Len(t, items, 1)
	assert.Equal(t, engine.Item{
		Entity: items[0].Entity, Image: items[0].Image, Source: image.Rect(8, 0, 12, 4), Position: point(20, 20),
		Anchor: fix.Vec{X: fix.One / 2, Y: fix.One / 2}, Scale: point(2, 2), Rotation: fix.One / 4, Layer: -3,
		Tint: color.NRGBA{0x10, 0x20, 0x30, 127}, FlipX: true, Flash: true,
	}, items[0])
	run.Step(1)
	assert.Empty(t, viewOf(run.Game).Items)
}

func TestAnimationsLoopOrEnd(t *testing.T) {
	run := inScene(t, "[[entity]]\nprefab = 'a'\nsprite = 'sheet'", "a", `
		for i in 0..5 { animate("spin"); wait; }
		animate("once");
		while !animation_done() { wait; }
		say frame();`)
	var frames []int
	for range 11 {
		run.Step(1)
		frames = append(frames, viewOf(run.Game).Items[0].Source.Min.X/4)
	}
	assert.Equal(t, []int{1, 1, 2, 2, 1, 3, 3, 0, 0, 0, 0}, frames)
	assert.Equal(t, []string{"9"}, run.Said())
}

func TestItemsGoByLayerThenByTheScenesFile(t *testing.T) {
	run := inScene(t, `entity = [{text = "top", layer = 1}, {text = "z"}, {text = "a", tags = "x"}, {text = "m"}, {text = "back", layer = -1}]`)
	for range 2 {
		var texts []string
		for _, item := range viewOf(run.Game).Items {
			texts = append(texts, string(item.Text))
		}
		assert.Equal(t, []string{"back", "z", "a", "m", "top"}, texts)
		require.NoError(t, run.Game.ChangeScene("field"))
		require.NoError(t, run.Game.ChangeScene("s"))
	}
}

func TestOnlyTilesNearTheScreenAreListed(t *testing.T) {
	items := viewOf(inScene(t, `entity = [
		{sprite = "sheet", repeat = [2, 1], at = [50, 20]},
		{sprite = "sheet", at = [-20, 0]},
		{sprite = "sheet", repeat = [4096, 4096], anchor = [0, 0], at = [-400, -400]}]`).Game).Items
	assert.Equal(t, []fix.Vec{point(48, 20), point(52, 20)}, []fix.Vec{items[0].Position, items[1].Position})
	covered := map[fix.Vec]bool{}
	for _, item := range items[2:] {
		covered[item.Position] = true
	}
	assert.True(t, covered[point(0, 0)] && covered[point(96, 48)])
	assert.Less(t, len(items), 30*18)

	tiny := inScene(t, `entity = [{sprite = "pixel", repeat = [4096, 4096], scale = 0.004, count = 100, at = [50, 25]}]`)
	assert.LessOrEqual(t, len(viewOf(tiny.Game).Items), 1<<16)

	texts := inScene(t, `entity = [{text = "far", at = [9000, 0], count = 20000}, {text = "close by", count = 9000}]`)
	assert.Len(t, viewOf(texts.Game).Items, 1<<16/len("close by"))
}

func TestAShakeMovesTheWorldButNotTheScreen(t *testing.T) {
	run := inScene(t, `entity = [{text = "w", script = "a"}, {text = "s", on_screen = true}]`, "a", "shake(4, 10); shake(1, 99);")
	run.Step(1)
	view := viewOf(run.Game)
	assert.NotZero(t, view.Items[0].Position)
	assert.Zero(t, view.Items[1].Position)
	assert.LessOrEqual(t, view.Corner.X.Abs(), 4*fix.One)
	run.Step(9)
	assert.Zero(t, viewOf(run.Game).Corner)
}

func TestSoundsStartOnceAndMusicStays(t *testing.T) {
	run := inScene(t, "[[entity]]\nprefab = 'a'\ncount = 3", "a", `play_sound_at_volume("blip", 0.5); play_music("blip"); wait 2; stop_music();`)
	run.Step(1)
	view := viewOf(run.Game)
	require.Len(t, view.Sounds, 1)
	assert.Equal(t, fix.One/2, view.Sounds[0].Volume)
	run.Step(1)
	_, err := run.Game.Reload()
	require.NoError(t, err)
	assert.Empty(t, viewOf(run.Game).Sounds)
	assert.Same(t, view.Music, viewOf(run.Game).Music)
	run.Step(1)
	assert.Nil(t, viewOf(run.Game).Music)
}

func TestASceneDoesNotDoubleItsPersistentEntities(t *testing.T) {
	run := inScene(t, `entity = [{text = "score", persistent = true, count = 2}, {text = "bat"}]`)
	require.NoError(t, run.Game.ChangeScene("s"))
	assert.Len(t, viewOf(run.Game).Items, 3)
}
