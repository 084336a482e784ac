package lsp

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/script/diag"
)

// savedGame is what was wrong with the names of prefabs, sounds and the like in
// a game's scripts on disk. Finding out takes the whole game, which is too slow
// for every keystroke.
type savedGame struct {
	game    *content.Game
	found   diag.List
	isFresh bool
}

func (w *workspace) forgetSavedGames() {
	for _, saved := range w.games {
		saved.isFresh = false
	}
}

func (w *workspace) savedGame(dir string) *savedGame {
	saved := w.games[dir]
	if saved == nil {
		saved = new(savedGame)
		w.games[dir] = saved
	}
	if !saved.isFresh {
		saved.found, saved.isFresh = nil, true
		// A game that does not load has no names to compare with.
		if game, err := content.Load(os.DirFS(dir), content.Options{Previous: saved.game}); err == nil {
			saved.game, saved.found = game, gamecheck.Names(game)
		}
	}
	return saved
}

// nameProblems returns what the last save showed, on the lines that have not changed since.
func (w *workspace) nameProblems(doc *document) (problems []*source.Problem) {
	dir := w.placeOf(doc.path()).game
	if dir == "" {
		return nil
	}
	for _, d := range w.savedGame(dir).found {
		if filepath.Join(dir, d.File) != doc.path() || len(problems) == maxDiagnostics {
			continue
		}
		if line, found := findLine(doc.file, d); found {
			problem := &source.Problem{At: spanOn(doc.file, line, d.Range), Severity: d.Severity, Message: d.Message, Help: d.Help, Notes: d.Notes}
			if d.Fix != nil && d.Fix.Range.End.Line == d.Range.Start.Line {
				problem.ReplaceAt(spanOn(doc.file, line, d.Fix.Range), d.Fix.Text)
			}
			problems = append(problems, problem)
		}
	}
	return problems
}

// findLine looks for a diagnostic's line where it was, and then wherever edits have moved it.
func findLine(file *source.File, d diag.Diagnostic) (line int, found bool) {
	if line := d.Range.Start.Line; line >= 1 && line <= file.Lines() && file.LineText(line) == d.SourceLine {
		return line, true
	}
	at := strings.Index("\n"+file.Text+"\n", "\n"+d.SourceLine+"\n")
	return file.Line(source.Offset(at)), at >= 0
}

// spanOn returns the part of a line that a range's columns cover.
func spanOn(file *source.File, line int, at diag.Range) source.Span {
	text := file.LineText(line)
	end := file.LineStart(line) + source.Offset(len(text))
	span, column := source.Span{File: file, Start: end, End: end}, 0
	for i := range text {
		if column++; column == at.Start.Column {
			span.Start = file.LineStart(line) + source.Offset(i)
		}
		if column == at.End.Column && at.End.Line == at.Start.Line {
			span.End = file.LineStart(line) + source.Offset(i)
		}
	}
	return span
}
