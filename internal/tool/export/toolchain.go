package export

import (
	"bytes"
	"context"
	_ "embed" // for the list of packages
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tapir/tapir/internal/tool/toolchain"
)

const (
	module        = "github.com/tapir/tapir"
	playerPackage = "./cmd/tapir-player"
	progressEvery = 5 * time.Second
)

func goCommand(ctx context.Context, folder string, on platform, args ...string) *exec.Cmd {
	return toolchain.Command(ctx, folder, on.os, on.arch, args...)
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
	target := []string{playerPackage}
	if p.Native != nil {
		if err := toolchain.WriteModule(scratch, source, toolchain.PlayerMain, p.Native); err != nil {
			return built, err
		}
		source, target = scratch, []string{"-mod=mod", "."}
	}
	compile := goCommand(ctx, source, on, slices.Concat([]string{"build", "-v", "-o", program}, buildFlags(on), target)...)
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
