// Package format lays out a script in the one style.
//
// It only ever changes the space between tokens. The tree says what role each
// token plays, and the printer then copies tokens and comments in order.
//
// Of the given layout it keeps just three things: where a long statement was
// broken into lines, where an empty line separates two parts, and whether a struct,
// an enum, a match or a block of one statement was written on one line.
package format

import (
	"errors"
	"slices"

	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

var errChanged = errors.New("formatting would change the script; this is a bug in the formatter")

// Source returns the text of src in the one style. If src does not parse, the
// error is a diag.List.
func Source(src *source.File) (string, error) {
	var log source.Log
	file := syntax.Parse(src, &log)
	if file.HasErrors {
		return "", log.List()
	}
	text, fits := render(file)
	if !fits {
		log.Errorf(source.Span{File: src}, "once formatted, the file would be larger than %d MiB", syntax.MaxFileSize>>20)
		return "", log.List()
	}
	// The result replaces someone's work, so it is worth a second parse.
	if text != src.Text && !sameScript(file, syntax.Parse(source.NewFile(src.Name, text), &log)) {
		return "", errChanged
	}
	return text, nil
}

func sameScript(a, b *syntax.File) bool {
	return !b.HasErrors && len(a.Comments) == len(b.Comments) &&
		slices.EqualFunc(a.Tokens, b.Tokens, func(x, y syntax.Token) bool {
			return a.Source.Text[x.Start:x.End] == b.Source.Text[y.Start:y.End]
		})
}
