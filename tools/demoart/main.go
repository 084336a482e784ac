// Command demoart makes the sprites and sounds of the demo, the examples and
// the platformer that `tapir new` writes.
//
// Sprites are the text grids under sprites/, platformer/ and towers/. Those
// under props/ and parts/ go into larger pictures, which are painted here, and
// sounds are synthesised. All of it is integer arithmetic, so every platform
// makes the same files. After a change, run
//
//	go generate ./assets
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: demoart CHECKOUT")
		os.Exit(2)
	}
	if err := write(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "demoart:", err)
		os.Exit(1)
	}
}

func write(folder string) error {
	files, err := generate()
	if err != nil {
		return err
	}
	for name, data := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// output holds files by their paths in the checkout.
type output map[string][]byte

func (o output) addPictures(folder string, pictures album) error {
	for name, frames := range pictures {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, strip(frames)); err != nil {
			return err
		}
		o[folder+"/"+name+".png"] = encoded.Bytes()
	}
	return nil
}

func (o output) addSounds(folder string, all map[string][]part) {
	for name, parts := range all {
		o[folder+"/"+name+".wav"] = encodeWAV(mix(parts))
	}
}

// share gives one game some files of another.
func (o output) share(from, to string, names ...string) {
	for _, name := range names {
		o[to+"/"+name] = o[from+"/"+name]
	}
}

func generate() (output, error) {
	files := output{}
	for _, add := range []func(output) error{addDemo, addPlatformer, addTowerDefence} {
		if err := add(files); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func addDemo(files output) error {
	sprites, err := readDrawings("sprites")
	if err != nil {
		return err
	}
	props, err := readDrawings("props")
	if err != nil {
		return err
	}
	sprites["grove"] = []*image.Paletted{backdrop(props)}
	if err := files.addPictures("assets/sprites", sprites); err != nil {
		return err
	}
	files.addSounds("assets/sounds", sounds())
	files.share("assets", "examples/pickup/game", "sprites/coin.png", "sprites/tapir.png")
	return nil
}
