// Debugging is a Go program that an editor can attach to. Run it in this folder with -port 4711.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"time"

	"github.com/tapir/tapir/debug"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
)

func main() {
	port := flag.Int("port", -1, "let a debugger attach to this `port`; 0 takes any that is free")
	flag.Parse()
	options := []engine.Option{
		engine.Prefab("dice", "dice.tapir"),
		engine.Extern("roll", func(ecs.Entity) int32 { return 1 + rand.Int32N(6) }),
	}
	var debugger *debug.Server
	if *port >= 0 {
		debugger = debug.Listen(*port)
		options = append(options, debugger)
	}
	game, err := engine.Load(os.DirFS("."), options...)
	if err == nil {
		_, err = game.Spawn("dice")
	}
	if err != nil {
		log.Fatal(err)
	}
	if debugger != nil {
		fmt.Println("attach to port", debugger.Port())
	}
	for range time.Tick(time.Second / 60) {
		game.Step()
	}
}
