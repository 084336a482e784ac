package console

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/script/diag"
)

// PrintDiagnostics uses colour only on a terminal, and not even there if NO_COLOR is set.
func PrintDiagnostics(w io.Writer, list diag.List) {
	style := diag.Plain
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		style = diag.Colour
	}
	fmt.Fprint(w, list.Render(style))
}

// PrintableLines is printable.Line for each line of text, with spaces for the tabs that indent it.
func PrintableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		rest := strings.TrimLeft(line, "\t")
		lines[i] = strings.Repeat("  ", len(line)-len(rest)) + printable.Line(rest)
	}
	return strings.Join(lines, "\n")
}

// Plural returns a count with its noun, as in "1 task" or "2 tasks".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// PrintLine writes one line, whatever characters its arguments hold.
func PrintLine(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, printable.Line(fmt.Sprintf(format, args...)))
}
