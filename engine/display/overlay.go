package display

import (
	"image"
	"image/color"
	"strings"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/text/printable"
)

type textColour = color.NRGBA

var (
	plain   = textColour{R: 0xe8, G: 0xe6, B: 0xf0, A: 0xff}
	dim     = textColour{R: 0xa0, G: 0x9c, B: 0xc0, A: 0xff}
	heading = textColour{R: 0xff, G: 0xd7, B: 0x5a, A: 0xff}
	good    = textColour{R: 0xc8, G: 0xec, B: 0x70, A: 0xff}
	bad     = textColour{R: 0xff, G: 0x80, B: 0x88, A: 0xff}

	panelColour = color.NRGBA{R: 0x0e, G: 0x0c, B: 0x18, A: 0xe4}
)

// A line is one line of a panel. Its text may hold any character.
type line struct {
	text   string
	colour textColour
}

// A corner is 0 or 1 on each axis.
type corner image.Point

var topLeft, topRight, bottomLeft = corner{0, 0}, corner{1, 0}, corner{0, 1}

// An overlay draws the tools' panels at the window's own resolution.
type overlay struct {
	batch    batch
	area     image.Rectangle
	face     *font.Mono
	fontSize int
}

func (o *overlay) begin(target *ebiten.Image) {
	o.area = target.Bounds()
	o.batch.begin(target)
}

// font returns the face that suits the window's size.
func (o *overlay) font() *font.Mono {
	if size := min(max(min(o.area.Dy()/40, o.area.Dx()/70), 11), 40); size != o.fontSize {
		o.face, o.fontSize = font.NewMono(size), size
	}
	return o.face
}

func (o *overlay) panel(at corner, lines []line) {
	if len(lines) == 0 {
		return
	}
	face := o.font()
	margin := face.Advance
	room := o.area.Inset(margin)
	lines, columns := wrap(lines, room.Dx()/face.Advance-2, (room.Dy()-2*margin)/face.LineHeight)
	size := image.Pt(columns*face.Advance+2*margin, len(lines)*face.LineHeight+2*margin)
	origin := room.Min.Add(image.Pt(at.X*(room.Dx()-size.X), at.Y*(room.Dy()-size.Y)))

	o.batch.fill(image.Rectangle{origin, origin.Add(size)}, panelColour)
	for row, l := range lines {
		o.batch.write(face, l.text, origin.Add(image.Pt(margin, margin+row*face.LineHeight)), l.colour)
	}
}

// frame outlines a box.
func (o *overlay) frame(box image.Rectangle, colour textColour) {
	outer := box.Inset(-2)
	o.batch.fill(image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, box.Min.Y), colour)
	o.batch.fill(image.Rect(outer.Min.X, box.Max.Y, outer.Max.X, outer.Max.Y), colour)
	o.batch.fill(image.Rect(outer.Min.X, box.Min.Y, box.Min.X, box.Max.Y), colour)
	o.batch.fill(image.Rect(box.Max.X, box.Min.Y, outer.Max.X, box.Max.Y), colour)
}

// wrap makes lines printable and fits them into a box of letters, ending in an
// ellipsis if they are too many. It also returns the length of the longest.
func wrap(lines []line, columns, rows int) (wrapped []line, longest int) {
	columns, rows = max(columns, 3), max(rows, 1)
	for _, l := range lines {
		letters := []rune(printable.Line(strings.ReplaceAll(l.text, "\t", "    ")))
		for first := true; first || len(letters) > 0; first = false {
			if len(wrapped) == rows {
				wrapped[rows-1] = line{"...", dim}
				return wrapped, max(longest, 3)
			}
			n := min(len(letters), columns)
			wrapped = append(wrapped, line{string(letters[:n]), l.colour})
			letters, longest = letters[n:], max(longest, n)
		}
	}
	return wrapped, longest
}
