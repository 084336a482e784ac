package aseprite

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"
)

// Draw flattens the visible layers of a frame into canvas, which must be clear and of the sprite's size.
func (f *File) Draw(frame int, canvas *image.NRGBA) error {
	p := painter{File: f, Frame: &f.Frames[frame], members: map[int][]*cel{}}
	grouped := map[int]bool{}
	for index, c := range p.cels {
		if l := &f.layers[index]; !l.shown || l.isGroup {
			continue
		}
		// A group stands among its siblings as a cel with no pixels.
		for !grouped[c.layer] {
			grouped[c.layer] = true
			parent := f.layers[c.layer].parent
			if f.flags&groupsAreBlended == 0 {
				parent = -1
			}
			if p.members[parent] = append(p.members[parent], c); parent >= 0 {
				c = &cel{layer: parent}
			}
		}
	}
	if err := p.drawGroup(-1, canvas); err != nil {
		return fmt.Errorf("frame %d: %w", frame+1, err)
	}
	return nil
}

// painter draws one frame.
type painter struct {
	*File
	*Frame
	// members holds what each group draws, and under -1 what is in none.
	members map[int][]*cel
}

func (p *painter) drawGroup(group int, canvas *image.NRGBA) error {
	cels := p.members[group]
	slices.SortFunc(cels, func(a, b *cel) int { return cmp.Or(cmp.Compare(a.layer+a.z, b.layer+b.z), cmp.Compare(a.z, b.z)) })
	for _, c := range cels {
		l := &p.layers[c.layer]
		b := brush{canvas: canvas, mode: l.mode, opacity: times(int(l.opacity), int(c.opacity))}
		if l.isBackground || p.depth == grey && l.mode.mixesChannels() {
			b.mode = normal
		}
		var err error
		switch {
		case l.isGroup:
			b.opacity = int(l.opacity)
			if err := p.blendGroup(c.layer, b); err != nil {
				return err
			}
		case c.masks != nil:
			err = p.drawTiles(c, b)
		default:
			err = p.drawPixels(c, b)
		}
		if err != nil {
			return fmt.Errorf("layer `%s`: %w", l.name, err)
		}
	}
	return nil
}

func (p *painter) blendGroup(group int, b brush) error {
	// It takes a canvas of its own, so it weighs more than a cel.
	if err := p.spend(4 * area(p.Size)); err != nil {
		return err
	}
	own := image.NewNRGBA(image.Rectangle{Max: p.Size})
	if err := p.drawGroup(group, own); err != nil {
		return err
	}
	for y := range p.Size.Y {
		for x := range p.Size.X {
			b.paint(x, y, own.NRGBAAt(x, y))
		}
	}
	return nil
}

func (p *painter) drawPixels(c *cel, b brush) error {
	pixels, err := p.unpack(c.data, c.compressed, area(c.size), int(p.depth))
	if err != nil {
		return err
	}
	shown, opaque := p.clip(c.at, c.size), p.layers[c.layer].isBackground
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		for x := shown.Min.X; x < shown.Max.X; x++ {
			b.paint(x, y, p.color(pixels, (y-c.at.Y)*c.size.X+x-c.at.X, opaque))
		}
	}
	return nil
}

func (p *painter) drawTiles(c *cel, b brush) error {
	set := p.tilesets[p.layers[c.layer].tileset]
	if set == nil || set.data == nil {
		return errors.New("its tileset is not in this file")
	}
	cells, err := p.unpack(c.data, true, area(c.size), c.masks.bytes)
	if err == nil && set.unpacked == nil {
		set.unpacked, err = p.unpack(set.data, true, area(set.tile)*int64(min(set.count, MaxCelPixels+1)), int(p.depth))
	}
	if err != nil || len(set.unpacked) == 0 {
		return err
	}
	if err := p.spend(area(p.Size)); err != nil {
		return err
	}
	in := cursor{rest: cells}
	for row := range c.size.Y {
		for column := range c.size.X {
			cell := in.number(c.masks.bytes)
			if id := cell & c.masks.id; id < set.count && (id != 0 || !set.zeroIsEmpty) {
				p.drawTile(set, cell, c.masks, c.at.Add(image.Pt(column*set.tile.X, row*set.tile.Y)), b)
			}
		}
	}
	return nil
}

func (p *painter) drawTile(set *tileset, cell uint32, masks *tileMasks, at image.Point, b brush) {
	first, shown := int(cell&masks.id)*set.tile.X*set.tile.Y, p.clip(at, set.tile)
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		for x := shown.Min.X; x < shown.Max.X; x++ {
			u, v := x-at.X, y-at.Y
			if cell&masks.flipX != 0 {
				u = set.tile.X - 1 - u
			}
			if cell&masks.flipY != 0 {
				v = set.tile.Y - 1 - v
			}
			if cell&masks.swapped != 0 {
				u, v = v, u
			}
			if u < set.tile.X && v < set.tile.Y {
				b.paint(x, y, p.color(set.unpacked, first+v*set.tile.X+u, false))
			}
		}
	}
}

func (p *painter) clip(at, size image.Point) image.Rectangle {
	return image.Rectangle{Min: at, Max: at.Add(size)}.Intersect(image.Rectangle{Max: p.Size})
}

// color returns one of some pixels. On the background, the transparent index is a colour like any other.
func (p *painter) color(pixels []byte, index int, opaque bool) color.NRGBA {
	pixel := pixels[index*int(p.depth):]
	switch {
	case p.depth == rgba:
		return color.NRGBA{R: pixel[0], G: pixel[1], B: pixel[2], A: pixel[3]}
	case p.depth == grey:
		return color.NRGBA{R: pixel[0], G: pixel[0], B: pixel[0], A: pixel[1]}
	case p.depth == indexed && pixel[0] == p.transparent && !opaque:
		return color.NRGBA{}
	}
	return p.palette[pixel[0]]
}

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

func (f *File) spend(pixels int64) error {
	if pixels > int64(MaxWork-f.work) {
		return fmt.Errorf("the layers of all frames hold too many pixels: the limit is %d million", MaxWork/1_000_000)
	}
	f.work += int(pixels)
	return nil
}

// unpack returns count values of some width.
func (f *File) unpack(data []byte, compressed bool, count int64, width int) ([]byte, error) {
	const bestRatio = 1032  // that deflate can reach
	const startUp = 1 << 10 // what it costs to unpack nothing, in pixels
	if count > MaxCelPixels {
		return nil, fmt.Errorf("it is too large: the limit is %d million pixels", MaxCelPixels/1_000_000)
	}
	size := int(count) * width
	if err := f.spend(count + startUp); err != nil || size == 0 {
		return nil, err
	}
	if !compressed && size > len(data) || size/bestRatio > len(data) {
		return nil, errors.New("its pixels are cut short")
	}
	if !compressed {
		return data, nil
	}
	stream, err := zlib.NewReader(bytes.NewReader(data))
	if err == nil {
		data = make([]byte, size)
		_, err = io.ReadFull(stream, data)
	}
	if err != nil {
		return nil, fmt.Errorf("its pixels are damaged: %w", err)
	}
	return data, nil
}
