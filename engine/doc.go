// Package engine runs a game whose entities are scripted in Tapir. It needs no
// display: package display draws a [Game], and package enginetest steps one in tests.
//
//	type Health struct {
//		HP int32 `tapir:"hp"` // `property hp: int;` reads and writes this field
//	}
//
//	var health = ecs.NewComponentType[Health]()
//
//	game, err := engine.Load(os.DirFS("mygame"),
//		engine.Component(health),
//		engine.Trigger("Explode", func(e ecs.Entity, radius fix.Fix) { ... }),
//		engine.Extern("difficulty", func(e ecs.Entity) int32 { ... }),
//	)
//	coin, err := game.Spawn("coin")
//	err = game.Send(coin, "on_picked_up", fix.FromInt(8), fix.FromInt(8))
//	game.Step()
//
// # One tick
//
//	input → events → scripts → triggers → movement → collisions → spawns and despawns
//
// A trigger reaches its handler in the tick that fired it. An event starts its
// task in the next script phase to begin. The same files, seed and input give
// the same world, bit for bit, on every platform and with any number of cores.
//
// # Go types
//
//	Tapir            Go, or any type defined from it
//	int              int32 or uint32
//	fix, fix2        fix.Fix, fix.Vec
//	bool, string     bool, string
//	entity           ecs.Entity
//	task, channel    uint32
//	[T; N]           [N]T
//	struct           a struct with a field of each name
//	several values   a struct with as many fields, in order
//	no value         struct{}
//
// [Load] matches the two sides, and reports each mismatch at the script's line.
//
// # Calling back
//
// Handlers, systems and externs run on the goroutine that called [Game.Step],
// and may use the [ecs.World], [Game.Spawn], [Game.Send] and [Game.Despawn].
// Whatever needs a whole tick behind it, such as saving, is refused there with
// [ErrBusy]. A handler's or extern's panic becomes a [Fault], and the tick goes on.
package engine
