// Package spatial is the geometry of a world: what overlaps, what is near, where
// a body stops, what a ray hits and which way leads round the walls. It knows
// shapes and ids, not entities.
//
// # Grids
//
// What moves is found through uniform grids that a counting sort fills into flat
// arrays, so building takes time in line with the items and no allocation once
// warm, and a row of cells is one run of memory. Neither grid has a cell size to
// tune: [Shapes] keeps one for each size of shape, and [Points] divides a crowded
// cell again. Tiles need no building: a [Terrain] reads the cells that it is asked about.
//
// # Determinism
//
// Coordinates are raw fixed-point values widened to 64 bits, so nothing wraps at
// the world's edge. Answers, their order and the effort that they report depend
// only on the items and their order, never on what was cached. Replays rest on
// all three, since effort counts toward a script's steps.
//
// # Cores
//
// Once built, everything here may be read by any number of goroutines, each with
// a [Search] of its own.
package spatial
