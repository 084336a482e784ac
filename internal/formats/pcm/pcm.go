// Package pcm is what the readers of sound files share: decoded samples, and
// the limits on them.
package pcm

import (
	"errors"
	"fmt"
	"io"
)

// The sample rates that a sound may have.
const (
	MinRate = 1000
	MaxRate = 384_000
)

// ErrCutShort refuses a file that ends before its sound does.
var ErrCutShort = errors.New("this sound is damaged: it is cut short")

// CheckRate refuses a sample rate outside the limits.
func CheckRate(rate uint32) error {
	if rate < MinRate || rate > MaxRate {
		return fmt.Errorf("this sound has %d samples a second: it must have from %d to %d", rate, MinRate, MaxRate)
	}
	return nil
}

// A Frame is a left and a right sample, each from -1 to 1.
type Frame [2]float32

// A Stream decodes a sound a little at a time.
type Stream interface {
	// Next returns at least one more frame, with their sample rate, or else an error,
	// which is io.EOF at the end. The frames last until the next call.
	Next() (frames []Frame, rate int, err error)
}

// ReadAll decodes the rest of a stream, and returns the rate of its last frames.
func ReadAll(s Stream) (all []Frame, rate int, err error) {
	for {
		frames, next, err := s.Next()
		if errors.Is(err, io.EOF) {
			return all, rate, nil
		} else if err != nil {
			return all, rate, err
		}
		all, rate = append(all, frames...), next
	}
}

// SkipID3 returns data without the ID3v2 tags that taggers put in front of any sound file.
func SkipID3(data []byte) []byte {
	const header, flagsAt, sizeAt, hasFooter = 10, 5, 6, 0x10
	for len(data) >= header && string(data[:3]) == "ID3" {
		size := 0
		for _, part := range data[sizeAt:header] {
			size = size<<7 | int(part&0x7f)
		}
		if data[flagsAt]&hasFooter != 0 {
			size += header
		}
		data = data[min(header+size, len(data)):]
	}
	return data
}
