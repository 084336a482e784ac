package spatial

import "slices"

// Search is the working memory of one goroutine's questions. The zero value is
// ready once it is given effort. What a method returns lasts until the next call.
type Search struct {
	// Avoided is memory in which a caller may list the points for FindPath to avoid.
	Avoided []Point
	// Effort is how many more cells and shapes may be looked at. A question that
	// takes it below zero was cut short, and its answer is not to be trusted.
	Effort int

	ids        []int32
	neighbours []Neighbour
	// nearby has the solids that overlap region.
	nearby []Obstacle
	region Box
	paths  pathSearch
}

// near leaves in s.ids the shapes that overlap a box, or nearly.
func (s *Search) near(shapes *Shapes, b Box) []int32 {
	s.ids, s.Effort = shapes.Near(s.ids[:0], b, s.Effort)
	return s.ids
}

// Holding returns the ids of the shapes that hold a point.
func (s *Search) Holding(shapes *Shapes, p Point) []int32 {
	return slices.DeleteFunc(s.near(shapes, boxOf(p).Grown(1)), func(id int32) bool {
		shape := shapes.Shape(id)
		return !shape.Holds(p)
	})
}
