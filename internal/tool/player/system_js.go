package player

import (
	"bytes"
	"io"
	"syscall/js"

	"github.com/tapir/tapir/internal/tool/bundle"
)

// page is the object that the page's loader.js leaves for the player.
func page() js.Value { return js.Global().Get("tapirPage") }

// findGame takes the bundle that the page has fetched. A page has no folder.
func findGame() (game *bundle.Bundle, folder string, err error) {
	if !page().Truthy() {
		return nil, "", bundle.ErrNone
	}
	fetched := page().Get("game")
	data := make([]byte, fetched.Length())
	js.CopyBytesToGo(data, fetched)
	game, err = bundle.Open(bytes.NewReader(data), int64(len(data)))
	return game, "", err
}

func alert(_, text string) {
	if page().Truthy() {
		page().Call("fail", text)
	}
}

func attachConsole(stdout, stderr io.Writer) (io.Writer, io.Writer) { return stdout, stderr }
