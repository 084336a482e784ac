package content

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/bits"
	"slices"

	"github.com/jfreymuth/oggvorbis"
)

const oggMagic = "OggS"

var errVorbisHeaders = errors.New("this sound is damaged: its Vorbis headers make no sense")

// checkOgg checks every page's sum, and that the decoder can start. The decoder
// allocates whatever the headers ask for, so their sizes are checked before it runs.
func checkOgg(data []byte) (err error) {
	const idHeaderSize = 30
	headers, err := oggHeaders(data)
	if err != nil {
		return err
	}
	id := headers[0]
	if len(id) < idHeaderSize || !bytes.HasPrefix(id, []byte("\x01vorbis")) {
		return errors.New("this Ogg file does not hold Vorbis sound; Opus and FLAC can't be played")
	}
	if err := checkStream(uint16(id[11]), binary.LittleEndian.Uint32(id[12:])); err != nil {
		return err
	}
	if !commentsFit(headers[1]) || !codebooksFit(headers[2]) {
		return errVorbisHeaders
	}
	defer func() {
		if recover() != nil {
			err = errVorbisHeaders
		}
	}()
	if _, err := oggvorbis.NewReader(bytes.NewBuffer(data)); err != nil {
		return fmt.Errorf("this sound is damaged: %w", err)
	}
	return nil
}

// oggHeaders walks all pages and returns the first three packets.
func oggHeaders(data []byte) (headers [3][]byte, err error) {
	const pageHeader, flagsAt, lastPage, fullSegment = 27, 5, 4, 255
	for packet := 0; len(data) >= pageHeader; {
		bodyAt := pageHeader + int(data[pageHeader-1])
		if bodyAt > len(data) {
			break
		}
		end := bodyAt
		for _, size := range data[pageHeader:bodyAt] {
			start := end
			if end += int(size); end > len(data) {
				return headers, errCutShort
			}
			if packet < len(headers) {
				headers[packet] = append(headers[packet], data[start:end]...)
			}
			if size < fullSegment {
				packet++
			}
		}
		if !bytes.HasPrefix(data, []byte(oggMagic)) || oggSum(data[:end]) != binary.LittleEndian.Uint32(data[oggSumAt:]) {
			return headers, errors.New("this sound is damaged: a checksum is wrong")
		}
		if data[flagsAt]&lastPage != 0 {
			return headers, nil
		}
		data = data[end:]
	}
	return headers, errCutShort
}

const oggSumAt = 22

// oggSum is a page's checksum: IEEE's CRC with the bits in the other order, and no inversion.
func oggSum(page []byte) uint32 {
	mirrored := slices.Clone(page)
	clear(mirrored[oggSumAt : oggSumAt+crc32.Size])
	for i, b := range mirrored {
		mirrored[i] = bits.Reverse8(b)
	}
	return bits.Reverse32(^crc32.Update(math.MaxUint32, crc32.IEEETable, mirrored))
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
