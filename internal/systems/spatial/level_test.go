package spatial

import (
	"math"
	"math/rand/v2"
	"strings"
)

const pixel = 256

func box(left, top, width, height int64) Box {
	return Box{Point{left * pixel, top * pixel}, Point{(left + width) * pixel, (top + height) * pixel}}
}

// level is some solids, and a plain list of the same for brute force.
type level struct {
	Solids
	list   []Obstacle
	layers []TileLayer
	loose  []Solid
	grid   Grid
	r      *rand.Rand
	// unit is the coarseness of its numbers. Coarse ones make edges and corners meet.
	unit int64
}

func (l *level) number(pixels int64) int64 { return l.r.Int64N(pixels*pixel/l.unit+1) * l.unit }

func (l *level) point() Point { return Point{l.number(320) - 40*pixel, l.number(320) - 40*pixel} }

func (l *level) box(largest int64) Box {
	corner := l.point()
	return Box{corner, corner.Add(Point{l.unit + l.number(largest), l.unit + l.number(largest)})}
}

func randomSource(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 3)) }

// terrainOf returns tiles of 16 pixels, solid where the rows have a #.
func terrainOf(rows ...string) *Terrain {
	layer := TileLayer{Grid: NewGrid(at(0, 0), at(16, 16), len(rows[0]), len(rows)), Shapes: []TileShape{nil, {{Box: box(0, 0, 16, 16)}}}}
	for _, letter := range strings.Join(rows, "") {
		layer.Cells = append(layer.Cells, ShapeID(strings.Count(string(letter), "#")))
	}
	return NewTerrain([]TileLayer{layer}, nil, layer.Grid)
}

func randomLevel(seed uint64) *level {
	r := randomSource(seed)
	l := &level{r: r, unit: []int64{1, pixel, 8 * pixel}[r.IntN(3)]}
	l.grid = Grid{Point{l.number(16), l.number(16)}, Point{16 * pixel, 8 * pixel << r.IntN(2)}, 1 + r.IntN(16), 1 + r.IntN(16)}
	for i := range r.IntN(3) {
		layer := TileLayer{Grid: l.grid}
		if i > 0 {
			layer.Corner, layer.Cell = l.point(), Point{l.unit + l.number(24), l.unit + l.number(24)}
		}
		full := Box{Max: layer.Cell}
		layer.Shapes = []TileShape{nil, {{Box: full}}, {{full, true}}, {{Box: box(0, 4, 8, 4)}, {Box: box(-8, -8, 8, 16)}}}
		for range layer.Columns * layer.Rows {
			layer.Cells = append(layer.Cells, ShapeID(max(0, r.IntN(20)-16)))
		}
		l.layers = append(l.layers, layer)
	}
	for range r.IntN(4) {
		l.loose = append(l.loose, Solid{l.box(40), r.IntN(4) == 0})
	}
	l.Terrain = NewTerrain(l.layers, l.loose, l.grid)
	l.scatter(r.IntN(60))
	return l
}

// scatter replaces the still obstacles.
func (l *level) scatter(count int) {
	l.Still.Clear()
	for id := range count {
		o := Obstacle{Solid: Solid{l.box(8 << l.r.IntN(3)), l.r.IntN(4) == 0}, ID: int32(id)}
		l.Still.Add(o, o.Box)
	}
	l.Still.Build()
	l.makeList()
}

func (l *level) makeList() {
	l.list = append(l.list[:0], l.Still.all...)
	for _, solid := range l.loose {
		l.list = append(l.list, Obstacle{Solid: solid, ID: None})
	}
	for _, layer := range l.Terrain.layers {
		for i, id := range layer.Cells {
			for _, part := range layer.Shapes[id] {
				part.Box = part.Moved(layer.cellBox(i%layer.Columns, i/layer.Columns).Min)
				l.list = append(l.list, Obstacle{Solid: part, ID: None})
			}
		}
	}
}

func tireless() *Search { return &Search{Effort: math.MaxInt32} }
