package spatial

import "math"

// MaxPathCells is the most cells over which paths can be found.
const MaxPathCells = 1 << 24

// What blocks a cell.
const (
	byTerrain uint8 = 1 << iota
	byObstacle
	// byEdge is for the border around the grid, which spares the search its bounds checks.
	byEdge
)

// Walls knows which cells of a terrain's path grid a solid overlaps. The zero value has no cells.
type Walls struct {
	grid Grid
	// blocked has a row and a column more on each side than the grid.
	blocked []uint8
	stride  int

	// What the cells were last brought up to.
	terrain             *Terrain
	era, edits, version int
	marked              []cellRange
	markedCells         int
	corners             []int32
	search              Search
}

// Cells returns how many the grid has. With more than [MaxPathCells], no path is found.
func (w *Walls) Cells() int64 { return int64(w.grid.Columns) * int64(w.grid.Rows) }

// Update catches up with the terrain and the still obstacles, which must be
// built. It costs by what has changed.
func (w *Walls) Update(solids *Solids) {
	t := solids.Terrain
	isNew := t != w.terrain || t != nil && t.era != w.era
	if isNew {
		w.terrain, w.grid, w.blocked, w.marked, w.markedCells = t, Grid{}, w.blocked[:0], w.marked[:0], 0
		if t != nil {
			w.start(t)
		}
	}
	if len(w.blocked) == 0 {
		return
	}
	for _, edit := range t.edits[w.edits:] {
		w.markTerrain(w.grid.cellsOver(edit))
	}
	w.edits = len(t.edits)
	if isNew || w.version != solids.Still.version {
		w.version = solids.Still.version
		w.markObstacles(solids.Still.all)
	}
}

func (w *Walls) start(t *Terrain) {
	w.grid, w.stride, w.era, w.edits = t.paths, t.paths.Columns+2, t.era, len(t.edits)
	if w.Cells() == 0 || w.Cells() > MaxPathCells {
		return
	}
	w.blocked = withZeros(w.blocked, w.stride*(w.grid.Rows+2))
	w.set(cellRange{-1, -1, w.grid.Columns + 1, w.grid.Rows + 1}, byEdge, byEdge)
	w.set(w.all(), byEdge, 0)
	for row := range w.grid.Rows {
		w.markTerrain(cellRange{0, row, w.grid.Columns, row + 1})
	}
}

func (w *Walls) all() cellRange { return cellRange{0, 0, w.grid.Columns, w.grid.Rows} }

func (w *Walls) index(column, row int) int { return (row+1)*w.stride + column + 1 }

// set gives the bits of a mask a value in some cells.
func (w *Walls) set(cells cellRange, mask, value uint8) {
	for row := cells.top; row < cells.bottom; row++ {
		line := w.blocked[w.index(cells.left, row):w.index(cells.right, row)]
		for i := range line {
			line[i] = line[i]&^mask | value
		}
	}
}

func (w *Walls) markTerrain(cells cellRange) {
	if cells.count() == 0 {
		return
	}
	w.set(cells, byTerrain, 0)
	s, region := &w.search, w.grid.cellBox(cells.left, cells.top).Union(w.grid.cellBox(cells.right-1, cells.bottom-1))
	s.nearby, s.Effort = s.nearby[:0], math.MaxInt
	s.gatherTerrain(w.terrain, &region)
	for i := range s.nearby {
		if o := &s.nearby[i]; !o.OneWay {
			over := w.grid.cellsOver(o.Box)
			w.set(cellRange{max(over.left, cells.left), max(over.top, cells.top), min(over.right, cells.right), min(over.bottom, cells.bottom)}, byTerrain, byTerrain)
		}
	}
}

func (w *Walls) markObstacles(obstacles []Obstacle) {
	if w.markedCells > len(w.blocked) {
		w.marked = append(w.marked[:0], w.all())
	}
	for _, cells := range w.marked {
		w.set(cells, byObstacle, 0)
	}
	w.marked, w.markedCells = w.marked[:0], 0
	for i := range obstacles {
		if cells := w.grid.cellsOver(obstacles[i].Box); !obstacles[i].OneWay && cells.count() > 0 {
			w.marked, w.markedCells = append(w.marked, cells), min(w.markedCells+cells.count(), len(w.blocked)+1)
		}
	}
	if w.markedCells > len(w.blocked) {
		w.markPile()
		return
	}
	for _, cells := range w.marked {
		w.set(cells, byObstacle, byObstacle)
	}
}

// markPile marks any number of large obstacles in one pass, by summing up their corners.
func (w *Walls) markPile() {
	w.corners = withZeros(w.corners[:0], len(w.blocked))
	for _, cells := range w.marked {
		w.corners[w.index(cells.left, cells.top)]++
		w.corners[w.index(cells.right, cells.top)]--
		w.corners[w.index(cells.left, cells.bottom)]--
		w.corners[w.index(cells.right, cells.bottom)]++
	}
	for row := range w.grid.Rows {
		inRow := int32(0)
		for i := w.index(0, row); i < w.index(w.grid.Columns, row); i++ {
			inRow += w.corners[i]
			if w.corners[i] = inRow + w.corners[i-w.stride]; w.corners[i] > 0 {
				w.blocked[i] |= byObstacle
			}
		}
	}
}
