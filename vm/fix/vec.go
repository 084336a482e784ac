package fix

// Vec is a script's fix2: a point or a direction.
type Vec struct{ X, Y Fix }

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v.X + w.X, v.Y + w.Y} }

// Sub returns v - w.
func (v Vec) Sub(w Vec) Vec { return Vec{v.X - w.X, v.Y - w.Y} }

// Scale returns v with both parts multiplied by f.
func (v Vec) Scale(f Fix) Vec { return Vec{v.X.Mul(f), v.Y.Mul(f)} }

// Magnitude returns the length of v, rounded down.
func (v Vec) Magnitude() Fix {
	return Fix(wholeRoot(uint64(int64(v.X)*int64(v.X)) + uint64(int64(v.Y)*int64(v.Y))))
}
