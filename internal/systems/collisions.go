package systems

import (
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// Collisions is the step of a tick that finds what touches what, from a grid for
// each tag. Call Update, then Prepare for each question, and then ask from any
// number of goroutines. The zero value is ready.
type Collisions struct {
	// Movement, if set, has moved the world, and makes sweeps and solids count.
	Movement *Movement
	// Only, if set, has the tags that will be asked about.
	Only map[components.Tag]bool

	tables []Colliders
	byTag  spatial.Groups[components.Tag, ColliderGroup]
	// sweeps is whether any collider is swept.
	sweeps bool
}

// ColliderGroup is the colliders that have one tag.
type ColliderGroup struct {
	// plain has the shapes of those that are not swept, and plainEntities whose they are.
	plain         lazyShapes
	plainEntities []ecs.Entity

	// If anything sweeps, all has every member, and swept the places there of those that do.
	all   []mover
	swept []int32
	// These have the bounds of the ways of all and of swept.
	allWays, sweptWays lazyShapes
}

type lazyShapes struct {
	spatial.Shapes
	built bool
}

func (l *lazyShapes) clear() {
	l.Clear()
	l.built = false
}

func (l *lazyShapes) build() {
	l.Build()
	l.built = true
}

// mover is a collider with the way that it came.
type mover struct {
	spatial.Way
	ColliderKind
	entity ecs.Entity
}

// Update notes where the tagged colliders of a world are.
func (c *Collisions) Update(w *store.World) {
	c.byTag.Reset()
	c.tables, c.sweeps = c.tables[:0], false
	for _, t := range w.Tables {
		if colliders, found := CollidersOf(t); found {
			if c.Movement == nil {
				colliders.ColliderKind = ColliderKind{}
			}
			c.tables, c.sweeps = append(c.tables, colliders), c.sweeps || colliders.Swept
		}
	}
	for i := range c.tables {
		for tag, rows := range TagRuns(c.tables[i].Table) {
			if c.Only == nil || c.Only[tag] {
				c.add(c.group(tag), &c.tables[i], rows)
			}
		}
	}
}

func (c *Collisions) group(tag components.Tag) *ColliderGroup {
	g, stale := c.byTag.Fill(tag)
	if stale {
		g.plainEntities, g.all, g.swept = g.plainEntities[:0], g.all[:0], g.swept[:0]
		g.plain.clear()
		g.allWays.clear()
		g.sweptWays.clear()
	}
	return g
}

func (c *Collisions) add(g *ColliderGroup, table *Colliders, rows RowRange) {
	for row := rows.Start; row < rows.End; row++ {
		if !table.IsOn(row) {
			continue
		}
		if table.Swept {
			g.swept = append(g.swept, int32(len(g.all)))
		} else {
			g.plain.Add(table.Shape(row))
			g.plainEntities = append(g.plainEntities, table.Table.Entities[row])
		}
		if c.sweeps {
			g.all = append(g.all, c.mover(table, row))
		}
	}
}

func (c *Collisions) mover(table *Colliders, row int) mover {
	return mover{c.Movement.way(table, row), table.ColliderKind, table.Table.Entities[row]}
}

// Prepare returns the colliders with a tag, ready to be asked about by those of a kind, or nil if there are none.
func (c *Collisions) Prepare(tag components.Tag, asker ColliderKind) *ColliderGroup {
	g := c.byTag.Get(tag)
	switch {
	case g == nil:
	case asker.Swept && !g.allWays.built:
		for i := range g.all {
			g.allWays.AddBox(g.all[i].Bounds())
		}
		g.allWays.build()
	case !asker.Swept && !g.plain.built:
		g.plain.build()
		for _, place := range g.swept {
			g.sweptWays.AddBox(g.all[place].Bounds())
		}
		g.sweptWays.build()
	}
	return g
}

// Touch is a collider that another has met in the tick.
type Touch struct {
	Other ecs.Entity
	spatial.Meeting
	// Swept is whether either of the two is.
	Swept bool
}

// Toucher is the memory of one goroutine's questions.
type Toucher struct {
	// Effort is the most cells and colliders that one question may look at.
	Effort int

	ids     []int32
	touches []Touch
	_       [64]byte // keeps two workers off one cache line
}

// Overlapping returns the members of a group that are not swept and overlap an
// entity's shape, and reports false if the effort ran out. They last until the next question.
func (t *Toucher) Overlapping(g *ColliderGroup, e ecs.Entity, shape *spatial.Shape) (_ []Touch, complete bool) {
	var left int
	t.ids, left = g.plain.Overlapping(t.ids[:0], shape, t.Effort)
	t.touches = t.touches[:0]
	for _, id := range t.ids {
		if other := g.plainEntities[id]; other != e {
			t.touches = append(t.touches, Touch{Other: other, Meeting: spatial.Meeting{Met: true, Stays: true}})
		}
	}
	return t.touches, left >= 0
}

// Touching is Overlapping for a row's collider, which must be on, and with sweeps.
// With flush, a body and a solid that lie against each other count too.
func (c *Collisions) Touching(t *Toucher, g *ColliderGroup, table *Colliders, row int, flush bool) (_ []Touch, complete bool) {
	ways := &g.allWays
	t.touches, complete = t.touches[:0], true
	if !table.Swept {
		shape := table.Shape(row)
		if _, complete = t.Overlapping(g, table.Table.Entities[row], &shape); len(g.swept) == 0 {
			return t.touches, complete
		}
		ways = &g.sweptWays
	}
	own := c.mover(table, row)
	var left int
	t.ids, left = ways.Near(t.ids[:0], own.Bounds().Grown(1), t.Effort)
	slices.Sort(t.ids)
	for _, id := range t.ids {
		if !table.Swept {
			id = g.swept[id]
		}
		if other := &g.all[id]; other.entity != own.entity {
			if meeting := own.meet(other, flush); meeting.Met {
				t.touches = append(t.touches, Touch{other.entity, meeting, true})
			}
		}
	}
	return t.touches, complete && left >= 0
}

func (m *mover) meet(other *mover, flush bool) spatial.Meeting {
	switch {
	case m.Body && other.Solid:
		return m.MeetSolid(&other.Shape, other.OneWay, flush)
	case m.Solid && other.Body:
		return other.MeetSolid(&m.Shape, m.OneWay, flush)
	default:
		return m.Meet(&other.Way)
	}
}
