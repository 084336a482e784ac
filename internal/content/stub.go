package content

import (
	"errors"
	"io/fs"

	"github.com/tapir/tapir/internal/source"
	"github.com/tapir/tapir/internal/types"
)

// Options changes how a game is loaded.
type Options struct {
	Mods     []fs.FS
	Validate func(*Game) error
}

// Load reads the game at the root of fsys.
func Load(fsys fs.FS, options Options) (*Game, error) { return nil, errors.ErrUnsupported }

// Files is a read-only file system.
type Files struct{ fs.FS }

// Shown returns the path to show people.
func (f *Files) Shown(name string) string { return name }

type layer struct{}

// Value is a TOML value.
type Value struct{ At source.Span }

// As converts v.
func (v Value) As(t *types.Type) (types.Value, error) { return types.Value{}, errors.ErrUnsupported }
