// Package export turns a game folder into programs and a web page that need
// neither Tapir nor Go.
//
// Nothing is compiled for a game, except with --native. [Read] picks the files that travel, [Players]
// finds the ready-made program for a platform, and each [Target] joins the two in
// the way that its system wants. All of that happens in memory and depends on no
// clock or path, so the same game and players give the same bytes. [Write] then
// puts the result in a folder, where it replaces only what it wrote before.
package export

import (
	"context"
	"fmt"
	"path"
	"runtime"

	"github.com/tapir/tapir/internal/tool/bundle"
)

// Target is a system to export for.
type Target string

// The targets, which are also the names of their folders.
const (
	Linux   Target = "linux"
	Windows Target = "windows"
	MacOS   Target = "macos"
	Web     Target = "web"
)

// Targets lists them all.
var Targets = []Target{Linux, Windows, MacOS, Web}

// OwnTarget returns the target of this machine, if it is one.
func OwnTarget() (target Target, found bool) {
	target, found = map[string]Target{"linux": Linux, "windows": Windows, "darwin": MacOS}[runtime.GOOS]
	return target, found
}

// Files go by their paths, with forward slashes.
type Files = map[string]bundle.File

const licencesFile = "licences.txt"

// Build returns the files of a game for a target.
func Build(ctx context.Context, game *Game, target Target, players *Players) (Files, error) {
	build := map[Target]func(context.Context, *Game, *Players) (Files, error){
		Linux: buildLinux, Windows: buildWindows, MacOS: buildMacOS, Web: buildWeb,
	}[target]
	files, err := build(ctx, game, players)
	if err != nil {
		return nil, fmt.Errorf("can't export for %s: %w", target, err)
	}
	files[licencesFile] = bundle.File{Data: []byte(game.about.Licences)}
	return files, nil
}

// Layout adds a target's files to an output folder's: in a folder of their own, and again as a zip.
func Layout(into Files, game *Game, target Target, files Files) error {
	for name, file := range files {
		into[path.Join(string(target), name)] = file
	}
	archive, err := bundle.Zip(files)
	into[game.ZipName(target)] = bundle.File{Data: archive}
	return err
}

// ZipName returns the name of a target's zip.
func (g *Game) ZipName(target Target) string { return fmt.Sprintf("%s-%s.zip", g.name, target) }

// Entry returns the file that starts the game, among those of a target.
func (g *Game) Entry(target Target) string {
	switch target {
	case Windows:
		return windowsName(g.name) + ".exe"
	case MacOS:
		return g.name + ".app"
	case Web:
		return "index.html"
	}
	if g.name == licencesFile {
		return g.name + ".game"
	}
	return g.name
}

func buildLinux(ctx context.Context, game *Game, players *Players) (Files, error) {
	player, err := players.find(ctx, usualPlatform("linux"))
	if err != nil {
		return nil, err
	}
	program, err := game.appendTo(player.program)
	return Files{game.Entry(Linux): {Data: program, Executable: true}}, err
}
