// Package overlay adds scripts compiled to Go to a build, and leaves no file in the module.
// Generating them each time keeps them from ever being out of date.
package overlay

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// Write compiles a folder of scripts into scratch, and returns the file for go's -overlay flag that
// adds them to the package in the folder above theirs. It must run at the top of the benchmarks' module.
func Write(scratch, scripts string) (file string, err error) {
	if scripts, err = filepath.Abs(scripts); err != nil {
		return "", err
	}
	generated, file := filepath.Join(scratch, "generated.go"), filepath.Join(scratch, "overlay.json")
	if err := Go("-C", "..", "run", "./cmd/tapir", "gen", scripts, "--out", generated); err != nil {
		return "", err
	}
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(scripts, "..", "generated.go"): generated}})
	if err != nil {
		return "", err
	}
	return file, os.WriteFile(file, replacements, 0o600)
}

// Go runs the go command with this program's output.
func Go(arguments ...string) error {
	command := exec.Command("go", arguments...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	if err := command.Run(); err != nil {
		return fmt.Errorf("go %v: %w", arguments, err)
	}
	return nil
}
