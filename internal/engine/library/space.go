package library

import (
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// Space answers for Go what the library answers for scripts. engine.Space documents it.
type Space struct {
	index    worldIndex
	searches searchPool
}

// Take notes the world as it is now.
func (s *Space) Take(rt *Runtime) {
	s.index.begin(rt, readsPositions|readsColliders|readsSolids|readsDrawOrder)
	s.index.group(0) // Go may change tags at any time
}

func (s *Space) borrow() *spatial.Search { return s.searches.borrow(math.MaxInt32) }

// Tagged is the library's tagged. Nobody may change the result.
func (s *Space) Tagged(tag string) []ecs.Entity { return s.index.members(components.TagOf(tag)) }

// Nearest is the library's nearest_within.
func (s *Space) Nearest(tag string, point fix.Vec, reach fix.Fix, except ecs.Entity) ecs.Entity {
	e, _ := s.index.nearest(components.TagOf(tag), point, reach, except)
	return e
}

// Within is the library's within.
func (s *Space) Within(found []ecs.Entity, tag string, point fix.Vec, reach fix.Fix, except ecs.Entity) []ecs.Entity {
	search := s.borrow()
	defer s.searches.giveBack(search)
	return s.index.within(search, found, components.TagOf(tag), point, reach, except)
}

// AtPoint is the library's at_point.
func (s *Space) AtPoint(tag string, point fix.Vec) ecs.Entity {
	search := s.borrow()
	defer s.searches.giveBack(search)
	return s.index.atPoint(search, components.TagOf(tag), point)
}

// IsSolid is the library's is_solid.
func (s *Space) IsSolid(point fix.Vec) bool {
	search := s.borrow()
	defer s.searches.giveBack(search)
	return search.IsSolid(s.index.allSolids(), spatial.PointOf(point))
}

// Raycast is the library's raycast.
func (s *Space) Raycast(from, to fix.Vec, tag string, except ecs.Entity) RayHit {
	search := s.borrow()
	defer s.searches.giveBack(search)
	return s.index.raycast(search, from, to, components.TagOf(tag), except)
}

// FindPath is the library's find_path.
func (s *Space) FindPath(way []fix.Vec, from, to fix.Vec, diagonal bool) ([]fix.Vec, error) {
	search := s.borrow()
	defer s.searches.giveBack(search)
	return s.index.findPath(search, way, from, to, diagonal)
}

// FindPathAvoiding is the library's find_path_avoiding.
func (s *Space) FindPathAvoiding(way []fix.Vec, from, to fix.Vec, diagonal bool, avoid []fix.Vec) ([]fix.Vec, error) {
	search := s.borrow()
	defer s.searches.giveBack(search)
	search.Avoided = search.Avoided[:0]
	for _, point := range avoid {
		search.Avoided = append(search.Avoided, spatial.PointOf(point))
	}
	return s.index.findPath(search, way, from, to, diagonal, search.Avoided...)
}
