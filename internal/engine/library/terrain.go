package library

import "github.com/tapir/tapir/internal/systems/spatial"

// terrain returns the scene's solid tiles, or nil if it has none.
func (rt *Runtime) terrain() *spatial.Terrain { return nil }
