package engine_test

import (
	"image"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

// acrossInterruptions runs a game straight on, and again with a save, a rewind and a reload before every tick.
func acrossInterruptions(t *testing.T, files fstest.MapFS, ticks int, check func(*enginetest.Run)) {
	straight, interrupted := enginetest.New(t, files), enginetest.New(t, files)
	for range ticks {
		file := saved(t, interrupted.Game)
		interrupted = enginetest.New(t, files)
		loadSaved(t, interrupted.Game, file)
		var before engine.Snapshot
		require.NoError(t, interrupted.Game.Snapshot(&before))
		interrupted.Step(3)
		require.NoError(t, interrupted.Game.Restore(&before))
		_, err := interrupted.Game.Reload()
		require.NoError(t, err)
		for _, run := range []*enginetest.Run{straight, interrupted} {
			run.Step(1)
			check(run)
		}
		require.Equal(t, straight.Game.Hash(), interrupted.Game.Hash())
	}
}

func placesOf(run *enginetest.Run, tag string) (places []fix.Vec) {
	for e := range run.Game.Tagged(tag) {
		places = append(places, enginetest.Get(run, components.Position, e).Vec)
	}
	return places
}

func TestWhatIsAttachedKeepsUpAndGoesWithItsParent(t *testing.T) {
	files := smallGame("{script = 'cart'}", "load", "", "cart", `property velocity: fix2;
		velocity.x = 2;
		var flag, pole, crate = create("load", fix2(9, 9)), create("load", fix2(9, 9)), create("load", fix2(9, 9));
		flag.attach_to(pole, fix2(1, 0));
		pole.attach_to(me(), fix2(0, -5));
		crate.attach_to(me(), fix2(0, 3));
		flag.add_tag("flag");
		crate.add_tag("crate");
		wait 2;
		assert(flag.parent() == pole && crate.parent() == me());
		crate.detach();
		wait;
		assert(crate.parent() == entity());
		wait;
		despawn();`)
	acrossInterruptions(t, files, 6, func(run *enginetest.Run) {
		ticks := int32(run.Game.Frame())
		assert.Equal(t, []fix.Vec{pixelAt(2*min(ticks, 2), 3)}, placesOf(run, "crate"))
		if ticks < 5 {
			assert.Equal(t, []fix.Vec{pixelAt(2*ticks+1, -5)}, placesOf(run, "flag"))
		} else {
			assert.Equal(t, 1, run.Game.World().Len())
		}
	})
}

func TestAnAttachedColliderTouchesInTheTickOfTheMove(t *testing.T) {
	run := started(t, `{script = 'knight', tags = ['knight']}, {script = 'sword', collider = {radius = 1}}, {tags = ['foe'], at = [35, 0], collider = {radius = 1}}`,
		"knight", "property velocity: fix2; velocity.x = 10;",
		"sword", `me().attach_to(nearest("knight"), fix2(5, 0)); event fn on_touch_foe() { say frame(); }`)
	run.Step(5)
	assert.Equal(t, []string{"3"}, run.Said())
}

func TestWhatIsAttachedDoesNotTrembleAgainstItsParent(t *testing.T) {
	run := started(t, `{script = 'hero', sprite = 'pixel', tags = ['hero']}, {script = 'hat', sprite = 'pixel', tint = '#ff0000'}`,
		"hero", "property velocity: fix2; velocity.x = 0.3; follow_smoothly(me(), 0.2);", "hat", `me().attach_to(nearest("hero"), fix2(0, -2));`)
	for range 30 {
		run.Step(1)
		picture := run.Picture()
		require.Equal(t, inked(picture, "w").Sub(image.Pt(0, 2)), inked(picture, "r"))
	}
}

func TestRingsOfAttachedEntitiesAreFaults(t *testing.T) {
	for script, want := range map[string]string{
		`me().attach_to(me(), fix2(0, 0));`: "can't be attached to itself",
		`var b = create("b", fix2(0, 0)); b.attach_to(me(), fix2(0, 0)); me().attach_to(b, fix2(0, 0));`:                "one that it carries",
		`var last = me(); for i in 0..65 { var b = create("b", fix2(0, 0)); b.attach_to(last, fix2(1, 0)); last = b; }`: "can have 64 links",
	} {
		var faults []engine.Fault
		game, err := engine.Load(smallGame("{script = 'a'}", "a", script, "b", ""), engine.OnFault(func(f engine.Fault) { faults = append(faults, f) }))
		require.NoError(t, err)
		game.Step()
		game.Step()
		require.Len(t, faults, 1, script)
		assert.ErrorContains(t, faults[0], want)
	}

	run := started(t, "", "b", "")
	run.AllowFaults()
	e := run.Spawn("b")
	components.Attached.Set(run.Game.World(), e, components.AttachedData{Parent: e})
	run.Step(1)
	assert.Nil(t, components.Attached.Get(run.Game.World(), e))
}

func TestAScriptTagsOtherEntities(t *testing.T) {
	run := started(t, "{script = 'a'}", "b", "", "a", `var b = create("b", fix2(0, 0));
		b.add_tag("red"); b.add_tag("big"); entity().add_tag("red");
		wait; say count("red"), count("big");
		b.remove_tag("red");
		wait; say count("red"), count("big");`)
	run.Step(2)
	assert.Equal(t, []string{"1 1", "0 1"}, run.Said())
	assert.Empty(t, run.Game.Warnings())
}

func TestAGamesOwnMethodsWinOverTheLibrarys(t *testing.T) {
	run := started(t, "{script = 'a'}", "a", `fn entity.parent(self) -> int { return 7; } fn entity.add_tag(self, n: int) { say n; } me().add_tag(me().parent());`)
	assert.Equal(t, []string{"7"}, run.Said())
}
