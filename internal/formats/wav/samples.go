package wav

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"

	"github.com/tapir/tapir/internal/formats/pcm"
)

type stream struct {
	*File
	rest []byte
	// shares says how much of each channel goes to the left and the right.
	shares []pcm.Frame
	buffer [512]pcm.Frame
}

// Open starts to decode the file, mixing more than two channels down to two.
func (f *File) Open() pcm.Stream { return &stream{File: f, rest: f.samples, shares: f.shares()} }

func (s *stream) Next() ([]pcm.Frame, int, error) {
	frames := s.buffer[:min(len(s.buffer), len(s.rest)/(s.width*s.channels))]
	if len(frames) == 0 {
		return nil, 0, io.EOF
	}
	for i := range frames {
		var sum pcm.Frame
		for _, share := range s.shares {
			level := s.level(s.rest[:s.width])
			sum, s.rest = pcm.Frame{sum[0] + level*share[0], sum[1] + level*share[1]}, s.rest[s.width:]
		}
		frames[i] = pcm.Frame{clamp(sum[0]), clamp(sum[1])}
	}
	return frames, s.rate, nil
}

// speakerShares goes by the bits of the extensible header's channel mask.
var speakerShares = func() []pcm.Frame {
	const half = math.Sqrt2 / 2 // of the power
	left, right, centre := pcm.Frame{half, 0}, pcm.Frame{0, half}, pcm.Frame{half, half}
	return []pcm.Frame{{1, 0}, {0, 1}, centre, {0.5, 0.5}, left, right, left, right, centre, left, right, centre, left, centre, right, left, centre, right}
}()

func (f *File) shares() []pcm.Frame {
	const quadraphonic = 0x33
	if f.channels == 1 {
		return []pcm.Frame{{1, 1}}
	}
	speakers := f.speakers
	if speakers == 0 && f.channels == 4 {
		speakers = quadraphonic
	} else if speakers == 0 || f.channels == 2 {
		speakers = math.MaxUint32
	}
	shares := make([]pcm.Frame, f.channels)
	var total pcm.Frame
	for i := range shares {
		shares[i] = pcm.Frame{0.5, 0.5}
		if speaker := bits.TrailingZeros32(speakers); speaker < len(speakerShares) {
			shares[i] = speakerShares[speaker]
		}
		speakers &= speakers - 1
		total = pcm.Frame{total[0] + shares[i][0], total[1] + shares[i][1]}
	}
	// So that all channels at their loudest just fit.
	scale := max(total[0], total[1], 1)
	for i, share := range shares {
		shares[i] = pcm.Frame{share[0] / scale, share[1] / scale}
	}
	return shares
}

func (f *File) level(sample []byte) float32 {
	switch {
	case f.encoding == float && f.width == 4:
		return clamp(math.Float32frombits(f.order.Uint32(sample)))
	case f.encoding == float:
		return clamp(float32(math.Float64frombits(f.order.Uint64(sample))))
	case f.encoding != integer:
		return expand(f.encoding, sample[0])
	case f.width == 1:
		return (float32(sample[0]) - 128) / 128
	}
	// A narrow sample lies at the top of its bytes, so the top two are all that 16 bits can show.
	if f.order == binary.LittleEndian {
		sample = sample[f.width-2:]
	}
	return float32(int16(f.order.Uint16(sample))) / fullScale
}

// expand decodes a sample of G.711, which is a sign, an exponent and four digits.
func expand(e encoding, code byte) float32 {
	var size int
	positive := code&0x80 != 0
	if e == muLaw {
		code = ^code
		size = (int(code&15)<<3+0x84)<<(code>>4&7) - 0x84
	} else if code ^= 0x55; code>>4&7 == 0 {
		size = int(code&15)<<4 + 8
	} else {
		size = (int(code&15)<<4 + 0x108) << (code>>4&7 - 1)
	}
	if !positive {
		size = -size
	}
	return float32(size) / fullScale
}

const fullScale = 1 << 15

func clamp(level float32) float32 {
	if math.IsNaN(float64(level)) {
		return 0
	}
	return min(max(level, -1), 1)
}

// Encode writes so many frames of a stream as a 16-bit WAV of one or two
// channels. Where the stream ends early, the rest is silence.
func Encode(s pcm.Stream, channels, rate, count int) []byte {
	const header, formatSize = 44, 16
	le, block := binary.LittleEndian, 2*channels
	size := header + count*block
	out := make([]byte, 0, size)
	out = le.AppendUint32(append(out, "RIFF"...), uint32(size-chunkHeader))
	out = le.AppendUint32(append(out, "WAVEfmt "...), formatSize)
	out = le.AppendUint16(le.AppendUint16(out, uint16(integer)), uint16(channels))
	out = le.AppendUint32(le.AppendUint32(out, uint32(rate)), uint32(rate*block))
	out = le.AppendUint16(le.AppendUint16(out, uint16(block)), 16)
	out = le.AppendUint32(append(out, "data"...), uint32(size-header))
	for len(out) < size {
		frames, _, err := s.Next()
		if err != nil {
			break
		}
		for _, frame := range frames[:min(len(frames), (size-len(out))/block)] {
			for _, level := range frame[:channels] {
				out = le.AppendUint16(out, uint16(int16(min(level*fullScale, fullScale-1))))
			}
		}
	}
	return out[:size]
}
