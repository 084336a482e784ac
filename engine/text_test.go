package engine_test

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

func shownText(game *engine.Game) string { return string(viewOf(game).Items[0].Text) }

func TestTextIsAlignedInItsWrap(t *testing.T) {
	for keys, left := range map[string]int{
		"anchor = [0, 0]":                              32,
		"anchor = [1, 0], wrap = 30":                   21,
		"anchor = [0.5, 0], wrap = 30, align = 'left'": 17,
		"anchor = [0, 0], wrap = 31, align = 'center'": 42,
		"anchor = [0, 0], wrap = 30, align = 'right'":  51,
	} {
		assert.Equal(t, image.Rect(left, 9, left+11, 16), inked(started(t, "{text = 'HH', at = [32, 9], "+keys+"}").Picture(), "w"), keys)
	}
}

func TestTextIsShownInPartAsItStandsInTheWhole(t *testing.T) {
	run := started(t, "{text = 'HЖ HHH', at = [0, 0], anchor = [0, 0], wrap = 30, align = 'right', script = 'a'}",
		"a", "set_text_shown(0); wait; set_text_shown(4); wait; set_text_shown(-1);")
	assert.Empty(t, viewOf(run.Game).Items)
	run.Step(1)
	assert.Equal(t, "HЖ H", shownText(run.Game))
	assert.Equal(t, "w...w............", sketch(run.Picture(), image.Rect(13, 9, 30, 10)))
	run.Step(1)
	assert.Equal(t, "w...w.w...w.w...w", sketch(run.Picture(), image.Rect(13, 9, 30, 10)))
}

func TestLongText(t *testing.T) {
	long := strings.Repeat("語", 100)
	files := smallGame("{script = 'a', text = '"+long+"'}", "a", fmt.Sprintf(`const LONG = "%s";
		wait; set_text(LONG, 1);
		wait; set_text(LONG, 2); set_text("%s");
		wait; set_text(LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG);`, long, long[:255]))
	run := enginetest.New(t, files)
	for _, want := range []string{long, long + "1", long[:255], strings.Repeat("語", 1365)} {
		run.Step(1)
		assert.Equal(t, want, shownText(run.Game))
		loaded := enginetest.New(t, files).Game
		loadSaved(t, loaded, saved(t, run.Game))
		assert.Equal(t, want, shownText(loaded))
	}
	assert.Equal(t, []string{"warning: scripts/a.tapir: a text was cut at the limit of 4096 bytes"}, run.Said())

	enginetest.Get(run, components.Text, viewOf(run.Game).Items[0].Entity).Set([]byte("from Go"))
	assert.Equal(t, "from Go", shownText(run.Game))

	tooLong := started(t, "{text = '"+strings.Repeat(long, 14)+"'}").Game
	assert.Contains(t, tooLong.Warnings().Error(), "cut at the limit of 4096")
	assert.Len(t, shownText(tooLong), 4095)
}

func TestFarTextsDoNotCrowdOutNearOnes(t *testing.T) {
	sign := "text = '" + strings.Repeat("word ", 800) + "', wrap = 60"
	assert.Len(t, viewOf(started(t, "{"+sign+", at = [900, 0], count = 500}, {"+sign+"}").Game).Items, 1)
	assert.Less(t, len(viewOf(started(t, "{"+sign+", count = 500}").Game).Items), 70)
}

func TestFontsAreCheckedWhereTheyAreUsed(t *testing.T) {
	load := func(keys, script string) (*engine.Game, error) {
		files := smallGame("{script = 'a', at = [2, 2], anchor = [0, 0], text = 'H', "+keys+"}", "a", script)
		put(files, "fonts/plain.ttf", string(goregular.TTF))
		put(files, "fonts/broken.otf", "OTTO")
		return engine.Load(files)
	}
	for given, want := range map[[2]string]string{
		{"font = 'plian'", ""}:              "did you mean `plain`",
		{"wrap = 0", `set_font("plian");`}:  "did you mean `plain`",
		{"font = 'broken'", ""}:             "fonts/broken.otf",
		{"wrap = 0", `set_font("broken");`}: "fonts/broken.otf",
		{"align = 'centre'", ""}:            "did you mean `center`",
		{"font_size = 0", ""}:               "256",
	} {
		_, err := load(given[0], given[1])
		assert.Contains(t, renderProblems(err), want, given)
	}
	game, err := load("font = 'plain', font_size = 32", `set_shared("width", text_size("H").x.floor());`)
	require.NoError(t, err)
	game.Step()
	assert.EqualValues(t, 23, game.Shared("width"))
	assert.InDelta(t, 23, inked(viewOf(game).Picture(), "w").Dy(), 1)
}

func renderProblems(err error) string {
	list, _ := errors.AsType[diag.List](err)
	return list.Render(diag.Plain)
}

func TestATextHasItsOwnTintAndScale(t *testing.T) {
	const panel = "sprite = 'pixel', at = [32, 24], scale = [40, 20], tint = '#0000ff'"
	want := started(t, "{"+panel+"}, {text = 'Go', at = [32, 24], tint = '#ff0000', scale = 2}").Picture()
	for _, keys := range []string{"text_tint = '#ff0000', text_scale = 2", "script = 'label'"} {
		files := smallGame("{"+panel+", text = 'Go', "+keys+"}", "label", "set_text_tint(rgb(0xFF0000)); set_text_scale(2);")
		acrossInterruptions(t, files, 2, func(run *enginetest.Run) { assert.Equal(t, want.Pix, run.Picture().Pix, keys) })
	}

	run := started(t, "{script = 'b', clickable = true, text = 'Go', text_scale = 1, "+panel+"}", "b", buttonScript)
	run.Game.MovePointer(point(2, 2))
	run.Step(1)
	assert.Empty(t, run.Said(), "the sprite's scale does not spread the text under the pointer")
}

func TestGoMeasuresATextAsAScriptDoes(t *testing.T) {
	run := started(t, "{script = 'a', tags = ['a'], font_size = 16, wrap = 60}", "a", `property size: fix2; size = text_size("one two three");`)
	e := slices.Collect(run.Game.Tagged("a"))[0]
	assert.Equal(t, enginetest.Property[fix.Vec](run, e, "size"), run.Game.TextSize(e, "one two three"))
}
