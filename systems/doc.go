// Package systems holds the steps of a tick that need no scripts: movement,
// collisions and animation. Each works on any [ecs.World] by itself.
//
// # The whole tick
//
// engine.Game.Step, in engine/step.go, runs these in order:
//
//	step                  what it does                                    where it lives, under internal/
//	input                 takes the actions and the pointer               engine/library/input.go
//	                      (the host's BeforeScripts systems)
//	delivering events     starts a task for each event that was sent      systems/events.go
//	running scripts       ticks each entity's tasks, on all cores         systems/scripts.go
//	requests              does what scripts asked for, in entity order    engine/library/request.go
//	routing triggers      passes said lines and triggers to the host      systems/triggers.go
//	movement              adds velocities, and stops bodies at solids     systems/movement.go; see [Move]
//	collisions            finds overlaps, and sends their events          systems/collisions.go; see [Collisions]
//	                      (the host's AfterMovement systems)
//	spawning, despawning  new entities join queries, and old ones go      systems/spawn.go, despawn.go
//	animation             takes sprites one tick on                       systems/animation.go; see [Animate]
//	changing the scene    if a script asked for that                      engine/library/scene.go
//	                      (the host's AfterTick systems)
//
// An event that is sent after the scripts have begun starts its task in the next tick.
package systems
