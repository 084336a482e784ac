package mixer

import (
	"errors"
	"io"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/formats/mp3"
	"github.com/tapir/tapir/internal/formats/ogg"
	"github.com/tapir/tapir/internal/formats/pcm"
	"github.com/tapir/tapir/internal/formats/wav"
)

// A voice is one playing of a sound, resampled by linear interpolation.
type voice struct {
	sound  *engine.Sound
	volume float32
	loops  bool
	ended  bool

	start  func() pcm.Stream
	stream pcm.Stream
	// decoded has the frames that come next, at sampleRate.
	decoded       []pcm.Frame
	sampleRate    int
	before, after pcm.Frame
	between       float32 // from 0 at before to 1 at after
}

func (v *voice) addTo(frames []pcm.Frame, outputRate int, volume float32) (err error) {
	if v.stream == nil {
		if v.start, err = parse(v.sound); err != nil {
			return err
		}
		v.stream = v.start()
		if err := v.decode(); err != nil {
			return err
		}
	}
	volume *= v.volume
	for i := 0; i < len(frames) && !v.ended; i++ {
		for v.between += float32(v.sampleRate) / float32(outputRate); v.between >= 1 && !v.ended; v.between-- {
			if err := v.advance(); err != nil {
				return err
			}
		}
		for channel, from := range v.before {
			frames[i][channel] += volume * (from + (v.after[channel]-from)*min(v.between, 1))
		}
	}
	return nil
}

// parse returns the way to start decoding a sound.
func parse(sound *engine.Sound) (func() pcm.Stream, error) {
	switch {
	case sound.IsOgg:
		return func() pcm.Stream { return ogg.Open(sound.Data) }, nil
	case wav.Is(sound.Data):
		file, err := wav.Parse(sound.Data)
		return file.Open, err
	default:
		file, err := mp3.Parse(sound.Data)
		return file.Open, err
	}
}

// advance moves on by one frame of the file.
func (v *voice) advance() error {
	v.before, v.after = v.after, pcm.Frame{}
	if len(v.decoded) == 0 {
		if err := v.decode(); err != nil || v.ended {
			return err
		}
	}
	v.after, v.decoded = v.decoded[0], v.decoded[1:]
	return nil
}

func (v *voice) decode() (err error) {
	v.decoded, v.sampleRate, err = v.stream.Next()
	if errors.Is(err, io.EOF) && v.loops {
		v.stream = v.start()
		v.decoded, v.sampleRate, err = v.stream.Next()
	}
	if v.ended = errors.Is(err, io.EOF); v.ended {
		return nil
	}
	return err
}
