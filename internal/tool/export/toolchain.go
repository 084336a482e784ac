package export

import (
	"bytes"
	"context"
	_ "embed" // for the list of packages
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

const (
	module        = "github.com/tapir/tapir"
	playerPackage = "./cmd/tapir-player"
	progressEvery = 5 * time.Second
)

// findSource returns the folder of the module that the running command was built from.
func findSource(ctx context.Context, version string) (string, error) {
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
	output, err := goCommand(ctx, os.TempDir(), ownPlatform, "mod", "download", "-json", module+"@"+version).Output()
	var fetched struct{ Dir, Error string }
	if json.Unmarshal(output, &fetched) == nil && fetched.Error != "" {
		err = errors.New(fetched.Error)
	}
	if err != nil {
		return "", fmt.Errorf("can't download the source of Tapir %s: %w", version, err)
	}
	return fetched.Dir, nil
}

func goCommand(ctx context.Context, folder string, on platform, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = folder
	command.Env = append(command.Environ(), "GOOS="+on.os, "GOARCH="+on.arch, "CGO_ENABLED=0", "GOWORK=off")
	return command
}

// notInlined lists packages that work only while a game loads. Compiling them
// without inlining takes a tenth off the web player's download. tools/release reads it too.
//
//go:embed web/no-inlining.txt
var notInlined string

func buildFlags(on platform) []string {
	flags := []string{"-trimpath", "-buildvcs=false", "-ldflags=-s -w"}
	if on == browser {
		for pattern := range strings.FieldsSeq(notInlined) {
			flags = append(flags, "-gcflags="+pattern+"=-l")
		}
	}
	return flags
}

// build compiles a player. Go's own cache makes the second time quick.
func (p *Players) build(ctx context.Context, on platform) (built player, err error) {
	if _, err := exec.LookPath("go"); err != nil || p.Source == nil {
		return built, p.missing(on, errors.New("there is no `go` on the PATH"))
	}
	source, err := p.Source(ctx)
	if err != nil {
		return built, p.missing(on, err)
	}
	scratch, err := os.MkdirTemp("", "tapir-player-")
	if err != nil {
		return built, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // the system clears its temporary folder

	program := filepath.Join(scratch, on.String())
	compile := goCommand(ctx, source, on, slices.Concat([]string{"build", "-v", "-o", program}, buildFlags(on), []string{playerPackage})...)
	if err := p.runShowingProgress(compile, on); err != nil {
		return built, err
	}
	if built.program, err = os.ReadFile(program); err != nil || on != browser {
		return built, err
	}
	root, err := goCommand(ctx, source, on, "env", "GOROOT").Output()
	if err != nil {
		return built, fmt.Errorf("can't find Go's folder: %w", err)
	}
	built.glue, err = os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", glueFile))
	return built, err
}

// runShowingProgress runs `go build -v`, which prints the name of each package as it comes to it.
func (p *Players) runShowingProgress(compile *exec.Cmd, on platform) error {
	fmt.Fprintf(p.Progress, "Building the player for %v with Go. The first time, that takes a minute or two.\n", on)
	log := &buildLog{players: p, start: time.Now()}
	compile.Stderr = log
	if err := compile.Run(); err != nil {
		complaints := slices.DeleteFunc(strings.Split(log.text.String(), "\n"), func(line string) bool { return !strings.Contains(line, " ") })
		return fmt.Errorf("building the player for %v failed: %w\n%s", on, err, strings.Join(complaints, "\n"))
	}
	return nil
}

type buildLog struct {
	players *Players
	text    bytes.Buffer
	start   time.Time
	told    time.Duration
}

func (l *buildLog) Write(text []byte) (int, error) {
	l.text.Write(text)
	if spent := time.Since(l.start); spent-l.told >= progressEvery {
		l.told = spent
		fmt.Fprintf(l.players.Progress, "  %d packages compiled, after %v\n", bytes.Count(l.text.Bytes(), []byte("\n")), spent.Round(time.Second))
	}
	return len(text), nil
}
