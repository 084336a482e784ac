package components

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Script holds an entity's running instance of its script. The engine manages
// it: queries can ask for it, but it comes only with a prefab and goes only with
// its entity.
var Script = newScript()

func newScript() ecs.Component {
	c := store.NewComponent[machine.Packed]("tapir.Script")
	c.Managed, c.Opaque = true, true
	return c
}
