// Package aseprite reads the sprites that Aseprite saves, and flattens their frames.
//
// [Parse] reads a file's structure and takes no memory for pixels, so a caller
// can weigh a sprite before it asks [File.Draw] for a frame.
package aseprite

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
)

// The limits of a file.
const (
	// MaxLayers is the most layers and groups, and MaxDepth how deep groups may nest.
	MaxLayers = 4096
	MaxDepth  = 32
	// MaxCelPixels bounds one cel or tileset.
	MaxCelPixels = 1 << 25
	// MaxWork is the most pixels that all calls of Draw on one File may unpack and blend.
	MaxWork = 1 << 28
)

// File is a parsed sprite. It refers to the bytes that it was parsed from.
type File struct {
	Size   image.Point
	Frames []Frame
	Tags   []Tag

	depth       colorDepth
	flags       uint32
	transparent uint8
	layers      []layer
	tilesets    map[uint32]*tileset
	// hasNewPalette is set by the chunk that makes the older kinds obsolete.
	hasNewPalette bool
	work          int
}

// Frame is one picture of a sprite.
type Frame struct {
	Milliseconds int

	// cels goes by layer.
	cels    map[int]*cel
	palette *palette
}

type palette [256]color.NRGBA

// Direction is the order in which a tag plays its frames.
type Direction uint8

// The directions, as files number them.
const (
	Forward Direction = iota
	Reverse
	PingPong
	PingPongReverse
)

// Tag names the frames from From to To, both included.
type Tag struct {
	Name      string
	From, To  int
	Direction Direction
	// Repeat is how often it plays, or 0 for ever. Each way of a ping-pong counts once.
	Repeat int
}

// Frames returns the frames that the tag shows, in order: all of them if it has a repeat
// count, and otherwise one round. It gives nil if they are more than limit.
func (t Tag) Frames(limit int) []int {
	bounces := t.Direction == PingPong || t.Direction == PingPongReverse
	backward := t.Direction == Reverse || t.Direction == PingPongReverse
	passes, length := t.Repeat, t.To-t.From+1
	if passes == 0 {
		if passes = 1; bounces {
			passes = 2
		}
	}
	var frames []int
	for pass := range passes {
		for i := range length {
			switch {
			case bounces && pass > 0 && i == 0: // The frame at which it turns shows once.
			case bounces && t.Repeat == 0 && pass == 1 && i == length-1: // The next round starts with it.
			case len(frames) == limit:
				return nil
			case backward:
				frames = append(frames, t.To-i)
			default:
				frames = append(frames, t.From+i)
			}
		}
		if bounces && length == 1 {
			break
		}
		backward = backward != bounces
	}
	return frames
}

// colorDepth counts the bytes of a pixel.
type colorDepth int

const (
	indexed colorDepth = 1
	grey    colorDepth = 2
	rgba    colorDepth = 4
)

const (
	headerBytes, frameHeaderBytes, chunkHeaderBytes = 128, 16, 6
	fileMagic, frameMagic                           = 0xA5E0, 0xF1FA

	layersHaveOpacity = 1
	groupsAreBlended  = 2
)

var errCutShort = errors.New("the file is cut short")

// Is reports whether data starts as an Aseprite file does.
func Is(data []byte) bool { return len(data) >= 6 && binary.LittleEndian.Uint16(data[4:]) == fileMagic }

// Parse reads the structure of a file.
func Parse(data []byte) (*File, error) {
	if !Is(data) {
		return nil, errors.New("this is not an Aseprite file")
	}
	in := &cursor{rest: data}
	header := in.part(headerBytes)
	header.take(6)
	frames := header.word()
	f := &File{Size: image.Pt(header.word(), header.word()), tilesets: map[uint32]*tileset{}}
	bits := header.word()
	f.depth, f.flags = colorDepth(bits/8), header.dword()
	milliseconds := header.word()
	header.take(8)
	f.transparent = header.byte()
	switch {
	case in.short || frames > len(in.rest)/frameHeaderBytes:
		return nil, errCutShort
	case bits != 8 && bits != 16 && bits != 32:
		return nil, fmt.Errorf("a colour depth of %d bits is not known", bits)
	case frames == 0 || f.Size.X == 0 || f.Size.Y == 0:
		return nil, errors.New("the sprite is empty")
	}
	colors := new(palette)
	for i := range frames {
		f.Frames = append(f.Frames, Frame{Milliseconds: milliseconds, palette: colors})
		if err := f.readFrame(in); err != nil {
			return nil, fmt.Errorf("frame %d: %w", i+1, err)
		}
		colors = f.Frames[i].palette
	}
	for i := range f.Tags { // Removing frames can leave a tag that reaches past the last.
		tag := &f.Tags[i]
		tag.To = min(tag.To, frames-1)
		tag.From = min(tag.From, tag.To)
	}
	return f, nil
}

func (f *File) readFrame(file *cursor) error {
	in := file.part(int(file.dword()) - 4)
	magic, chunks, milliseconds := in.word(), in.word(), in.word()
	in.take(2)
	if more := in.dword(); more != 0 {
		chunks = int(more)
	}
	if file.short || in.short {
		return errCutShort
	}
	if magic != frameMagic {
		return errors.New("its header is damaged")
	}
	frame := &f.Frames[len(f.Frames)-1]
	if milliseconds > 0 {
		frame.Milliseconds = milliseconds
	}
	for range chunks {
		size, kind := int(in.dword()), in.word()
		chunk := in.part(size - chunkHeaderBytes)
		if in.short {
			return errCutShort
		}
		if err := f.readChunk(kind, chunk, frame); chunk.short {
			return fmt.Errorf("a chunk of type %#04x is cut short", kind)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// cursor reads little-endian values. Past the end it gives zeros, and sets short.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) {
		c.rest, c.short = nil, true
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) part(n int) *cursor { return &cursor{rest: c.take(n)} }

func (c *cursor) number(bytes int) uint32 {
	var padded [4]byte
	copy(padded[:], c.take(bytes))
	return binary.LittleEndian.Uint32(padded[:])
}

func (c *cursor) byte() uint8   { return uint8(c.number(1)) }
func (c *cursor) word() int     { return int(c.number(2)) }
func (c *cursor) signed() int   { return int(int16(c.number(2))) }
func (c *cursor) dword() uint32 { return c.number(4) }
func (c *cursor) text() string  { return string(c.take(c.word())) }
