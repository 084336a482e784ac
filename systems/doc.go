// Package systems holds the steps of a tick that need no scripts: movement,
// collisions and animation. Each works on any [ecs.World] by itself.
//
// # The whole tick
//
// engine.Game.Step, in engine/step.go, runs these in order:
//
//	step                  what it does                                    where it lives
//	input                 takes the actions and the pointer               internal/engine/library/input.go
//	                      (the host's BeforeScripts systems)
//	delivering events     starts a task for each event that was sent      internal/systems/events.go
//	running scripts       ticks each entity's tasks, on all cores         internal/systems/scripts.go
//	requests              does what scripts asked for, in entity order    internal/engine/library/request.go
//	routing triggers      passes said lines and triggers to the host      internal/systems/triggers.go
//	movement              adds velocities to positions                    [Move]
//	collisions            finds overlaps, and sends their events          [Collisions]
//	                      (the host's AfterMovement systems)
//	spawning, despawning  new entities join queries, and old ones go      internal/systems/spawn.go, despawn.go
//	animation             takes sprites one tick on                       [Animate]
//	changing the scene    if a script asked for that                      internal/engine/library/scene.go
//	                      (the host's AfterTick systems)
//
// An event that is sent after the scripts have begun starts its task in the next tick.
package systems
