package tiled

import (
	"bufio"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/tapir/tapir/internal/formats/tilemap"
)

// maxWindow bounds the memory that a zstd stream may ask for.
const maxWindow = 128 << 20

// readCells reads an area of tiles from a chunk, or from data itself, which says how they are written.
func (m *mapReader) readCells(data, part *element, area image.Rectangle, cells *tilemap.Cells) {
	const startUp = 1 << 10 // what it costs to unpack nothing, in cells
	count := int64(area.Dx()) * int64(area.Dy())
	if m.Failed() || count == 0 || !m.Take(tilemap.CellQuota, count+startUp, part.at) {
		return
	}
	var next func() (tilemap.Cell, error)
	switch encoding := data.get("encoding"); {
	case part.listed || encoding == "csv" || encoding == "":
		if encoding == "" && strings.TrimSpace(part.text) == "" {
			return
		}
		next = listed(part.text)
	case encoding == "base64":
		stream, err := unpack(part.text, data.get("compression"))
		if err != nil {
			m.Errorf(part.at, "can't read these tiles: %v", err)
			return
		}
		defer func() { _ = stream.Close() }()
		next = packed(stream)
	default:
		m.Errorf(data.at, "the encoding `%.40s` is not known", encoding)
		return
	}
	for i := range int(count) {
		cell, err := next()
		switch {
		case errors.Is(err, io.EOF):
			m.Errorf(part.at, "there are %d tiles here, where %d by %d should be", i, area.Dx(), area.Dy())
			return
		case err != nil:
			m.Errorf(part.at, "can't read these tiles: %v", err)
			return
		case cell != 0:
			m.Put(cells, area.Min.Add(image.Pt(i%area.Dx(), i/area.Dx())), cell, part.at)
		}
	}
	if _, err := next(); err == nil {
		m.Errorf(part.at, "there are more tiles here than the %d by %d that should be", area.Dx(), area.Dy())
	} else if !errors.Is(err, io.EOF) {
		m.Errorf(part.at, "can't read these tiles: %v", err)
	}
}

// listed reads numbers between commas.
func listed(text string) func() (tilemap.Cell, error) {
	isGap := func(c byte) bool { return c == ',' || c <= ' ' }
	return func() (tilemap.Cell, error) {
		for text != "" && isGap(text[0]) {
			text = text[1:]
		}
		if text == "" {
			return 0, io.EOF
		}
		// Some tools write an id that is flipped as a negative number.
		digits, negative := strings.CutPrefix(text, "-")
		id, length := uint64(0), 0
		for ; length < len(digits) && !isGap(digits[length]); length++ {
			digit := digits[length] - '0'
			if id = id*10 + uint64(digit); digit > 9 || id > math.MaxUint32 {
				return 0, fmt.Errorf("`%.20s` is no tile's id", strings.FieldsFunc(text[:min(len(text), 40)], func(r rune) bool { return r == ',' || r <= ' ' })[0])
			}
		}
		if text = digits[length:]; negative {
			id = -id
		}
		return tilemap.Cell(id), nil
	}
}

func packed(stream io.Reader) func() (tilemap.Cell, error) {
	in, word := bufio.NewReaderSize(stream, 1<<10), make([]byte, 4)
	return func() (tilemap.Cell, error) {
		_, err := io.ReadFull(in, word)
		return tilemap.Cell(binary.LittleEndian.Uint32(word)), err
	}
}

func unpack(text, compression string) (io.ReadCloser, error) {
	stream := base64.NewDecoder(base64.StdEncoding, strings.NewReader(withoutSpace.Replace(text)))
	switch compression {
	case "":
		return io.NopCloser(stream), nil
	case "zlib":
		return zlib.NewReader(stream)
	case "gzip":
		return gzip.NewReader(stream)
	case "zstd":
		decoder, err := zstd.NewReader(stream, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true), zstd.WithDecoderMaxMemory(maxWindow))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	}
	return nil, fmt.Errorf("the compression `%.40s` is not known", compression)
}

var withoutSpace = strings.NewReplacer(" ", "", "\t", "", "\n", "")
