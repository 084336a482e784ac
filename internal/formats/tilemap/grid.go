package tilemap

import (
	"image"
	"math"
)

// Orientation is how a grid's cells lie.
type Orientation uint8

// The orientations.
const (
	Orthogonal Orientation = iota
	Isometric
	Staggered
	Hexagonal
)

// String returns the name that Tiled gives it.
func (o Orientation) String() string {
	return [...]string{"orthogonal", "isometric", "staggered", "hexagonal"}[o]
}

// Grid tells where cells lie, and in which order they are drawn.
type Grid struct {
	Orientation Orientation
	// Range holds the columns and rows that there are.
	Range image.Rectangle
	// Cell is the size of the box round a cell, at least 2 by 2 unless the grid is orthogonal.
	Cell image.Point
	// Origin is the top left of that box for the cell 0, 0, before any stagger.
	Origin Point
	// Leftward and Upward reverse the order of an orthogonal grid's columns and rows.
	Leftward, Upward bool
	// StaggerX shifts every other column, not row, and StaggerEven the even ones.
	StaggerX, StaggerEven bool
	// Side is the length of a hexagon's straight side.
	Side int
}

// pitch returns how far apart the columns and the rows are, unless the grid is isometric.
func (g *Grid) pitch() image.Point {
	switch {
	case g.Orientation == Orthogonal:
		return g.Cell
	case g.StaggerX:
		return image.Pt((g.Cell.X-g.Side)/2+g.Side, g.Cell.Y)
	}
	return image.Pt(g.Cell.X, (g.Cell.Y-g.Side)/2+g.Side)
}

func (g *Grid) isShifted(line int) bool { return (line&1 == 0) == g.StaggerEven }

// Box returns the box round a cell.
func (g *Grid) Box(cell image.Point) Box {
	size := PointOf(g.Cell)
	corner := PointOf(cell).Times(PointOf(g.pitch()))
	switch {
	case g.Orientation == Orthogonal:
	case g.Orientation == Isometric:
		corner = PointOf(image.Pt(cell.X-cell.Y, cell.X+cell.Y)).Times(size).Times(half)
	case g.StaggerX && g.isShifted(cell.X):
		corner.Y += float64(g.Cell.Y / 2)
	case !g.StaggerX && g.isShifted(cell.Y):
		corner.X += float64(g.Cell.X / 2)
	}
	return Box{Max: size}.Add(corner.Add(g.Origin))
}

// Bounds returns the box round all cells.
func (g *Grid) Bounds() Box {
	r := g.Range
	if r.Empty() {
		return Box{}
	}
	var corners []Point
	for _, x := range []int{r.Min.X, min(r.Min.X+1, r.Max.X-1), r.Max.X - 1, max(r.Max.X-2, r.Min.X)} {
		for _, y := range []int{r.Min.Y, min(r.Min.Y+1, r.Max.Y-1), r.Max.Y - 1, max(r.Max.Y-2, r.Min.Y)} {
			box := g.Box(image.Pt(x, y))
			corners = append(corners, box.Min, box.Max)
		}
	}
	return Around(corners...)
}

// CellAt returns the cell that holds a point. It may be out of Range.
func (g *Grid) CellAt(p Point) image.Point {
	from, size, pitch := p.Sub(g.Origin), PointOf(g.Cell), PointOf(g.pitch())
	if g.Orientation == Isometric {
		across, down := from.X/size.X-0.5, from.Y/size.Y
		return Point{down + across, down - across}.Floor()
	}
	guess := Point{from.X / pitch.X, from.Y / pitch.Y}.Floor()
	if g.Orientation == Orthogonal {
		return guess
	}
	// Boxes overlap, so take the cell whose outline would have to grow least to hold the point.
	best, least := guess, math.Inf(1)
	for _, step := range [...]image.Point{{0, 0}, {-1, 0}, {0, -1}, {-1, -1}} {
		away := p.Sub(g.Box(guess.Add(step)).Centre())
		along, across, length, width := math.Abs(away.Y), math.Abs(away.X), size.Y, size.X
		if g.StaggerX {
			along, across, length, width = across, along, width, length
		}
		if growth := max(across/width, (along+float64(across*(length-float64(g.Side)))/width)/length); growth < least {
			best, least = guess.Add(step), growth
		}
	}
	return best
}

// Within visits, in the order of drawing, at least those cells whose box overlaps an area, until visit gives false.
func (g *Grid) Within(area Box, visit func(cell image.Point) bool) {
	if g.Orientation == Isometric {
		g.diagonals(area, visit)
	} else {
		g.rows(area, visit)
	}
}

func (g *Grid) rows(area Box, visit func(image.Point) bool) {
	pitch, area := PointOf(g.pitch()), area.Add(Point{}.Sub(g.Origin))
	first, last := Point{area.Min.X / pitch.X, area.Min.Y / pitch.Y}.Floor(), Point{area.Max.X / pitch.X, area.Max.Y / pitch.Y}.Floor()
	passes := 1
	if g.Orientation != Orthogonal {
		if first = first.Sub(image.Pt(1, 1)); g.StaggerX {
			passes = 2 // the shifted columns are lower, and so in front
		}
	}
	r := image.Rectangle{Min: first, Max: last.Add(image.Pt(1, 1))}.Intersect(g.Range)
	for row := range r.Dy() {
		for pass := range passes {
			for column := range r.Dx() {
				cell := r.Min.Add(image.Pt(column, row))
				if g.Leftward {
					cell.X = r.Max.X - 1 - column
				}
				if g.Upward {
					cell.Y = r.Max.Y - 1 - row
				}
				if (passes == 1 || g.isShifted(cell.X) == (pass == 1)) && !visit(cell) {
					return
				}
			}
		}
	}
}

// diagonals walks the rows of the screen, along each of which x + y is the same.
func (g *Grid) diagonals(area Box, visit func(image.Point) bool) {
	r, step, area := g.Range, PointOf(g.Cell).Times(half), area.Add(Point{}.Sub(g.Origin))
	first := Point{area.Min.X/step.X - 1, area.Min.Y/step.Y - 1}.Floor()
	last := Point{area.Max.X / step.X, area.Max.Y / step.Y}.Floor()
	for sum := max(first.Y, r.Min.X+r.Min.Y); sum <= min(last.Y, r.Max.X+r.Max.Y-2); sum++ {
		for x := max((sum+first.X+1)>>1, r.Min.X, sum-r.Max.Y+1); x <= min((sum+last.X)>>1, r.Max.X-1, sum-r.Min.Y); x++ {
			if !visit(image.Pt(x, sum-x)) {
				return
			}
		}
	}
}

// Place returns the matrix that takes Unit to where a tile is drawn, in a cell that has some flips and box.
func (g *Grid) Place(tile *Tile, flips Cell, cell Box) Matrix {
	size, pivot := PointOf(tile.Source.Size()), tile.Set.Pivot
	if tile.Set.FitsGrid {
		size = cell.Size()
	}
	corner := cell.Min.Add(cell.Size().Sub(size).Times(pivot))
	return tile.Place(Box{corner, corner.Add(size)}, flips, g.Orientation)
}

// Place returns the matrix that takes Unit to where a tile is drawn, when it is scaled into some room.
func (t *Tile) Place(room Box, flips Cell, orientation Orientation) Matrix {
	box, size := t.fit(room), room.Size()
	switch {
	case flips == Cell(flips.ID()):
		return Onto(box)
	case orientation == Hexagonal && flips&(FlipDiagonal|Turn120) != 0:
		degrees := 60 * float64(flips/FlipDiagonal&1+flips/Turn120&1*2)
		centre := box.Centre()
		return (flips &^ FlipDiagonal).Flips().Then(Onto(box).Add(Point{}.Sub(centre))).Then(Rotation(degrees).Add(centre))
	case flips&FlipDiagonal != 0:
		// On its side, it keeps its bottom left corner.
		own := box.Size()
		centre := box.Centre().Add(Point{size.Y - size.X, size.Y - size.X}.Times(half))
		reach := Point{own.Y, own.X}.Times(half)
		box = Box{centre.Sub(reach), centre.Add(reach)}
	}
	return flips.Flips().Then(Onto(box))
}
