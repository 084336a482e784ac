package main

import (
	"image"
	"math/rand/v2"
)

// The backdrop is 8 pixels larger than the screen on each side, so that a
// shaking camera never shows its edge.
const backdropWidth, backdropHeight = 336, 196

// backdrop paints a clearing with a hedge all round.
func backdrop(props album) *image.Paletted {
	random := rand.NewPCG(4, 11)
	below := func(n int) int { return int(random.Uint64() % uint64(n)) }
	ground := painted(backdropWidth, backdropHeight, moonlight)
	place := func(prop string, x, y int) {
		frames := props[prop]
		stamp(ground, frames[below(len(frames))], x, y)
	}

	for range 150 {
		place("grass", below(backdropWidth), below(backdropHeight))
	}
	for range 22 {
		place("stones", below(backdropWidth), below(backdropHeight))
	}
	for _, y := range []int{-4, 3, 10} {
		for x := -below(12); x < backdropWidth; x += 13 + below(5) {
			place("bush", x, y+below(3))
		}
	}
	for y := 14; y < backdropHeight; y += 8 {
		place("bush", -8+below(5), y)
		place("bush", backdropWidth-14-below(5), y)
	}
	for _, y := range []int{backdropHeight - 17, backdropHeight - 10} {
		for x := -below(12); x < backdropWidth; x += 13 + below(5) {
			place("bush", x, y+below(3))
		}
	}
	return ground
}

// moonlight lights an oval in the middle and dithers it into the dark.
func moonlight(x, y int) shade {
	dx, dy := x-backdropWidth/2, 2*(y-backdropHeight/2-6)
	letter := byte('f')
	if dx*dx+dy*dy+dither(x, y)*600 > 27000 {
		letter = 'g'
	}
	return shadeOf(letter)
}
