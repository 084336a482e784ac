package systems

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// The bodies of a tick share this many looks at tiles and solids, so that huge ones can't stall the game.
const (
	bodyEffortInTick = 1 << 25
	leastBodyEffort  = 256
)

// Move adds the velocities of a table's entities to their positions.
func Move(t *store.Table) {
	if positions := store.Values[components.PositionData](t, components.Position); len(positions) > 0 {
		for row, velocity := range store.Values[components.VelocityData](t, components.Velocity) {
			positions[row].Vec = positions[row].Add(velocity.Vec)
		}
	}
}

// Runs reports whether a table's entities take part in the tick, or are paused.
func (w *World) Runs(t *store.Table) bool { return !w.Paused || t.Has(w.RunsPaused) }

// Outcome is what became of a body in a tick.
type Outcome struct {
	carried, moved spatial.Point
	// Blocked has the sides on which its movement was stopped.
	Blocked spatial.Sides
	Crushed bool
	// Stalled is whether it had too many solids around it to go all the way.
	Stalled bool
}

// Movement is the step of a tick that moves entities: first all but bodies, then
// the bodies that are solid too, one by one, and then the other bodies, on all
// cores. The zero value is ready, and keeps nothing but memory between ticks.
type Movement struct {
	world  *World
	solids spatial.Solids
	// Bodies has the tables of those that the last Run moved.
	Bodies []Colliders
	// outcomes goes by the index of an entity.
	outcomes []Outcome

	crates   []crate
	jobs     []ColliderRows
	effort   int
	team     Team
	searches []*spatial.Search
}

// crate is a body that is solid too.
type crate struct {
	table, row int
	obstacle   spatial.Obstacle
	place      int
}

// NoteNewSolids must come before the scripts, so that a solid which its script
// moves in its first tick carries what stands on it.
func (m *Movement) NoteNewSolids(w *World) {
	for _, t := range w.Store.Tables {
		if solids := store.Values[components.SolidData](t, components.Solid); len(solids) > 0 {
			for row, position := range store.Values[components.PositionData](t, components.Position) {
				if !solids[row].Known {
					solids[row] = components.SolidData{Last: position.Vec, Known: true}
				}
			}
		}
	}
}

// Run moves the entities of a locked world that are not paused. terrain may be nil.
func (m *Movement) Run(w *World, terrain *spatial.Terrain) {
	m.world, m.solids.Terrain, m.Bodies = w, terrain, m.Bodies[:0]
	bodies := 0
	for _, t := range w.Store.Tables {
		if t.Len() == 0 || !w.Runs(t) {
			continue
		}
		if c, found := CollidersOf(t); found && c.Body {
			m.Bodies, bodies = append(m.Bodies, c), bodies+t.Len()
		} else {
			Move(t)
		}
	}
	if bodies > 0 {
		m.effort = max(leastBodyEffort, bodyEffortInTick/bodies)
		m.moveBodies()
	}
	for _, t := range w.Store.Tables {
		if solids := store.Values[components.SolidData](t, components.Solid); len(solids) > 0 {
			for row, position := range store.Values[components.PositionData](t, components.Position) {
				solids[row] = components.SolidData{Last: position.Vec, Known: true}
			}
		}
	}
}

func (m *Movement) moveBodies() {
	m.jobs, m.crates = m.jobs[:0], m.crates[:0]
	highest := int32(0)
	for i := range m.Bodies {
		c := &m.Bodies[i]
		for row, e := range c.Table.Entities {
			if highest = max(highest, e.Index); c.Solid {
				m.crates = append(m.crates, crate{table: i, row: row, obstacle: c.Obstacle(row)})
			}
		}
		if !c.Solid {
			for rows := range c.Chunks {
				m.jobs = append(m.jobs, rows)
			}
		}
	}
	m.outcomes = slices.Grow(m.outcomes[:0], int(highest)+1)[:highest+1]
	workers := m.world.Workers(len(m.jobs))
	for len(m.searches) < workers {
		m.searches = append(m.searches, new(spatial.Search))
	}
	m.indexSolids()
	m.moveCrates()
	m.team.Run(m, len(m.jobs), workers)
}

func (m *Movement) indexSolids() {
	still, moving, fastest := &m.solids.Still, &m.solids.Moving, int64(0)
	still.Clear()
	moving.Clear()
	for _, t := range m.world.Store.Tables {
		c, found := CollidersOf(t)
		if !found || !c.Solid || c.Body && m.world.Runs(t) {
			continue
		}
		for row, solid := range c.solids {
			if !c.IsOn(row) {
				continue
			}
			if o := c.Obstacle(row); !solid.Known || solid.Last == c.positions[row].Vec {
				still.Add(o, o.Box)
			} else {
				o.Shift = spatial.PointOf(c.positions[row].Sub(solid.Last))
				moving.Add(o, o.Union(o.Moved(spatial.Point{}.Sub(o.Shift))))
				fastest = max(fastest, o.Shift.Longest())
			}
		}
	}
	m.indexCrates(fastest)
	still.Build()
	moving.Build()
}

// indexCrates gives each a reach that allows for its being carried or pushed by a solid and by another crate.
func (m *Movement) indexCrates(fastestSolid int64) {
	// The lowest moves first, so that it carries those on top of it.
	slices.SortStableFunc(m.crates, func(a, b crate) int { return cmp.Compare(b.obstacle.Max[spatial.Y], a.obstacle.Max[spatial.Y]) })
	fastest := int64(0)
	for _, each := range m.crates {
		fastest = max(fastest, m.Bodies[each.table].velocity(each.row).Longest())
	}
	for i := range m.crates {
		each := &m.crates[i]
		if each.obstacle.Waiting = true; m.Bodies[each.table].IsOn(each.row) {
			each.place = m.solids.Moving.Add(each.obstacle, each.obstacle.Grown(fastestSolid+2*fastest))
		}
	}
}

func (m *Movement) moveCrates() {
	for _, each := range m.crates {
		c := &m.Bodies[each.table]
		if m.moveBody(m.searches[0], c, each.row); c.IsOn(each.row) {
			o := c.Obstacle(each.row)
			o.Shift = o.Min.Sub(each.obstacle.Min)
			*m.solids.Moving.At(each.place) = o
		}
	}
}

// Do implements [Jobs].
func (m *Movement) Do(worker, job int) {
	rows := &m.jobs[job]
	for row := rows.Start; row < rows.End; row++ {
		m.moveBody(m.searches[worker], &rows.Colliders, row)
	}
}

func (m *Movement) moveBody(search *spatial.Search, c *Colliders, row int) {
	e, position, state := c.Table.Entities[row], &c.positions[row].Vec, &c.bodies[row]
	if e.Generation == 0 {
		return
	}
	if !c.IsOn(row) {
		*position, *state, m.outcomes[e.Index] = position.Add(c.velocity(row).Vec()), components.BodyData{}, Outcome{}
		return
	}
	shape, b := c.Shape(row), spatial.Body{ID: e.Index, Dropping: state.Dropping, Ledge: int64(state.Ledge)}
	if b.Place(&shape, *position); c.velocities != nil {
		b.Velocity[spatial.X], b.Velocity[spatial.Y] = int64(c.velocities[row].X), int64(c.velocities[row].Y)
	}
	if state.Drop && (state.OnFloor || !state.Dropping) {
		b.Dropping, b.Ledge = true, b.Max[spatial.Y]
	}
	search.Effort = m.effort
	search.Move(&m.solids, &b)

	if *position = b.Position.Vec(); b.Blocked != 0 {
		c.velocities[row].Vec = b.Velocity.Vec()
	}
	*state = components.BodyData{
		OnFloor: b.Flush&spatial.Bottom != 0, OnCeiling: b.Flush&spatial.Top != 0,
		OnLeftWall: b.Flush&spatial.Left != 0, OnRightWall: b.Flush&spatial.Right != 0,
	}
	if b.Dropping {
		state.Dropping, state.Ledge = true, fix.Fix(b.Ledge)
	}
	m.outcomes[e.Index] = Outcome{b.Carried, b.Moved, b.Blocked, b.Crushed, search.Effort < 0}
}

// Outcome returns what became of a row of one of [Movement.Bodies].
func (m *Movement) Outcome(c *Colliders, row int) Outcome {
	if !c.IsOn(row) {
		return Outcome{}
	}
	return m.outcomes[c.Table.Entities[row].Index]
}

// way returns how a row's collider moved in the last Run.
func (m *Movement) way(c *Colliders, row int) spatial.Way {
	way := spatial.Way{Shape: c.Shape(row), Stepwise: c.Body}
	switch {
	case !m.world.Runs(c.Table):
	case c.Body:
		outcome := m.Outcome(c, row)
		way.Carried, way.Moved = outcome.carried, outcome.moved
	default:
		way.Moved = c.velocity(row)
	}
	return way
}
