package spatial

import "slices"

// The lengths of a step. Their ratio is within a millionth of √2.
const straightStep, diagonalStep = 985, 1393

// MaxPathEffort is the most cells that one search may visit, which keeps lengths within 32 bits.
const MaxPathEffort = 1 << 21

// pathSearch is the memory of an A* search.
type pathSearch struct {
	nodes []node
	// round numbers the searches. A node of an earlier one is unvisited.
	round uint16
	open  []candidate
	way   []Point
	// avoid has the cells that this search alone treats as blocked.
	avoid []int
}

type node struct {
	length uint32
	round  uint16
	// step is the one by which the cell is best reached.
	step uint8
	done bool
}

// avoided is the step of a cell that no way may enter. Its length of 0 can't be bettered.
const avoided = 0xff

// candidate is a cell in the heap.
type candidate struct {
	// rank is the estimated length, and then what is left to go, so that ties lead toward the goal.
	rank uint64
	cell int32
}

// steps has the straight ones first.
var steps = [8]struct{ x, y int }{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}

// FindPath returns the centres of the cells on a shortest way between two points,
// without the first cell unless it is the last. It is empty if there is none. A
// way may lead out of a blocked cell, but not into one or across its corner.
// The cells that hold the points to avoid count as blocked.
func (s *Search) FindPath(w *Walls, from, to Point, diagonal bool, avoid ...Point) []Point {
	p := &s.paths
	p.way, p.avoid = p.way[:0], p.avoid[:0]
	fromColumn, fromRow, starts := w.grid.CellAt(from)
	toColumn, toRow, ends := w.grid.CellAt(to)
	if !starts || !ends || len(w.blocked) == 0 || w.blocked[w.index(toColumn, toRow)] != 0 {
		return p.way
	}
	start, goal := w.index(fromColumn, fromRow), w.index(toColumn, toRow)
	for _, point := range avoid {
		if column, row, inside := w.grid.CellAt(point); inside {
			p.avoid = append(p.avoid, w.index(column, row))
		}
	}
	if slices.Contains(p.avoid, goal) {
		return p.way
	}
	allowed := min(s.Effort, MaxPathEffort)
	visited, found := p.run(w, start, goal, diagonal, allowed)
	if s.Effort -= visited; visited > allowed {
		s.Effort = -1
	}
	for column, row := toColumn, toRow; found; found = w.index(column, row) != start {
		p.way = append(p.way, w.grid.cellBox(column, row).Min.Add(Point{w.grid.Cell[X] / 2, w.grid.Cell[Y] / 2}))
		if start != goal {
			step := steps[p.nodes[w.index(column, row)].step]
			column, row = column-step.x, row-step.y
		}
	}
	slices.Reverse(p.way)
	return p.way
}

func (p *pathSearch) run(w *Walls, start, goal int, diagonal bool, allowed int) (visited int, found bool) {
	if p.round++; p.round == 0 || len(p.nodes) < len(w.blocked) {
		p.nodes, p.round = withZeros(p.nodes[:0], max(len(p.nodes), len(w.blocked))), 1
	}
	directions, saving := steps[:4], 0
	if diagonal {
		directions, saving = steps[:], 2*straightStep-diagonalStep
	}
	blocked, nodes, stride := w.blocked, p.nodes, w.stride
	goalX, goalY := goal%stride, goal/stride
	nodes[start] = node{round: p.round}
	for _, cell := range p.avoid {
		nodes[cell] = node{round: p.round, step: avoided}
	}
	for p.open = append(p.open[:0], candidate{cell: int32(start)}); len(p.open) > 0; {
		cell := p.pop()
		if cell == goal {
			return visited, true
		}
		if nodes[cell].done {
			continue
		}
		if visited++; visited > allowed {
			break
		}
		nodes[cell].done = true
		y := int(uint32(cell) / uint32(stride))
		x := cell - y*stride
		for i, step := range directions {
			next, length := cell+step.y*stride+step.x, nodes[cell].length+straightStep
			if blocked[next] != 0 {
				continue
			}
			if i >= 4 {
				if blocked[cell+step.x]|blocked[next-step.x] != 0 || len(p.avoid) > 0 && (p.avoids(cell+step.x) || p.avoids(next-step.x)) {
					continue
				}
				length += diagonalStep - straightStep
			}
			if n := &nodes[next]; n.round != p.round || length < n.length {
				*n = node{length: length, round: p.round, step: uint8(i)}
				across, down := abs(int64(x+step.x-goalX)), abs(int64(y+step.y-goalY))
				left := uint64((across+down)*straightStep - min(across, down)*int64(saving))
				p.push(candidate{(uint64(length)+left)<<26 | left>>9, int32(next)})
			}
		}
	}
	return visited, false
}

func (p *pathSearch) avoids(cell int) bool {
	return p.nodes[cell].round == p.round && p.nodes[cell].step == avoided
}

func (p *pathSearch) push(c candidate) {
	p.open = append(p.open, c)
	open, i := p.open, len(p.open)-1
	for ; i > 0 && c.rank < open[(i-1)/2].rank; i = (i - 1) / 2 {
		open[i] = open[(i-1)/2]
	}
	open[i] = c
}

func (p *pathSearch) pop() (cell int) {
	best, last, open := p.open[0], p.open[len(p.open)-1], p.open[:len(p.open)-1]
	i := 0
	for child := 1; child < len(open); i, child = child, 2*child+1 {
		if child+1 < len(open) && open[child+1].rank < open[child].rank {
			child++
		}
		if last.rank <= open[child].rank {
			break
		}
		open[i] = open[child]
	}
	p.open[i] = last
	p.open = open
	return int(best.cell)
}
