package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing/fstest"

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
// Generating it each time keeps it from ever being out of date.
func rerunWithNativeCode(args []string) error {
	folder, err := os.MkdirTemp("", "tapir-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // the system clears its temporary folder
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	generated, overlay := filepath.Join(folder, "generated.go"), filepath.Join(folder, "overlay.json")
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(here, "generated.go"): generated}})
	if err := errors.Join(err, os.WriteFile(overlay, replacements, 0o600)); err != nil {
		return err
	}
	for _, arguments := range [][]string{
		{"-C", "..", "run", "./cmd/tapir", "gen", filepath.Join(here, "scripts"), "--out", generated},
		append([]string{"run", "-overlay", overlay, ".", "-has-native-code"}, args...),
	} {
		command := exec.Command("go", arguments...)
		command.Stdout, command.Stderr = os.Stdout, os.Stderr
		if err := command.Run(); err != nil {
			return fmt.Errorf("go %v: %w", arguments, err)
		}
	}
	return nil
}
