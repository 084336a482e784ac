// Package components holds the engine's own components. They are plain data,
// which Go code may read and change between ticks and in its systems.
package components
