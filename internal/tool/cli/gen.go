package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/gogen"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/script/diag"
)

func newGenCommand() *cobra.Command {
	var out, packageName string
	cmd := &cobra.Command{
		Use:   "gen DIR --out FILE.go",
		Short: "Write a folder's scripts as Go source, for speed",
		Long: `Compiles the scripts of a game, or of any folder, to one Go file. A program that has the file in it runs those
scripts as native code. It still loads the scripts themselves, and interprets any that have been edited or modded since.

Tests and mods are left out. Only a file that this command wrote is ever replaced.`,
		Example: `  tapir gen game --out scripts_gen.go
  //go:generate go tool tapir gen game --out scripts_gen.go`,
		Args: exactlyOne("a folder of scripts"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if filepath.Ext(out) != ".go" {
				return usageError(cmd, "`tapir gen` needs --out, the .go file to write")
			}
			if packageName = cmp.Or(packageName, packageOf(out)); !token.IsIdentifier(packageName) || packageName == "_" {
				return usageError(cmd, "%q is not a name for a Go package; give one with --package", packageName)
			}
			return writeGenerated(cmd.ErrOrStderr(), args[0], out, packageName)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write to `FILE.go`")
	cmd.Flags().StringVar(&packageName, "package", "", "put it in the Go package `NAME` (default: that of the files beside it, or else main)")
	return cmd
}

// packageOf returns the package of the Go files beside one. A program that only generates code is often among them.
func packageOf(path string) string {
	found := "main"
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that is missing has no package yet
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || name == filepath.Base(path) {
			continue
		}
		if file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(filepath.Dir(path), name), nil, parser.PackageClauseOnly); err == nil && found == "main" {
			found = file.Name.Name
		}
	}
	return found
}

func writeGenerated(stderr io.Writer, dir, out, packageName string) error {
	old, _ := os.ReadFile(out) // one that can't be read can't be written either
	if len(old) > 0 && !bytes.HasPrefix(old, []byte(gogen.Header)) {
		return fmt.Errorf("%s was not written by `tapir gen`, so it is left alone; name another file", out)
	}
	programs, err := scriptsIn(dir)
	if err != nil {
		return err
	}
	if len(programs) == 0 {
		console.PrintLine(stderr, "warning: there are no scripts in %s", dir)
	}
	generated, err := generate(stderr, packageName, programs)
	if err != nil || bytes.Equal(old, generated) {
		return err
	}
	if err = os.MkdirAll(filepath.Dir(out), 0o777); err == nil {
		err = textfile.WriteAtomic(out, generated)
	}
	if err != nil {
		return fmt.Errorf("can't write %s: %w", out, console.WithoutPath(err))
	}
	return nil
}

// scriptsIn compiles a folder as its host will. Only a game is known to have the engine's
// library, so a script elsewhere is compiled both without and with it, which mostly comes to the same.
func scriptsIn(dir string) ([]*ir.Program, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, console.Unreadable(dir, err)
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name the folder that the scripts are loaded from", dir)
	}
	ways := []compiler.Options{{KeepIR: true}, {KeepIR: true, Library: library.Declarations(), BindAssert: true}}
	if _, err := os.Stat(filepath.Join(dir, content.GameFile)); err == nil {
		ways = ways[1:]
	}
	files, err := content.IndexOwn(os.DirFS(dir))
	if err != nil {
		return nil, diagnosticsOf(dir, err)
	}
	var programs []*ir.Program
	var mistakes []*compiler.Result
	isImported := map[string]bool{}
	for _, name := range files.Names() {
		if !strings.EqualFold(filepath.Ext(name), scriptExtension) || !isNotTest(name) {
			continue
		}
		var result *compiler.Result
		before := len(programs)
		for _, options := range ways {
			if result, err = compiler.Compile(compiler.FS(files), name, options); err != nil {
				return nil, console.Unreadable(filepath.Join(dir, name), err)
			}
			if result.IR != nil {
				programs = append(programs, result.IR)
				for _, input := range result.Inputs {
					isImported[input] = true
				}
			}
		}
		if len(programs) == before {
			mistakes = append(mistakes, result)
		}
	}
	// A file may be right only as a part of another.
	var found diag.List
	for _, result := range mistakes {
		if len(result.Inputs) == 0 || !isImported[result.Inputs[0]] {
			found = append(found, slices.DeleteFunc(result.Diagnostics, func(d diag.Diagnostic) bool {
				return slices.ContainsFunc(found, func(seen diag.Diagnostic) bool { return seen.File == d.File && seen.Range == d.Range })
			})...)
		}
	}
	return programs, under(dir, found).Err()
}

// generate warns of what stays interpreted.
func generate(stderr io.Writer, packageName string, programs []*ir.Program) ([]byte, error) {
	const mostWarnings = 10
	file, err := gogen.Write(packageName, programs)
	for _, fn := range file.LeftOut[:min(len(file.LeftOut), mostWarnings)] {
		place := ""
		if fn.At.File != nil {
			place = fmt.Sprintf("%s:%d: ", fn.At.File.Name, fn.At.Line())
		}
		console.PrintLine(stderr, "warning: %s%s stays interpreted: it, what it calls or its script is too large for Go to compile in good time", place, fn.Name)
	}
	if more := len(file.LeftOut) - mostWarnings; more > 0 {
		console.PrintLine(stderr, "warning: and so do %d more", more)
	}
	return file.Source, err
}
