// Package diag describes mistakes in scripts and data files as plain data, and
// prints them for people.
//
// A function that fails on such mistakes returns a [List] as its error:
//
//	var list diag.List
//	if errors.As(err, &list) {
//		fmt.Fprint(os.Stderr, list.Render(diag.Plain))
//	}
package diag

import (
	"slices"
	"strings"
)

// Severity says whether a diagnostic fails the build.
type Severity uint8

// The severities. Only an Error fails a build.
const (
	Error Severity = iota
	Warning
)

// String returns "error" or "warning".
func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

// Position is a place in a file. Both numbers count from 1, Column in characters.
type Position struct {
	Line, Column int
}

// Range is the text from Start up to, not including, End.
type Range struct {
	Start, End Position
}

// Diagnostic is one error or warning.
type Diagnostic struct {
	Severity Severity
	// File is empty if the diagnostic concerns no file.
	File string
	// Range is zero if the diagnostic concerns the file as a whole.
	Range Range
	// SourceLine is the line on which Range starts, without its line break.
	SourceLine string
	// Message says what is wrong, in one line.
	Message string
	// Help, if not empty, says what to type.
	Help string
	// Notes give background, such as the chain of imports that led to the file.
	Notes []string
	// Fix, if not nil, is an edit that does what Help says.
	Fix *Edit
}

// Edit replaces a range of a diagnostic's file.
type Edit struct {
	Range Range
	Text  string
}

// List holds diagnostics in the order in which to show them. As an error, it
// holds at least one of severity Error.
type List []Diagnostic

// HasErrors reports whether l holds more than warnings.
func (l List) HasErrors() bool {
	return slices.ContainsFunc(l, func(d Diagnostic) bool { return d.Severity == Error })
}

// Err returns l if it has errors, and otherwise nil.
func (l List) Err() error {
	if l.HasErrors() {
		return l
	}
	return nil
}

// Error returns l rendered plainly, without the last line break.
func (l List) Error() string { return strings.TrimSuffix(l.Render(Plain), "\n") }
