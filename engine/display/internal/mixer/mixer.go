// Package mixer blends a game's sounds and music into one endless stream.
//
// Files are decoded as they play, on the goroutine that reads the stream, so a
// long tune takes no more memory than its file, and with no audio device nothing
// is decoded at all.
package mixer

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/formats/pcm"
)

const (
	// BytesPerFrame is the size of a left and a right sample, each a little-endian float32.
	BytesPerFrame = 8

	maxEffects  = 24
	blockFrames = 512
)

// A Mixer is safe for concurrent use.
type Mixer struct {
	sampleRate int

	mu       sync.Mutex
	effects  []*voice
	music    *voice
	silenced bool
	broken   map[*engine.Sound]bool
	failures []error
	limiter  limiter

	musicVolume, soundVolume float32
}

// New returns a silent Mixer.
func New(sampleRate int) *Mixer {
	return &Mixer{sampleRate: sampleRate, broken: map[*engine.Sound]bool{}, limiter: limiter{gain: 1}, musicVolume: 1, soundVolume: 1}
}

// SetVolumes sets how loud the music and all other sounds are, from 0 to 1, those that are playing too.
func (m *Mixer) SetVolumes(music, sounds float32) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.musicVolume, m.soundVolume = min(max(music, 0), 1), min(max(sounds, 0), 1)
}

// Play starts a sound. If too many are playing, the oldest stops.
func (m *Mixer) Play(sound *engine.Sound, volume float32) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.effects) == maxEffects {
		m.effects = slices.Delete(m.effects, 0, 1)
	}
	m.effects = append(m.effects, &voice{sound: sound, volume: volume})
}

// Loop makes a sound the music, unless it is already. Nil stops the music.
func (m *Mixer) Loop(sound *engine.Sound) {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case sound == nil:
		m.music = nil
	case m.music == nil || m.music.sound != sound:
		m.music = &voice{sound: sound, volume: 1, loops: true}
	}
}

// Silence holds the music where it is and drops all else, until it is called with false.
func (m *Mixer) Silence(on bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.silenced = on
}

// Failures returns the errors of sounds found damaged since the last call, once for each sound.
func (m *Mixer) Failures() []error {
	m.mu.Lock()
	defer m.mu.Unlock()
	failures := m.failures
	m.failures = nil
	return failures
}

// Read fills p with whole frames. It never fails.
func (m *Mixer) Read(p []byte) (int, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	var buffer [blockFrames]pcm.Frame
	frames := buffer[:min(len(buffer), len(p)/BytesPerFrame)]
	m.mix(frames)
	m.limiter.apply(frames, m.sampleRate)
	for i, f := range frames {
		for channel, level := range f {
			binary.LittleEndian.PutUint32(p[i*BytesPerFrame+channel*4:], math.Float32bits(level))
		}
	}
	return len(frames) * BytesPerFrame, nil
}

func (m *Mixer) mix(frames []pcm.Frame) {
	if m.silenced {
		m.effects = nil
		return
	}
	m.effects = slices.DeleteFunc(m.effects, func(v *voice) bool { return !m.add(v, frames, m.soundVolume) })
	if m.music != nil {
		m.add(m.music, frames, m.musicVolume)
	}
}

// add mixes a voice into frames and reports whether it has more to play.
func (m *Mixer) add(v *voice, frames []pcm.Frame, volume float32) bool {
	if m.broken[v.sound] {
		return false
	}
	if err := v.addTo(frames, m.sampleRate, volume); err != nil {
		m.broken[v.sound] = true
		m.failures = append(m.failures, fmt.Errorf("can't play the sound %q: %w", v.sound.Name, err))
	}
	return !v.ended
}
