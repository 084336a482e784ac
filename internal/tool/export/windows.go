package export

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"strings"

	"github.com/tc-hib/winres"
	"github.com/tc-hib/winres/version"

	"github.com/tapir/tapir/internal/engine/icon"
	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/text/printable"
)

func buildWindows(ctx context.Context, game *Game, players *Players) (Files, error) {
	player, err := players.find(ctx, usualPlatform("windows"))
	if err != nil {
		return nil, err
	}
	program, err := withResources(player.program, game)
	if err == nil {
		err = openNoConsole(program)
	}
	if err == nil {
		program, err = game.appendTo(program)
	}
	return Files{game.Entry(Windows): {Data: program, Executable: true}}, err
}

// withResources returns a copy of a program with the icon and the name that Explorer shows.
func withResources(program []byte, game *Game) ([]byte, error) {
	var resources winres.ResourceSet
	var info version.Info
	title := printable.Line(string([]rune(game.about.Title)[:min(len([]rune(game.about.Title)), 200)]))
	err := errors.Join(info.Set(version.LangDefault, version.ProductName, title), info.Set(version.LangDefault, version.FileDescription, title))
	if err != nil {
		return nil, err
	}
	resources.SetVersionInfo(info)
	if game.icon != nil {
		var sizes []image.Image
		for _, side := range []int{16, 32, 48, 64, 256} {
			sizes = append(sizes, icon.Square(game.icon, side))
		}
		group, err := winres.NewIconFromImages(sizes)
		if err == nil {
			err = resources.SetIcon(winres.ID(1), group)
		}
		if err != nil {
			return nil, err
		}
	}
	var patched bytes.Buffer
	err = resources.WriteToEXE(&patched, bytes.NewReader(program), winres.WithAuthenticode(winres.RemoveSignature))
	return patched.Bytes(), err
}

// openNoConsole marks a PE file as a program with windows of its own, as `-ldflags -H=windowsgui` does.
func openNoConsole(program []byte) error {
	const (
		headerPointer = 0x3c
		// The signature and the file header come before the optional header.
		subsystemField = 4 + 20 + 68
		graphical      = 2
	)
	if len(program) >= headerPointer+4 {
		if at := int64(binary.LittleEndian.Uint32(program[headerPointer:])) + subsystemField; at+2 <= int64(len(program)) {
			binary.LittleEndian.PutUint16(program[at:], graphical)
			return nil
		}
	}
	return errors.New("the player is not a Windows program")
}

// windowsName changes only a name that Windows would refuse.
func windowsName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, name)
	if storage.IsDevice(name) {
		return "_" + name
	}
	return name
}
