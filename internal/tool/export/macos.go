package export

import (
	"bytes"
	"cmp"
	"context"
	"debug/macho"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"image"

	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/tool/bundle"
)

// buildMacOS leaves the players' bytes alone: Apple's processors run only signed code, and Go has signed them.
func buildMacOS(ctx context.Context, game *Game, players *Players) (Files, error) {
	var programs [][]byte
	for _, on := range []platform{{"darwin", "amd64"}, {"darwin", "arm64"}} {
		player, err := players.find(ctx, on)
		if errors.Is(err, errNoPlayer) && ownPlatform.os == on.os && on != ownPlatform {
			fmt.Fprintf(players.Progress, "warning: the game will run only on Macs with this one's processor, since %v\n", err)
			continue
		} else if err != nil {
			return nil, err
		}
		programs = append(programs, player.program)
	}
	program, err := universal(programs)
	if err != nil {
		return nil, err
	}
	packed, err := game.appendTo(nil)
	contents := game.Entry(MacOS) + "/Contents/"
	files := Files{
		contents + "Info.plist":                   {Data: infoPlist(game)},
		contents + "MacOS/" + game.name:           {Data: program, Executable: true},
		contents + "Resources/" + bundle.FileName: {Data: packed},
		contents + "Resources/" + licencesFile:    {Data: []byte(game.about.Licences)},
	}
	if game.icon != nil {
		files[contents+"Resources/icon.icns"] = bundle.File{Data: icns(game.icon)}
	}
	return files, err
}

// universal joins programs for several processors into a fat Mach-O file.
func universal(programs [][]byte) ([]byte, error) {
	const alignBits = 14 // the page size of Apple's processors
	header := []uint32{macho.MagicFat, uint32(len(programs))}
	file := make([]byte, 1<<alignBits)
	for _, program := range programs {
		parsed, err := macho.NewFile(bytes.NewReader(program))
		if err != nil {
			return nil, fmt.Errorf("the player is not a macOS program: %w", err)
		}
		file = append(file, make([]byte, -len(file)&(1<<alignBits-1))...)
		header = append(header, uint32(parsed.Cpu), parsed.SubCpu, uint32(len(file)), uint32(len(program)), alignBits)
		file = append(file, program...)
	}
	_, err := binary.Encode(file, binary.BigEndian, header)
	return file, err
}

func infoPlist(game *Game) []byte {
	entries := [][2]string{
		{"CFBundleDisplayName", game.about.Title},
		{"CFBundleExecutable", game.name},
		{"CFBundleIdentifier", "game.tapir." + cmp.Or(storage.Slug(game.about.ID), "untitled")},
		{"CFBundleInfoDictionaryVersion", "6.0"},
		{"CFBundleName", game.about.Title},
		{"CFBundlePackageType", "APPL"},
		{"CFBundleShortVersionString", "1.0"},
		{"CFBundleVersion", "1"},
		{"LSApplicationCategoryType", "public.app-category.games"},
	}
	if game.icon != nil {
		entries = append(entries, [2]string{"CFBundleIconFile", "icon.icns"})
	}
	plist := bytes.NewBufferString(xml.Header + `<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
`)
	for _, entry := range entries {
		fmt.Fprintf(plist, "\t<key>%s</key>\n\t<string>", entry[0])
		_ = xml.EscapeText(plist, []byte(entry[1])) // a buffer does not fail
		plist.WriteString("</string>\n")
	}
	plist.WriteString("\t<key>NSHighResolutionCapable</key>\n\t<true/>\n</dict>\n</plist>\n")
	return plist.Bytes()
}

// icns returns an icon file: a block of blocks, each a type, a length and a PNG.
func icns(picture image.Image) []byte {
	block := func(kind string, data []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(kind), uint32(8+len(data))), data...)
	}
	var blocks []byte
	for _, size := range []struct {
		kind string
		side int
	}{{"ic11", 32}, {"ic12", 64}, {"ic07", 128}, {"ic08", 256}, {"ic09", 512}} {
		blocks = append(blocks, block(size.kind, iconPNG(picture, size.side))...)
	}
	return block("icns", blocks)
}
