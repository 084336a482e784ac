package source

import (
	"unicode/utf8"

	"github.com/tapir/tapir/script/diag"
)

// stride is the number of bytes between a locator's running counts.
const stride = 256

// locator finds columns in constant time, so that many errors on one huge line
// cost no more than on many lines.
type locator struct {
	file *File
	// counts[i] is the number of characters in the first i*stride bytes.
	counts []int
}

func (l *locator) rangeOf(span Span) diag.Range {
	return diag.Range{Start: l.position(span.File, span.Start), End: l.position(span.File, span.End)}
}

func (l *locator) position(file *File, at Offset) diag.Position {
	line := file.Line(at)
	start := file.LineStart(line)
	if at-start <= stride {
		return diag.Position{Line: line, Column: file.Column(at)}
	}
	if l.file != file {
		l.file, l.counts = file, []int{0}
	}
	return diag.Position{Line: line, Column: l.charactersBefore(int(at)) - l.charactersBefore(int(start)) + 1}
}

func (l *locator) charactersBefore(at int) int {
	for i := len(l.counts); i <= at/stride; i++ {
		l.counts = append(l.counts, l.counts[i-1]+countStarts(l.file.Text[(i-1)*stride:i*stride]))
	}
	return l.counts[at/stride] + countStarts(l.file.Text[at-at%stride:at])
}

// countStarts counts the characters that begin in text, which may be cut anywhere.
func countStarts(text string) int {
	count := 0
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			count++
		}
	}
	return count
}
