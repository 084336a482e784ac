package mixer

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hajimehoshi/ebiten/v2/audio/vorbis"
	"github.com/hajimehoshi/ebiten/v2/audio/wav"

	"github.com/tapir/tapir/engine"
)

// A frame is a left and a right sample.
type frame [2]float32

const maxSampleRate = 384_000

// A voice is one playing of a sound, resampled by linear interpolation.
type voice struct {
	sound  *engine.Sound
	volume float32
	loops  bool
	ended  bool

	decoded       *bufio.Reader
	sampleRate    int
	before, after frame
	between       float32 // from 0 at before to 1 at after
}

func (v *voice) addTo(frames []frame, outputRate int) (err error) {
	// Sounds come from mods, and the decoders trust their input.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the file is damaged: %v", cause)
		}
	}()
	if v.decoded == nil {
		if err := v.open(); err != nil {
			return err
		}
	}
	step := float32(v.sampleRate) / float32(outputRate)
	for i := 0; i < len(frames) && !v.ended; i++ {
		for v.between += step; v.between >= 1 && !v.ended; v.between-- {
			if err := v.advance(); err != nil {
				return err
			}
		}
		for channel, from := range v.before {
			frames[i][channel] += v.volume * (from + (v.after[channel]-from)*v.between)
		}
	}
	return nil
}

func (v *voice) open() (err error) {
	var stream interface {
		io.Reader
		SampleRate() int
	}
	if file := bytes.NewReader(v.sound.Data); v.sound.IsOgg {
		stream, err = vorbis.DecodeF32(file)
	} else {
		stream, err = wav.DecodeF32(file)
	}
	if err != nil {
		return err
	}
	v.sampleRate, v.decoded = stream.SampleRate(), bufio.NewReader(stream)
	if v.sampleRate < 1 || v.sampleRate > maxSampleRate {
		return fmt.Errorf("its sample rate is %d; the most is %d", v.sampleRate, maxSampleRate)
	}
	return nil
}

// advance moves on by one frame of the file.
func (v *voice) advance() error {
	v.before, v.after = v.after, frame{}
	data, err := v.decoded.Peek(BytesPerFrame)
	if errors.Is(err, io.EOF) && v.loops {
		if err := v.open(); err != nil {
			return err
		}
		data, err = v.decoded.Peek(BytesPerFrame)
	}
	if errors.Is(err, io.EOF) {
		v.ended = true
		return nil
	}
	if err != nil {
		return err
	}
	for channel := range v.after {
		v.after[channel] = math.Float32frombits(binary.LittleEndian.Uint32(data[channel*4:]))
	}
	_, err = v.decoded.Discard(BytesPerFrame)
	return err
}
