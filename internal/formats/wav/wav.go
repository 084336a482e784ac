// Package wav reads WAV files of whole, floating-point, A-law or µ-law samples,
// with any number of channels, and writes plain 16-bit ones.
package wav

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/formats/pcm"
)

const (
	fileHeader  = 12
	chunkHeader = 8
	maxChannels = 64
)

// encoding is a format tag.
type encoding uint16

const (
	integer    encoding = 1
	float      encoding = 3
	aLaw       encoding = 6
	muLaw      encoding = 7
	extensible encoding = 0xfffe
)

var compressions = map[encoding]string{2: "ADPCM", 0x11: "IMA ADPCM", 0x31: "GSM", 0x50: "MPEG", 0x55: "MP3"}

// File is a WAV file that is known to be whole. It refers to the bytes that it was read from.
type File struct {
	whole, samples []byte
	order          binary.ByteOrder
	encoding       encoding
	// width is the bytes of one sample of one channel.
	channels, rate, width int
	// speakers has a bit for the place of each channel, or is 0.
	speakers uint32
	// unusual marks a header that simple readers refuse or misread.
	unusual bool
}

// Is reports whether data starts as a WAV file does.
func Is(data []byte) bool {
	return len(data) >= fileHeader && string(data[8:fileHeader]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(data[:4]))
}

// Parse walks a file's chunks until it has the format and the samples.
func Parse(data []byte) (*File, error) {
	if !Is(data) {
		return nil, errors.New("this is not a WAV file")
	}
	f := &File{whole: data, order: binary.LittleEndian, unusual: string(data[:4]) != "RIFF"}
	if string(data[:4]) == "RIFX" {
		f.order = binary.BigEndian
	}
	var longSize uint64
	for rest := data[fileHeader:]; len(rest) >= chunkHeader; {
		id, size := string(rest[:4]), uint64(f.order.Uint32(rest[4:]))
		rest = rest[chunkHeader:]
		if id == "data" && f.isUnknownSize(size, rest) {
			size, f.unusual = cmp.Or(longSize, uint64(len(rest))), true
		}
		if size > uint64(len(rest)) {
			break
		}
		switch chunk := rest[:size]; {
		case id == "ds64" && size >= 16:
			longSize = f.order.Uint64(chunk[8:])
		case id == "fmt ":
			if err := f.readFormat(chunk); err != nil {
				return nil, err
			}
			f.unusual = f.unusual || f.samples != nil
		case id == "data":
			f.samples = chunk
		}
		if f.samples != nil && f.channels > 0 {
			return f, nil
		}
		rest = rest[min(size+size%2, uint64(len(rest))):]
	}
	return nil, pcm.ErrCutShort
}

// isUnknownSize recognises what a program that writes to a pipe puts for the
// length of the samples: nearly 2 or 4 GiB, or else zero.
func (f *File) isUnknownSize(size uint64, rest []byte) bool {
	const huge = 0x7f00_0000
	if size != 0 {
		return size >= huge && size > uint64(len(rest))
	}
	chunkFollows := len(rest) >= chunkHeader && uint64(f.order.Uint32(rest[4:])) <= uint64(len(rest)-chunkHeader) &&
		!slices.ContainsFunc(rest[:4], func(b byte) bool { return b < ' ' || b > '~' })
	return len(rest) > 0 && !chunkFollows
}

func (f *File) readFormat(chunk []byte) error {
	const size, speakersAt, subformatAt, extendedSize = 16, 20, 24, 40
	if len(chunk) < size {
		return pcm.ErrCutShort
	}
	read16 := func(at int) int { return int(f.order.Uint16(chunk[at:])) }
	rate, block, bits := f.order.Uint32(chunk[4:]), read16(12), read16(14)
	f.encoding, f.channels, f.rate, f.width = encoding(read16(0)), read16(2), int(rate), (bits+7)/8
	if f.channels < 1 || f.channels > maxChannels {
		return fmt.Errorf("this sound has %d channels: it must have from 1 to %d", f.channels, maxChannels)
	}
	if f.encoding != integer || bits != 8 && bits != 16 || f.channels > 2 {
		f.width, f.unusual = max(f.width, block/f.channels), true
	}
	if f.encoding == extensible && len(chunk) >= extendedSize {
		f.speakers, f.encoding = f.order.Uint32(chunk[speakersAt:]), encoding(read16(subformatAt))
	}
	switch e := f.encoding; {
	case e == integer && f.width >= 1 && f.width <= 8, e == float && (f.width == 4 || f.width == 8), (e == aLaw || e == muLaw) && f.width == 1:
		return pcm.CheckRate(rate)
	case e == integer || e == float || e == aLaw || e == muLaw || e == extensible:
		return errors.New("this sound is damaged: the format of its samples makes no sense")
	default:
		name := cmp.Or(compressions[e], fmt.Sprintf("format %#x", uint16(e)))
		return fmt.Errorf("this WAV is compressed (%s): export it as PCM, or as Ogg Vorbis", name)
	}
}

func (f *File) frames() int { return len(f.samples) / (f.width * f.channels) }

// Plain returns the sound as a WAV that any reader takes: 8- or 16-bit PCM, mono
// or stereo. That is the very file that was parsed, if it is one.
func (f *File) Plain() []byte {
	if !f.unusual {
		return f.whole
	}
	return Encode(f.Open(), min(f.channels, 2), f.rate, f.frames())
}
