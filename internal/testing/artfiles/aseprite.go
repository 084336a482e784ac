package artfiles

import "bytes"

// Sprite is an Aseprite file.
type Sprite struct {
	Width, Height int
	// Bits is 8, 16 or 32.
	Bits int
	// BlendsGroups sets the flag that gives groups an opacity and a blend mode.
	BlendsGroups bool
	Transparent  byte
	Frames       []Frame
}

// Frame is one frame of a Sprite.
type Frame struct {
	Milliseconds int
	Chunks       [][]byte
}

// Bytes returns the file.
func (s Sprite) Bytes() []byte {
	flags := uint32(1)
	if s.BlendsGroups {
		flags |= 2
	}
	file := Pack(uint32(0), 0xA5E0, len(s.Frames), s.Width, s.Height, s.Bits, flags, 100, [8]byte{}, s.Transparent, [99]byte{})
	for _, frame := range s.Frames {
		body := bytes.Join(frame.Chunks, nil)
		file = Pack(file, uint32(16+len(body)), 0xF1FA, len(frame.Chunks), frame.Milliseconds, [6]byte{}, body)
	}
	return Pack(uint32(len(file)), file[4:])
}

// Chunk returns a chunk of some type, whose values are as for [Pack].
func Chunk(kind int, values ...any) []byte {
	body := Pack(values...)
	return Pack(uint32(6+len(body)), kind, body)
}

// Layer is a layer of a Sprite. Flags, Kind and Mode are as in the file.
type Layer struct {
	Flags, Kind, Level, Mode int
	Opacity                  byte
}

// Plain is a visible, opaque layer.
var Plain = Layer{Flags: 1, Opacity: 0xff}

// Chunk returns the layer's chunk. A tilemap has the tileset 0.
func (l Layer) Chunk() []byte {
	return Chunk(0x2004, l.Flags, l.Kind, l.Level, 0, 0, l.Mode, l.Opacity, [3]byte{}, "paint", uint32(0))
}

// Cel returns the chunk of an opaque, compressed cel at 0, 0.
func Cel(layer, z, width, height int, pixels ...byte) []byte {
	return Chunk(0x2005, layer, 0, 0, byte(0xff), 2, z, [5]byte{}, width, height, Deflate(pixels))
}

// Tag is a tag of a Sprite. Direction is as in the file.
type Tag struct {
	Name             string
	From, To, Repeat int
	Direction        byte
}

// Tags returns the chunk of all tags.
func Tags(tags ...Tag) []byte {
	body := Pack(len(tags), [8]byte{})
	for _, tag := range tags {
		body = Pack(body, tag.From, tag.To, tag.Direction, tag.Repeat, [10]byte{}, tag.Name)
	}
	return Chunk(0x2018, body)
}
