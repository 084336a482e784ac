package diag

import (
	"strings"

	"github.com/tapir/tapir/internal/text/printable"
)

const (
	// maxQuoted is how many characters of a line are shown, and leadIn how many
	// of them come before the mistake when the line must be cut.
	maxQuoted = 160
	leadIn    = 60
	tabWidth  = 4
	cutMark   = "..."
)

// excerpt is a source line as it is shown, with the cells to underline.
type excerpt struct {
	text           string
	indent, carets int
}

// excerptOf expands tabs, since the margin would move a terminal's tab stops.
func excerptOf(line string, at Range) excerpt {
	first := 1
	if at.Start.Column > maxQuoted-leadIn/2 {
		first = at.Start.Column - leadIn
	}
	var text strings.Builder
	var quote excerpt
	if first > 1 {
		text.WriteString(cutMark)
		quote.indent = len(cutMark)
	}
	column, cells := 0, quote.indent
	for _, r := range line {
		if column++; column < first {
			continue
		}
		if column >= first+maxQuoted {
			text.WriteString(cutMark)
			break
		}
		shown := printable.Line(string(r))
		if r == '\t' {
			shown = strings.Repeat(" ", tabWidth-cells%tabWidth)
		}
		text.WriteString(shown)
		width := printable.Width(shown)
		cells += width
		if column < at.Start.Column {
			quote.indent += width
		} else if at.End.Line > at.Start.Line || column < at.End.Column {
			quote.carets += width
		}
	}
	quote.text, quote.carets = text.String(), max(quote.carets, 1)
	return quote
}
