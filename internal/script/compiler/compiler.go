// Package compiler turns a script's files into a program. It joins the stages,
// each of which is a package beside it: syntax, check, lower, opt, layout and bytegen.
package compiler

import (
	"errors"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/script/diag"
)

// Library is a set of declarations that scripts use without an import.
type Library = check.Library

// NewLibrary checks the text of a library; see [check.NewLibrary]. Its error is a [diag.List].
func NewLibrary(name, text string) (*Library, error) {
	return check.NewLibrary(source.NewFile(name, textfile.Decode([]byte(text))))
}

// Options steer a compilation. The zero Options optimises and has no Library.
type Options struct {
	NoOptimise bool
	Library    *Library
	// BindAssert makes a script's "extern fn assert(x: bool);" the built-in assert.
	BindAssert bool
	// Record fills in Result.Info, for an editor.
	Record bool
	// Debug makes a build for a debugger: not optimised, with trace points and the
	// places of locals, and only for the interpreter. It implies Record.
	Debug bool
	// KeepIR fills in Result.IR, for package gogen.
	KeepIR bool
}

// Result is what came of a script that could be read.
type Result struct {
	check.Result
	// Program is nil if the script has errors, and after [Check].
	Program *bytecode.Program
	// IR is what Program was made from, if that was asked for.
	IR *ir.Program
	// Diagnostics holds the errors and the warnings.
	Diagnostics diag.List
}

// Compile compiles the named script with all that it imports. It returns an
// error only if that one file can't be read; all else, a file that is too large
// included, is in the Diagnostics. It is safe for concurrent use.
func Compile(files Files, name string, options Options) (*Result, error) {
	result, err := Check(files, name, options)
	if err != nil || result.Tree == nil {
		return result, err
	}
	generated, err := generate(result.Tree, options)
	if err != nil {
		at := source.Span{File: result.Tree.Files[0]}
		if tooLarge, ok := errors.AsType[*TooLarge](err); ok {
			at = tooLarge.At
		}
		result.Diagnostics = append(result.Diagnostics, source.Errorf(at, "%v", err).Diagnostic())
		return result, nil
	}
	if result.Program = generated.Out; options.KeepIR {
		result.IR = generated
	}
	return result, nil
}

// Check is [Compile] without generating code.
func Check(files Files, name string, options Options) (*Result, error) {
	var log source.Log
	checked, err := check.Script(check.Config{
		Files: files, Library: options.Library, BindAssert: options.BindAssert, Record: options.Record || options.Debug,
	}, name, &log)
	if errors.Is(err, textfile.ErrTooLarge) {
		return &Result{Result: checked, Diagnostics: diag.List{fileTooLarge(name)}}, nil
	}
	if err != nil {
		return nil, err
	}
	return &Result{Result: checked, Diagnostics: log.List()}, nil
}

func fileTooLarge(name string) diag.Diagnostic {
	return diag.Diagnostic{
		File:    name,
		Range:   diag.Range{Start: diag.Position{Line: 1, Column: 1}, End: diag.Position{Line: 1, Column: 1}},
		Message: "the file is too large: the limit is 4 MiB",
		Help:    "move some of its declarations to another file, and `import` that",
	}
}
