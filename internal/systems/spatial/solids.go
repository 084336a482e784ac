package spatial

// Obstacle is a solid as a tick's movement leaves it.
type Obstacle struct {
	Solid
	// Shift is how far it has moved in the tick.
	Shift Point
	// ID is the caller's, or None for a part of the terrain.
	ID int32
	// Waiting marks a solid that is a body too, and has yet to move.
	Waiting bool
}

// Obstacles is a set of solids that is filled again in each tick, and is
// indexed again only if something has changed. The zero value is empty.
type Obstacles struct {
	all []Obstacle
	// ranges has all that each may cover during the tick.
	ranges []Box
	filled int
	// version counts changes; the index is that of version built.
	version, built int
	index          Shapes
	bounds         Box
}

// Clear starts filling the set.
func (o *Obstacles) Clear() { o.filled = 0 }

// Add puts a solid in the set, and returns its place there. Until the next
// Clear it may be changed through At, as long as it stays within reach.
func (o *Obstacles) Add(solid Obstacle, reach Box) int {
	if o.filled == len(o.all) {
		o.all, o.ranges = append(o.all, solid), append(o.ranges, reach)
		o.version++
	} else if o.all[o.filled] != solid || o.ranges[o.filled] != reach {
		o.all[o.filled], o.ranges[o.filled] = solid, reach
		o.version++
	}
	o.filled++
	return o.filled - 1
}

// At returns the solid at a place.
func (o *Obstacles) At(place int) *Obstacle { return &o.all[place] }

// Build prepares for questions after the last Add.
func (o *Obstacles) Build() {
	if o.filled < len(o.all) {
		o.all, o.ranges = o.all[:o.filled], o.ranges[:o.filled]
		o.version++
	}
	if o.built == o.version {
		return
	}
	o.built, o.bounds = o.version, Box{}
	o.index.Clear()
	for _, reach := range o.ranges {
		o.index.AddBox(reach)
		o.bounds = o.bounds.Union(reach)
	}
	o.index.Build()
}

// Solids is all that stops a body, a ray or a path. The zero value is empty.
type Solids struct {
	Terrain *Terrain
	// Still and Moving are apart so that one lift does not have every wall indexed again.
	Still, Moving Obstacles
}

// gather leaves in s.nearby the solids that overlap a box at some time of the tick, and perhaps more.
func (s *Search) gather(solids *Solids, b Box) {
	s.region = b
	s.gatherRegion(solids)
}

func (s *Search) gatherRegion(solids *Solids) {
	s.nearby = s.nearby[:0]
	s.gatherTerrain(solids.Terrain, &s.region)
	for _, set := range [...]*Obstacles{&solids.Still, &solids.Moving} {
		if len(set.all) > 0 && set.bounds.Overlaps(&s.region) {
			for _, id := range s.near(&set.index, s.region) {
				s.nearby = append(s.nearby, set.all[id])
			}
		}
	}
}

// IsSolid reports whether a solid that is not one-way holds a point. A box holds its left and top edges.
func (s *Search) IsSolid(solids *Solids, p Point) bool {
	s.gather(solids, boxOf(p))
	for i := range s.nearby {
		if o := &s.nearby[i]; !o.OneWay && o.holds(p) {
			return true
		}
	}
	return false
}
