package format

import (
	"strings"

	"github.com/tapir/tapir/internal/text/printable"
)

const (
	oneIndent = "    "
	// maxAligned is the widest code whose trailing comment lines up with its neighbours'.
	maxAligned = 80
)

type line struct {
	indent  int
	code    []byte
	comment string
}

// page collects lines, to line up their trailing comments at the end.
type page struct {
	lines []line
}

func (p *page) last() *line { return &p.lines[len(p.lines)-1] }

func (p *page) newLine(indent int)  { p.lines = append(p.lines, line{indent: indent}) }
func (p *page) indent() int         { return p.last().indent }
func (p *page) write(code string)   { p.last().code = append(p.last().code, code...) }
func (p *page) comment(text string) { p.last().comment = text }

func (p *page) text(limit int) (text string, fits bool) {
	var out strings.Builder
	for rest := p.lines; len(rest) > 0; {
		count, column := alignedRun(rest)
		for _, l := range rest[:count] {
			out.WriteString(strings.Repeat(oneIndent, l.indent))
			out.Write(l.code)
			if l.hasTrailingComment() {
				out.WriteString(strings.Repeat(" ", max(column-l.width(), 0)+1))
			}
			out.WriteString(l.comment)
			if out.WriteByte('\n'); out.Len() > limit {
				return "", false
			}
		}
		rest = rest[count:]
	}
	return out.String(), true
}

// alignedRun returns how many of the first lines share a column for their
// comments, which is at least one, and the width of their widest code.
func alignedRun(lines []line) (count, width int) {
	for _, l := range lines {
		if !l.hasTrailingComment() || l.indent != lines[0].indent || l.width() > maxAligned {
			break
		}
		count, width = count+1, max(width, l.width())
	}
	return max(count, 1), width
}

func (l line) hasTrailingComment() bool { return len(l.code) > 0 && l.comment != "" }

func (l line) width() int { return printable.Width(string(l.code)) }
