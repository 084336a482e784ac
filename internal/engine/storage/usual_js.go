package storage

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall/js"
)

// UsualDisk returns the place of the player's files for the game with an id.
func UsualDisk(id string) Disk { return browser("tapir/" + folderName(id) + "/") }

// browser is a Disk in localStorage, under a prefix. Unlike IndexedDB, that has
// finished a write when the call returns, which matters in a tab that may close
// at any time. It is small and holds only text, so files are deflated and in base64.
type browser string

// call returns what JavaScript throws, as it does where storage is full or forbidden.
func (browser) call(method string, args ...any) (result js.Value, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = fmt.Errorf("the browser's storage refused: %v", thrown)
		}
	}()
	// Go can catch only what a call throws, and not a getter.
	return js.Global().Get("Reflect").Call("get", js.Global(), "localStorage").Call(method, args...), nil
}

func (b browser) Shown(file string) string { return string(b) + file }

// List gives the sizes as stored.
func (b browser) List() (map[string]int64, error) {
	sizes := map[string]int64{}
	for i := 0; ; i++ {
		key, err := b.call("key", i)
		if err != nil || key.IsNull() {
			return sizes, err
		}
		if file, isOurs := strings.CutPrefix(key.String(), string(b)); isOurs {
			text, _ := b.text(file)
			sizes[file] = int64(len(text))
		}
	}
}

func (b browser) text(file string) (string, error) {
	item, err := b.call("getItem", b.Shown(file))
	if err != nil {
		return "", err
	} else if item.IsNull() {
		return "", fs.ErrNotExist
	}
	return item.String(), nil
}

// Read gives what it can unpack: the file's own checksum tells of damage.
func (b browser) Read(file string, limit int64) ([]byte, error) {
	text, err := b.text(file)
	if err != nil {
		return nil, err
	}
	data, _ := io.ReadAll(io.LimitReader(flate.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text))), limit+1))
	return data, nil
}

func (b browser) Write(file string, data []byte) error {
	var packed bytes.Buffer
	deflate, err := flate.NewWriter(&packed, flate.BestSpeed)
	if err == nil {
		_, err = deflate.Write(data)
	}
	if err == nil {
		err = deflate.Close()
	}
	if err == nil {
		_, err = b.call("setItem", b.Shown(file), base64.StdEncoding.EncodeToString(packed.Bytes()))
	}
	return err
}

func (b browser) Remove(file string) error {
	_, err := b.call("removeItem", b.Shown(file))
	return err
}

func (b browser) Rename(from, to string) error {
	text, err := b.text(from)
	if err == nil {
		_, err = b.call("setItem", b.Shown(to), text)
	}
	if err == nil {
		err = b.Remove(from)
	}
	return err
}
