package engine_test

import (
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

const buttonScript = `property name: string;
event fn on_click() { say "click", name; }
event fn on_pointer_enter() { say "enter", name; }
event fn on_pointer_leave() { say "leave", name; }`

func TestAClickIsAPressAndAReleaseOnTheTopmost(t *testing.T) {
	run := started(t, `{script = 'b', clickable = true, properties = {name = 'small'}, sprite = 'pixel', scale = 4, at = [30, 30], layer = 1},
		{script = 'b', clickable = true, properties = {name = 'large'}, collider = {radius = 10}, at = [30, 30]},
		{script = 'b', clickable = true, properties = {name = 'hidden'}, sprite = 'pixel', scale = 99, layer = 2, visible = false},
		{script = 'b', properties = {name = 'curtain'}, sprite = 'pixel', scale = 99, layer = 2}`, "b", buttonScript)
	for _, step := range []struct {
		x, y int32
		down bool
		want string
	}{
		{30, 30, false, "enter small"},
		{30, 30, true, ""},
		{31, 31, false, "click small"},
		{31, 31, true, ""},
		{36, 30, true, "leave small, enter large"},
		{36, 30, false, ""},
		{39, 39, true, "leave large"},
		{36, 30, false, "enter large"},
		{36, 30, true, ""},
		{36, 30, false, "click large"},
	} {
		before := len(run.Said())
		run.Game.MovePointer(point(step.x, step.y))
		run.Game.SetPointerDown(step.down)
		run.Step(1)
		assert.ElementsMatch(t, strings.Split(step.want, ", "), strings.Split(strings.Join(run.Said()[before:], ", "), ", "), step)
	}
}

func TestThePointerFindsWhatIsDrawn(t *testing.T) {
	for _, keys := range []string{
		"sprite = 'pixel', scale = [9, 4], at = [120.3, 20.6], anchor = [0.25, 1]",
		"sprite = 'pixel', scale = [-3, 2], at = [120, 20]",
		"sprite = 'pixel', repeat = [5, 3], at = [20, 20], on_screen = true",
		"sprite = 'pixel', scale = 5, at = [70, 20], parallax = 0.5",
		"text = 'HH', at = [150, 40], anchor = [2, 3]",
		"text = \"HH\\nHH\", at = [120, 20], wrap = 30, align = 'right'",
	} {
		run := started(t, "{script = 'b', clickable = true, "+keys+"}", "b", `set_camera(fix2(132.4, 24));
			event fn on_pointer_enter() { set_shared("over", 1); }
			event fn on_pointer_leave() { set_shared("over", 0); }`)
		drawn := inked(run.Picture(), "w")
		require.NotEmpty(t, drawn, keys)
		for y := drawn.Min.Y - 2; y < drawn.Max.Y+2; y++ {
			for x := drawn.Min.X - 2; x < drawn.Max.X+2; x++ {
				run.Game.MovePointer(point(int32(x), int32(y)))
				run.Step(1)
				require.Equal(t, image.Pt(x, y).In(drawn), run.Game.Shared("over") == 1, "%s: at %d, %d", keys, x, y)
			}
		}
	}
}

func TestATestClicksAndTypes(t *testing.T) {
	files := smallGame("{script = 'b', clickable = true, text = 'OK', at = [20, 20]}", "b", `event fn on_click() { add_shared("clicks", 1); }
		loop { if pressed("fire") { add_shared("shots", 1); } wait; }`)
	put(files, "a_test.tapir", `move_pointer(fix2(20, 20)); click(); type_text("é李");
		assert(typed() == "é李" && shared("clicks") == 1 && shared("shots") == 1);
		wait; assert(typed() == "");`)
	_, err := engine.RunTest(files, "a_test.tapir", 20)
	assert.NoError(t, err)
}

func TestTheCameraClicksAndTypingAreSavedRewoundAndReplayed(t *testing.T) {
	files := smallGame("{script = 'b', clickable = true, text = 'OK', wrap = 40, at = [40, 20], properties = {velocity = [0.1, 0]}}", "b", `
		event fn on_click() { add_shared("clicks", 1); }
		follow_smoothly(me(), 0.2); set_camera_bounds(fix2(0, 0), fix2(900, 48));
		loop { if typed() != "" { set_text(typed()); set_text_shown(frame()); } wait; }`)
	play := func(game *engine.Game, until int64) {
		for game.Frame() < until {
			game.MovePointer(point(33, 20))
			game.SetPointerDown(game.Frame()%4 < 2)
			if game.Frame()%5 == 0 {
				game.TypeText(strings.Repeat("ab\xff", int(game.Frame())))
			}
			game.Step()
		}
	}
	const end = 20
	whole := enginetest.New(t, files).Game
	recorder := whole.Record()
	play(whole, end)
	require.Positive(t, whole.Shared("clicks"))
	same := func(game *engine.Game) {
		require.Equal(t, whole.Hash(), game.Hash())
		require.Equal(t, viewOf(whole).Picture(), viewOf(game).Picture())
	}
	replayed := enginetest.New(t, files).Game
	require.NoError(t, recorder.Replay().Run(replayed))
	same(replayed)

	for stop := range int64(end) {
		game, loaded := enginetest.New(t, files).Game, enginetest.New(t, files).Game
		play(game, stop)
		var snapshot engine.Snapshot
		require.NoError(t, game.Snapshot(&snapshot))
		loadSaved(t, loaded, saved(t, game))
		play(game, end)
		require.NoError(t, game.Restore(&snapshot))
		for _, resumed := range []*engine.Game{game, loaded} {
			play(resumed, end)
			same(resumed)
		}
	}
}
