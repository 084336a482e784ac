package systems

import (
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// Collisions is the step of a tick that finds what touches what, from a grid for
// each tag. Call Update, then Prepare for each question, and then ask from any
// number of goroutines. The zero value is ready.
type Collisions struct {
	// Movement, if set, has moved the world, and makes sweeps and solids count.
	Movement *Movement
	// Only, if set, has the tags that will be asked about.
	Only map[components.Tag]bool

	// Cores is the most goroutines that Update may use, or 0 for one.
	Cores int
	// Arena, if set, holds what Update notes.
	Arena *spatial.Arena

	byTag spatial.Groups[components.Tag, ColliderGroup]
	pass  Pass
	team  Team
	// pieces has a list for each run of the pass, and groups those that they go to.
	pieces      [][]piece
	groups      []*ColliderGroup
	count, fill func(int, Rows)
	// sweeps is whether any collider is swept.
	sweeps bool
}

// piece is some rows with one tag, and where their colliders go.
type piece struct {
	RowRange
	tag components.Tag
	// on counts the colliders that are.
	on int
	// sizes counts those among them that differ from the one before.
	sizes int
	swept bool
	group *ColliderGroup
	first places
}

// places has one in each list of a [ColliderGroup].
type places struct{ plain, sizes, all, swept int }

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

	world *store.World
	ends  places
	// members has each table with some of plain, and join their overlaps with one another, if joined.
	members []memberTable
	join    spatial.Join
	joined  bool
}

// memberTable has a run of a group's plain shapes.
type memberTable struct {
	table *store.Table
	// rows counts those that have the group's tag.
	rows       int
	start, end int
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

// Update notes where the tagged colliders of a world are. One pass counts them,
// so that the next can put each in its place on any core.
func (c *Collisions) Update(w *store.World) {
	if c.count == nil {
		c.count, c.fill = c.countRun, c.fillRun
	}
	c.sweeps = slices.ContainsFunc(w.Tables, func(t *store.Table) bool {
		colliders, _ := c.collidersOf(t)
		return colliders.Swept
	})
	c.pass.Plan(w.Tables, c.Cores)
	c.pieces = PerRun(c.pieces, len(c.pass.Runs))
	c.pass.Run(c.count)
	c.makeRoom(w)
	c.pass.Run(c.fill)
}

func (c *Collisions) collidersOf(t *store.Table) (Colliders, bool) {
	colliders, found := CollidersOf(t)
	if c.Movement == nil {
		colliders.ColliderKind = ColliderKind{}
	}
	return colliders, found
}

func (c *Collisions) countRun(run int, rows Rows) {
	table, found := c.collidersOf(rows.Table)
	if !found {
		return
	}
	for tag, tagged := range rows.TagRuns {
		if c.Only == nil || c.Only[tag] {
			on, sizes := table.countOn(tagged)
			c.pieces[run] = append(c.pieces[run], piece{RowRange: tagged, tag: tag, on: on, sizes: sizes, swept: table.Swept})
		}
	}
}

func (c *Collisions) makeRoom(w *store.World) {
	c.byTag.Reset()
	c.groups = c.groups[:0]
	for run, pieces := range c.pieces {
		for i := range pieces {
			p := &pieces[i]
			g, stale := c.byTag.Fill(p.tag)
			if stale {
				g.world, g.ends, g.members, g.joined = w, places{}, g.members[:0], false
				c.groups = append(c.groups, g)
			}
			if p.group, p.first = g, g.ends; p.swept {
				g.ends.swept += p.on
			} else {
				g.addPlain(c.pass.Runs[run].Table, p)
			}
			if c.sweeps {
				g.ends.all += p.on
			}
		}
	}
	for _, g := range c.groups {
		g.plain.clear()
		g.allWays.clear()
		g.sweptWays.clear()
		g.plain.Arena = c.Arena
		g.plain.Resize(g.ends.plain, g.ends.sizes)
		g.plainEntities, g.all, g.swept = spatial.Take(c.Arena, g.plainEntities, g.ends.plain), spatial.Take(c.Arena, g.all, g.ends.all), spatial.Resize(g.swept, g.ends.swept)
	}
}

func (g *ColliderGroup) addPlain(t *store.Table, p *piece) {
	if len(g.members) == 0 || g.members[len(g.members)-1].table != t {
		g.members = append(g.members, memberTable{table: t, start: g.ends.plain})
	}
	g.ends.plain, g.ends.sizes = g.ends.plain+p.on, g.ends.sizes+p.sizes
	last := &g.members[len(g.members)-1]
	last.rows, last.end = last.rows+p.End-p.Start, g.ends.plain
}

func (c *Collisions) fillRun(run int, rows Rows) {
	if len(c.pieces[run]) == 0 {
		return
	}
	table, _ := c.collidersOf(rows.Table)
	for i := range c.pieces[run] {
		p := &c.pieces[run][i]
		g, next, last := p.group, p.first, &noCollider
		for row := p.Start; row < p.End; row++ {
			if !table.IsOn(row) {
				continue
			}
			if p.swept {
				g.swept[next.swept] = int32(next.all)
				next.swept++
			} else {
				if collider := &table.colliders[row]; !sameCollider(collider, last) {
					g.plain.PutSize(next.sizes, spatial.NewShape(fix.Vec{}, collider.Offset, collider.Size, collider.Radius))
					last, next.sizes = collider, next.sizes+1
				}
				g.plain.Put(next.plain, next.sizes-1, table.positions[row].Vec)
				g.plainEntities[next.plain] = table.Table.Entities[row]
				next.plain++
			}
			if c.sweeps {
				g.all[next.all] = c.mover(&table, row)
				next.all++
			}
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
