package assets_test

import (
	"fmt"
	"log"

	"github.com/tapir/tapir/assets"
	"github.com/tapir/tapir/engine"
)

func ExampleFS() {
	game, err := engine.Load(assets.FS())
	if err != nil {
		log.Fatal(err)
	}
	game.Step()
	fmt.Println(game.Scene())
	// Output: title
}
