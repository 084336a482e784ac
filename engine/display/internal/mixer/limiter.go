package mixer

import (
	"slices"

	"github.com/tapir/tapir/internal/formats/pcm"
)

const (
	// loudest is the level to which a peak above full scale is brought down.
	loudest = 0.95
	// The seconds in which the gain may fall, and rise, by a factor of e.
	attackTime  = 0.002
	releaseTime = 0.3
)

// A limiter turns the whole mix down while it is too loud, which keeps the shape
// of its waves where clipping would crackle. It leaves a mix that fits as it is.
type limiter struct{ gain float32 }

// apply takes at most blockFrames.
func (l *limiter) apply(frames []pcm.Frame, sampleRate int) {
	attack, release := 1+1/(attackTime*float32(sampleRate)), 1+1/(releaseTime*float32(sampleRate))
	// Going backward lets the gain start to fall before a peak comes.
	var allowed [blockFrames + 1]float32
	allowed[len(frames)] = 1
	for i, f := range slices.Backward(frames) {
		allowed[i] = min(allowed[i+1]*attack, 1)
		if peak := max(f[0], -f[0], f[1], -f[1]); peak > 1 {
			allowed[i] = min(allowed[i], loudest/peak)
		}
	}
	for i, f := range frames {
		l.gain = min(l.gain*release, allowed[i])
		frames[i] = pcm.Frame{f[0] * l.gain, f[1] * l.gain}
	}
}
