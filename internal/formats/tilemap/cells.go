package tilemap

import (
	"image"
	"iter"
)

// ChunkSide is how many cells a Chunk has each way.
const ChunkSide = 1 << chunkShift

const chunkShift = 4

// Chunk is a square of cells, row by row.
type Chunk [ChunkSide * ChunkSide]Cell

// ChunkOf returns which chunk holds a cell, and the cell's index there.
func ChunkOf(cell image.Point) (chunk image.Point, index int) {
	return image.Pt(cell.X>>chunkShift, cell.Y>>chunkShift), cell.Y&(ChunkSide-1)*ChunkSide + cell.X&(ChunkSide-1)
}

// CellOf is the reverse of ChunkOf.
func CellOf(chunk image.Point, index int) image.Point {
	return chunk.Mul(ChunkSide).Add(image.Pt(index%ChunkSide, index/ChunkSide))
}

// Cells is a grid of tiles. Its empty stretches take no memory.
type Cells struct {
	// Chunks holds those that have a tile.
	Chunks map[image.Point]*Chunk
}

// NewCells returns an empty grid.
func NewCells() *Cells { return &Cells{Chunks: map[image.Point]*Chunk{}} }

// At returns a cell, which is 0 where there is no tile.
func (c *Cells) At(cell image.Point) Cell {
	at, index := ChunkOf(cell)
	if chunk := c.Chunks[at]; chunk != nil {
		return chunk[index]
	}
	return 0
}

// All visits the cells that have a tile, in no fixed order.
func (c *Cells) All() iter.Seq2[image.Point, Cell] {
	return func(yield func(image.Point, Cell) bool) {
		for at, chunk := range c.Chunks {
			for index, cell := range chunk {
				if cell.ID() != 0 && !yield(CellOf(at, index), cell) {
					return
				}
			}
		}
	}
}
