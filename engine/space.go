package engine

import (
	"iter"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// Tagged yields the entities that have a tag, in the order in which they run. As
// in a query, the loop may spawn and despawn, and does not visit what it spawns.
func (g *Game) Tagged(tag string) iter.Seq[ecs.Entity] {
	wanted, world := components.TagOf(tag), g.world.Store
	return func(yield func(ecs.Entity) bool) {
		world.Lock()
		defer world.Unlock()
		for _, table := range world.Tables {
			for tag, rows := range systems.AllRows(table).TagRuns {
				for row := rows.Start; tag == wanted && row < rows.End; row++ {
					if e := table.Entities[row]; e.Generation != 0 && !yield(e) {
						return
					}
				}
			}
		}
	}
}

// Anywhere is a reach that takes in the whole world.
const Anywhere fix.Fix = spatial.Anywhere

// Space answers the questions that scripts can ask about the world: what is near,
// what is solid, what a ray hits and which way leads round the walls. A question
// costs by what is near it, and allocates nothing once warm. Any number of
// goroutines may ask at once, parallel externs too.
//
// Where a script's question leaves out the caller, these take the entity to leave
// out, which may be the zero Entity.
type Space struct{ space library.Space }

// Space notes where the entities are now, which costs a pass over them, so call it
// once for all of a system's questions. The answers do not follow later changes.
//
// It returns the same Space each time. Call it again after the game has stepped,
// loaded or reloaded. It panics with [ErrParallel] in a parallel extern: give that
// the Space from a [BeforeScripts] system.
func (g *Game) Space() *Space {
	if g.world.Store.Frozen {
		panic(ErrParallel)
	}
	if g.lib.space == nil {
		g.lib.space = new(Space)
	}
	g.lib.space.space.Take(&g.lib.Runtime)
	return g.lib.space
}

// Count returns how many entities have a tag.
func (s *Space) Count(tag string) int { return len(s.space.Tagged(tag)) }

// Nearest returns the entity with a tag whose position is closest to a point and
// at most reach from it, or the zero Entity.
func (s *Space) Nearest(tag string, point fix.Vec, reach fix.Fix, except ecs.Entity) ecs.Entity {
	return s.space.Nearest(tag, point, reach, except)
}

// Within appends to found the entities with a tag whose positions are at most reach from a point, nearest first.
func (s *Space) Within(found []ecs.Entity, tag string, point fix.Vec, reach fix.Fix, except ecs.Entity) []ecs.Entity {
	return s.space.Within(found, tag, point, reach, except)
}

// AtPoint returns the entity that is drawn on top among those with a tag whose collider holds a point, or the zero Entity.
func (s *Space) AtPoint(tag string, point fix.Vec) ecs.Entity { return s.space.AtPoint(tag, point) }

// IsSolid reports whether a solid tile or entity holds a point. One-way solids do not count, here or for rays and paths.
func (s *Space) IsSolid(point fix.Vec) bool { return s.space.IsSolid(point) }

// RayHit is where a ray ended.
type RayHit struct {
	Found bool
	// Point is the end of the ray if nothing was found. Normal is one long and points
	// out of what was hit, or is zero if the ray began inside it.
	Point, Normal fix.Vec
	// What is the zero Entity for a tile.
	What ecs.Entity
}

// Raycast returns the first solid, or collider with the tag, between two points. With the tag "" only solids count.
func (s *Space) Raycast(from, to fix.Vec, tag string, except ecs.Entity) RayHit {
	return RayHit(s.space.Raycast(from, to, tag, except))
}

// FindPath appends to way a shortest one over the cells of the scene's first map,
// or else its first grid, around every cell that a solid overlaps: their centres,
// without the first unless it is the last. It cuts no corner, and appends nothing
// if there is no way. The error is for a map or a search that is too large.
func (s *Space) FindPath(way []fix.Vec, from, to fix.Vec, diagonal bool) ([]fix.Vec, error) {
	return s.space.FindPath(way, from, to, diagonal)
}

// FindPathAvoiding is [Space.FindPath] as if the cells that hold some points were solid too.
func (s *Space) FindPathAvoiding(way []fix.Vec, from, to fix.Vec, diagonal bool, avoid []fix.Vec) ([]fix.Vec, error) {
	return s.space.FindPathAvoiding(way, from, to, diagonal, avoid)
}
