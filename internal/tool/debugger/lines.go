package debugger

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/text/source"
)

// latestText returns what an editor shows of a file, which may not have been reloaded yet.
func (d *Debugger) latestText(file *source.File) string {
	if d.target != nil {
		if text, err := d.target.ReadSource(file.Name); err == nil {
			return text
		}
	}
	return file.Text
}

// followLine returns where a line of one version of a file is in another. Some editors move their
// breakpoints with the text and send them again, and others only move them.
func followLine(line int, from, to string) int {
	if from == to {
		return line
	}
	old, now := strings.Split(from, "\n"), strings.Split(to, "\n")
	above, below := 0, 0
	for above < min(len(old), len(now)) && old[above] == now[above] {
		above++
	}
	for above+below < min(len(old), len(now)) && old[len(old)-1-below] == now[len(now)-1-below] {
		below++
	}
	switch {
	case line <= above:
		return line
	case line > len(old)-below:
		return line + len(now) - len(old)
	}
	// Among the lines that have changed, it is the same repeat of the same text, if there is one.
	isAlike := func(other string) bool { return strings.TrimSpace(other) == strings.TrimSpace(old[line-1]) }
	repeats := 0
	for _, other := range old[above : line-1] {
		if isAlike(other) {
			repeats++
		}
	}
	for i := above; i < len(now)-below; i++ {
		if isAlike(now[i]) {
			if repeats--; repeats < 0 {
				return i + 1
			}
		}
	}
	return min(line, max(len(now)-below, above+1))
}

// statementFrom returns the first statement of a file that starts at or after a place. A column after
// the start of a line's last statement stands for that one.
func (s *script) statementFrom(file *source.File, line, column int) (pc bytecode.Address, found bool) {
	var best source.Span
	for _, candidate := range s.statements {
		at := s.Program.Sites[candidate].At
		if at.File != file || at.Line() < line {
			continue
		}
		isBetter := !found || at.Start < best.Start
		if found && at.Line() == line && best.Line() == line {
			if reaches, bestReaches := Column(at) >= column, Column(best) >= column; reaches != bestReaches {
				isBetter = reaches
			} else if !reaches {
				isBetter = at.Start > best.Start
			}
		}
		if isBetter {
			pc, best, found = candidate, at, true
		}
	}
	return pc, found
}

// Column returns where a span starts in its line, in UTF-16 units from 1.
func Column(at source.Span) int {
	column := 1
	for _, r := range at.File.Text[at.File.LineStart(at.Line()):at.Start] {
		if column++; r > 0xFFFF {
			column++
		}
	}
	return column
}
