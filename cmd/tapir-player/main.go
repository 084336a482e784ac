// Command tapir-player is the program that `tapir export` joins to a game. It
// holds the engine and none of the tools, and does nothing by itself.
package main

import (
	"os"

	"github.com/tapir/tapir/internal/tool/player"
)

func main() {
	os.Exit(player.Main(os.Args[1:], os.Stdout, os.Stderr))
}
