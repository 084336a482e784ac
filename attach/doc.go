// Package attach runs scripts on the entities of a game's own ECS. It needs neither
// package ecs nor Ebitengine, and knows an entity only by the host's handle for it,
// the type E. With donburi, E is *donburi.Entry:
//
//	var Script = donburi.NewComponentType[attach.Script]()
//
//	scripts, err := attach.Load(os.DirFS("scripts"), Script.Get, (*donburi.Entry).Valid,
//		attach.Component(Health.Get), // by its `tapir:"hp"` tags
//		attach.Component(transform.Transform.Get, attach.Field("position", "LocalPosition")),
//		attach.Trigger("RemoveMe", func(e *donburi.Entry, _ struct{}) { e.Remove() }),
//	)
//	err = scripts.Start(entry, "coin.tapir")
//	err = scripts.Send(entry, "on_picked_up", 8.0, 8.0)
//	err = scripts.Tick(query.Iter(world)) // once for each Update
//
// Each entity carries its [Script] as a component, and its properties are fields
// of any other components. Go's types match Tapir's as in package vm.
//
// Nothing is assumed about the ECS. A function that gets a component may panic or
// return nil where there is none; components may move whenever the host's code
// runs; and a removed entity's handle may come back as a new entity's.
package attach
