// Package mp3 reads MP3 files. It finds the frames itself and hands them to
// go-mp3 one by one, so that tags, junk and a damaged frame do no harm, and it
// drops the silence that the encoder added, so that music loops with no gap.
package mp3

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"

	gomp3 "github.com/hajimehoshi/go-mp3"

	"github.com/tapir/tapir/internal/formats/pcm"
)

// ErrNotMP3 refuses data with no frames of MPEG layer III at a stated bit rate.
var ErrNotMP3 = errors.New("this is not an MP3 file")

// decoderDelay is how many samples late every decoder's output is.
const decoderDelay = 529

// File is a parsed MP3 file. It refers to the bytes that it was read from.
type File struct {
	Rate, Channels int
	// Length counts the samples of one channel.
	Length int

	frames [][]byte
	// delay counts the decoded samples that come before the sound.
	delay int
}

// Parse finds a file's frames, and sees that the first can be decoded.
func Parse(data []byte) (*File, error) {
	frames := split(pcm.SkipID3(data))
	if len(frames) < 2 {
		return nil, ErrNotMP3
	}
	h := headerAt(frames[0])
	if h.rate() == 8000 {
		return nil, errors.New("an MP3 of 8,000 samples a second can't be played: convert it to Ogg Vorbis or WAV, or export it at a higher rate")
	}
	f := &File{Rate: h.rate(), Channels: 1, frames: frames, delay: decoderDelay}
	padding := f.readInfoFrame()
	f.Length = max(len(f.frames)*h.samples()-f.delay-padding, 0)
	for _, frame := range f.frames {
		f.Channels = max(f.Channels, headerAt(frame).channels())
	}
	if !f.startsWell() {
		return nil, errors.New("this sound is damaged: its MP3 frames make no sense")
	}
	return f, nil
}

// readInfoFrame drops a first frame that holds the encoder's notes in place of
// sound, and returns how many samples they say were added at the end.
func (f *File) readInfoFrame() (padding int) {
	const vbriAt, delayAt, tableOfContents = 36, 21, 4
	first, h := f.frames[0], headerAt(f.frames[0])
	if bytes.HasPrefix(first[min(vbriAt, len(first)):], []byte("VBRI")) {
		f.frames = f.frames[1:]
		return 0
	}
	notes := first[headerSize+h.sideSize():]
	if len(notes) < 8 || string(notes[:4]) != "Xing" && string(notes[:4]) != "Info" {
		return 0
	}
	f.frames = f.frames[1:]
	fields := notes[7] & 15
	at := 8 + 4*bits.OnesCount8(fields) + delayAt
	if fields&tableOfContents != 0 {
		at += 100 - 4
	}
	if len(notes) < at+4 || notes[at-delayAt] == 0 {
		return 0
	}
	both := binary.BigEndian.Uint32(notes[at:])
	f.delay += int(both >> 20)
	return max(int(both>>8&0xfff)-decoderDelay, 0)
}

// startsWell allows for a file cut from a longer one, whose first frames lack their data.
func (f *File) startsWell() bool {
	const tries = 16
	s := open(f.frames[:min(len(f.frames), tries)])
	for _, frame := range s.frames {
		if s.decode(frame) {
			return true
		}
	}
	return false
}

type stream struct {
	frames           [][]byte
	rate, skip, left int
	decoder          *gomp3.Decoder
	input            bytes.Buffer
	// decoded is 16-bit stereo, whatever the file is.
	decoded [4 * 1152]byte
	buffer  [1152]pcm.Frame
}

// Open starts to decode the file. A damaged frame is a moment of silence.
func (f *File) Open() pcm.Stream {
	s := open(f.frames)
	s.rate, s.skip, s.left = f.Rate, f.delay, f.Length
	return s
}

func open(frames [][]byte) *stream {
	if headerAt(frames[0]).version() != mpeg1 {
		frames = repack(frames)
	}
	return &stream{frames: frames}
}

func (s *stream) Next() ([]pcm.Frame, int, error) {
	for s.left > 0 {
		frames := s.buffer[:headerAt(s.frames[0]).samples()]
		if !s.decode(s.frames[0]) {
			clear(s.decoded[:])
		}
		s.frames = s.frames[1:]
		for i := range frames {
			for channel := range frames[i] {
				frames[i][channel] = float32(int16(binary.LittleEndian.Uint16(s.decoded[4*i+2*channel:]))) / (1 << 15)
			}
		}
		skipped := min(s.skip, len(frames))
		frames = frames[skipped:min(skipped+s.left, len(frames))]
		s.skip, s.left = s.skip-skipped, s.left-len(frames)
		if len(frames) > 0 {
			return frames, s.rate, nil
		}
	}
	return nil, 0, io.EOF
}

func (s *stream) decode(frame []byte) (ok bool) {
	defer func() {
		// The decoder trusts its input.
		if recover() != nil || !ok {
			s.decoder = nil
		}
	}()
	s.input.Reset()
	s.input.Write(frame)
	var err error
	if s.decoder == nil {
		s.decoder, err = gomp3.NewDecoder(&s.input)
	}
	if err == nil {
		_, err = io.ReadFull(s.decoder, s.decoded[:4*headerAt(frame).samples()])
	}
	return err == nil
}
