package font

import (
	"errors"
	"fmt"
	"log"
	"sync"
	"sync/atomic"
	"syscall/js"
	"time"
)

var (
	fetched       atomic.Pointer[glyphTable]
	startFetching = sync.OnceFunc(func() { go keepFetching() })
)

// bitmapOf never waits: the first call starts the download.
func bitmapOf(r rune) (b bitmap, ready bool) {
	table := fetched.Load()
	if table == nil {
		startFetching()
		return b, false
	}
	return table.bitmap(r), true
}

// GlyphFile returns nil: only a native build has the glyphs to export.
func GlyphFile() []byte { return nil }

func keepFetching() {
	for pause := time.Second; ; pause *= 2 {
		table, err := fetchGlyphs()
		if err == nil {
			fetched.Store(&table)
			return
		}
		log.Printf("some characters can't be drawn without %s: %v", GlyphFileName, err)
		time.Sleep(pause)
	}
}

// fetchGlyphs calls the browser directly, since net/http would add megabytes to every game.
func fetchGlyphs() (glyphTable, error) {
	response, err := await(js.Global().Call("fetch", GlyphFileName))
	if err != nil {
		return nil, err
	}
	if !response.Get("ok").Bool() {
		return nil, fmt.Errorf("the server answered %d", response.Get("status").Int())
	}
	buffer, err := await(response.Call("arrayBuffer"))
	if err != nil {
		return nil, err
	}
	array := js.Global().Get("Uint8Array").New(buffer)
	file := make([]byte, array.Length())
	js.CopyBytesToGo(file, array)
	return readGlyphFile(file)
}

func await(promise js.Value) (value js.Value, err error) {
	done := make(chan struct{})
	resolve := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(done)
		return nil
	})
	defer resolve.Release()
	reject := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = errors.New(js.Global().Call("String", args[0]).String())
		close(done)
		return nil
	})
	defer reject.Release()
	promise.Call("then", resolve, reject)
	<-done
	return value, err
}
