package check

import (
	_ "embed"
	"sync"

	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// Library is a set of declarations that scripts use without an import, and that
// gives way to a script's own names. It never changes, so any number of
// compilations may share it.
type Library struct{ scope *scope }

// NewLibrary checks a file of consts, types, functions, methods, operators and
// externs. An extern's parameters may end in "...", which takes any further
// values. In a function's parameters, T, K and V stand for any type, as in
// "fn list<T>.pick(self) -> T". Names and fields that start with "_" are hidden from scripts.
//
// Saves hold values of its structs, so their fields should never change.
// The error is a diag.List.
func NewLibrary(file *source.File) (*Library, error) {
	return newLibrary(file, standardLibrary(), levelLibrary)
}

func newLibrary(file *source.File, outer *scope, level level) (*Library, error) {
	var log source.Log
	c := newChecker(newScope(outer, level), &log)
	u := c.parse(file.Name, file, nil)
	c.units = []*unit{u}
	c.checkUnits()

	refuse := func(at source.Span, what string) { c.errorf(at, "a library can't hold %s", what) }
	for _, decl := range u.Decls {
		if _, isImport := decl.(*syntax.ImportDecl); isImport {
			refuse(decl.Span(), "an import")
		}
	}
	for _, v := range c.values {
		if v.Kind != KindConst {
			refuse(v.At, aKind(v.Kind))
		}
	}
	for _, f := range c.funcs {
		if f.Kind == KindEvent {
			refuse(f.At, aKind(f.Kind))
		}
	}
	for _, trigger := range c.program.Triggers {
		refuse(trigger.At, aKind(KindTrigger))
	}
	if len(u.Stmts) > 0 {
		refuse(u.Stmts[0].Span(), "a statement")
	}
	if err := log.List().Err(); err != nil {
		return nil, err
	}
	return &Library{scope: c.scope}, nil
}

var (
	//go:embed std/core.tapir
	coreText string
	//go:embed std/extras.tapir
	extrasText string
)

// standardLibrary returns the scope that every script and Library stands in front of.
var standardLibrary = sync.OnceValue(func() *scope {
	core := embedded("<core>", coreText, nil, levelCore)
	return embedded("<extras>", extrasText, core, levelExtras)
})

func embedded(name, text string, outer *scope, level level) *scope {
	library, err := newLibrary(source.NewFile(name, text), outer, level)
	if err != nil {
		panic("the standard library does not compile:\n" + err.Error())
	}
	return library.scope
}
