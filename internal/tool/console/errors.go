// Package console is how the tapir command prints lines, diagnostics and errors, and what it exits with.
package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/script/diag"
)

// Status is an exit status. As an error, it ends the command with no further message.
type Status int

// The statuses.
const (
	StatusOK      Status = 0
	StatusInvalid Status = 1 // a script does not compile, or is not formatted
	StatusUsage   Status = 2 // wrong usage, or a file that can't be read
	StatusFaulted Status = 3 // a task faulted, or a test failed
)

func (s Status) Error() string { return "exit status " + strconv.Itoa(int(s)) }

// ReportError shows what a subcommand returned, and gives its exit status.
func ReportError(w io.Writer, err error) Status {
	if exit, reported := errors.AsType[Status](err); reported {
		return exit
	}
	PrintError(w, err)
	if _, isList := errors.AsType[diag.List](err); isList {
		return StatusInvalid
	}
	return StatusUsage
}

// PrintError shows an error, or each of several.
func PrintError(w io.Writer, err error) {
	if list, isList := errors.AsType[diag.List](err); isList {
		PrintDiagnostics(w, list)
	} else if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined && strings.Contains(err.Error(), "\n") {
		for _, part := range joined.Unwrap() {
			PrintError(w, part)
		}
	} else {
		fmt.Fprintln(w, "error:", PrintableLines(err.Error()))
	}
}

// Unreadable names a file and the cause, and for a missing one the nearest name beside it.
func Unreadable(path string, err error) error {
	hint := ""
	if errors.Is(err, fs.ErrNotExist) {
		entries, _ := os.ReadDir(filepath.Dir(path)) // with none, there is just no hint
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = entry.Name()
		}
		hint = DidYouMean(filepath.Base(path), names)
	}
	return fmt.Errorf("can't read %s: %w%s", path, WithoutPath(err), hint)
}

// WithoutPath is for messages that name the file themselves.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// DidYouMean returns the end of a sentence that offers the nearest name, or "".
func DidYouMean(name string, known []string) string {
	if nearest := spell.Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean `%s`?", nearest)
	}
	return ""
}
