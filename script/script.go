// Package script compiles and formats Tapir source. Package vm runs the result;
// package engine compiles the scripts of a game folder by itself.
//
//	program, warnings, err := script.Compile(os.DirFS("scripts"), "door.tapir", nil)
//	if err != nil {
//		log.Fatal(err) // every mistake, with its line and what to type
//	}
//
// Source may be UTF-8, UTF-16 or Windows-1252, with any kind of line break. No
// input makes these functions panic or hang, and they are safe for concurrent use.
package script

import (
	"io/fs"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/format"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm"
)

// Options steer a compilation. A nil *Options means the zero value.
type Options struct {
	// NoOptimise turns the optimiser off. The script does the same, more slowly.
	NoOptimise bool
}

// Compile compiles the named script and all that it imports, none of which can
// lie outside fsys.
//
// If the script has mistakes, err is a [diag.List] of them all, warnings
// included. Any other error means that the named file could not be read.
func Compile(fsys fs.FS, name string, options *Options) (program *vm.Program, warnings diag.List, err error) {
	return compile(compiler.FS(fsys), name, options)
}

// CompileText is [Compile] for a script that imports nothing. The name is for messages.
func CompileText(name, text string, options *Options) (program *vm.Program, warnings diag.List, err error) {
	return compile(compiler.Text(name, text), name, options)
}

func compile(files compiler.Files, name string, options *Options) (*vm.Program, diag.List, error) {
	result, err := compiler.Compile(files, name, compiler.Options{NoOptimise: options != nil && options.NoOptimise})
	if err != nil {
		return nil, nil, err
	}
	if err := result.Diagnostics.Err(); err != nil {
		return nil, nil, err
	}
	return (*vm.Program)(convert.WrapProgram(result.Program)), result.Diagnostics, nil
}

// Format returns source laid out in the one style, as UTF-8 with LF line breaks.
// It keeps every token and comment, and formatting again changes nothing. If
// the source does not parse, the error is a [diag.List] that calls it by name.
func Format(name string, src []byte) ([]byte, error) {
	text, err := format.Source(source.NewFile(name, textfile.Decode(src)))
	if err != nil {
		return nil, err
	}
	return []byte(text), nil
}
