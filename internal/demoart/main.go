// Command demoart makes the demo's sprites and sounds.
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
		fmt.Fprintln(os.Stderr, "usage: demoart GAME-FOLDER")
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

// generate returns every file, by its path in the game folder.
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
		files["sprites/"+name+".png"] = encoded.Bytes()
	}
	for name, parts := range sounds() {
		files["sounds/"+name+".wav"] = encodeWAV(mix(parts))
	}
	return files, nil
}
