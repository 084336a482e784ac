package aseprite

import (
	"image"
	"image/color"
	"math"
)

// blendMode is how a layer's colours combine with those under it, numbered as in files.
type blendMode int

const (
	normal blendMode = iota
	multiply
	screen
	overlay
	darken
	lighten
	colorDodge
	colorBurn
	hardLight
	softLight
	difference
	exclusion
	hue
	saturation
	colorize
	luminosity
	addition
	subtract
	divide
)

func (m blendMode) mixesChannels() bool { return hue <= m && m <= luminosity }

const full = 0xff

// times multiplies two shares of 255.
func times(a, b int) int {
	product := a * b
	if product < 0 {
		return -((full/2 - product) / full)
	}
	return (product + full/2) / full
}

// brush lays the pixels of one layer on a canvas.
type brush struct {
	canvas  *image.NRGBA
	mode    blendMode
	opacity int
}

func (b brush) paint(x, y int, top color.NRGBA) {
	if top.A == 0 {
		return
	}
	x, y = x+b.canvas.Rect.Min.X, y+b.canvas.Rect.Min.Y
	under, alpha := b.canvas.NRGBAAt(x, y), times(int(top.A), b.opacity)
	result := over(under, top, alpha)
	if b.mode != normal && under.A != 0 {
		// The mode counts for as much as there is something to blend with, and Aseprite weighs that twice.
		blended := over(under, b.mode.blend(under, top), alpha)
		result = toward(toward(result, blended, int(under.A)), blended, times(int(under.A), alpha))
	}
	b.canvas.SetNRGBA(x, y, result)
}

// over covers a pixel with the colour of top, at some alpha.
func over(under, top color.NRGBA, alpha int) color.NRGBA {
	if under.A == 0 || alpha == full {
		top.A = uint8(alpha)
		return top
	}
	total := alpha + int(under.A) - times(alpha, int(under.A))
	channel := func(u, t uint8) uint8 { return uint8(int(u) + (int(t)-int(u))*alpha/total) }
	return color.NRGBA{R: channel(under.R, top.R), G: channel(under.G, top.G), B: channel(under.B, top.B), A: uint8(total)}
}

// toward moves a colour some way to another of the same alpha.
func toward(from, to color.NRGBA, share int) color.NRGBA {
	channel := func(f, t uint8) uint8 { return uint8(int(f) + times(int(t)-int(f), share)) }
	return color.NRGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: from.A}
}

// blend gives the colour of a mode, without alpha. Most are those of the W3C's Compositing and Blending.
func (m blendMode) blend(under, top color.NRGBA) color.NRGBA {
	if !m.mixesChannels() {
		channel := func(u, t uint8) uint8 { return uint8(m.channel(int(u), int(t))) }
		return color.NRGBA{R: channel(under.R, top.R), G: channel(under.G, top.G), B: channel(under.B, top.B)}
	}
	u, t := toRGB(under), toRGB(top)
	var c rgb
	switch m {
	case hue:
		c = t.withSaturation(u.saturation()).withLuminosity(u.luminosity())
	case saturation:
		c = u.withSaturation(t.saturation()).withLuminosity(u.luminosity())
	case colorize:
		c = t.withLuminosity(u.luminosity())
	default:
		c = u.withLuminosity(t.luminosity())
	}
	channel := func(v float64) uint8 { return uint8(min(max(v, 0), 1) * full) }
	return color.NRGBA{R: channel(c[0]), G: channel(c[1]), B: channel(c[2])}
}

func (m blendMode) channel(under, top int) int {
	switch m {
	case multiply:
		return times(under, top)
	case screen:
		return under + top - times(under, top)
	case overlay:
		return hardLight.channel(top, under)
	case darken:
		return min(under, top)
	case lighten:
		return max(under, top)
	case colorDodge:
		return ratio(under, full-top)
	case colorBurn:
		return full - ratio(full-under, top)
	case hardLight:
		if top <= full/2 {
			return multiply.channel(under, 2*top)
		}
		return screen.channel(under, 2*top-full)
	case softLight:
		return int(soften(float64(under)/full, float64(top)/full)*full + 0.5)
	case difference:
		return max(under-top, top-under)
	case exclusion:
		return under + top - 2*times(under, top)
	case addition:
		return min(under+top, full)
	case subtract:
		return max(under-top, 0)
	default:
		return ratio(under, top)
	}
}

// ratio divides two shares of 255, up to a whole.
func ratio(a, b int) int {
	switch {
	case a == 0:
		return 0
	case a >= b:
		return full
	}
	return (a*full + b/2) / b
}

func soften(under, top float64) float64 {
	if top <= 0.5 {
		return under - (1-2*top)*under*(1-under)
	}
	lifted := math.Sqrt(under)
	if under <= 0.25 {
		lifted = ((16*under-12)*under + 4) * under
	}
	return under + (2*top-1)*(lifted-under)
}

// rgb has channels from 0 to 1.
type rgb [3]float64

func toRGB(c color.NRGBA) rgb {
	return rgb{float64(c.R) / full, float64(c.G) / full, float64(c.B) / full}
}

func (c rgb) least() float64      { return min(c[0], c[1], c[2]) }
func (c rgb) most() float64       { return max(c[0], c[1], c[2]) }
func (c rgb) saturation() float64 { return c.most() - c.least() }
func (c rgb) luminosity() float64 { return 0.3*c[0] + 0.59*c[1] + 0.11*c[2] }

func (c rgb) withSaturation(wanted float64) rgb {
	var result rgb
	if spread := c.saturation(); spread > 0 {
		for i := range c {
			result[i] = (c[i] - c.least()) * wanted / spread
		}
	}
	// Where green ties for the least channel, Aseprite leaves the first of the two as it was.
	if c[1] == c.least() {
		if c[0] == c[1] {
			result[0] = c[0]
		} else if c[1] == c[2] {
			result[1] = c[1]
		}
	}
	return result
}

func (c rgb) withLuminosity(wanted float64) rgb {
	shift := wanted - c.luminosity()
	for i := range c {
		c[i] += shift
	}
	level, least, most := c.luminosity(), c.least(), c.most()
	for i := range c {
		if least < 0 && level > least {
			c[i] = level + (c[i]-level)*level/(level-least)
		}
		if most > 1 && most > level {
			c[i] = level + (c[i]-level)*(1-level)/(most-level)
		}
	}
	return c
}
