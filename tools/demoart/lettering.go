package main

import (
	"image"
	"strings"
)

// capitals has the letters that the games' names need, row by row.
var capitals = map[rune]string{
	'A': ".####. ###### ##..## ##..## ###### ##..## ##..##",
	'C': ".##### ###### ##.... ##.... ##.... ###### .#####",
	'E': "###### ###### ##.... #####. ##.... ###### ######",
	'G': ".##### ###### ##.... ##.### ##..## ###### .####.",
	'H': "##..## ##..## ###### ###### ##..## ##..## ##..##",
	'I': "#### #### .##. .##. .##. #### ####",
	'L': "##... ##... ##... ##... ##... ##### #####",
	'M': "##...## ###.### ####### ####### ##.#.## ##...## ##...##",
	'N': "##..## ###.## ###### ###### ##.### ##..## ##..##",
	'O': ".####. ###### ##..## ##..## ##..## ###### .####.",
	'P': "#####. ###### ##..## ###### #####. ##.... ##....",
	'R': "#####. ###### ##..## ###### #####. ##.### ##..##",
	'T': "###### ###### ..##.. ..##.. ..##.. ..##.. ..##..",
	' ': ".. .. .. .. .. .. ..",
}

// logo writes a name in large letters. Of the eight colours, seven are for
// their rows and the last for their underside.
func logo(name, colours string) *image.Paletted {
	var rows [7]string
	for _, letter := range name {
		for y, row := range strings.Fields(capitals[letter]) {
			rows[y] += row + "."
		}
	}
	face := tripled(painted(len(rows[0])-1, len(rows), func(x, y int) shade {
		if rows[y][x] == '#' {
			return shadeOf(colours[y])
		}
		return blank
	}))
	return outlined(painted(face.Rect.Dx(), face.Rect.Dy()+2, func(x, y int) shade {
		if face.ColorIndexAt(x, y) == blank && face.ColorIndexAt(x, y-2) != blank {
			return shadeOf(colours[len(rows)])
		}
		return face.ColorIndexAt(x, y)
	}))
}
