package main

import (
	"embed"
	"fmt"
	"image"
	"path"
	"strings"
)

//go:embed sprites props platformer towers
var drawings embed.FS

// finishes are the steps that a drawing's first line may name. They are
// applied to each frame in the order of this list.
var finishes = []struct {
	name  string
	apply func(*image.Paletted) *image.Paletted
}{
	{"mirror", mirrored},
	{"triple", tripled},
	{"outline", outlined},
	{"shadow", shadowed},
}

// An album holds the frames of some drawings, by name.
type album map[string][]*image.Paletted

// readDrawings returns every drawing in a folder.
func readDrawings(folder string) (album, error) {
	entries, err := drawings.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	all := album{}
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		file := path.Join(folder, entry.Name())
		text, err := drawings.ReadFile(file)
		if err != nil {
			return nil, err
		}
		frames, err := parseDrawing(string(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		all[strings.TrimSuffix(entry.Name(), ".txt")] = frames
	}
	return all, nil
}

// parseDrawing reads a line of finishes and then frames, with a blank line
// before each.
func parseDrawing(text string) ([]*image.Paletted, error) {
	blocks := strings.Split(text, "\n\n")
	var frames []*image.Paletted
	for i, block := range blocks[1:] {
		frame, err := parseGrid(strings.Fields(block))
		if err != nil {
			return nil, fmt.Errorf("frame %d: %w", i, err)
		}
		for _, finish := range finishes {
			if strings.Contains(blocks[0], finish.name) {
				frame = finish.apply(frame)
			}
		}
		if i > 0 && frame.Rect != frames[0].Rect {
			return nil, fmt.Errorf("frame %d differs in size from the first", i)
		}
		frames = append(frames, frame)
	}
	return frames, nil
}

func parseGrid(rows []string) (*image.Paletted, error) {
	if len(rows) == 0 {
		return nil, fmt.Errorf("it has no rows")
	}
	frame := canvas(len(rows[0]), len(rows))
	for y, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, fmt.Errorf("row %d differs in length from the first", y)
		}
		for x, letter := range row {
			index := strings.IndexRune(letters, letter)
			if index < 0 {
				return nil, fmt.Errorf("row %d: %q is not in the palette", y, letter)
			}
			frame.SetColorIndex(x, y, shade(index))
		}
	}
	return frame, nil
}

func canvas(width, height int) *image.Paletted {
	return image.NewPaletted(image.Rect(0, 0, width, height), palette)
}

// painted returns a picture with the shade that at gives for each pixel.
func painted(width, height int, at func(x, y int) shade) *image.Paletted {
	picture := canvas(width, height)
	for y := range height {
		for x := range width {
			picture.SetColorIndex(x, y, at(x, y))
		}
	}
	return picture
}

// stamp copies all but the blank pixels of src to dst.
func stamp(dst, src *image.Paletted, left, top int) {
	for y := range src.Rect.Dy() {
		for x := range src.Rect.Dx() {
			if s := src.ColorIndexAt(x, y); s != blank {
				dst.SetColorIndex(left+x, top+y, s)
			}
		}
	}
}

// strip lays frames side by side.
func strip(frames []*image.Paletted) *image.Paletted { return inRows(frames, len(frames)) }

// inRows lays frames out in rows of a given length.
func inRows(frames []*image.Paletted, columns int) *image.Paletted {
	size := frames[0].Rect.Size()
	sheet := canvas(size.X*columns, size.Y*((len(frames)+columns-1)/columns))
	for i, frame := range frames {
		stamp(sheet, frame, i%columns*size.X, i/columns*size.Y)
	}
	return sheet
}

// mirrored completes a left half.
func mirrored(half *image.Paletted) *image.Paletted {
	width := 2 * half.Rect.Dx()
	return painted(width, half.Rect.Dy(), func(x, y int) shade {
		return half.ColorIndexAt(min(x, width-1-x), y)
	})
}

func tripled(small *image.Paletted) *image.Paletted {
	return painted(3*small.Rect.Dx(), 3*small.Rect.Dy(), func(x, y int) shade {
		return small.ColorIndexAt(x/3, y/3)
	})
}

// outlined adds a pixel of ink all round.
func outlined(bare *image.Paletted) *image.Paletted {
	at := func(x, y int) shade { return bare.ColorIndexAt(x-1, y-1) }
	return painted(bare.Rect.Dx()+2, bare.Rect.Dy()+2, func(x, y int) shade {
		if at(x, y) == blank && at(x-1, y)|at(x+1, y)|at(x, y-1)|at(x, y+1) != blank {
			return ink
		}
		return at(x, y)
	})
}

// shadowed stands a figure on an oval shadow.
func shadowed(figure *image.Paletted) *image.Paletted {
	width, height := figure.Rect.Dx(), figure.Rect.Dy()+2
	insets := map[int]int{height - 4: 2, height - 3: 0, height - 2: 1, height - 1: 4}
	picture := painted(width, height, func(x, y int) shade {
		if inset, under := insets[y]; under && x >= inset && x < width-inset {
			return shadow
		}
		return blank
	})
	stamp(picture, figure, 0, 0)
	return picture
}
