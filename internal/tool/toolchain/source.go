// Package toolchain builds programs from this module's source with the go command: players
// for `tapir export`, and copies of the command that hold a game's scripts as Go, for --native.
package toolchain

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
)

const module = "github.com/tapir/tapir"

// FindSource returns the folder of the module that the running command was built from. A
// version that is not "" is its release.
func FindSource(ctx context.Context, version string) (string, error) {
	if folder := os.Getenv("TAPIR_SOURCE"); folder != "" {
		if !isSource(folder) {
			return "", fmt.Errorf("TAPIR_SOURCE is %s, which is not a checkout of Tapir", folder)
		}
		return folder, nil
	}
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		if folder, found := sourceAbove(file); found {
			return folder, nil
		}
	}
	// Built with -trimpath. A release is known by its version; any other build most likely lies in its checkout.
	if version == "" {
		self, _ := os.Executable()
		here, _ := os.Getwd()
		for _, start := range []string{self, here} {
			if folder, found := sourceAbove(start); found {
				return folder, nil
			}
		}
		if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == module && info.Main.Sum != "" {
			version = info.Main.Version
		}
	}
	if version == "" {
		return "", errors.New("the source that this `tapir` was built from was not found")
	}
	return download(ctx, version)
}

func isSource(folder string) bool {
	text, err := os.ReadFile(filepath.Join(folder, "go.mod"))
	words := strings.Fields(string(text))
	return err == nil && len(words) > 1 && words[1] == module
}

func sourceAbove(path string) (folder string, found bool) {
	for folder = path; !isSource(folder); folder = filepath.Dir(folder) {
		if folder == filepath.Dir(folder) {
			return "", false
		}
	}
	return folder, true
}

func download(ctx context.Context, version string) (string, error) {
	output, err := Command(ctx, os.TempDir(), runtime.GOOS, runtime.GOARCH, "mod", "download", "-json", module+"@"+version).Output()
	var fetched struct{ Dir, Error string }
	if json.Unmarshal(output, &fetched) == nil && fetched.Error != "" {
		err = errors.New(fetched.Error)
	}
	if err != nil {
		return "", fmt.Errorf("can't download the source of Tapir %s: %w", version, err)
	}
	return fetched.Dir, nil
}

// Command returns a go command that builds for a system and a processor.
func Command(ctx context.Context, folder, goos, goarch string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = folder
	command.Env = append(command.Environ(), "GOOS="+goos, "GOARCH="+goarch, "CGO_ENABLED=0", "GOWORK=off")
	return command
}
