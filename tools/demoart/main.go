// Command demoart makes the sprites and sounds of the demo and the example.
//
// Sprites are the text grids under sprites/, the backdrop is scattered from
// those under props/, and sounds are synthesised. All of it is integer
// arithmetic, so every platform makes the same files. After a change, run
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

// generate returns every file, by its path in the checkout.
func generate() (map[string][]byte, error) {
	sprites, err := readDrawings("sprites")
	if err != nil {
		return nil, err
	}
	props, err := readDrawings("props")
	if err != nil {
		return nil, err
	}
	sprites["grove"] = []*image.Paletted{backdrop(props)}

	files := map[string][]byte{}
	for name, frames := range sprites {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, strip(frames)); err != nil {
			return nil, err
		}
		files["assets/sprites/"+name+".png"] = encoded.Bytes()
	}
	for _, name := range []string{"coin.png", "tapir.png"} {
		files["examples/pickup/game/sprites/"+name] = files["assets/sprites/"+name]
	}
	for name, parts := range sounds() {
		files["assets/sounds/"+name+".wav"] = encodeWAV(mix(parts))
	}
	return files, nil
}
