package main

import "strings"

func platformerSounds() map[string][]part {
	return map[string][]part{
		"jump":    {{{reed, 280, 720, 130, 20}}},
		"land":    {{{noise, 900, 300, 50, 14}}},
		"boing":   {{{triangle, 140, 420, 70, 60}, {triangle, 260, 1100, 240, 60}}},
		"crumble": {{{noise, 700, 200, 260, 26}}},
		"blip":    {{{square, 620, 660, 30, 9}}},
		"flag":    {melody(square, 70, 18, "G5 C6 E6 G6 - -")},
		"trail":   trailTheme(),
		"cave":    caveTheme(),
	}
}

func towerSounds() map[string][]part {
	return map[string][]part{
		"build":  {{{triangle, 220, 90, 70, 60}, {triangle, 330, 140, 90, 50}}, {{noise, 1800, 600, 60, 20}}},
		"refuse": {melody(square, 80, 16, "D3 A#2 -")},
		"blip":   {{{square, 620, 660, 30, 9}}},
		"chill":  {{{noise, 9000, 11000, 200, 6}}, {{triangle, 1900, 1400, 200, 12}}},
		"boom":   {{{noise, 1100, 120, 260, 36}}, {{triangle, 130, 40, 220, 50}}},
		"beam":   {{{reed, 2200, 500, 150, 14}}},
		"patch":  patchTheme(),
	}
}

func trailTheme() []part {
	const step = 120
	return []part{
		melody(reed, step, 14, `
			E5 - G5 . C6 - G5 E5  G5 - . E5 D5 - C5 .   F5 - A5 . C6 - A5 F5  A5 - . G5 F5 - E5 .
			E5 - G5 . C6 - D6 E6  D6 - C6 - A5 - G5 .   F5 - E5 - D5 - G5 -   D5 - - - . . G4 B4
			A4 - C5 E5 A5 - G5 E5 G5 - E5 - C5 - . .    A4 - C5 F5 A5 - G5 F5 C6 - A5 - F5 - . .
			G5 - E5 G5 C6 - G5 E5 F5 - D5 F5 B5 - G5 -  C6 - G5 - E5 - D5 -   C5 - - - . . . .`),
		melody(triangle, 2*step, 36, `
			C3 G3 E3 G3 C3 G3 E3 G3  F2 C3 A2 C3 F2 C3 A2 C3  C3 G3 E3 G3 A2 E3 C3 E3  D3 A3 F3 A3 G2 D3 B2 D3
			A2 E3 C3 E3 A2 E3 C3 E3  F2 C3 A2 C3 F2 C3 A2 C3  C3 G3 E3 G3 G2 D3 B2 D3  C3 G3 G2 B2 C3 G2 C3 .`),
		drums(step, strings.Repeat("k.h.s.h.k.hks.hh", 8)),
	}
}

func caveTheme() []part {
	const step = 180
	return []part{
		melody(triangle, step, 26, `
			E5 . B5 . G5 - F#5 E5  B4 - - . E5 F#5 G5 .   E5 . C6 . G5 - F#5 E5  C5 - - . . . . .
			A4 . E5 . A5 - G5 E5   C6 - B5 - A5 - E5 .    F#5 . B5 . D#5 - F#5 A5  B5 - - - . . . .`),
		melody(triangle, 2*step, 36, `
			E2 . B2 E3 E2 . B2 G2  C3 . G2 C3 C3 . G2 B2  A2 . E3 A2 A2 . E3 C3  B2 . F#2 B2 B2 . F#2 D#2`),
		drums(step, strings.Repeat("k...h..hk.k.h...", 4)),
	}
}

func patchTheme() []part {
	const step = 140
	return []part{
		melody(reed, step, 12, `
			G4 . B4 D5 G5 - D5 B4  C5 - E5 - D5 - . .   E5 . G5 E5 D5 - B4 G4  A4 - B4 - A4 - . .
			G4 . B4 D5 G5 - A5 B5  A5 - G5 - E5 - . .   D5 . G5 D5 C5 - A4 F#4 G4 - - - . . . .
			E5 - - B4 E5 F#5 G5 -  F#5 - D5 - B4 - . .  C5 - - G4 C5 D5 E5 -   D5 - B4 - G4 - . .
			A4 . C5 E5 A5 - G5 E5  G5 - D5 - B4 - . .   C5 - E5 - A5 - G5 -    F#5 - D5 - A4 - . .`),
		melody(triangle, 2*step, 34, `
			G2 D3 G2 D3 C3 G3 G2 D3  C3 G3 G2 D3 D3 A2 D3 F#2  G2 D3 G2 D3 C3 G3 C3 G3  G2 D3 D3 A2 G2 D3 G2 .
			E2 B2 E2 B2 B2 F#3 B2 F#3  C3 G3 C3 G3 G2 D3 G2 D3  A2 E3 A2 E3 G2 D3 G2 D3  C3 G3 A2 E3 D3 A2 D3 .`),
		drums(step, strings.Repeat("k.h.s.h.k.h.s.sh", 8)),
	}
}
