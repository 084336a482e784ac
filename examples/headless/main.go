// Headless is the README's example: one script on one entity, with no window.
package main

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
)

const bomb = `
property fuse: int;
event fn on_lit(ticks: int) {
    fuse = ticks;
    while fuse > 0 { fuse -= 1; wait; }
    trigger Explode(frame());
}`

type Fuse struct {
	Ticks int32 `tapir:"fuse"`
}

func main() {
	files := fstest.MapFS{"bomb.tapir": {Data: []byte(bomb)}} // or os.DirFS, or an embed.FS
	game, err := engine.Load(files,
		engine.Prefab("bomb", "bomb.tapir"),
		engine.Component(ecs.NewComponentType[Fuse]()),
		engine.Trigger("Explode", func(e ecs.Entity, frame int32) { fmt.Println(e, "explodes in frame", frame) }),
	)
	if err != nil {
		log.Fatal(err)
	}
	e, err := game.Spawn("bomb")
	if err == nil {
		err = game.Send(e, "on_lit", 90)
	}
	if err != nil {
		log.Fatal(err)
	}
	for range 120 {
		game.Step() // in a game, once for each Ebitengine Update
	}
}
