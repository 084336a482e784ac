package engine_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

var inks = map[color.RGBA]string{
	{0, 0, 0, 255}: ".", {255, 255, 255, 255}: "w", {255, 0, 0, 255}: "r", {0, 255, 0, 255}: "g", {0, 0, 255, 255}: "b",
}

// smallGame has a screen of 64 by 48, a scene of some entities, and a sprite "quarters" of four colours.
func smallGame(entities string, scripts ...string) fstest.MapFS {
	files := scripted(scripts...)
	put(files, "game.toml", "scene = 's'\nscreen = [64, 48]\n[actions]\nfire = ['MouseLeft']")
	put(files, "scenes/s.toml", "entity = ["+entities+"]")
	quarters := &image.NRGBA{Pix: []byte{255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 2)}
	var file bytes.Buffer
	_ = png.Encode(&file, quarters)
	put(files, "sprites/quarters.png", file.String())
	return files
}

func started(t *testing.T, entities string, scripts ...string) *enginetest.Run {
	run := enginetest.New(t, smallGame(entities, scripts...))
	run.Step(1)
	return run
}

// sketch gives a letter for each pixel of an area, with a space after each row.
func sketch(picture *image.RGBA, area image.Rectangle) (rows string) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			rows += (inks[picture.RGBAAt(x, y)] + "?")[:1]
		}
		rows += " "
	}
	return strings.TrimSpace(rows)
}

// inked returns the box around the pixels of one colour.
func inked(picture *image.RGBA, ink string) (box image.Rectangle) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if inks[picture.RGBAAt(x, y)] == ink {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func TestSpritesArePlacedByTheirLook(t *testing.T) {
	for keys, want := range map[string]string{
		"at = [2, 2]":                                 ".... .rg. .bw. ....",
		"at = [2.75, 2.25]":                           ".... ..rg ..bw ....",
		"at = [2, 2], scale = [2, 1]":                 ".... rrgg bbww ....",
		"at = [2, 2], scale = [-1, 1]":                ".... .gr. .wb. ....",
		"at = [2, 2], rotation = 0.25":                ".... .br. .wg. ....",
		"at = [2, 2], rotation = -0.25":               ".... .gw. .rb. ....",
		"at = [2, 2], anchor = [0, 0], flip_x = true": ".... .... ..gr ..wb",
		"at = [2, 2], anchor = [1, 1], flip_y = true": "bw.. rg.. .... ....",
		"at = [2, 2], repeat = [2, 1]":                ".... rgrg bwbw ....",
		"at = [2, 2], tint = '#ff0000'":               ".... .r.. ..r. ....",
	} {
		assert.Equal(t, want, sketch(started(t, "{sprite = 'quarters', "+keys+"}").Picture(), image.Rect(0, 0, 4, 4)), keys)
	}
	faded := started(t, "{sprite = 'pixel', scale = 8, tint = '#0000ff'}, {sprite = 'pixel', scale = 8, tint = '#ff000080'}")
	assert.Equal(t, color.RGBA{128, 0, 127, 255}, faded.Picture().At(1, 1))
}

func TestScaledTilesLeaveNoSeams(t *testing.T) {
	for _, scale := range []float64{1.2, 1.1, 0.7, 2.3, 5.9} {
		var laid []string
		for i := range 120 {
			laid = append(laid, fmt.Sprintf("{sprite = 'quarters', scale = %v, anchor = [0, 0], at = [%.4f, 0]}", scale, float64(i)*2*scale))
		}
		repeated := fmt.Sprintf("{sprite = 'quarters', scale = %v, anchor = [0, 0], repeat = [120, 1]}", scale)
		for _, tiles := range []string{repeated, strings.Join(laid, ",")} {
			run := started(t, tiles+", {script = 'pan'}", "pan", "loop { set_camera(camera() + fix2(2.3, 0)); wait; }")
			for range 40 {
				run.Step(1)
				require.NotContains(t, sketch(run.Picture(), image.Rect(0, 0, 64, 1)), ".", "at a scale of %v", scale)
			}
		}
	}
}

func TestSceneryStepsTogetherWhileWhatIsFollowedStandsStill(t *testing.T) {
	for _, script := range []string{
		"property velocity: fix2; velocity.x = 0.3; follow(me());",
		"property x: fix; follow(me()); loop { x += 0.3; wait; }",
		"property position: fix2; loop { position.x += 0.3; set_camera(position); wait; }",
		"property position: fix2; property velocity: fix2; velocity.x = 0.3; loop { set_camera(position); wait; }",
	} {
		run := started(t, `{script = 'hero', sprite = 'pixel', scale = 3, at = [32, 24]},
			{sprite = 'pixel', scale = 2, tint = '#ff0000', at = [40, 5]}, {sprite = 'pixel', scale = 3, tint = '#00ff00', at = [50.3, 5]}`, "hero", script)
		first := run.Picture()
		for range 40 {
			run.Step(1)
			now := run.Picture()
			require.Equal(t, inked(first, "w"), inked(now, "w"), script)
			require.Equal(t, inked(first, "g").Min.Sub(inked(first, "r").Min), inked(now, "g").Min.Sub(inked(now, "r").Min), script)
		}
		assert.Equal(t, 12, inked(first, "r").Min.X-inked(run.Picture(), "r").Min.X, script)
	}
}

func TestALayerIsDrawnInTheOrderOfMaking(t *testing.T) {
	files := smallGame("")
	put(files, "prefabs/dot.toml", "sprite = 'pixel'")
	run := enginetest.New(t, files)
	first, second := run.Spawn("dot"), run.Spawn("dot")
	run.Game.Despawn(first)
	third := run.Spawn("dot")
	require.Equal(t, first.Index, third.Index)
	loaded := enginetest.New(t, files).Game
	loadSaved(t, loaded, saved(t, run.Game))
	for _, game := range []*engine.Game{run.Game, loaded} {
		items := viewOf(game).Items
		assert.Equal(t, [2]any{second, third}, [2]any{items[0].Entity, items[1].Entity})
	}
}

func TestYSortGoesWithinALayer(t *testing.T) {
	var order []string
	for _, item := range viewOf(started(t, `{text = 'low', y_sort = true, at = [0, 9]}, {text = 'top', layer = 1, y_sort = true, at = [0, -9]},
		{text = 'high', y_sort = true, at = [0, -2]}, {text = 'level', y_sort = true, at = [0, -2]}, {text = 'ground', at = [0, 20]}`).Game).Items {
		order = append(order, string(item.Text))
	}
	assert.Equal(t, []string{"ground", "high", "level", "low", "top"}, order)
}

func TestWhatReachesTheScreenFromAfarIsDrawn(t *testing.T) {
	for _, keys := range []string{
		"sprite = 'pixel', scale = [900, 2], at = [-400, 9]",
		"sprite = 'pixel', scale = [2, 900], at = [-400, 9], rotation = 0.25",
		"sprite = 'pixel', scale = 4, at = [-400, 9], anchor = [-100, 0]",
		"sprite = 'pixel', repeat = [900, 2], at = [-400, 9]",
		"text = 'a', at = [-400, 9], anchor = [0, 0], wrap = 420, align = 'right'",
		"text = 'M', at = [-100, -30], anchor = [0, 0], font_size = 200",
	} {
		assert.NotEmpty(t, inked(started(t, "{sprite = 'pixel', at = [-400, 9]}, {"+keys+"}").Picture(), "w"), keys)
	}
}

func TestParallax(t *testing.T) {
	run := started(t, `{sprite = 'pixel', parallax = [0.5, 0], at = [510, 7]}, {sprite = 'pixel', parallax = 0, at = [1, 2]}, {script = 'pan'}`,
		"pan", "set_camera(fix2(1032, 124));")
	items := viewOf(run.Game).Items
	assert.Equal(t, []fix.Vec{point(10, 7), point(1, 2)}, []fix.Vec{items[0].Position, items[1].Position})
}

func TestTheCameraFollowsWithinItsBounds(t *testing.T) {
	files := smallGame("{script = 'hero', persistent = true, at = [500, 300]}", "hero", `property position: fix2;
		follow(me()); wait;
		assert(camera() == position);
		set_camera_bounds(fix2(0, 0), fix2(510, 20)); shake(9, 9); wait;
		assert(camera() == fix2(478, 10));
		trigger Shaking; wait 9;
		change_scene("s"); wait;
		assert(camera() == position);
		follow_smoothly(me(), 0.25); position.x += 40; wait;
		assert(camera().x == 510); wait 60;
		assert(camera() == position);
		set_camera(fix2(1, 2)); wait 2;
		assert(camera() == fix2(1, 2));
		var bird = create("bird", fix2(70, 80)); follow(bird); wait;
		bird.despawn(); wait 2;
		assert(camera() == fix2(70, 80));
		trigger Done;`, "bird", "")
	run := enginetest.New(t, files)
	run.Until("Shaking", 9)
	for range 6 {
		corner := viewOf(run.Game).Corner
		assert.LessOrEqual(t, corner.X, fix.FromInt(510-64))
		assert.Equal(t, fix.FromInt(-14), corner.Y)
		run.Step(1)
	}
	run.Until("Done", 200)
}

func TestASceneHasStartedOnceItsScriptsHaveRun(t *testing.T) {
	run := enginetest.New(t, smallGame("{script = 'a'}", "a", `wait; change_scene("s");`))
	var states []bool
	for range 4 {
		states = append(states, run.Game.SceneStarted())
		run.Step(1)
	}
	assert.Equal(t, []bool{false, true, false, true}, states)
}

// BenchmarkView has the same 2,200 sprites on the screen, in worlds of growing size.
func BenchmarkView(b *testing.B) {
	for _, entities := range []int{2_200, 10_000, 100_000} {
		b.Run(fmt.Sprint(entities), func(b *testing.B) {
			scene := "{prefab = 'dot', count = 2200, at = [0, 0], area = [64, 48]}"
			if entities > 2200 {
				scene += fmt.Sprintf(", {prefab = 'dot', count = %d, at = [100, 100], area = [5000, 5000]}", entities-2200)
			}
			files := smallGame(scene)
			put(files, "prefabs/dot.toml", "sprite = 'pixel'\nscale = 8")
			game, err := engine.Load(files)
			require.NoError(b, err)
			view := viewOf(game)
			b.ReportAllocs()
			for b.Loop() {
				game.View(view)
			}
		})
	}
}
