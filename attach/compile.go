package attach

import (
	"fmt"
	"io/fs"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/script/diag"
)

// library is one load of the folder.
type library struct {
	programs map[string]*program
	// unusable holds the errors of files that serve only as imports.
	unusable map[string]error
	events   map[string]bool
	warnings diag.List
}

// program is a script matched with the host.
type program struct {
	file    string
	code    *bytecode.Program
	holders []bind.Holder
	// ticking is for the tick alone, so that an extern may start, save or load with idle.
	ticking, idle *machine.Binding
	// connection is a *connection[E], which Script, having no E, can't name.
	connection any
}

type connection[E any] = bind.Connection[E]

// isScript leaves out hidden files, such as editors' locks and backups.
func isScript(name string) bool {
	return strings.EqualFold(path.Ext(name), ".tapir") && !strings.HasPrefix(path.Base(name), ".")
}

func scriptNames(files fs.FS) (names []string, err error) {
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && name == ".":
			// A file system does not tell its own path, but that of os.DirFS is a string.
			if folder := reflect.ValueOf(files); folder.Kind() == reflect.String {
				return fmt.Errorf("can't read the folder of scripts %q: %w", folder.String(), err)
			}
			return fmt.Errorf("can't read the folder of scripts: %w", err)
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !entry.IsDir() && isScript(name):
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

func (s *Scripts[E]) compileAll() (*library, error) {
	names, err := scriptNames(s.files)
	if err != nil {
		return nil, err
	}
	results, imported := make([]*compiler.Result, len(names)), map[string]bool{}
	for i, name := range names {
		if results[i], err = compiler.Compile(compiler.FS(s.files), name, compiler.Options{}); err != nil {
			return nil, err
		}
		for _, input := range results[i].Inputs {
			imported[input] = imported[input] || input != name && !results[i].Diagnostics.HasErrors()
		}
	}
	next := &library{programs: map[string]*program{}, unusable: map[string]error{}, events: map[string]bool{}}
	var all diag.List
	seen := map[string]bool{}
	for i, name := range names {
		p, found := s.match(name, results[i])
		if p == nil && imported[name] {
			// It may lean on what its importers declare, and they have been checked with it.
			next.unusable[name] = found
			continue
		}
		for _, d := range found {
			if key := d.String(); !seen[key] {
				seen[key], all = true, append(all, d)
			}
		}
		if p != nil {
			next.programs[name] = p
			for _, event := range p.code.Events {
				next.events[event.Name] = true
			}
		}
	}
	next.warnings = all
	return next, all.Err()
}

// match returns no program if its diagnostics have an error.
func (s *Scripts[E]) match(file string, compiled *compiler.Result) (*program, diag.List) {
	code := compiled.Program
	if code == nil {
		return nil, compiled.Diagnostics
	}
	if old := s.library.programs[file]; old != nil && slices.EqualFunc(old.code.Files, code.Files, sameText) {
		return old, compiled.Diagnostics
	}
	fields := make([][]bind.Field, len(s.components))
	for i, c := range s.components {
		fields[i] = c.fields
	}
	var log source.Log
	p := &program{file: file, code: code, holders: bind.FindHolders(code, fields, &log), ticking: machine.NewBinding(code), idle: machine.NewBinding(code)}
	connected := bind.Connect(code, s.handlers, "pass attach.%s(%q, ...) to attach.Load", &log)
	if log.HasErrors() {
		return nil, slices.Concat(compiled.Diagnostics, log.List())
	}
	p.connection = connected
	for i, extern := range connected.Externs {
		p.ticking.Externs[i] = func(c *machine.Call) error { return s.callExtern(extern, c) }
	}
	return p, compiled.Diagnostics
}

func sameText(a, b *source.File) bool { return a.Name == b.Name && a.Text == b.Text }
