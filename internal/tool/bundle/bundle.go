// Package bundle is the form in which an exported game travels: a zip of its
// files, known by its comment. It stands at the end of the player's program on
// Linux and Windows, and is the file [FileName] on macOS, where anything added to
// a program breaks its signature, and on the web.
package bundle

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"time"
)

// FileName is that of a bundle which is a file of its own.
const FileName = "game.zip"

const (
	comment = "Tapir game"
	// The engine ignores hidden files, so this one can't clash with a game's.
	aboutFile = ".about.json"
)

// ErrNone is the error for a file that does not end in a bundle.
var ErrNone = errors.New("there is no game in this file")

// About is what the player must know even if the game does not load.
type About struct {
	Title string `json:"title"`
	// ID names the folder of the player's files.
	ID       string `json:"id"`
	Tools    bool   `json:"tools"`
	Licences string `json:"licences"`
}

// Bundle is an open bundle.
type Bundle struct {
	About
	Files fs.FS
}

// File is an entry of a zip.
type File struct {
	Data       []byte
	Executable bool
}

// Append returns program followed by a bundle. It leaves program as it is.
func Append(program []byte, about About, game map[string]File) ([]byte, error) {
	described, err := json.Marshal(about)
	if err != nil {
		return nil, err
	}
	files := map[string]File{aboutFile: {Data: described}}
	maps.Copy(files, game)
	return appendZip(slices.Clip(program), files, comment)
}

// Zip returns an archive whose bytes depend on nothing but the files.
func Zip(files map[string]File) ([]byte, error) { return appendZip(nil, files, "") }

func appendZip(start []byte, files map[string]File, comment string) ([]byte, error) {
	out := bytes.NewBuffer(start)
	archive := zip.NewWriter(out)
	archive.SetOffset(int64(len(start)))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		if header.SetMode(0o644); files[name].Executable {
			header.SetMode(0o755)
		}
		entry, err := archive.CreateHeader(header)
		if err == nil {
			_, err = entry.Write(files[name].Data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	err := errors.Join(archive.SetComment(comment), archive.Close())
	return out.Bytes(), err
}

// Open reads the bundle at the end of a file. A Windows signature may follow it,
// since a zip is found by searching the last 64 KiB.
func Open(file io.ReaderAt, size int64) (*Bundle, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil || archive.Comment != comment {
		return nil, ErrNone
	}
	b := &Bundle{Files: archive}
	described, err := fs.ReadFile(archive, aboutFile)
	if err == nil {
		err = json.Unmarshal(described, &b.About)
	}
	if err != nil {
		return nil, fmt.Errorf("the game is damaged: %w", err)
	}
	return b, nil
}
