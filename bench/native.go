package main

import (
	"fmt"
	"math"
	"os"
	"testing/fstest"

	"github.com/tapir/tapir/bench/internal/overlay"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm"
)

// interpretedMark is added to a script so that it no longer matches its generated code. It changes nothing that runs.
const interpretedMark = "\nfn edited_since() {}\n"

// loadScript returns a game in which the prefab "entity" runs a script, on the back end that is asked for.
func loadScript(text string, native bool) (*engine.Game, error) {
	const path = "scripts/work.tapir"
	if !native {
		text += interpretedMark
	}
	game, err := engine.Load(fstest.MapFS{path: {Data: []byte(text)}}, engine.Prefab("entity", path), engine.Limits{Entities: math.MaxInt32})
	if err == nil && (game.Modes()[path] == vm.ModeNative) != native {
		err = fmt.Errorf("the script is %s", game.Modes()[path])
	}
	return game, err
}

// rerunWithNativeCode compiles the scripts to Go, and runs this program again with that built in.
func rerunWithNativeCode(args []string) error {
	folder, err := os.MkdirTemp("", "tapir-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // the system clears its temporary folder
	file, err := overlay.Write(folder, "scripts")
	if err != nil {
		return err
	}
	return overlay.Go(append([]string{"run", "-overlay", file, ".", "-has-native-code"}, args...)...)
}
