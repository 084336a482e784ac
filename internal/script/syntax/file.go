package syntax

import "github.com/tapir/tapir/internal/text/source"

// File is a parsed file. Nothing changes it once Parse has returned.
type File struct {
	Source *source.File
	// Tokens ends with an EOF. A ">>" that closes two types is two tokens.
	Tokens   []Token
	Comments []Comment

	// Decls holds the declarations, imports included, in the order of the source.
	// One that wrongly stands inside a block is reported and moved here.
	Decls []Decl
	// Stmts holds the statements of the top-level task.
	Stmts []Stmt

	// HasErrors is set if the parser reported an error.
	HasErrors bool
	// Abandoned is set if the parser stopped before the end, at a limit. Decls
	// and Stmts are then empty, and nothing can be said of the names they held.
	Abandoned bool
}

// TokenSpan returns the place of a token.
func (f *File) TokenSpan(i TokenIndex) source.Span {
	return source.Span{File: f.Source, Start: f.Tokens[i].Start, End: f.Tokens[i].End}
}

// TokenText returns a token as it is written.
func (f *File) TokenText(i TokenIndex) string {
	return f.Source.Text[f.Tokens[i].Start:f.Tokens[i].End]
}

// Node is any part of the tree.
type Node interface {
	Span() source.Span
	Extent() Place
}

// Place is what every node has: its tokens, from First up to, not including, End.
type Place struct {
	File       *File
	First, End TokenIndex
}

// Extent returns p.
func (p Place) Extent() Place { return p }

// Span returns the text of the tokens. For a node that is missing from the
// source and so has none, it is empty and follows the token before.
func (p Place) Span() source.Span {
	span := source.Span{File: p.File.Source}
	if p.End > 0 {
		span.End = p.File.Tokens[p.End-1].End
	}
	span.Start = span.End
	if p.First < p.End {
		span.Start = p.File.Tokens[p.First].Start
	}
	return span
}

// Lead returns the place of the first token, such as a statement's keyword.
func (p Place) Lead() source.Span { return p.File.TokenSpan(p.First) }
