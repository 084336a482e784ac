// Package source names places in text files.
package source

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// File is a decoded text file: UTF-8, with every line break a single "\n".
type File struct {
	// Name is the path to show to people.
	Name string
	Text string

	lineStarts []Offset
}

// Offset counts bytes from the start of a file's Text.
type Offset = int32

// NewFile indexes the lines of text, which must already be decoded.
func NewFile(name, text string) *File {
	starts := make([]Offset, 1, strings.Count(text, "\n")+1)
	for i := range len(text) {
		if text[i] == '\n' {
			starts = append(starts, Offset(i+1))
		}
	}
	return &File{Name: name, Text: text, lineStarts: starts}
}

// Lines returns the number of lines, which is at least 1.
func (f *File) Lines() int { return len(f.lineStarts) }

// Line returns the number, from 1, of the line that holds an offset.
func (f *File) Line(at Offset) int {
	line, _ := slices.BinarySearch(f.lineStarts, at+1)
	return line
}

// Column returns the place of an offset in its line, in characters from 1.
func (f *File) Column(at Offset) int {
	return utf8.RuneCountInString(f.Text[f.LineStart(f.Line(at)):at]) + 1
}

// LineStart returns the offset of a line's first character.
func (f *File) LineStart(line int) Offset { return f.lineStarts[line-1] }

// LineText returns a line without its break.
func (f *File) LineText(line int) string {
	if line == len(f.lineStarts) {
		return f.Text[f.lineStarts[line-1]:]
	}
	return f.Text[f.lineStarts[line-1] : f.lineStarts[line]-1]
}

// Span is the text of a file from Start up to, not including, End.
type Span struct {
	File       *File
	Start, End Offset
}

// Line returns the number of the line on which the span starts.
func (s Span) Line() int { return s.File.Line(s.Start) }

// Text returns the text that the span covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }
