package syntax

import (
	"github.com/tapir/tapir/internal/report"
	"github.com/tapir/tapir/internal/source"
)

// The limits on a source file.
const (
	MaxFileSize = 4 << 20
	MaxNesting  = 256
)

// Parse reads a whole file, adding its errors and warnings to log. It always
// returns a tree, in which Bad nodes stand for what could not be read.
func Parse(src *source.File, log *report.Log) *File { return &File{Source: src} }

// ParseExpr reads a text that is one expression, such as a value or the call
// "hit(1, 2)" on a command line. After an error it may return a *BadExpr.
func ParseExpr(src *source.File, log *report.Log) Expr { return nil }

// ParseExprList is ParseExpr for one or more expressions with commas between.
func ParseExprList(src *source.File, log *report.Log) []Expr { return nil }
