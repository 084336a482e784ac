// Package gamecheck loads and checks a game folder for tools, which can't know
// what the Go program around it, if there is one, offers to its scripts.
package gamecheck

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/script/ir"

	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/script/diag"
)

// Load loads a game as the engine does, except that any extern and any trigger
// will do. It also returns the warnings.
func Load(fsys fs.FS) (game *content.Game, warnings diag.List, err error) {
	game, err = content.Load(fsys, content.Options{Validate: func(candidate *content.Game) error {
		host, err := lenientHost(compileAll(candidate.Files))
		if err != nil {
			return err
		}
		compiled, err := host.Compile(candidate)
		if err == nil {
			err = library.CheckCatalog(compiled)
		}
		if err == nil {
			warnings = compiled.Warnings
		}
		return err
	}})
	return game, warnings, err
}

func lenientHost(scripts []*compiler.Result) (*catalog.Host, error) {
	host := &catalog.Host{Externs: map[string]systems.Extern{}, Needs: library.NeededComponents, AllowUnhandled: true}
	new(library.Runtime).Register(host)
	for _, script := range compiled(scripts) {
		for _, declared := range script.Program.Externs {
			host.Externs[declared.Name] = systems.Extern{Bind: func(*bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) { return nil, nil }}
		}
	}
	var errs []error
	for _, c := range content.Components() {
		errs = append(errs, host.AddComponent(store.ComponentOf(c), true))
	}
	return host, errors.Join(errs...)
}

// Check finds all that is wrong with a game, its tests and the scripts that
// nothing uses yet. The list may have repeats. The game is nil if it does not load.
func Check(fsys fs.FS) (*content.Game, diag.List) {
	game, found, err := Load(fsys)
	if err == nil {
		scripts := compileAll(game.Files)
		return game, slices.Concat(found, diagnostics(scripts), library.CheckNames(game, compiled(scripts)), library.CheckPointerHandlers(game, compiled(scripts)), needsGo(scripts))
	}
	found, isList := errors.AsType[diag.List](err)
	if !isList {
		found = diag.List{{Message: err.Error()}}
	}
	// A mistake in a prefab should not hide those in scripts.
	if files, err := content.Index(fsys); err == nil {
		found = append(found, diagnostics(compileAll(files))...)
	}
	return nil, found
}

// compileAll leaves out the files that are checked as part of a script that imports them.
func compileAll(files *content.Files) []*compiler.Result {
	var all []*compiler.Result
	imported := map[string]bool{}
	for _, name := range files.Names() {
		if !strings.EqualFold(path.Ext(name), ".tapir") {
			continue
		}
		result, err := compiler.Compile(catalog.ScriptFiles(files), name, compiler.Options{Library: library.Declarations(), BindAssert: true})
		if err != nil {
			result = &compiler.Result{Diagnostics: diag.List{{File: files.Shown(name), Message: err.Error()}}}
		}
		all = append(all, result)
		for _, input := range result.Inputs {
			// In a cycle, the first file stays.
			imported[input] = imported[input] || input != name && !imported[name]
		}
	}
	return slices.DeleteFunc(all, func(script *compiler.Result) bool { return len(script.Inputs) > 0 && imported[script.Inputs[0]] })
}

// Programs returns the IR of those of a game's scripts that are wanted, and that compile by themselves.
func Programs(files *content.Files, isWanted func(name string) bool) (programs []*ir.Program) {
	options := compiler.Options{Library: library.Declarations(), BindAssert: true, KeepIR: true}
	for _, name := range files.Names() {
		if !strings.EqualFold(path.Ext(name), ".tapir") || !isWanted(name) {
			continue
		}
		if result, err := compiler.Compile(catalog.ScriptFiles(files), name, options); err == nil && result.IR != nil {
			programs = append(programs, result.IR)
		}
	}
	return programs
}

func compiled(scripts []*compiler.Result) []*compiler.Result {
	return slices.DeleteFunc(slices.Clone(scripts), func(script *compiler.Result) bool { return script.Program == nil })
}

func diagnostics(scripts []*compiler.Result) (all diag.List) {
	for _, script := range scripts {
		all = append(all, script.Diagnostics...)
	}
	return all
}

// needsGo warns of what `tapir play` would refuse.
func needsGo(scripts []*compiler.Result) diag.List {
	var log source.Log
	for _, script := range compiled(scripts) {
		for _, declared := range script.Program.Externs {
			if !declared.InLibrary {
				log.Warnf(declared.At, "only a Go program can provide the extern `%s`; `tapir play` can't", declared.Name)
			}
		}
		for _, trigger := range script.Program.Triggers {
			log.Warnf(trigger.At, "only a Go program can handle the trigger `%s`; `tapir play` can't", trigger.Name).
				Helpf("to reach another script, use `send` or `broadcast`")
		}
	}
	return log.List()
}
