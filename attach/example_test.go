package attach_test

import (
	"fmt"
	"log"
	"os"

	"github.com/tapir/tapir/attach"
)

type LookData struct {
	Visible bool `tapir:"visible"`
}

// World, Entry and NewComponentType are a stand-in for donburi's.
func Example() {
	world, score := new(World), 0
	Transform, Look := NewComponentType[TransformData](world), NewComponentType[LookData](world)

	Script := NewComponentType[attach.Script](world)
	scripts, err := attach.Load(os.DirFS("testdata"), Script.Get, (*Entry).Valid,
		attach.Component(Look.Get), // by its tags
		attach.Component(Transform.Get, attach.Field("position,x,y", "LocalPosition")),
		attach.Trigger("RemoveMe", func(e *Entry, _ struct{}) { e.Remove() }),
		attach.Trigger("ApplyPickup", func(e *Entry, _ struct{}) { score++; e.Remove() }),
	)
	if err != nil {
		log.Fatal(err)
	}

	coin := world.Create(Script, Transform, Look)
	if err := scripts.Start(coin, "coin.tapir"); err != nil {
		log.Fatal(err)
	}
	if err := scripts.Send(coin, "on_picked_up", 8.0, 8.0); err != nil {
		log.Fatal(err)
	}
	for range 60 {
		if err := scripts.Tick(world.Iter()); err != nil { // in a game, once for each Update
			log.Print(err)
		}
	}
	fmt.Println(score, coin.Valid())
	// Output: 1 false
}
