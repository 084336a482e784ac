package diag

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/text/printable"
)

// Style says how to render diagnostics.
type Style uint8

// The styles.
const (
	// Plain is text alone.
	Plain Style = iota
	// Colour adds ANSI colours, for a terminal.
	Colour
)

const (
	maxShown = 50
	maxNotes = 12
	// maxProse bounds a message, help or note, which may quote a name of any length.
	maxProse = 600
)

const (
	red    = "1;31"
	yellow = "1;33"
	blue   = "1;34"
	bold   = "1"
)

func (s Style) paint(colour, text string) string {
	if s == Plain {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// Render returns the diagnostics as text, with an empty line between them.
// Control characters are made visible, a very long line is cut to the part
// concerned, and past 50 diagnostics the rest, warnings first, are only counted.
func (l List) Render(style Style) string {
	var out strings.Builder
	var total, left [2]int
	for _, d := range l {
		total[min(d.Severity, Warning)]++
	}
	room := [2]int{Error: maxShown, Warning: maxShown - total[Error]}
	for _, d := range l {
		severity := min(d.Severity, Warning)
		if room[severity] <= 0 {
			left[severity]++
			continue
		}
		room[severity]--
		if out.Len() > 0 {
			out.WriteByte('\n')
		}
		d.render(&out, style)
	}
	for severity, count := range left {
		if count == 1 {
			fmt.Fprintf(&out, "\n... and 1 more %s\n", Severity(severity))
		} else if count > 1 {
			fmt.Fprintf(&out, "\n... and %d more %ss\n", count, Severity(severity))
		}
	}
	return out.String()
}

// String returns d on one line, as in "a.tapir:3:1: error: message".
func (d Diagnostic) String() string {
	text := d.Severity.String() + ": " + prose(d.Message)
	if d.File == "" {
		return text
	}
	return d.location() + ": " + text
}

func (d Diagnostic) location() string {
	place := prose(d.File)
	for _, number := range []int{d.Range.Start.Line, d.Range.Start.Column} {
		if number <= 0 {
			break
		}
		place += ":" + strconv.Itoa(number)
	}
	return place
}

func (d Diagnostic) render(out *strings.Builder, style Style) {
	colour := red
	if d.Severity == Warning {
		colour = yellow
	}
	number := strconv.Itoa(d.Range.Start.Line)
	margin := strings.Repeat(" ", len(number)+1)
	bar := style.paint(blue, "|")

	fmt.Fprintf(out, "%s%s\n", style.paint(colour, d.Severity.String()), style.paint(bold, ": "+prose(d.Message)))
	if d.File != "" {
		fmt.Fprintf(out, "%s%s %s\n", margin, style.paint(blue, "-->"), d.location())
	}
	if d.SourceLine != "" && d.Range.Start.Line > 0 {
		quote := excerptOf(d.SourceLine, d.Range)
		fmt.Fprintf(out, "%s %s\n", margin, bar)
		fmt.Fprintf(out, " %s %s %s\n", style.paint(blue, number), bar, quote.text)
		fmt.Fprintf(out, "%s %s %s%s\n", margin, bar,
			strings.Repeat(" ", quote.indent), style.paint(colour, strings.Repeat("^", quote.carets)))
		if d.Help != "" || len(d.Notes) > 0 {
			fmt.Fprintf(out, "%s %s\n", margin, bar)
		}
	}
	remark := func(label, text string) {
		fmt.Fprintf(out, "%s %s %s %s\n", margin, style.paint(blue, "="), style.paint(bold, label), prose(text))
	}
	if d.Help != "" {
		remark("help:", d.Help)
	}
	for i, note := range d.Notes {
		if i == maxNotes {
			remark("note:", fmt.Sprintf("... and %d more", len(d.Notes)-i))
			break
		}
		remark("note:", note)
	}
}

func prose(text string) string { return printable.Line(printable.Shorten(text, maxProse)) }
