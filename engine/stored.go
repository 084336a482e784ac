package engine

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/vm/bind"
)

type storageOptions struct {
	// disk, if set, gives the place of the files of the game with an id.
	disk    func(id string) (storage.Disk, error)
	onError []func(error)
}

// DataFolder keeps stored values and save slots in a folder, which is made when
// first needed. Without this or [UsualDataFolder], a game starts with nothing
// stored and touches no file. Call [Game.Flush] before the program ends.
func DataFolder(path string) Option {
	return optionFunc(func(o *options) {
		o.lib.storage.disk = func(string) (storage.Disk, error) {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				return nil, fmt.Errorf("can't keep the player's files in %s: it is not a folder", path)
			}
			absolute, err := filepath.Abs(path)
			return storage.Folder(absolute), err
		}
	})
}

// UsualDataFolder is [DataFolder] in the user's configuration folder, under the
// id of game.toml or else its title. In a browser, it is the browser's storage.
func UsualDataFolder() Option {
	return optionFunc(func(o *options) {
		o.lib.storage.disk = func(id string) (storage.Disk, error) { return storage.UsualDisk(id), nil }
	})
}

// OnStorageError calls tell at the start of a tick for each of the player's files that could
// not be read or written, or was set aside as damaged. Without it, they go to the standard logger.
func OnStorageError(tell func(error)) Option {
	return optionFunc(func(o *options) {
		o.need("OnStorageError", tell != nil)
		o.lib.storage.onError = append(o.lib.storage.onError, tell)
	})
}

func (l *libraryState) openStorage(chosen storageOptions) (err error) {
	var disk storage.Disk = storage.Memory{}
	if manifest := &l.Content().Manifest; chosen.disk != nil {
		if disk, err = chosen.disk(cmp.Or(manifest.ID, manifest.Title)); err != nil {
			return err
		}
	}
	l.Files = library.PlayerFiles{Storage: storage.Open(disk), OnError: func(err error) {
		if len(chosen.onError) == 0 {
			log.Print(printable.Line(err.Error()))
		}
		for _, tell := range chosen.onError {
			tell(err)
		}
	}}
	return nil
}

// DataFolder returns where the player's files lie, for a program that adds its own.
// The folder may not exist yet. It is "" if the game was given none, and in a browser.
func (g *Game) DataFolder() string { return g.lib.Files.Folder() }

// Flush waits until all that was stored or saved has been written, and returns what
// could not be. Writing goes on beside the game, so that no tick waits for the disk.
func (g *Game) Flush() error { return g.lib.Files.Flush() }

// HasSave reports whether a script has saved the game in a slot. During a tick it
// is what scripts see, and between ticks the latest.
func (g *Game) HasSave(slot string) bool {
	contents := g.lib.KnownStorage()
	if !g.stepping {
		contents = g.lib.Files.Contents()
	}
	return len(slot) <= storage.MaxNameBytes && contents.HasSlot(slot)
}

// Stored returns a stored value, if there is one of this name that a T can hold. During a
// tick it is the value that scripts see, and between ticks the latest.
func Stored[T any](g *Game, name string) (value T, found bool) {
	contents := g.lib.KnownStorage()
	if !g.stepping {
		contents = g.lib.Files.Contents()
	}
	stored, _ := contents.Value(name)
	named, others := g.lib.StoredTypes(name)
	for _, t := range slices.Concat(named, others, []*types.Type{bind.TypeOf(reflect.TypeFor[T]())}) {
		var decoded types.Value
		if t == nil || !stored.Decode(&decoded, t) {
			continue
		}
		if codec, wrong := bind.NewCodec[T](t); wrong == nil {
			if held, err := codec.Decode(decoded); err == nil {
				return held, true
			}
		}
	}
	return value, false
}

// Store keeps a value for the player, as a script's `store` does. Scripts see it from the
// next tick on. It gets the type that they use with this name, and fails if that does not
// match T; where they write the name nowhere, its type follows from T.
func Store[T any](g *Game, name string, value T) error {
	if g.world.Store.Frozen {
		return ErrParallel
	}
	candidates, _ := g.lib.StoredTypes(name)
	if len(candidates) == 0 {
		own := bind.TypeOf(reflect.TypeFor[T]())
		if own == nil {
			return fmt.Errorf("`%.100s` can't be stored: scripts have no type like %v", name, reflect.TypeFor[T]())
		}
		candidates = append(candidates, own)
	}
	var wrong *bind.Mismatch
	for _, t := range candidates {
		var codec bind.Codec[T]
		if codec, wrong = bind.NewCodec[T](t); wrong == nil {
			encoded := bind.Typed{Type: t}
			if err := codec.Encode(&encoded.Value, &value); err != nil {
				return fmt.Errorf("`%.100s` can't be stored: %w", name, err)
			}
			return g.lib.StoreValue(name, encoded)
		}
	}
	return fmt.Errorf("`%.100s` can't be stored: %w", name, wrong)
}

// slots is a game as a [library.Saver].
type slots Game

func (s *slots) SaveSlot() ([]byte, error) { return (*Game)(s).encode() }

func (s *slots) LoadSlot(file []byte) error {
	content, version, err := fileformat.Save.Open(file)
	if err == nil {
		_, err = (*Game)(s).decode(content, version)
	}
	return err
}
