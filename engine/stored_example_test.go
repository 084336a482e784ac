package engine_test

import (
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/tapir/tapir/engine"
)

func ExampleStore() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is temporary
	files := fstest.MapFS{}

	run := func() error {
		game, err := engine.Load(files, engine.DataFolder(folder))
		if err != nil {
			return err
		}
		best, _ := engine.Stored[int](game, "best")
		err = engine.Store(game, "best", best+10)
		if err != nil {
			return err
		}
		fmt.Println("the best was", best)
		err = game.Flush()
		return err
	}
	for range 2 {
		if err := run(); err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// the best was 0
	// the best was 10
}
