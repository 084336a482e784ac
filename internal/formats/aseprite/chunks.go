package aseprite

import (
	"fmt"
	"image"
	"image/color"
	"strings"
)

// The chunks that bear on what a sprite shows.
const (
	oldPaletteChunk    = 0x0004
	sixBitPaletteChunk = 0x0011
	layerChunk         = 0x2004
	celChunk           = 0x2005
	tagsChunk          = 0x2018
	paletteChunk       = 0x2019
	tilesetChunk       = 0x2023
)

func (f *File) readChunk(kind int, in *cursor, frame *Frame) error {
	switch kind {
	case oldPaletteChunk, sixBitPaletteChunk:
		if !f.hasNewPalette {
			readOldPalette(in, f.ownPalette(frame), kind == sixBitPaletteChunk)
		}
	case paletteChunk:
		f.hasNewPalette = true
		readPalette(in, f.ownPalette(frame))
	case layerChunk:
		return f.readLayer(in)
	case celChunk:
		return f.readCel(in, frame)
	case tagsChunk:
		f.readTags(in)
	case tilesetChunk:
		f.readTileset(in)
	}
	return nil
}

// ownPalette returns a palette that the last frame shares with no earlier one.
func (f *File) ownPalette(frame *Frame) *palette {
	if n := len(f.Frames); n > 1 && f.Frames[n-2].palette == frame.palette {
		frame.palette = new(*frame.palette)
	}
	return frame.palette
}

func readOldPalette(in *cursor, colors *palette, sixBits bool) {
	channel := func() uint8 {
		value := in.byte()
		if sixBits {
			return value<<2 | value>>4
		}
		return value
	}
	index := 0
	for packets := in.word(); packets > 0 && !in.short; packets-- {
		index += int(in.byte())
		for range int(in.byte()-1) + 1 { // 0 stands for 256
			if c := (color.NRGBA{R: channel(), G: channel(), B: channel(), A: 0xff}); index < len(colors) {
				colors[index] = c
			}
			index++
		}
	}
}

func readPalette(in *cursor, colors *palette) {
	const hasName = 1
	in.take(4)
	first, last := in.dword(), in.dword()
	in.take(8)
	for index := first; index <= last && int64(index) < int64(len(colors)) && !in.short; index++ {
		flags := in.word()
		colors[index] = color.NRGBA{R: in.byte(), G: in.byte(), B: in.byte(), A: in.byte()}
		if flags&hasName != 0 {
			in.text()
		}
	}
}

type layer struct {
	name string
	// parent is the index of the group that holds it, or -1.
	parent, level         int
	isGroup, isBackground bool
	// shown is false also inside a hidden group.
	shown   bool
	mode    blendMode
	opacity uint8
	tileset uint32
}

func (f *File) readLayer(in *cursor) error {
	const visible, background, reference = 1, 8, 64
	const groupKind, tilemapKind = 1, 2
	flags, kind := in.word(), in.word()
	l := layer{level: in.word(), isGroup: kind == groupKind, isBackground: flags&background != 0, shown: flags&(visible|reference) == visible}
	in.take(4)
	l.mode, l.opacity = blendMode(in.word()), in.byte()
	in.take(3)
	l.name = in.text()
	if kind == tilemapKind {
		l.tileset = in.dword()
	}
	if f.flags&layersHaveOpacity == 0 || l.isBackground {
		l.opacity = 0xff
	}
	l.parent = len(f.layers) - 1
	for l.parent >= 0 && (f.layers[l.parent].level >= l.level || !f.layers[l.parent].isGroup) {
		l.parent = f.layers[l.parent].parent
	}
	l.shown = l.shown && (l.parent < 0 || f.layers[l.parent].shown)
	switch {
	case len(f.layers) == MaxLayers || l.level > MaxDepth:
		return fmt.Errorf("there are too many layers: the limits are %d, in groups %d deep", MaxLayers, MaxDepth)
	case l.shown && (kind > tilemapKind || l.mode > divide):
		return fmt.Errorf("the layer `%s` is of a kind or a blend mode that is not known", l.name)
	}
	f.layers = append(f.layers, l)
	return nil
}

// cel is what one layer holds in one frame.
type cel struct {
	layer, z int
	at       image.Point
	opacity  uint8
	// size counts tiles if there are masks, and otherwise pixels.
	size       image.Point
	data       []byte
	compressed bool
	masks      *tileMasks
}

// tileMasks tells what the bits of a tilemap's cell mean.
type tileMasks struct {
	bytes                     int
	id, flipX, flipY, swapped uint32
}

func (f *File) readCel(in *cursor, frame *Frame) error {
	const raw, linked, compressed, tilemap = 0, 1, 2, 3
	c := &cel{layer: in.word(), at: image.Pt(in.signed(), in.signed()), opacity: in.byte()}
	kind := in.word()
	c.z = in.signed()
	in.take(5)
	if c.layer >= len(f.layers) {
		return fmt.Errorf("a cel is on layer %d, of %d", c.layer+1, len(f.layers))
	}
	switch kind {
	case linked:
		from := in.word()
		if from >= len(f.Frames) || f.Frames[from].cels[c.layer] == nil {
			return fmt.Errorf("a cel is linked to one that frame %d does not have", from+1)
		}
		original := f.Frames[from].cels[c.layer]
		c.size, c.data, c.compressed, c.masks = original.size, original.data, original.compressed, original.masks
	case raw, compressed, tilemap:
		c.size, c.compressed = image.Pt(in.word(), in.word()), kind != raw
		if kind == tilemap {
			bits := in.word()
			if bits != 8 && bits != 16 && bits != 32 {
				return fmt.Errorf("a tilemap has tiles of %d bits", bits)
			}
			c.masks = &tileMasks{bits / 8, in.dword(), in.dword(), in.dword(), in.dword()}
			in.take(10)
		}
		c.data = in.rest
	default:
		return fmt.Errorf("a cel is of type %d, which is not known", kind)
	}
	if frame.cels == nil {
		frame.cels = map[int]*cel{}
	}
	frame.cels[c.layer] = c
	return nil
}

func (f *File) readTags(in *cursor) {
	count := in.word()
	in.take(8)
	f.Tags = nil
	for ; count > 0 && !in.short; count-- {
		tag := Tag{From: in.word(), To: in.word(), Direction: Direction(in.byte()), Repeat: in.word()}
		in.take(10)
		tag.Name = strings.ToValidUTF8(in.text(), "\uFFFD")
		if tag.Direction > PingPongReverse {
			tag.Direction = Forward
		}
		f.Tags = append(f.Tags, tag)
	}
}

// tileset is a column of tiles.
type tileset struct {
	tile  image.Point
	count uint32
	// data is nil if the tiles are in another file.
	data, unpacked []byte
	zeroIsEmpty    bool
}

func (f *File) readTileset(in *cursor) {
	const linksToFile, holdsTiles, zeroIsEmpty = 1, 2, 4
	id, flags := in.dword(), in.dword()
	set := &tileset{count: in.dword(), tile: image.Pt(in.word(), in.word()), zeroIsEmpty: flags&zeroIsEmpty != 0}
	in.take(16)
	in.text()
	if flags&linksToFile != 0 {
		in.take(8)
	}
	if flags&holdsTiles != 0 {
		set.data = in.take(int(in.dword()))
	}
	if len(f.tilesets) < MaxLayers {
		f.tilesets[id] = set
	}
}
