package library

import (
	"fmt"
	"math/bits"
	"sync"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

const (
	// questionEffort is the most cells and shapes that one question may look at.
	questionEffort = 1 << 22
	// A step pays for so many of those, and for so many cells of a search for a path.
	effortInStep, pathCellsInStep = 4, 2
)

var (
	errLongQuestion = fmt.Errorf("this would look at more than %d tiles and colliders", questionEffort)
	errLongPath     = fmt.Errorf("the search for a path gave up after %d cells", spatial.MaxPathEffort)
	errLargeMap     = fmt.Errorf("the map is too large for paths: the limit is %d cells", spatial.MaxPathCells)
)

// aTagOrNone is a tag where "" stands for none.
var aTagOrNone = &nameKind{sameAs: aTag}

func queryFunctions() functions {
	return functions{
		getName:     returns3(getProperty).accepting(acceptMessage).naming(nil, aProperty),
		"tagged":    returns1(taggedEntities).naming(aTag),
		"within":    returns3(within).reading(readsPositions).naming(aTag),
		"at_point":  returns2(atPoint).reading(readsColliders | readsDrawOrder).naming(aTag),
		"is_solid":  returns1(isSolid).reading(readsSolids),
		"raycast":   returns3(raycast).reading(readsSolids|readsColliders).naming(nil, nil, aTagOrNone),
		"find_path": returns3(findPath).reading(readsSolids),

		"find_path_avoiding": returns4(findPathAvoiding).reading(readsSolids),
	}
}

// answers is the memory of one worker's questions.
type answers struct {
	avoided  []spatial.Point
	search   spatial.Search
	entities []ecs.Entity
	points   []fix.Vec
	value    types.Value
}

// ask returns a search for the call. Follow it with pay.
func (c call) ask() *spatial.Search {
	search := &c.buffer().answers.search
	search.Effort = questionEffort
	return search
}

func (c call) pay(search *spatial.Search) error {
	if c.Steps += int64((questionEffort - max(search.Effort, 0)) / effortInStep); search.Effort < 0 {
		return errLongQuestion
	}
	return nil
}

func taggedEntities(c call, tag string) ([]ecs.Entity, error) {
	members := c.worldIndex.members(c.tag(tag))
	c.Steps += int64(len(members) / effortInStep)
	return members, nil
}

func within(c call, tag string, point fix.Vec, reach fix.Fix) ([]ecs.Entity, error) {
	search, found := c.ask(), &c.buffer().answers.entities
	*found = c.worldIndex.within(search, (*found)[:0], c.tag(tag), point, reach, c.Entity())
	search.Effort -= len(*found) * bits.Len(uint(len(*found))) / 2 // for the sorting
	return *found, c.pay(search)
}

func (c *worldIndex) within(search *spatial.Search, found []ecs.Entity, tag components.Tag, point fix.Vec, reach fix.Fix, except ecs.Entity) []ecs.Entity {
	if points := c.points(tag); points != nil {
		for _, near := range search.Within(points, point, reach, c.idOf(except)) {
			found = append(found, c.entity(near.ID))
		}
	}
	return found
}

func atPoint(c call, tag string, point fix.Vec) (ecs.Entity, error) {
	search := c.ask()
	top := c.worldIndex.atPoint(search, c.tag(tag), point)
	return top, c.pay(search)
}

func (c *worldIndex) atPoint(search *spatial.Search, tag components.Tag, point fix.Vec) ecs.Entity {
	top := spatial.None
	if targets := c.targets(tag); targets != nil {
		for _, place := range search.Holding(&targets.Shapes, spatial.PointOf(point)) {
			if id := targets.IDs[place]; top == spatial.None || c.drawKeys[id].Compare(c.drawKeys[top]) > 0 {
				top = id
			}
		}
	}
	return c.entity(top)
}

func isSolid(c call, point fix.Vec) (bool, error) {
	search := c.ask()
	solid := search.IsSolid(c.worldIndex.allSolids(), spatial.PointOf(point))
	return solid, c.pay(search)
}

// RayHit is the library's ray_hit.
type RayHit struct {
	Found         bool
	Point, Normal fix.Vec
	What          ecs.Entity
}

func raycast(c call, from, to fix.Vec, tag string) (RayHit, error) {
	search := c.ask()
	hit := c.worldIndex.raycast(search, from, to, c.tag(tag), c.Entity())
	return hit, c.pay(search)
}

var noTag = components.TagOf("")

func (c *worldIndex) raycast(search *spatial.Search, from, to fix.Vec, tag components.Tag, except ecs.Entity) RayHit {
	var targets *spatial.Targets
	if tag != noTag {
		targets = c.targets(tag)
	}
	hit := search.Raycast(c.allSolids(), targets, spatial.PointOf(from), spatial.PointOf(to), c.idOf(except))
	return RayHit{hit.Found, hit.Point.Vec(), hit.Normal, c.entity(hit.ID)}
}

// searchPool lends searches. One for paths holds 8 bytes for each cell, so there is one for each core and not for each chunk.
type searchPool struct {
	lock sync.Mutex
	idle []*spatial.Search
}

func (p *searchPool) borrow(effort int) *spatial.Search {
	p.lock.Lock()
	defer p.lock.Unlock()
	if len(p.idle) == 0 {
		return &spatial.Search{Effort: effort}
	}
	search := p.idle[len(p.idle)-1]
	p.idle, search.Effort = p.idle[:len(p.idle)-1], effort
	return search
}

func (p *searchPool) giveBack(search *spatial.Search) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.idle = append(p.idle, search)
}

func findPath(c call, from, to fix.Vec, diagonal bool) ([]fix.Vec, error) {
	return findPathAvoiding(c, from, to, diagonal, nil)
}

func findPathAvoiding(c call, from, to fix.Vec, diagonal bool, avoid []fix.Vec) (_ []fix.Vec, err error) {
	if err := c.ground.checkPaths(); err != nil {
		return nil, err
	}
	search, way := c.searches.borrow(spatial.MaxPathEffort), &c.buffer().answers.points
	defer c.searches.giveBack(search)
	avoided := c.buffer().answers.avoided[:0]
	for _, point := range avoid {
		avoided = append(avoided, spatial.PointOf(point))
	}
	c.buffer().answers.avoided = avoided
	c.Steps += int64(len(avoid))
	*way, err = c.worldIndex.findPath(search, (*way)[:0], from, to, diagonal, avoided...)
	if c.worldIndex.walls.Cells() == 0 {
		return nil, c.later(c.warnOfNoCells)
	}
	c.Steps += int64((spatial.MaxPathEffort - search.Effort) / pathCellsInStep)
	return *way, err
}

func (rt *Runtime) warnOfNoCells(c systems.Call) error {
	rt.warn(c.Entity(), "`find_path` finds no way in a scene that has no [[map]] and no [[grid]]")
	return nil
}

func (c *worldIndex) findPath(search *spatial.Search, way []fix.Vec, from, to fix.Vec, diagonal bool, avoid ...spatial.Point) ([]fix.Vec, error) {
	walls := c.pathWalls()
	if walls.Cells() > spatial.MaxPathCells {
		return way, errLargeMap
	}
	for _, centre := range search.FindPath(walls, spatial.PointOf(from), spatial.PointOf(to), diagonal, avoid...) {
		way = append(way, centre.Vec())
	}
	if search.Effort < 0 {
		return way, errLongPath
	}
	return way, nil
}
