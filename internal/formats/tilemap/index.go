package tilemap

import (
	"image"
	"slices"
)

// StampIndex finds the stamps that lie in an area, at a cost that goes by the area.
type StampIndex struct {
	// squares lists the stamps whose top left is in each square of the map. None of them is larger than size.
	squares map[image.Point][]int32
	size    Point
	// large lists all others.
	large []int32
}

func squareOf(p Point) image.Point {
	const side = 128
	return Point{p.X / side, p.Y / side}.Floor()
}

// NewStampIndex indexes some stamps.
func NewStampIndex(stamps []Stamp) *StampIndex {
	const largest = 512
	index := &StampIndex{squares: map[image.Point][]int32{}}
	for i := range stamps {
		box := stamps[i].Place.Around(Unit)
		if size, square := box.Size(), squareOf(box.Min); size.X <= largest && size.Y <= largest {
			index.squares[square], index.size = append(index.squares[square], int32(i)), Around(index.size, size).Max
		} else {
			index.large = append(index.large, int32(i))
		}
	}
	return index
}

// Within overwrites found with the indexes, in order, of at least those stamps that overlap an area.
func (index *StampIndex) Within(area Box, found []int32) []int32 {
	found = append(found[:0], index.large...)
	if first, last := squareOf(area.Min.Sub(index.size)), squareOf(area.Max); len(index.squares) > 0 {
		for y := first.Y; y <= last.Y; y++ {
			for x := first.X; x <= last.X; x++ {
				found = append(found, index.squares[image.Pt(x, y)]...)
			}
		}
	}
	slices.Sort(found)
	return found
}
