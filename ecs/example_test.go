package ecs_test

import (
	"fmt"

	"github.com/tapir/tapir/ecs"
)

func Example() {
	type Health struct{ HP int32 }
	type Poison struct{ Damage int32 }
	health := ecs.NewComponentType[Health]()
	poison := ecs.NewComponentType[Poison]()

	world := ecs.NewWorld()
	knight, rat := world.Create(), world.Create()
	health.Set(world, knight, Health{HP: 10})
	health.Set(world, rat, Health{HP: 2})
	ecs.NewQuery(health).Each(world, func(e ecs.Entity) {
		poison.Set(world, e, Poison{Damage: 3})
	})

	ecs.Each2(world, health, poison, func(e ecs.Entity, h *Health, p *Poison) {
		if h.HP -= p.Damage; h.HP <= 0 {
			world.Destroy(e)
		}
	})
	fmt.Println(health.Get(world, knight).HP, world.Alive(rat))
	// Output: 7 false
}
