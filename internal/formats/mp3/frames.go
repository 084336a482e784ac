package mp3

import "encoding/binary"

// header is the first four bytes of a frame.
type header uint32

const headerSize = 4

// The versions of MPEG. The later two are for low sample rates, and lay their frames out alike.
const (
	mpeg25 = 0
	mpeg2  = 2
	mpeg1  = 3
)

const layer3 = 1

var (
	kilobitsMPEG1 = [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	kilobitsMPEG2 = [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	rates         = [4][4]int{mpeg1: {44100, 48000, 32000}, mpeg2: {22050, 24000, 16000}, mpeg25: {11025, 12000, 8000}}
)

func headerAt(data []byte) header {
	if len(data) < headerSize {
		return 0
	}
	return header(binary.BigEndian.Uint32(data))
}

func (h header) version() int { return int(h >> 19 & 3) }
func (h header) rate() int    { return rates[h.version()][h>>10&3] }

func (h header) isValid() bool {
	const sync = 0x7ff
	return h>>21 == sync && h>>17&3 == layer3 && h.rate() != 0 && h.kilobits() != 0
}

func (h header) kilobits() int {
	if h.version() == mpeg1 {
		return kilobitsMPEG1[h>>12&15]
	}
	return kilobitsMPEG2[h>>12&15]
}

func (h header) channels() int {
	const mono = 3
	if h>>6&3 == mono {
		return 1
	}
	return 2
}

// samples is how many a frame has for each channel.
func (h header) samples() int {
	if h.version() == mpeg1 {
		return 1152
	}
	return 576
}

func (h header) size() int { return h.samples()/8*h.kilobits()*1000/h.rate() + int(h>>9&1) }

// sideAt is where the side information starts, after a checksum if there is one.
func (h header) sideAt() int { return headerSize + 2*int(^h>>16&1) }

func (h header) sideSize() int {
	if h.version() == mpeg1 {
		return [...]int{1: 17, 2: 32}[h.channels()]
	}
	return [...]int{1: 9, 2: 17}[h.channels()]
}

// split returns a file's frames. It passes over tags and other junk, in which a
// frame is believed only if two more like it follow, or the end of the file.
func split(data []byte) (frames [][]byte) {
	for inStep := false; len(data) >= headerSize; {
		h := headerAt(data)
		fits := h.isValid() && h.size() <= len(data) && h.size() >= h.sideAt()+h.sideSize() &&
			(frames == nil || h.rate() == headerAt(frames[0]).rate())
		if inStep = fits && (inStep || isFollowed(data)); inStep {
			frames, data = append(frames, data[:h.size()]), data[h.size():]
		} else {
			data = data[1:]
		}
	}
	return frames
}

func isFollowed(data []byte) bool {
	first := headerAt(data)
	for range 2 {
		data = data[min(headerAt(data).size(), len(data)):]
		if len(data) == 0 {
			return true
		}
		if next := headerAt(data); !next.isValid() || next.rate() != first.rate() {
			return false
		}
	}
	return true
}

// repack moves the sound of MPEG-2 or 2.5 frames into the largest MPEG-2 frames.
// The decoder takes some padded frames to be a byte shorter than they are, and
// these have no padding. Nor does it know MPEG-2.5, whose 11 and 12 kHz are coded
// just as MPEG-2's 16 kHz.
//
// A frame's sound starts up to 255 bytes before its own body, in those of earlier frames.
func repack(frames [][]byte) [][]byte {
	const maxBack, largest, rate16k, noChecksum = 255, 14, 2, 1 << 16
	var oldBodies, newBodies []byte
	packed := make([][]byte, len(frames))
	used := 0
	for i, frame := range frames {
		h := headerAt(frame)
		side := frame[h.sideAt():][:h.sideSize()]
		start := len(oldBodies) - int(side[0])
		oldBodies = append(oldBodies, frame[h.sideAt()+h.sideSize():]...)

		if h.version() == mpeg25 {
			h = h&^(3<<10) | mpeg2<<19 | rate16k<<10
		}
		h = h&^(15<<12|1<<9) | largest<<12 | noChecksum
		used = max(used, len(newBodies)-maxBack)
		packed[i] = append(binary.BigEndian.AppendUint32(make([]byte, 0, h.size()), uint32(h)), side...)
		packed[i][headerSize] = byte(len(newBodies) - used)
		newBodies = append(newBodies, make([]byte, h.size()-len(packed[i]))...)
		if start < 0 {
			clear(packed[i][headerSize:]) // its sound was cut off with the start of the file
			continue
		}
		used += copy(newBodies[used:], oldBodies[start:min(start+soundSize(side, h.channels()), len(oldBodies))])
	}
	for i, frame := range packed {
		size := headerAt(frame).size() - len(frame)
		packed[i], newBodies = append(frame, newBodies[:size]...), newBodies[size:]
	}
	return packed
}

// soundSize adds up the bits that MPEG-2 side information gives each channel, in bytes.
func soundSize(side []byte, channels int) int {
	const bitsPerChannel = 63
	bits := 0
	for channel := range channels {
		at := 8 + channels + channel*bitsPerChannel
		bits += int(binary.BigEndian.Uint32(side[at/8:]) << (at % 8) >> 20)
	}
	return (bits + 7) / 8
}
