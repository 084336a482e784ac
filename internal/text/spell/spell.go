// Package spell finds the name that someone probably meant.
package spell

import (
	"iter"
	"slices"
	"unicode"
)

const (
	// maxLength is the longest name, in bytes, that is worth comparing.
	maxLength = 200
	// maxEffort is about a tenth of a second of comparing.
	maxEffort = 30_000_000
	// visitEffort is the price of looking at a candidate at all.
	visitEffort = 20
)

// Nearest returns the candidate most like word, or "" if none is close. Case
// and underscores count for little. The order of the candidates does not matter.
func Nearest(word string, candidates []string) string {
	return new(Speller).Nearest(word, slices.Values(candidates))
}

// Speller bounds the total cost of many searches, so that thousands of mistakes
// among thousands of names stay cheap. The zero Speller is ready.
type Speller struct {
	effort int
	rows   [3][]int
}

// Nearest is like the function, but once the Speller's effort is spent it
// returns "" without reading candidates.
func (s *Speller) Nearest(word string, candidates iter.Seq[string]) string {
	if s.effort > maxEffort || len(word) > maxLength {
		return ""
	}
	want := fold(nil, word)
	best, bestDistance := "", min((len(want)+1)/3, 4)
	var have []rune
	for candidate := range candidates {
		s.effort += visitEffort
		if candidate == word || candidate == "" || len(candidate) > maxLength {
			continue
		}
		have = fold(have[:0], candidate)
		s.effort += len(have)
		distance := s.distance(want, have, bestDistance)
		// Two letters with one changed have too little in common.
		if distance > bestDistance || distance > 0 && max(len(want), len(have)) <= 2 {
			continue
		}
		if distance < bestDistance || best == "" || candidate < best {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

func fold(into []rune, name string) []rune {
	for _, r := range name {
		if r != '_' {
			into = append(into, unicode.ToLower(r))
		}
	}
	return into
}

// distance counts the letters to add, drop, change or swap to turn a into b. It
// gives up with some greater number once the count must pass limit.
func (s *Speller) distance(a, b []rune, limit int) int {
	if len(a) > len(b)+limit || len(b) > len(a)+limit {
		return limit + 1
	}
	for i := range s.rows {
		s.rows[i] = slices.Grow(s.rows[i][:0], len(b)+1)[:len(b)+1]
	}
	older, above, row := s.rows[0], s.rows[1], s.rows[2]
	for j := range above {
		above[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				change = min(change, older[j-1]+1)
			}
			row[j+1] = min(change, above[j+1]+1, row[j]+1)
		}
		s.effort += len(b)
		if slices.Min(row) > limit {
			return limit + 1
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}
