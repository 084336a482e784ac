package assets_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/assets"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

const minute = 3600

func start(t *testing.T, options ...engine.Option) *enginetest.Run {
	run := enginetest.New(t, assets.FS(), options...)
	require.Empty(t, run.Game.Warnings())
	require.Empty(t, run.Game.SkippedMods())
	return run
}

func play(run *enginetest.Run, frames int) {
	for range frames {
		run.Game.SetInput(playWell(run.Game))
		run.Step(1)
	}
}

func textOnScreen(game *engine.Game) string {
	var view engine.View
	game.View(&view)
	var text strings.Builder
	for _, item := range view.Items {
		text.Write(item.Text)
	}
	return text.String()
}

// playToTheEnd returns the text of the ending.
func playToTheEnd(t *testing.T, run *enginetest.Run, halfASecond func()) string {
	for !strings.Contains(textOnScreen(run.Game), "play again") {
		require.Less(t, run.Game.Frame(), int64(10*minute))
		halfASecond()
	}
	run.Game.SetInput(engine.Input{})
	run.Step(60)
	return textOnScreen(run.Game)
}

func TestAGoodPlayerWinsAndPlaysAgain(t *testing.T) {
	t.Parallel()
	run := start(t)
	assert.Contains(t, textOnScreen(run.Game), "Press Space")
	assert.Contains(t, playToTheEnd(t, run, func() { play(run, 30) }), "The grove is safe!")
	assert.EqualValues(t, 7, run.Game.Shared("wave"))
	score := run.Game.Shared("score")

	require.NoError(t, run.Game.Press("start"))
	run.Step(10)
	assert.Contains(t, textOnScreen(run.Game), "Wave 1   Score 0")
	assert.Equal(t, score, run.Game.Shared("best"))
}

func TestAPlayerWhoStandsStillLoses(t *testing.T) {
	run := start(t)
	run.Game.SetInput(holding(run.Game, "start", "spit"))
	assert.Contains(t, playToTheEnd(t, run, func() { run.Step(30) }), "The grove is lost")
	assert.Zero(t, run.Game.Shared("hearts"))
}

func TestLeftAloneItPlaysItselfOverAndOver(t *testing.T) {
	t.Parallel()
	run := start(t)
	run.Step(2000)
	assert.Greater(t, run.Game.Shared("score"), int32(300))
	for run.Game.Shared("score") > 0 {
		require.Less(t, run.Game.Frame(), int64(10*minute))
		run.Step(30)
	}
	assert.Equal(t, "title", run.Game.Scene())
}

func TestAnyNumberOfCoresGivesTheSameWorld(t *testing.T) {
	t.Parallel()
	for scene, frames := range map[string]int{"title": 2000, "stress": 10} {
		one, four := start(t, engine.Scene(scene), engine.Workers(1)), start(t, engine.Scene(scene), engine.Workers(4))
		one.Step(frames)
		four.Step(frames)
		assert.Equal(t, one.Game.Hash(), four.Game.Hash(), scene)
	}
}

func TestTheFolderIsTheEmbeddedGame(t *testing.T) {
	embedded, onDisk := start(t), enginetest.New(t, os.DirFS("."))
	embedded.Step(600)
	onDisk.Step(600)
	assert.Equal(t, embedded.Game.Hash(), onDisk.Game.Hash())
}

// A whole game is cut again and again, by a rewind and by a save into a fresh
// game, and must stay the same as one that is left alone.
func TestSavesAndRewindsChangeNothing(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(6, 1))
	whole, cut := start(t), start(t)
	var snapshot engine.Snapshot
	for whole.Game.Frame() < 4*minute {
		require.NoError(t, cut.Game.Snapshot(&snapshot))
		cut.Game.SetInput(holding(cut.Game, "left", "dash"))
		cut.Step(random.IntN(60))
		require.NoError(t, cut.Game.Restore(&snapshot))

		for range random.IntN(600) {
			input := playWell(whole.Game)
			for _, run := range []*enginetest.Run{whole, cut} {
				run.Game.SetInput(input)
				run.Step(1)
			}
		}
		require.Equal(t, whole.Game.Hash(), cut.Game.Hash(), "frame %d", whole.Game.Frame())

		var save bytes.Buffer
		require.NoError(t, cut.Game.Save(&save))
		cut = start(t)
		_, err := cut.Game.Load(&save)
		require.NoError(t, err)
	}
}

func TestTheScriptsOwnTests(t *testing.T) {
	scripts, err := filepath.Glob("tests/*_test.tapir")
	require.NoError(t, err)
	require.NotEmpty(t, scripts)
	for _, script := range scripts {
		_, err := engine.RunTest(os.DirFS("."), filepath.ToSlash(script), minute)
		assert.NoError(t, err, script)
	}
}

func TestTheExampleModFightsForAnIdlePlayer(t *testing.T) {
	plain := start(t, engine.Scene("grove"))
	modded := start(t, engine.Scene("grove"), engine.Mods(os.DirFS("../examples/mods")))
	plain.Step(900)
	modded.Step(900)
	assert.Equal(t, []string{"guardian"}, modded.Game.Mods())
	assert.Zero(t, plain.Game.Shared("score"))
	assert.Positive(t, modded.Game.Shared("score"))
}

func BenchmarkStressScene(b *testing.B) {
	run := enginetest.New(b, assets.FS(), engine.Scene("stress"))
	run.Step(60)
	b.Run("step", func(b *testing.B) {
		for b.Loop() {
			run.Game.Step()
		}
	})
	b.Run("view", func(b *testing.B) {
		var view engine.View
		for b.Loop() {
			run.Game.View(&view)
		}
	})
}
