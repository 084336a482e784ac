package content

import "slices"

// Animation is a run of a sprite's frames.
type Animation struct {
	Frames []int32
	// Ticks is how long each frame shows, unless they have times of their own.
	Ticks int32
	Loop  bool

	// ends, if the frames have their own times, counts the ticks up to the end of each.
	ends []uint32
}

// Length returns how many ticks the animation takes, or one round of it.
func (a *Animation) Length() uint32 {
	if a.ends != nil {
		return a.ends[len(a.ends)-1]
	}
	return uint32(a.Ticks) * uint32(len(a.Frames))
}

// FrameAt returns the frame that shows so many ticks after the start.
func (a *Animation) FrameAt(ticks uint32) int32 {
	if a.Loop {
		ticks %= a.Length()
	} else {
		ticks = min(ticks, a.Length()-1)
	}
	if a.ends == nil {
		return a.Frames[ticks/uint32(a.Ticks)]
	}
	step, _ := slices.BinarySearch(a.ends, ticks+1)
	return a.Frames[step]
}
