package engine_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

func TestTheCameraRestsWhileWhatItFollowsIsInTheDeadZone(t *testing.T) {
	files := smallGame("{script = 'hero', at = [100, 100]}", "hero", `property x: fix;
		set_camera(fix2(100, 100));
		follow(me());
		set_camera_dead_zone(fix2(10, 0), fix2(-4, 0));
		for place in [100.0, 110, 115, 102, 90] { x = place; wait; }
		change_scene("plain");`, "walker", "property velocity: fix2; velocity.x = 1; follow(me());")
	put(files, "scenes/plain.toml", "entity = [{script = 'walker'}]")
	want := []fix.Vec{pixelAt(100, 100), pixelAt(100, 100), pixelAt(105, 100), pixelAt(105, 100), pixelAt(94, 100), pixelAt(32, 24), pixelAt(1, 0), pixelAt(2, 0)}
	acrossInterruptions(t, files, len(want), func(run *enginetest.Run) {
		assert.Equal(t, want[run.Game.Frame()-1], run.Game.Camera())
	})
}
