package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math/bits"
)

// bitmap is a BMP file. golang.org/x/image/bmp refuses run lengths, 16 bits and
// most channel masks, all of which common editors write.
type bitmap struct {
	size              image.Point
	topDown           bool
	bits, compression int
	// masks select red, green, blue and alpha.
	masks   [4]uint32
	palette [256]color.NRGBA
	pixels  []byte
}

// The kinds of compression.
const (
	plainRows      = 0
	runsOf8        = 1
	runsOf4        = 2
	maskedRows     = 3
	maskedAlphaRow = 6
)

func openBMP(data []byte) (File, error) {
	const fileHeader, oldHeader, usualHeader, headerWithAlpha = 14, 12, 40, 56
	var head [fileHeader + headerWithAlpha]byte
	copy(head[:], data)
	word := func(at int) int { return int(binary.LittleEndian.Uint16(head[at:])) }
	long := func(at int) int { return int(int32(binary.LittleEndian.Uint32(head[at:]))) }
	start, header := long(10), long(14)
	if header < oldHeader || start < fileHeader || header > start-fileHeader || start > len(data) {
		return File{}, io.ErrUnexpectedEOF
	}
	b, entry := &bitmap{pixels: data[start:]}, 4
	if header == oldHeader {
		b.size, b.bits, entry = image.Pt(word(18), word(20)), word(24), 3
	} else if b.size, b.bits = image.Pt(long(18), long(22)), word(28); header >= usualHeader {
		b.compression = long(30)
	}
	if b.topDown = b.size.Y < 0; b.topDown {
		b.size.Y = -b.size.Y
	}
	switch deep := b.bits == 16 || b.bits == 32; {
	case deep && (b.compression == maskedRows || b.compression == maskedAlphaRow):
		for i := range b.masks {
			if i < 3 || header >= headerWithAlpha || b.compression == maskedAlphaRow {
				b.masks[i] = uint32(long(fileHeader + usualHeader + 4*i))
			}
		}
	case b.compression == plainRows && b.bits == 16:
		b.masks = [4]uint32{0x7c00, 0x03e0, 0x001f}
	case b.compression == plainRows && b.bits == 24:
		b.masks = [4]uint32{0xff0000, 0xff00, 0xff}
	case b.compression == plainRows && b.bits == 32:
		b.masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	case b.compression == plainRows && b.bits > 0 && 8%b.bits == 0, b.compression == runsOf8 && b.bits == 8, b.compression == runsOf4 && b.bits == 4:
		colors := data[fileHeader+header : start]
		for i := 0; i < len(b.palette) && len(colors) >= entry; i, colors = i+1, colors[entry:] {
			b.palette[i] = color.NRGBA{R: colors[2], G: colors[1], B: colors[0], A: 0xff}
		}
	default:
		return File{}, fmt.Errorf("a BMP of %d bits with compression %d can't be read", b.bits, b.compression)
	}
	return File{b.size, b.decode}, nil
}

func (b *bitmap) decode() (image.Image, error) {
	stride := (b.size.X*b.bits + 31) / 32 * 4
	hasRuns := b.compression == runsOf8 || b.compression == runsOf4
	if !hasRuns && len(b.pixels) < stride*(b.size.Y-1)+(b.size.X*b.bits+7)/8 {
		return nil, io.ErrUnexpectedEOF
	}
	canvas := image.NewNRGBA(image.Rectangle{Max: b.size})
	if hasRuns {
		return canvas, b.decodeRuns(canvas)
	}
	anyAlpha := false
	for y := range b.size.Y {
		for x := range b.size.X {
			c := b.colorAt(b.pixels[y*stride:], x)
			b.set(canvas, x, y, c)
			anyAlpha = anyAlpha || c.A != 0
		}
	}
	for i := 3; !anyAlpha && i < len(canvas.Pix); i += 4 { // The fourth byte is only padding.
		canvas.Pix[i] = 0xff
	}
	return canvas, nil
}

func (b *bitmap) set(canvas *image.NRGBA, x, row int, c color.NRGBA) {
	if !b.topDown {
		row = b.size.Y - 1 - row
	}
	canvas.SetNRGBA(x, row, c)
}

func (b *bitmap) colorAt(row []byte, x int) color.NRGBA {
	first := x * b.bits
	if b.bits <= 8 {
		return b.palette[row[first/8]<<(first%8)>>(8-b.bits)]
	}
	var padded [4]byte
	copy(padded[:b.bits/8], row[first/8:])
	channel := func(mask uint32) uint8 {
		if mask == 0 {
			return 0
		}
		shift := bits.TrailingZeros32(mask)
		value, most := uint64(binary.LittleEndian.Uint32(padded[:])&mask>>shift), uint64(mask>>shift)
		return uint8((value*0xff + most/2) / most)
	}
	return color.NRGBA{R: channel(b.masks[0]), G: channel(b.masks[1]), B: channel(b.masks[2]), A: channel(b.masks[3])}
}

// decodeRuns reads pairs of a count and a value. A count of 0 makes the value a command.
func (b *bitmap) decodeRuns(canvas *image.NRGBA) error {
	const endRow, endPicture, move = 0, 1, 2
	x, y := 0, 0
	for in := b.pixels; y < b.size.Y; {
		if len(in) < 2 {
			return io.ErrUnexpectedEOF
		}
		count, value := int(in[0]), in[1:2]
		literalBytes := (int(value[0])*b.bits + 15) / 16 * 2
		switch in = in[2:]; {
		case count > 0:
			for i := range max(min(count, b.size.X-x), 0) {
				b.set(canvas, x+i, y, b.colorAt(value, i%(8/b.bits)))
			}
			x = min(x+count, b.size.X)
		case value[0] == endRow:
			x, y = 0, y+1
		case value[0] == endPicture:
			return nil
		case len(in) < max(literalBytes, 2):
			return errors.New("a run is cut short")
		case value[0] == move:
			x, y, in = min(x+int(in[0]), b.size.X), y+int(in[1]), in[2:]
		default:
			for i := range int(value[0]) {
				b.set(canvas, x+i, y, b.colorAt(in, i))
			}
			x, in = min(x+int(value[0]), b.size.X), in[literalBytes:]
		}
	}
	return nil
}
