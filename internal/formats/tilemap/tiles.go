package tilemap

import (
	"image"
	"image/color"
	"sort"

	"github.com/tapir/tapir/internal/text/source"
)

// ID names a tile of a layer. 0 is none.
type ID uint32

// Cell is an ID with flips in its top bits, as Tiled has them.
type Cell uint32

// The flips of a cell. The diagonal one comes first.
const (
	FlipX Cell = 1 << (31 - iota)
	FlipY
	// FlipDiagonal swaps x and y. On a hexagonal map it turns by 60 degrees.
	FlipDiagonal
	// Turn120 turns by 120 degrees on a hexagonal map.
	Turn120

	// MaxID is the greatest ID.
	MaxID = ID(Turn120 - 1)
)

// ID returns the cell's tile, without flips.
func (c Cell) ID() ID { return ID(c) & MaxID }

// Flips returns how a cell of a map that is not hexagonal mirrors the square from 0, 0 to 1, 1.
func (c Cell) Flips() Matrix {
	m := Identity
	if c&FlipDiagonal != 0 {
		m = Matrix{0, 1, 0, 1, 0, 0}
	}
	if c&FlipX != 0 {
		m[0], m[1], m[2] = -m[0], -m[1], 1
	}
	if c&FlipY != 0 {
		m[3], m[4], m[5] = -m[3], -m[4], 1
	}
	return m
}

// PictureFile says where a picture comes from.
type PictureFile struct {
	// Path is from the root of the files. It is "" if the map itself holds the Data.
	Path, Data string
	// Key is the colour that stands for transparency, if its alpha is not 0.
	Key color.NRGBA
}

// Picture is a picture that a map names.
type Picture struct {
	// Name is its path as it was written, At.
	Name string
	At   source.Span
	// Image starts at 0, 0. It is nil if Err tells why there is none.
	Image image.Image
	Err   error
}

// Tile is a part of a picture, or with no Picture a rectangle of one Color.
type Tile struct {
	Picture *Picture
	Source  image.Rectangle
	Color   color.NRGBA
	Set     *Tileset
	// Details is never nil.
	*Details
}

// Details is what few tiles have.
type Details struct {
	Class  string
	Fields []Field
	// Solid and OneWay are its properties of those names.
	Solid, OneWay bool
	// Shapes are the boxes of its collision shapes, in its own pixels.
	Shapes []Box
	// Frames is its animation.
	Frames []Frame
	// Look, if it is not nil, shows an IntGrid's value in place of its colour. It is placed from the cell's top left.
	Look *Stamp
}

// Plain is the Details of most tiles.
var Plain = new(Details)

// Frame is a step of a tile's animation.
type Frame struct {
	Tile *Tile
	// End counts the milliseconds from the animation's start to this frame's end.
	End int64
}

// At returns the tile that shows so many milliseconds after the start.
func (t *Tile) At(milliseconds int64) *Tile {
	frames := t.Frames
	if len(frames) == 0 {
		return t
	}
	milliseconds %= max(frames[len(frames)-1].End, 1)
	return frames[sort.Search(len(frames)-1, func(i int) bool { return frames[i].End > milliseconds })%len(frames)].Tile
}

// Tileset holds tiles by an index from 0.
type Tileset struct {
	// Sheet holds those cut from one picture, and Loose all others.
	Sheet []Tile
	Loose map[ID]*Tile
	// Physical lists the tiles that are solid or have shapes.
	Physical []ID
	// Offset moves its tiles when they are drawn.
	Offset Point
	// Pivot is the point, from 0, 0 to 1, 1, at which a tile and its cell meet.
	Pivot Point
	// FitsGrid scales a tile to its cell. KeepsAspect keeps the proportions of a scaled tile.
	FitsGrid, KeepsAspect bool
}

// Tile returns a tile, or nil.
func (s *Tileset) Tile(index ID) *Tile {
	if int64(index) < int64(len(s.Sheet)) {
		return &s.Sheet[index]
	}
	return s.Loose[index]
}

// Sheet tells how a picture is cut into tiles.
type Sheet struct {
	Tile            image.Point
	Margin, Spacing int
	Columns, Rows   int
}

// Cut makes the set's tiles from a picture.
func (s *Tileset) Cut(picture *Picture, sheet Sheet) {
	s.Sheet = make([]Tile, 0, sheet.Columns*sheet.Rows)
	for row := range sheet.Rows {
		for column := range sheet.Columns {
			corner := image.Pt(sheet.Margin+column*(sheet.Tile.X+sheet.Spacing), sheet.Margin+row*(sheet.Tile.Y+sheet.Spacing))
			s.Sheet = append(s.Sheet, Tile{Picture: picture, Source: image.Rectangle{Min: corner, Max: corner.Add(sheet.Tile)}, Set: s, Details: Plain})
		}
	}
}

// Tilesets gives each of some tilesets a range of ids, in rising order.
type Tilesets []Range

// Range is a tileset with the id of its first tile.
type Range struct {
	First ID
	*Tileset
}

// Tile returns a tile, or nil.
func (sets Tilesets) Tile(id ID) *Tile {
	after := sort.Search(len(sets), func(i int) bool { return sets[i].First > id })
	if after == 0 || id == 0 {
		return nil
	}
	return sets[after-1].Tile(id - sets[after-1].First)
}

// fit returns the box that a tile covers when it is scaled into another.
func (t *Tile) fit(room Box) Box {
	own, size := PointOf(t.Source.Size()), room.Size()
	if own == size || own.X <= 0 || own.Y <= 0 {
		return room.Add(t.Set.Offset)
	}
	scale := Point{size.X / own.X, size.Y / own.Y}
	if t.Set.KeepsAspect {
		least := min(scale.X, scale.Y)
		scale = Point{least, least}
		spare := size.Sub(own.Times(scale)).Times(half)
		room = Box{room.Min.Add(spare), room.Max.Sub(spare)}
	}
	return room.Add(t.Set.Offset.Times(scale))
}

// Physical returns the ids of the tiles that are solid or have shapes.
func (sets Tilesets) Physical() (cells []Cell) {
	for _, set := range sets {
		for _, index := range set.Physical {
			if id := set.First + index; id <= MaxID {
				cells = append(cells, Cell(id))
			}
		}
	}
	return cells
}
