package library

import (
	"github.com/tapir/tapir/components"
)

func collisionFunctions() functions {
	return functions{"set_collider": does1(setCollider)}
}

func setCollider(c call, on bool) error {
	if collider := components.Collider.Get(c.world.ECS, c.Entity()); collider != nil {
		collider.Off = !on
	}
	return nil
}
