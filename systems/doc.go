// Package systems holds the steps of a tick that need no scripts: movement,
// collisions and animation. Package engine runs them in order, and each works
// on any [ecs.World] by itself.
package systems
