package systems

import (
	"slices"
	"sort"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
)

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
	batch   spatial.Batch
	// rows has the row of each shape in the batch.
	rows     []int32
	overlaps []Overlap
	_        [64]byte // keeps two workers off one cache line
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

// Overlap is a row, and an entity that its collider overlaps.
type Overlap struct {
	Other ecs.Entity
	Row   int32
}

// Sweeps reports whether any member is swept.
func (g *ColliderGroup) Sweeps() bool { return len(g.swept) > 0 }

// AllOverlapping is Overlapping for each of some rows whose collider is on, and much faster. It may leave
// out what a row finds after its first most. cutShort is the last entity whose effort ran out, if any.
func (t *Toucher) AllOverlapping(g *ColliderGroup, table *ColliderRows, most int) (_ []Overlap, cutShort ecs.Entity) {
	if member := g.wholeMember(table.Table); g.joined && member != nil {
		return t.fromJoin(g, member, table, most)
	}
	asked, rows, count := spatial.Resize(t.batch.Asked, table.End-table.Start), spatial.Resize(t.rows, table.End-table.Start), 0
	for row := table.Start; row < table.End; row++ {
		if table.IsOn(row) {
			table.putShape(&asked[count], row)
			rows[count] = int32(row)
			count++
		}
	}
	t.batch.Asked, t.rows = asked[:count], rows
	pairs, last := t.batch.Overlapping(&g.plain.Shapes, t.Effort, most+1) // one may be the asker itself
	entities := table.Table.Entities
	if last != spatial.None {
		cutShort = entities[rows[last]]
	}
	t.overlaps, count = spatial.Resize(t.overlaps, len(pairs)), 0
	overlaps, others := t.overlaps, g.plainEntities
	for _, pair := range pairs {
		row, other := rows[pair.Asker], others[pair.ID]
		overlaps[count] = Overlap{other, row}
		// Whether it found itself can't be predicted, so this counts with no branch.
		count += int(-uint64(uint32(other.Index^entities[row].Index)) >> 63)
	}
	return overlaps[:count], cutShort
}

// wholeMember returns nil unless all of a table's colliders are among the plain ones.
func (g *ColliderGroup) wholeMember(t *store.Table) *memberTable {
	for i := range g.members {
		if member := &g.members[i]; member.table == t && member.rows == t.Len() {
			return member
		}
	}
	return nil
}

// PrepareCrowd may follow Prepare, if all of a table will ask with some effort. Where a
// crowd asks about itself, it finds all the overlaps at once, which is faster still.
func (c *Collisions) PrepareCrowd(g *ColliderGroup, askers *store.Table, effort int) {
	const leastCrowd, leastShare, leastPartsEach = 2048, 3, 4
	if g.joined || g.Sweeps() || askers.Len() < max(leastCrowd, g.plain.Len()/leastShare) || g.wholeMember(askers) == nil {
		return
	}
	workers := max(1, min(c.Cores, g.plain.Len()/chunkRows/leastPartsEach))
	c.team.Run(&g.join, g.join.Begin(&g.plain.Shapes, effort, workers), workers)
	g.join.End()
	g.joined = true
}

func (t *Toucher) fromJoin(g *ColliderGroup, member *memberTable, table *ColliderRows, most int) (_ []Overlap, cutShort ecs.Entity) {
	idOf := func(row int) int32 {
		// A row's id is behind it by the number of colliders before it that are off.
		least, most := max(row-(member.rows-(member.end-member.start)), 0), min(row, member.end-member.start)
		return int32(member.start + least + sort.Search(most-least, func(i int) bool {
			_, at := g.world.Locate(g.plainEntities[member.start+least+i])
			return at >= row
		}))
	}
	id := idOf(table.Start)
	pairs, last := g.join.Overlapping(&t.batch, id, idOf(table.End), most)
	if last != spatial.None {
		cutShort = g.plainEntities[last]
	}
	t.overlaps = spatial.Resize(t.overlaps, len(pairs))
	for i, pair := range pairs {
		t.overlaps[i].Other = g.plainEntities[pair.ID]
	}
	row, entities := table.Start, table.Table.Entities
	for i, pair := range pairs {
		// Each id that was passed over took at least a row, and mostly just one.
		row, id = row+int(pair.Asker-id), pair.Asker
		for asker := g.plainEntities[pair.Asker].Index; entities[row].Index != asker || entities[row].Generation == 0; {
			row++
		}
		t.overlaps[i].Row = int32(row)
	}
	return t.overlaps, cutShort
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
