package lsp

import (
	"cmp"
	"unicode/utf16"

	"github.com/tapir/tapir/internal/text/source"
)

// offsetOf takes a position past the end of its line or file to mean that end.
func offsetOf(file *source.File, at position) source.Offset {
	if int64(at.Line) >= int64(file.Lines()) {
		return source.Offset(len(file.Text))
	}
	line := int(at.Line) + 1
	text, units := file.LineText(line), uint32(0)
	for i, r := range text {
		if units += uint32(utf16.RuneLen(r)); units > at.Character {
			return file.LineStart(line) + source.Offset(i)
		}
	}
	return file.LineStart(line) + source.Offset(len(text))
}

// mapper turns offsets into positions. It goes on from the last one, so that
// many in order on one huge line stay cheap.
type mapper struct {
	file   *source.File
	offset source.Offset
	last   position
}

func (m *mapper) rangeOf(span source.Span) textRange {
	return textRange{m.position(span.File, span.Start), m.position(span.File, span.End)}
}

func (m *mapper) position(file *source.File, at source.Offset) position {
	if line := file.Line(at); m.file != file || m.last.Line != uint32(line-1) {
		*m = mapper{file, file.LineStart(line), position{Line: uint32(line - 1)}}
	}
	if at >= m.offset {
		m.last.Character += utf16Length(file.Text[m.offset:at])
	} else {
		m.last.Character -= utf16Length(file.Text[at:m.offset])
	}
	m.offset = at
	return m.last
}

func rangeOf(span source.Span) textRange { return new(mapper).rangeOf(span) }

func utf16Length(text string) (units uint32) {
	for _, r := range text {
		units += uint32(utf16.RuneLen(r))
	}
	return units
}

func (p position) compare(other position) int {
	return cmp.Or(cmp.Compare(p.Line, other.Line), cmp.Compare(p.Character, other.Character))
}

func (r textRange) touches(other textRange) bool {
	return r.Start.compare(other.End) <= 0 && other.Start.compare(r.End) <= 0
}
