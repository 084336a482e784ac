package compiler

import (
	"errors"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/script/diag"
)

const maxExpressionBytes = 1 << 16

// Expression is a program whose top-level task computes one value in the scope of a
// script. It first calls an extern for the value of each of Inputs, and these are the
// program's first. The next one has the result as its parameter.
type Expression struct {
	Program *bytecode.Program
	Type    *types.Type
	Inputs  []Input
}

// Input is a variable that an expression may read.
type Input struct {
	// Space is bytecode.InFrame for a local.
	Space bytecode.Space
	// Index is its place among the given locals, or the script's globals or properties.
	Index int
}

// Expression compiles text as if it stood in a function that has some locals, as a value of
// type want unless that is nil. The script must be a debug build. A mistake is a *[ValueError].
func (r *Result) Expression(text string, locals []types.Field, want *types.Type) (*Expression, error) {
	if len(text) > maxExpressionBytes {
		return nil, errors.New("the expression is too long: the limit is 64 KiB")
	}
	var log source.Log
	var list []syntax.Expr
	if file := source.NewFile("", textfile.Clean(text)); strings.TrimSpace(file.Text) != "" {
		list = syntax.ParseExprList(file, &log)
	}
	if err := firstError(&log); err != nil {
		return nil, err
	}
	if len(list) != 1 {
		return nil, errors.New("write one expression")
	}
	value, declared := r.Info.Expression(list[0], locals, want, &log)
	if err := firstError(&log); err != nil {
		return nil, err
	}
	// Only the script's own functions can reach variables that the text does not name.
	e, err := r.link(value, declared, func(name string) bool { return strings.Contains(text, name) })
	if err == nil && slices.ContainsFunc(e.Program.Funcs[1:], func(f *bytecode.Func) bool { return !f.InLibrary }) {
		return r.link(value, declared, func(string) bool { return true })
	}
	return e, err
}

func firstError(log *source.Log) error {
	for _, d := range log.List() {
		if d.Severity == diag.Error {
			return &ValueError{d}
		}
	}
	return nil
}

func (r *Result) link(value tree.Expr, locals []*tree.Local, needs func(name string) bool) (*Expression, error) {
	at, e, whole := tree.Placed{At: value.Info().At}, &Expression{Type: value.Info().Type}, *r.Tree
	main := &tree.Func{Name: tree.MainName, At: at.At, Result: types.None, Locals: len(locals)}
	whole.Main, whole.Funcs, whole.Externs = main, nil, nil
	typed := func(t *types.Type) tree.Typed { return tree.Typed{Type: t, At: at.At} }
	call := func(result *types.Type, args ...tree.Expr) tree.Expr {
		extern := &tree.Extern{Name: "<value>", At: at.At, Params: types.None, Result: result}
		if len(args) > 0 {
			extern.Params = types.TupleOf(e.Type)
		}
		whole.Externs = append(whole.Externs, extern)
		return &tree.ExternCall{Typed: typed(result), Extern: extern, Args: args}
	}
	assign := func(input Input, target tree.Expr) {
		e.Inputs = append(e.Inputs, input)
		main.Body = append(main.Body, &tree.Assign{Placed: at, Targets: []tree.Expr{target}, Values: []tree.Expr{call(target.Info().Type)}})
	}
	for i, local := range locals {
		if needs(local.Name) {
			e.Inputs = append(e.Inputs, Input{bytecode.InFrame, i})
			main.Body = append(main.Body, &tree.Var{Placed: at, Locals: []*tree.Local{local}, Values: []tree.Expr{call(local.Type)}})
		}
	}
	for i, global := range whole.Globals {
		if needs(global.Name) {
			assign(Input{bytecode.InGlobals, i}, &tree.GlobalRef{Typed: typed(global.Type), Global: global})
		}
	}
	for i, property := range whole.Properties {
		if needs(property.Name) {
			assign(Input{bytecode.InProperties, i}, &tree.PropertyRef{Typed: typed(property.Type), Property: property})
		}
	}
	main.Body = append(main.Body, &tree.Eval{Placed: at, X: call(types.None, value)})
	generated, err := generate(&whole, Options{NoOptimise: true})
	if err != nil {
		return nil, err
	}
	e.Program = generated.Out
	return e, nil
}
