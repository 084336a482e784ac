package components_test

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// A label that stays in the corner of the screen.
func Example() {
	world := ecs.NewWorld() // or a game's World()
	label := world.Create(components.Position, components.Text)
	components.Position.Get(world, label).Vec = fix.Vec{X: 4 * fix.One, Y: 4 * fix.One}
	components.Text.Get(world, label).Set([]byte("Score 120"))

	look := components.DefaultLook()
	look.OnScreen, look.Anchor = true, fix.Vec{}
	components.Look.Set(world, label, look)

	fmt.Println(components.Text.Get(world, label), components.Look.Get(world, label).Visible)
	// Output: Score 120 true
}

func ExampleTagsData() {
	enemy, flying := components.TagOf("enemy"), components.TagOf("flying")
	var tags components.TagsData
	tags.Add(enemy)
	tags.Add(flying)
	tags.Remove(enemy)
	fmt.Println(tags.Has(enemy), tags.Has(flying), len(tags.All()))
	// Output: false true 1
}
