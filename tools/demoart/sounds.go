package main

import "strings"

// sounds returns every effect and tune, by name. Music steps are multiples of
// 20 ms, a whole number of samples, so that parts stay together.
func sounds() map[string][]part {
	return map[string][]part{
		"spit":   {{{reed, 900, 420, 60, 16}}},
		"hit":    {{{noise, 4000, 1200, 50, 26}}},
		"pop":    {{{noise, 3000, 300, 160, 36}}, {{triangle, 420, 90, 140, 50}}},
		"dash":   {{{noise, 1500, 9000, 160, 24}}},
		"hurt":   {{{square, 340, 70, 280, 34}}, {{noise, 2400, 500, 200, 34}}},
		"snort":  {{{noise, 500, 900, 90, 36}, {noise, 900, 300, 160, 36}}},
		"spore":  {{{triangle, 260, 620, 110, 44}}},
		"roar":   {{{reed, 170, 55, 800, 40}}, {{noise, 1400, 200, 800, 36}}},
		"coin":   {melody(square, 45, 16, "E6 A6 - -")},
		"heal":   {melody(triangle, 60, 55, "A5 C6 E6 A6 - -")},
		"power":  {melody(reed, 60, 30, "C5 E5 G5 C6 E5 G5 C6 E6 - - -")},
		"wave":   {melody(square, 100, 20, "A4 A4 E5 - - -")},
		"won":    {melody(reed, 120, 30, "G4 C5 E5 G5 - E5 A5 - B5 - C6 - - - - -"), melody(triangle, 240, 45, "C3 E3 G3 F3 G3 C3 - -")},
		"lost":   {melody(reed, 200, 28, "E5 D5 B4 G#4 A4 - - -"), melody(triangle, 400, 45, "F3 E3 A2 -")},
		"grove":  groveTheme(),
		"battle": battleTheme(),
	}
}

func groveTheme() []part {
	const step = 140
	return []part{
		melody(reed, step, 15, `
			A4 - C5 E5 - - D5 C5  D5 - E5 - A4 - - .   F4 - A4 C5 - - D5 E5  C5 - A4 - - - . .
			G4 - C5 E5 - - G5 E5  D5 - C5 - E5 - - .   D5 - B4 G4 - - A4 B4  D5 - - - B4 - . .
			A5 - G5 E5 - - G5 A5  E5 - D5 - C5 - - .   F5 - E5 C5 - - A4 C5  F5 - A5 - - - . .
			D5 - F5 A5 - - G5 F5  E5 - D5 - F5 - - .   E5 - B4 G#4 - - B4 D5 E5 - - - - - . .`),
		melody(triangle, 2*step, 36, `
			A2 . E3 A2 A2 . E3 G3  F2 . C3 F2 F2 . C3 A2  C3 . G3 C3 C3 . G3 E3  G2 . D3 G2 G2 . D3 B2
			A2 . E3 A2 A2 . E3 G3  F2 . C3 F2 F2 . C3 A2  D3 . A3 D3 D3 . A3 F3  E2 . B2 E3 E2 . B2 G#2`),
		drums(step, strings.Repeat("k.h.s.hkk.h.s.hh", 8)),
	}
}

func battleTheme() []part {
	const step = 100
	bass := func(root, fifth string) string { return strings.Repeat(root+" "+root+" "+fifth+" "+root+" ", 4) }
	return []part{
		melody(square, step, 12, `
			D5 - - F5 - - A5 - G#5 - A5 - F5 - D5 -   D5 - - F5 - - A#5 - A5 - F5 - D5 - - .
			E5 - - G5 - - C6 - A#5 - A5 - G5 - E5 -   C#5 - E5 - A5 - G5 - F5 - E5 - C#5 - A4 -`),
		melody(triangle, step, 38, bass("D3", "A3")+bass("A#2", "F3")+bass("C3", "G3")+bass("A2", "E3")),
		drums(step, strings.Repeat("k.hks.h.k.hks.ss", 4)),
	}
}
