package ogg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/jfreymuth/oggvorbis"

	"github.com/tapir/tapir/internal/formats/pcm"
)

var errVorbisHeaders = errors.New("this sound is damaged: its Vorbis headers make no sense")

// checkVorbis sees that the decoder can start on a stream. It allocates whatever
// the headers ask for, so their sizes are checked before it runs.
func checkVorbis(link []byte) (err error) {
	const idHeaderSize, channelsAt, rateAt = 30, 11, 12
	headers := vorbisHeaders(link)
	id := headers[0]
	if len(id) < idHeaderSize || !commentsFit(headers[1]) || !codebooksFit(headers[2]) {
		return errVorbisHeaders
	}
	if channels := id[channelsAt]; channels != 1 && channels != 2 {
		return fmt.Errorf("this sound has %d channels: an Ogg file must be mono or stereo", channels)
	}
	if err := pcm.CheckRate(binary.LittleEndian.Uint32(id[rateAt:])); err != nil {
		return err
	}
	defer func() {
		if recover() != nil {
			err = errVorbisHeaders
		}
	}()
	if _, err := oggvorbis.NewReader(bytes.NewBuffer(link)); err != nil {
		return fmt.Errorf("this sound is damaged: %w", err)
	}
	return nil
}

// vorbisHeaders returns the first three packets.
func vorbisHeaders(link []byte) (headers [3][]byte) {
	const fullSegment = 255
	packet := 0
	for p := pageAt(link); p != nil; p = pageAt(link) {
		body := p.body()
		for _, size := range p.segments() {
			headers[packet], body = append(headers[packet], body[:size]...), body[size:]
			if size < fullSegment {
				packet++
			}
			if packet == len(headers) {
				return headers
			}
		}
		link = link[len(p):]
	}
	return headers
}

// bitReader reads a Vorbis header, lowest bit first. Past the end it gives zeros.
type bitReader struct {
	data []byte
	at   uint64
}

func (r *bitReader) overrun() bool { return r.at > 8*uint64(len(r.data)) }

func (r *bitReader) read(count int) (value uint64) {
	for i := range count {
		if index := r.at / 8; index < uint64(len(r.data)) {
			value |= uint64(r.data[index]>>(r.at%8)&1) << i
		}
		r.at++
	}
	return value
}

func headerReader(packet []byte, magic string) (*bitReader, bool) {
	rest, ok := bytes.CutPrefix(packet, []byte(magic))
	return &bitReader{data: rest}, ok
}

func commentsFit(packet []byte) bool {
	r, ok := headerReader(packet, "\x03vorbis")
	skipText := func() { size := r.read(32); r.at += 8 * size }
	skipText()
	for count := r.read(32); count > 0 && !r.overrun(); count-- {
		skipText()
	}
	return ok && !r.overrun()
}

// codebooksFit follows section 3.2.1 of the Vorbis I specification just far enough to size each codebook.
func codebooksFit(packet []byte) bool {
	const maxValues = 1 << 22
	r, ok := headerReader(packet, "\x05vorbis")
	total := uint64(0)
	for range r.read(8) + 1 {
		r.read(24)
		dimensions, entries := r.read(16), r.read(24)
		if total += dimensions * entries; dimensions == 0 || entries == 0 || total > maxValues || !r.skipLengths(entries) {
			return false
		}
		if lookup := r.read(4); lookup != 0 {
			r.at += 2 * 32
			valueBits, values := r.read(4)+1, entries*dimensions
			if lookup == 1 {
				values = uint64(math.Pow(float64(entries), 1/float64(dimensions)))
			}
			r.at += 1 + values*valueBits
		}
	}
	return ok && !r.overrun()
}

func (r *bitReader) skipLengths(entries uint64) bool {
	if ordered := r.read(1) == 1; ordered {
		r.read(5)
		done := uint64(0)
		for done < entries && !r.overrun() {
			done += r.read(bits.Len64(entries - done))
		}
		return done == entries
	}
	sparse := r.read(1) == 1
	for range entries {
		if !sparse || r.read(1) == 1 {
			r.at += 5
		}
	}
	return true
}
