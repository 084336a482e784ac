package main

import "image/color"

// shade is a colour's index in the palette.
type shade = uint8

// letters names the palette's colours, in order, as the text grids write them.
const letters = ".~kdsmewngfGlLbBtoyrRpvVcC"

const (
	blank shade = iota
	shadow
	ink
)

var palette = color.Palette{
	color.NRGBA{},                       // .
	color.NRGBA{0x14, 0x12, 0x22, 0x60}, // ~ shadow
	rgb(0x141222),                       // k ink
	rgb(0x38335a),                       // d dusk
	rgb(0x5f5a8c),                       // s slate
	rgb(0x9490b8),                       // m mist
	rgb(0xc9c5d6),                       // e eggshell
	rgb(0xffffff),                       // w white, so that a tint gives its own colour
	rgb(0x16292f),                       // n night
	rgb(0x1f4040),                       // g moss
	rgb(0x264d46),                       // f forest floor
	rgb(0x346b50),                       // G grass
	rgb(0x5ea655),                       // l leaf
	rgb(0xc8ec70),                       // L lime
	rgb(0x5c3434),                       // b bark
	rgb(0x9c5c3c),                       // B brown
	rgb(0xd9a066),                       // t tan
	rgb(0xf58b3a),                       // o orange
	rgb(0xffd75a),                       // y yellow
	rgb(0x9c2a4c),                       // r wine
	rgb(0xee4852),                       // R red
	rgb(0xfaa8b4),                       // p pink
	rgb(0x6e3f9e),                       // v violet
	rgb(0xb276dc),                       // V lilac
	rgb(0x3f88c8),                       // c blue
	rgb(0x7fdcec),                       // C cyan
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}
