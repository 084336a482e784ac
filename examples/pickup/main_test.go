package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

// firstCoin runs frame 0, which drops a coin 100 pixels to the player's left.
func firstCoin(t *testing.T) (*enginetest.Run, *meadow, ecs.Entity) {
	m := &meadow{}
	run := enginetest.New(t, os.DirFS("game"), m.rules()...)
	m.start(run.Game)
	run.Step(1)
	coin, found := ecs.NewQuery(loose).First(run.Game.World())
	require.True(t, found)
	return run, m, coin
}

// heights steps some frames and returns the coin's y after each.
func heights(run *enginetest.Run, coin ecs.Entity, frames int) (ys []fix.Fix) {
	for range frames {
		run.Step(1)
		ys = append(ys, enginetest.Get(run, components.Position, coin).Y)
	}
	return ys
}

func TestACoinFallsBouncesAndBobs(t *testing.T) {
	run, _, coin := firstCoin(t)
	fall := heights(run, coin, 28)
	assert.IsIncreasing(t, fall)
	assert.Equal(t, 106*fix.One, fall[27])
	assert.IsDecreasing(t, heights(run, coin, 10))

	run.Step(60)
	bob := heights(run, coin, 64)
	assert.Contains(t, bob, 103*fix.One)
	assert.Contains(t, bob, 109*fix.One)
	assert.Equal(t, bob, heights(run, coin, 64))
}

func TestACoinLeftAloneBlinksFromFrame300AndGoesInFrame420(t *testing.T) {
	run, _, coin := firstCoin(t)
	for frame := 1; frame < 420; frame++ {
		run.Step(1)
		hidden := frame >= 300 && (frame-300)%16 < 8
		require.Equal(t, !hidden, enginetest.Property[bool](run, coin, "visible"), "frame %d", frame)
	}
	removed := run.Until("RemoveMe", 1)
	assert.EqualValues(t, 420, removed.Frame)
	assert.Equal(t, coin, removed.Entity)
	assert.False(t, run.Game.World().Alive(coin))
}

func TestATouchedCoinScores31FramesLater(t *testing.T) {
	run, m, coin := firstCoin(t)
	run.Step(99)
	require.NoError(t, run.Game.Press("left"))
	run.Step(44)
	require.True(t, run.Game.World().Has(coin, loose))
	run.Step(1) // frame 144
	require.False(t, run.Game.World().Has(coin, loose))

	run.Step(30)
	assert.Equal(t, hud, enginetest.Get(run, components.Position, coin).Vec)
	assert.Zero(t, m.score)
	assert.EqualValues(t, 175, run.Until("ApplyPickup", 1).Frame)
	assert.Equal(t, "1", enginetest.Get(run, components.Text, m.label).String())
	assert.False(t, run.Game.World().Alive(coin))
}

func TestACoinTakenMidBlinkIsSeenAndItsTimerNeverFires(t *testing.T) {
	run, _, coin := firstCoin(t)
	run.Step(414)
	require.False(t, enginetest.Property[bool](run, coin, "visible"))

	run.Send(coin, "on_picked_up", hud)
	for range 30 { // through frame 420, when the timer was due
		run.Step(1)
		require.True(t, enginetest.Property[bool](run, coin, "visible"))
	}
	scored := run.Until("ApplyPickup", 1)
	assert.EqualValues(t, 445, scored.Frame)
	assert.Equal(t, coin, scored.Entity)
	assert.Empty(t, run.Triggers("RemoveMe"))
}
