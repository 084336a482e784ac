package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/script/format"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/script/diag"
)

const stdinName = "<stdin>"

func newFmtCommand() *cobra.Command {
	var f formatter
	cmd := &cobra.Command{
		Use:   "fmt [--check] PATH...",
		Short: "Lay out scripts in the one style",
		Long: `Rewrites each file, and every script under each folder, in the one style, and lists those that it changed.
Only the space between tokens changes, and the file is saved with LF line ends. UTF-16 becomes UTF-8.
In any other encoding, strings and comments keep their bytes.
A file that does not parse is reported and left as it is.

The path - formats standard input to standard output.`,
		Example: "  tapir fmt mygame\n  tapir fmt --check mygame\n  tapir fmt - < coin.tapir",
		Args:    atLeastOne("a script, a folder or -"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			f.in, f.out = cmd.InOrStdin(), cmd.OutOrStdout()
			if len(paths) > 1 && slices.Contains(paths, "-") {
				return errors.New("- stands for standard input, and can't be mixed with other paths")
			}
			for _, path := range paths {
				f.note(f.formatPath(path))
			}
			console.PrintDiagnostics(cmd.ErrOrStderr(), f.mistakes)
			if len(f.failures) == 0 && (f.mistakes.HasErrors() || f.checkOnly && f.differs) {
				return console.StatusInvalid
			}
			return errors.Join(f.failures...)
		},
	}
	cmd.Flags().BoolVar(&f.checkOnly, "check", false, "only list the files that would change, with exit status 1 if any would")
	return cmd
}

// formatter goes on after a bad file, and remembers what went wrong.
type formatter struct {
	checkOnly bool
	in        io.Reader
	out       io.Writer

	differs  bool
	mistakes diag.List
	failures []error
}

func (f *formatter) note(err error) {
	if list, ok := errors.AsType[diag.List](err); ok {
		f.mistakes = append(f.mistakes, list...)
	} else if err != nil {
		f.failures = append(f.failures, err)
	}
}

func (f *formatter) formatPath(path string) error {
	if path == "-" {
		return f.formatStdin()
	}
	scripts, err := findScripts(path)
	if err == nil && len(scripts) == 0 {
		f.note(noScriptsUnder(path))
	}
	for _, script := range scripts {
		f.note(f.formatFile(script))
	}
	return err
}

func (f *formatter) formatStdin() error {
	data, err := textfile.ReadAll(f.in, syntax.MaxFileSize)
	text, err := formatBytes(stdinName, data, err)
	switch {
	case err != nil:
	case !f.checkOnly:
		_, err = io.WriteString(f.out, text)
	case text != string(data):
		err = f.list(stdinName)
	}
	return err
}

func (f *formatter) formatFile(path string) error {
	data, err := textfile.ReadBytes(textfile.OS, path, syntax.MaxFileSize)
	text, err := formatBytes(path, data, err)
	if err != nil || text == string(data) {
		return err
	}
	if !f.checkOnly {
		if err := textfile.WriteAtomic(path, []byte(text)); err != nil {
			return fmt.Errorf("can't write %s: %w", path, console.WithoutPath(err))
		}
	}
	return f.list(path)
}

func (f *formatter) list(name string) error {
	f.differs = true
	_, err := fmt.Fprintln(f.out, printable.Line(name))
	return err
}

// formatBytes takes the outcome of reading a file. One that is too large is a
// script that does not compile, as it is for every other command.
func formatBytes(name string, data []byte, readErr error) (string, error) {
	switch {
	case errors.Is(readErr, textfile.ErrTooLarge):
		return "", diag.List{{File: name, Message: console.WithoutPath(readErr).Error()}}
	case readErr != nil:
		return "", console.Unreadable(name, readErr)
	}
	text, err := format.Source(source.NewFile(name, textfile.Decode(data)))
	if err != nil {
		return "", err
	}
	encoded, err := textfile.Encode(text, data)
	if err != nil {
		return "", diag.List{{File: name, Message: err.Error(), Help: "it is left as it is; save it as UTF-8 in your editor"}}
	}
	return string(encoded), nil
}

func noScriptsUnder(folder string) diag.List {
	return diag.List{{Severity: diag.Warning, Message: fmt.Sprintf("there is no %s file under %s", scriptExtension, folder)}}
}
