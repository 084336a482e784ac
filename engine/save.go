package engine

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/engine/saves"
	"github.com/tapir/tapir/internal/text/textfile"
)

// Hash returns a digest of all that a save holds. Two games with the same hash
// go on alike, whatever their platform and number of cores. It takes about as
// long as a save, and panics with [ErrBusy] during a tick or a query. It passes
// over what can't be saved, such as a pointer; [Game.CheckedHash] tells of that.
func (g *Game) Hash() uint64 {
	if err := g.checkIdle(); err != nil {
		panic(err)
	}
	return g.hash(fileformat.Save.Version)
}

// CheckedHash is [Game.Hash], but fails as [Game.Save] does if the hash would not cover the whole world.
func (g *Game) CheckedHash() (uint64, error) {
	if err := g.checkIdle(); err != nil {
		return 0, err
	}
	return saves.Hash(g.world, g.catalog, g.lib.encode(), fileformat.Save.Version)
}

func (g *Game) hash(version envelope.Version) uint64 {
	hash, _ := saves.Hash(g.world, g.catalog, g.lib.encode(), version)
	return hash
}

// AfterLoad calls rebuild whenever a save has replaced the world, as also at the
// start of a replay that begins with one. It is the place to set the fields that
// are tagged `save:"-"`, such as pointers and images.
func AfterLoad(rebuild func(*Game)) Option {
	return optionFunc(func(o *options) {
		o.need("AfterLoad", rebuild != nil)
		o.afterLoad = append(o.afterLoad, rebuild)
	})
}

// Save writes the whole world, with every task where it stands. It fails if a
// component is not known to the game or can't be saved; see [Component].
func (g *Game) Save(w io.Writer) error {
	file, err := g.encode()
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// SaveFile is [Game.Save] to a file. Whatever happens, the file is afterwards
// either the old one or the new one, whole.
func (g *Game) SaveFile(path string) error {
	file, err := g.encode()
	if err != nil {
		return &fs.PathError{Op: "save", Path: path, Err: err}
	}
	return textfile.WriteAtomic(path, file)
}

func (g *Game) encode() ([]byte, error) {
	if err := g.checkIdle(); err != nil {
		return nil, err
	}
	content, err := saves.Encode(g.world, g.catalog, g.lib.encode())
	if err != nil {
		return nil, err
	}
	return fileformat.Save.Seal(content)
}

// Load replaces the world by a saved one, whose entities keep their handles.
// Where scripts have been edited since, it does as [Game.Reload] does, and
// reports on those that lost anything. After an error the world is untouched.
func (g *Game) Load(r io.Reader) (Report, error) {
	content, version, err := fileformat.Save.Read(r)
	if err != nil {
		return Report{}, err
	}
	return g.loadAndStopRecording(content, version)
}

// LoadFile is [Game.Load] from a file. Its errors name the file.
func (g *Game) LoadFile(path string) (Report, error) {
	file, err := textfile.ReadBytes(textfile.OS, path, fileformat.Save.MaxFileSize())
	if err != nil {
		return Report{}, err
	}
	var report Report
	content, version, err := fileformat.Save.Open(file)
	if err == nil {
		report, err = g.loadAndStopRecording(content, version)
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", path, err)
	}
	return report, nil
}

func (g *Game) loadAndStopRecording(content []byte, version envelope.Version) (Report, error) {
	report, err := g.decode(content, version)
	if err == nil {
		g.lib.recorder.stop(errLoaded)
		g.tellDebugger(debuggee.Debugger.WorldReplaced)
	}
	return report, err
}

// decode replaces the world by the content of a save.
func (g *Game) decode(content []byte, version envelope.Version) (Report, error) {
	if err := g.checkIdle(); err != nil {
		return Report{}, err
	}
	next, err := saves.Decode(g.world, g.catalog, content, version)
	if err != nil {
		return Report{}, err
	}
	state, err := library.ReadState(next.Library, next.Sections)
	if err != nil {
		return Report{}, err
	}
	next.Commit(state.Scene)
	g.lib.Restore(state)
	report := g.finishCarryingOver(&next.Result)
	for _, rebuild := range g.options.afterLoad {
		if !g.debug.muted {
			rebuild(g)
		}
	}
	return report, nil
}
