package tilemap

import (
	"image"
	"slices"
)

// StampIndex finds the stamps that lie in an area, at a cost that goes by the area.
type StampIndex struct {
	// squares lists the stamps that reach into each square of the map.
	squares map[image.Point][]int32
	// large lists those that would fill too many.
	large []int32
}

func squaresUnder(b Box) image.Rectangle {
	const side = 128
	scale := Point{1.0 / side, 1.0 / side}
	return image.Rectangle{Min: b.Min.Times(scale).Floor(), Max: b.Max.Times(scale).Floor().Add(image.Pt(1, 1))}
}

// NewStampIndex indexes some stamps.
func NewStampIndex(stamps []Stamp) *StampIndex {
	const mostSquares = 4 // each way
	index := &StampIndex{squares: map[image.Point][]int32{}}
	for i := range stamps {
		r := squaresUnder(stamps[i].Place.Around(Unit))
		if r.Dx() > mostSquares || r.Dy() > mostSquares {
			index.large = append(index.large, int32(i))
			continue
		}
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				index.squares[image.Pt(x, y)] = append(index.squares[image.Pt(x, y)], int32(i))
			}
		}
	}
	return index
}

// Within overwrites found with the indexes, in order, of at least those stamps that overlap an area.
func (index *StampIndex) Within(area Box, found []int32) []int32 {
	found = append(found[:0], index.large...)
	if r := squaresUnder(area); len(index.squares) > 0 {
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				found = append(found, index.squares[image.Pt(x, y)]...)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
