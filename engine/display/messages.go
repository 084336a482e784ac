package display

import (
	"fmt"
	"io"
	"strings"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/script/diag"
)

const (
	noticeTicks = 3 * ticksPerSecond
	// maxProblemLines leaves most of the game in sight; the log has the rest.
	maxProblemLines = 16
	maxCallers      = 3
)

// messages are what the display has to say: problems, which stay until they are
// fixed, and a notice, which goes by itself.
type messages struct {
	log io.Writer
	// reloadError is why the last reload failed, and problems tell of skipped mods and faults.
	reloadError, problems []line
	problemCount          int
	hidden                bool

	notice      []line
	noticeTicks int
	ticks       int
}

func (m *messages) tick() {
	m.ticks++
	if m.noticeTicks--; m.noticeTicks == 0 {
		m.notice = nil
	}
}

func (m *messages) notify(text string) {
	m.notice = splitLines(text, good)
	m.noticeTicks = noticeTicks * min(len(m.notice), 2)
	m.write(m.notice)
}

func (m *messages) logWarnings(warnings diag.List) {
	m.write(splitLines(warnings.Render(diag.Plain), plain))
}

func (m *messages) write(lines []line) {
	if m.log == nil {
		return
	}
	for _, l := range lines {
		fmt.Fprintln(m.log, printable.Line(l.text))
	}
}

// reloaded takes the outcome of a reload.
func (m *messages) reloaded(err error) {
	m.reloadError, m.notice, m.hidden = nil, nil, false
	if err != nil {
		m.reloadError = append([]line{{"Not reloaded: the game runs on as it was", heading}}, errorLines(err)...)
		m.write(m.reloadError)
	}
}

// watch looks for faults a few times a second, since asking allocates.
func (m *messages) watch(game *engine.Game) {
	if m.ticks%10 != 0 {
		return
	}
	skipped, faults := game.SkippedMods(), game.Faults()
	m.problems = nil
	for i := len(faults) - 1; i >= 0 && len(m.problems) <= maxProblemLines; i-- {
		m.problems = append(m.problems, faultLines(faults[i])...)
	}
	for _, err := range skipped {
		m.problems = append(m.problems, errorLines(err)...)
	}
	problemCount := len(skipped) + len(faults)
	m.hidden, m.problemCount = m.hidden && problemCount <= m.problemCount, problemCount
}

func (m *messages) lines() []line {
	var lines []line
	if !m.hidden {
		lines = append(append(lines, m.reloadError...), m.problems...)
	}
	if len(lines) > maxProblemLines {
		lines = append(lines[:maxProblemLines], line{"... and more, on the terminal", dim})
	}
	if len(lines) > 0 {
		lines = append(lines, line{"F4 hides this", dim})
	}
	return append(lines, m.notice...)
}

// errorLines colours the headlines and carets of diagnostics, and the first line of any other error.
func errorLines(err error) []line {
	lines := splitLines(err.Error(), plain)
	for i, l := range lines {
		if i == 0 || strings.HasPrefix(l.text, "error") || strings.HasSuffix(l.text, "^") {
			lines[i].colour = bad
		}
	}
	return lines
}

func faultLines(f engine.Fault) []line {
	headline := fmt.Sprintf("fault: %s: %s", f.Kind, f.Message)
	if f.Count > 1 {
		headline += fmt.Sprintf(" (%d times)", f.Count)
	}
	at := f.Stack[0]
	lines := []line{
		{headline, bad},
		{fmt.Sprintf("  --> %s:%d, in %s", at.File, at.Line, at.Func), plain},
		{fmt.Sprintf("%4d | %s", at.Line, strings.TrimSpace(at.SourceLine)), plain},
	}
	for _, caller := range f.Stack[1:min(len(f.Stack), 1+maxCallers)] {
		lines = append(lines, line{fmt.Sprintf("  called from %s:%d, in %s", caller.File, caller.Line, caller.Func), dim})
	}
	return lines
}

func splitLines(text string, colour textColour) []line {
	var lines []line
	for l := range strings.Lines(text) {
		lines = append(lines, line{strings.TrimSuffix(l, "\n"), colour})
	}
	return lines
}
