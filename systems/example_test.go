package systems_test

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/systems"
	"github.com/tapir/tapir/vm/fix"
)

// A ball rolls toward a wall, in a world with no engine.
func Example() {
	world, solid := ecs.NewWorld(), components.TagOf("solid")

	ball := world.Create(components.Position)
	components.Velocity.Set(world, ball, components.VelocityData{Vec: fix.Vec{X: 3 * fix.One}})
	components.Collider.Set(world, ball, components.ColliderData{Radius: 4 * fix.One})

	wall := world.Create(components.Position, components.Tags)
	components.Position.Get(world, wall).X = 20 * fix.One
	components.Tags.Get(world, wall).Add(solid)
	components.Collider.Set(world, wall, components.ColliderData{Size: fix.Vec{X: 4 * fix.One, Y: 50 * fix.One}})

	var collisions systems.Collisions
	var touched []ecs.Entity
	for tick := 0; tick < 60 && len(touched) == 0; tick++ {
		systems.Move(world)
		collisions.Update(world)
		touched, _ = collisions.Touching(touched, ball, solid)
	}
	fmt.Println(components.Position.Get(world, ball).X, touched[0] == wall)
	// Output: 15.0 true
}
