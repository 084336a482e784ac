package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/tapir/tapir/internal/tool/toolchain"
)

// platform is a GOOS and a GOARCH.
type platform struct{ os, arch string }

var (
	ownPlatform = platform{runtime.GOOS, runtime.GOARCH}
	browser     = platform{"js", "wasm"}
)

// String returns the name of the platform's player in a folder of players.
func (p platform) String() string { return p.os + "-" + p.arch }

// usualPlatform has this machine's processor on its own system, and the commonest one on any other.
func usualPlatform(system string) platform {
	if system == ownPlatform.os {
		return ownPlatform
	}
	return platform{system, "amd64"}
}

// glueFile is Go's JavaScript, which must be of the release that built the web player.
const glueFile = "wasm_exec.js"

type player struct{ program, glue []byte }

// Players finds the program that plays a game on a platform. It tries its fields in order.
type Players struct {
	// Folder holds a release's players, named like linux-amd64 and js-wasm, and wasm_exec.js.
	Folder string
	// Self is the tapir command, which is a player for its own platform.
	Self string
	// Source returns the folder of this module, for Go to build a player from.
	Source func(context.Context) (string, error)
	// Native, if not nil, is a game's scripts as Go, in package main. Every player is then built, with that in it.
	Native []byte
	// Progress is told of long work, and of an export that falls short.
	Progress io.Writer

	found map[platform]player
}

// errNoPlayer is wrapped where a player can't be had, rather than fails to build.
var errNoPlayer = errors.New("there is no player")

// UsualPlayers returns those of the running command. A version that is not "" is its release.
func UsualPlayers(version string, progress io.Writer) *Players {
	p := &Players{Folder: os.Getenv("TAPIR_PLAYERS"), Progress: progress}
	p.Source = func(ctx context.Context) (string, error) { return toolchain.FindSource(ctx, version) }
	if self, err := os.Executable(); err == nil {
		p.Self, _ = filepath.EvalSymlinks(self) // "" if it has been removed
	}
	if p.Folder == "" && p.Self != "" {
		p.Folder = filepath.Join(filepath.Dir(p.Self), "players")
	}
	return p
}

func (p *Players) find(ctx context.Context, on platform) (player, error) {
	if found, known := p.found[on]; known {
		return found, nil
	}
	found, err := p.read(on)
	if errors.Is(err, fs.ErrNotExist) {
		if on == ownPlatform && p.Self != "" && p.Native == nil {
			found.program, err = os.ReadFile(p.Self)
		} else {
			found, err = p.build(ctx, on)
		}
	}
	if err != nil {
		return player{}, err
	}
	if p.found == nil {
		p.found = map[platform]player{}
	}
	p.found[on] = found
	return found, nil
}

func (p *Players) read(on platform) (found player, err error) {
	if p.Folder == "" || p.Native != nil {
		return found, fs.ErrNotExist
	}
	found.program, err = os.ReadFile(filepath.Join(p.Folder, on.String()))
	if err == nil && on == browser {
		found.glue, err = os.ReadFile(filepath.Join(p.Folder, glueFile))
	}
	return found, err
}

func (p *Players) missing(on platform, reason error) error {
	if p.Native != nil {
		return toolchain.Unavailable(reason)
	}
	return fmt.Errorf("%w for %v in %s, and none can be built: %w\n"+
		"Get a release archive of Tapir, whose players/ folder has them all, and keep that folder beside `tapir`.\n"+
		"Or install Go, from https://go.dev/dl, and set TAPIR_SOURCE to a checkout of Tapir",
		errNoPlayer, on, p.Folder, reason)
}
