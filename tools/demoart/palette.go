package main

import (
	"image/color"
	"strings"
)

// shade is a colour's index in the palette.
type shade = uint8

// letters names the palette's colours, in order, as the text grids write them.
const letters = ".~kdsmewngfGlLbBtoyrRpvVcCaAqhHuPz"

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
	rgb(0xc8f0f4),                       // a pale sky
	rgb(0x5fb4e8),                       // A sky
	rgb(0x8fd0b8),                       // q far hills
	rgb(0x47894f),                       // h hedge
	rgb(0x69b05a),                       // H lawn
	rgb(0x7c4636),                       // u earth
	rgb(0xf8c088),                       // P peach
	rgb(0xc8587c),                       // z rose
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func shadeOf(letter byte) shade { return shade(strings.IndexByte(letters, letter)) }

// dither gives each pixel a threshold from 0 to 15, in an even pattern.
func dither(x, y int) int {
	return [4][4]int{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}[y%4][x%4]
}

// scatter gives a number below n that looks random but depends only on x and y.
func scatter(x, y, n int) int {
	bits := uint32(x)*0x9e3779b1 ^ uint32(y)*0x85ebca6b
	bits = (bits ^ bits>>15) * 0xc2b2ae35
	return int(bits>>16) % n
}
