// Package ogg reads the Vorbis sound of an Ogg file, which may be a chain of
// several sounds, each interleaved with a skeleton or other streams.
package ogg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/jfreymuth/oggvorbis"

	"github.com/tapir/tapir/internal/formats/pcm"
)

// The layout of a page.
const (
	magic      = "OggS"
	flagsAt    = 5
	serialAt   = 14
	sumAt      = 22
	pageHeader = 27

	firstPage = 2
	lastPage  = 4
)

// maxLinks bounds the work on a chain, for each link of which a decoder is set up.
const maxLinks = 256

var (
	errChecksum  = errors.New("this sound is damaged: a checksum is wrong")
	errNotVorbis = errors.New("this Ogg file does not hold Vorbis sound; Opus and FLAC can't be played: convert it to Ogg Vorbis, WAV or MP3")
)

// File is an Ogg file whose pages are whole, and whose headers are safe to decode.
type File struct {
	// Plain is the file with nothing but its Vorbis streams, one after another.
	Plain []byte
	// Rest says why the end of a chain was left out, if it was.
	Rest error
}

// Is reports whether data starts as an Ogg file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// Parse checks every page's sum, and that the decoder can start on each link of the chain.
func Parse(data []byte) (*File, error) {
	f := new(File)
	for rest, links := data, 0; links == 0 || Is(rest); links++ {
		link, after, err := nextLink(rest, true)
		if err == nil {
			err = checkVorbis(link)
		}
		if links == maxLinks {
			err = fmt.Errorf("the limit is %d chained streams", maxLinks)
		}
		if err != nil && links == 0 {
			return nil, err
		} else if err != nil {
			f.Rest = fmt.Errorf("only the first %d of its chained streams will play: %w", links, err)
			break
		}
		f.Plain, rest = append(f.Plain, link...), skipOthers(after)
	}
	if len(f.Plain) == len(data) {
		f.Plain = data
	}
	return f, nil
}

type page []byte

func (p page) is(flag byte) bool { return p[flagsAt]&flag != 0 }
func (p page) serial() uint32    { return binary.LittleEndian.Uint32(p[serialAt:]) }
func (p page) segments() []byte  { return p[pageHeader : pageHeader+int(p[pageHeader-1])] }
func (p page) body() []byte      { return p[pageHeader+len(p.segments()):] }

// sum is IEEE's CRC with the bits in the other order, and no inversion.
func (p page) sum() uint32 {
	mirrored := slices.Clone(p)
	clear(mirrored[sumAt : sumAt+crc32.Size])
	for i, b := range mirrored {
		mirrored[i] = bits.Reverse8(b)
	}
	return bits.Reverse32(^crc32.Update(math.MaxUint32, crc32.IEEETable, mirrored))
}

// pageAt returns the page that data starts with, or nil if it is not all there.
func pageAt(data []byte) page {
	if len(data) < pageHeader || len(data) < pageHeader+int(data[pageHeader-1]) {
		return nil
	}
	segments := page(data).segments()
	end := pageHeader + len(segments)
	for _, size := range segments {
		end += int(size)
	}
	if end > len(data) {
		return nil
	}
	return data[:end]
}

// nextLink gathers the pages of the first Vorbis stream.
func nextLink(data []byte, checkSums bool) (link, rest []byte, err error) {
	for {
		p := pageAt(data)
		switch {
		case p == nil:
			return nil, nil, pcm.ErrCutShort
		case checkSums && (!Is(p) || p.sum() != binary.LittleEndian.Uint32(p[sumAt:])):
			return nil, nil, errChecksum
		}
		data = data[len(p):]
		switch {
		case link == nil && bytes.HasPrefix(p.body(), []byte("\x01vorbis")), link != nil && p.serial() == page(link).serial():
			if link = append(link, p...); p.is(lastPage) {
				return link, data, nil
			}
		case link == nil && (!p.is(firstPage) || len(data) == 0):
			// The first pages of all streams come before any other.
			return nil, nil, errNotVorbis
		}
	}
}

// skipOthers passes over the streams that outlast the sound, up to the next link.
func skipOthers(data []byte) []byte {
	for p := pageAt(data); p != nil && Is(p) && !p.is(firstPage); p = pageAt(data) {
		data = data[len(p):]
	}
	return data
}

type stream struct {
	rest    []byte
	decoder *oggvorbis.Reader
	samples [1024]float32
	frames  [1024]pcm.Frame
}

// Open starts to decode a [File.Plain]. It is quick, as it checks little: the
// decoder takes whatever memory the headers of any other file ask for.
func Open(plain []byte) pcm.Stream { return &stream{rest: plain} }

func (s *stream) Next() (frames []pcm.Frame, rate int, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("this sound is damaged: %v", cause)
		}
	}()
	for {
		if s.decoder == nil {
			if err := s.openLink(); err != nil {
				return nil, 0, err
			}
		}
		count, err := s.decoder.Read(s.samples[:])
		if count > 0 {
			channels := s.decoder.Channels()
			frames = s.frames[:count/channels]
			for i := range frames {
				frames[i] = pcm.Frame{s.samples[i*channels], s.samples[i*channels+channels-1]}
			}
			return frames, s.decoder.SampleRate(), nil
		}
		if errors.Is(err, io.EOF) {
			s.decoder = nil
		} else if err != nil {
			return nil, 0, fmt.Errorf("this sound is damaged: %w", err)
		}
	}
}

func (s *stream) openLink() error {
	if len(s.rest) == 0 {
		return io.EOF
	}
	link, rest, err := nextLink(s.rest, false)
	if err != nil {
		return err
	}
	if s.decoder, err = oggvorbis.NewReader(bytes.NewBuffer(link)); err != nil {
		return fmt.Errorf("this sound is damaged: %v", err) //nolint:errorlint // an io.EOF in here is no proper end
	}
	s.rest = rest
	return pcm.CheckRate(uint32(s.decoder.SampleRate()))
}
