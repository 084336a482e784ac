package content

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/vm/fix"
)

// ColliderComponent is the box or circle with which an entity touches others.
var ColliderComponent = describe(Component[components.ColliderData]{
	Type: components.Collider,
	keys: func(r *prefabReader, c *components.ColliderData) keys {
		return keys{
			"collider.size":   into(&c.Size, r.extent),
			"collider.radius": into(&c.Radius, r.number),
			"collider.offset": into(&c.Offset, r.vector),
		}
	},
	check: func(r *prefabReader, c *components.ColliderData) {
		isBox, isCircle := c.Size.X > 0 && c.Size.Y > 0 && c.Radius == 0, c.Radius > 0 && c.Size == fix.Vec{}
		if table := r.wellFormed["collider"]; table != nil && !isBox && !isCircle {
			r.log.Errorf(table.At, "a collider needs either a size or a radius, above zero").
				Helpf("write `size = [8, 8]` for a box, or `radius = 4` for a circle")
		} else if table != nil && isCircle && solidKey.isWanted(r.prefab) {
			r.log.Errorf(table.byKey["radius"].At, "a solid is a box, so it can't have a radius").
				Helpf("write `size = [%v, %[1]v]` in its place", c.Radius*2)
		}
	},
})
