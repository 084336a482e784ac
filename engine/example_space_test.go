package engine_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

func ExampleGame_Space() {
	game, err := engine.Load(fstest.MapFS{"scenes/hall.toml": {Data: []byte(`entity = [
		{ at = [0, 0], tags = ["guard"] },
		{ at = [-30, 0], tags = ["thief"] },
		{ at = [60, 0], tags = ["thief"] },
		{ at = [40, 0], collider = { size = [8, 64], solid = true } },
	]`)}}, engine.Scene("hall"))
	if err != nil {
		log.Fatal(err)
	}
	space, none := game.Space(), ecs.Entity{}
	for guard := range game.Tagged("guard") {
		eye := components.Position.Get(game.World(), guard).Vec
		for _, thief := range space.Within(nil, "thief", eye, fix.FromInt(100), none) {
			at := components.Position.Get(game.World(), thief).Vec
			fmt.Println(at.X, "is hidden:", space.Raycast(eye, at, "", guard).Found)
		}
	}
	// Output:
	// -30.0 is hidden: false
	// 60.0 is hidden: true
}
