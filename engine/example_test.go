package engine_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

func Example() {
	type Health struct {
		HP int32 `tapir:"hp"` // `property hp: int;` reads and writes this field
	}
	health := ecs.NewComponentType[Health]()

	var game *engine.Game
	game, err := engine.Load(os.DirFS("testdata/mygame"),
		engine.Component(health),
		engine.Extern("difficulty", func(ecs.Entity) int32 { return 2 }),
		engine.Trigger("Explode", func(e ecs.Entity, radius fix.Fix) {
			fmt.Println("frame", game.Frame(), "radius", radius, "hp", health.Get(game.World(), e).HP)
			game.Despawn(e)
		}),
	)
	if err != nil {
		log.Fatal(err)
	}
	bomb, err := game.Spawn("bomb")
	if err != nil {
		log.Fatal(err)
	}
	if err := game.Send(bomb, "on_hit", 5); err != nil {
		log.Fatal(err)
	}
	for game.World().Alive(bomb) {
		game.Step()
	}
	// Output: frame 15 radius 24.0 hp -2
}

func ExampleLoad_mismatch() {
	_, err := engine.Load(os.DirFS("testdata/mygame"),
		engine.Extern("difficulty", func(ecs.Entity) int32 { return 2 }),
		engine.Trigger("Explodes", func(ecs.Entity, fix.Fix) {}),
	)
	fmt.Println(err)
	// Output:
	// error: the game has no handler for the trigger `Explode`
	//   --> scripts/bomb.tapir:9:17
	//    |
	//  9 |         trigger Explode(24.0);
	//    |                 ^^^^^^^
	//    |
	//    = help: did you mean `Explodes`?
}

// counter returns a game with one entity that runs a script, and the game's files.
func counter(script string, options ...engine.Option) (*engine.Game, fstest.MapFS) {
	files := fstest.MapFS{"counter.tapir": {Data: []byte(script)}}
	game, err := engine.Load(files, append(options,
		engine.Prefab("counter", "counter.tapir"),
		engine.OnSay(func(line engine.Line) { fmt.Println(line.Text) }),
	)...)
	if err == nil {
		_, err = game.Spawn("counter")
	}
	if err != nil {
		log.Fatal(err)
	}
	return game, files
}

func ExampleSystem() {
	fell := engine.NewEvent[fix.Fix]("on_fell")
	floor := engine.System(engine.AfterMovement, func(game *engine.Game) {
		components.Position.Each(game.World(), func(e ecs.Entity, at *components.PositionData) {
			if depth := at.Y - fix.FromInt(10); depth > 0 {
				at.Y -= depth
				if err := fell.Send(game, e, depth); err != nil {
					log.Print(err)
				}
			}
		})
	})
	game, _ := counter(`
		property velocity: fix2;
		velocity.y = 4;
		event fn on_fell(depth: fix) { velocity.y = 0; say frame(), depth; }`, fell, floor)
	for range 10 {
		game.Step()
	}
	// Output: 3 2.0
}

func ExampleGame_Save() {
	game, _ := counter("for i in 1..9 { say i; wait; }")
	game.Step()

	var file bytes.Buffer
	if err := game.Save(&file); err != nil {
		log.Fatal(err)
	}
	game.Step()
	game.Step()
	if _, err := game.Load(&file); err != nil {
		log.Fatal(err)
	}
	game.Step()
	// Output:
	// 1
	// 2
	// 3
	// 2
}

func ExampleGame_Snapshot() {
	game, _ := counter("say frame(); wait 4; say frame();")

	var history [8]engine.Snapshot
	for range 6 {
		if err := game.Snapshot(&history[game.Frame()%8]); err != nil {
			log.Fatal(err)
		}
		game.Step()
	}
	if err := game.Restore(&history[(game.Frame()-2)%8]); err != nil {
		log.Fatal(err)
	}
	game.Step()
	// Output:
	// 0
	// 4
	// 4
}

func ExampleGame_Reload() {
	const timer = `spawn ring(); spawn talk(); fn ring() { wait 1; say "ring"; }`
	game, files := counter(timer + `fn talk() { loop { say "old"; wait; } }`)
	game.Step()

	files["counter.tapir"].Data = []byte(timer + `fn talk() { loop { say "new"; wait; } }`)
	report, err := game.Reload()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report)
	game.Step()
	// Output:
	// old
	// counter.tapir, 1 entity: kept ring (1); restarted talk (1)
	// ring
	// new
}
