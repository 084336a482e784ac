package store

// Indexes returns a number above the index of every entity.
func (w *World) Indexes() int { return len(w.slots) }
