package display

import (
	"image"
	"image/draw"

	"github.com/hajimehoshi/ebiten/v2"
)

const (
	pageSize = 1024
	// gutter keeps a scaled or turned sprite from showing its neighbours' pixels.
	gutter = 1
	// sparePixels is how much an atlas may grow before it forgets what it holds.
	sparePixels = 16 * pageSize * pageSize
)

// A picture is one frame of a sprite, or one letter.
type picture struct {
	image      image.Image
	source     image.Rectangle
	silhouette bool
}

// A cell is a picture's place in the atlas.
type cell struct {
	page *ebiten.Image
	area image.Rectangle
}

// An atlas packs pictures into a few large images as they are first drawn, so
// that any run of them can be drawn in one call.
type atlas struct {
	cells map[picture]cell
	pages []*ebiten.Image
	// open is the page being filled, and shelves says how far.
	open    *ebiten.Image
	shelves shelves
	// pixels is the area of all pages, and limit that at which to start afresh.
	pixels, limit int
}

func (a *atlas) find(p picture) cell {
	c, ok := a.cells[p]
	if !ok {
		c = a.reserve(p.source.Size())
		c.page.SubImage(c.area).(*ebiten.Image).WritePixels(p.pixels())
		if a.cells == nil {
			a.cells = map[picture]cell{}
		}
		a.cells[p] = c
	}
	return c
}

func (a *atlas) reserve(size image.Point) cell {
	if max(size.X, size.Y) > pageSize/2 {
		return cell{a.addPage(size), image.Rectangle{Max: size}}
	}
	area, ok := a.shelves.place(size)
	if a.open == nil || !ok {
		a.open, a.shelves = a.addPage(image.Pt(pageSize, pageSize)), shelves{}
		area, _ = a.shelves.place(size)
	}
	return cell{a.open, area}
}

func (a *atlas) addPage(size image.Point) *ebiten.Image {
	page := ebiten.NewImage(size.X, size.Y)
	a.pages = append(a.pages, page)
	a.pixels += size.X * size.Y
	return page
}

// trim, called after each frame, bounds the memory held by pictures that
// reloads have replaced: it drops all pages, and the next frame fills what it needs.
func (a *atlas) trim() {
	switch {
	case a.limit == 0:
		a.limit = 2*a.pixels + sparePixels
	case a.pixels > a.limit:
		for _, page := range a.pages {
			page.Deallocate()
		}
		*a = atlas{}
	}
}

// pixels returns the picture as premultiplied RGBA.
func (p picture) pixels() []byte {
	rgba := image.NewRGBA(image.Rectangle{Max: p.source.Size()})
	if p.silhouette {
		draw.DrawMask(rgba, rgba.Rect, image.White, image.Point{}, p.image, p.source.Min, draw.Src)
	} else {
		draw.Draw(rgba, rgba.Rect, p.image, p.source.Min, draw.Src)
	}
	return rgba.Pix
}

// shelves fills a page row by row.
type shelves struct {
	next   image.Point
	bottom int
}

func (s *shelves) place(size image.Point) (area image.Rectangle, ok bool) {
	if s.next.X+gutter+size.X > pageSize {
		s.next = image.Pt(0, s.bottom)
	}
	area = image.Rectangle{Max: size}.Add(s.next).Add(image.Pt(gutter, gutter))
	if area.Max.Y > pageSize {
		return area, false
	}
	s.next.X, s.bottom = area.Max.X, max(s.bottom, area.Max.Y)
	return area, true
}
