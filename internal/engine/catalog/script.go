package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
)

// script returns the script at a path, or nil after reporting why there is none.
func (b *builder) script(ref content.Ref) *systems.Script {
	s, isKnown := b.scripts[ref.Name]
	if !isKnown {
		s = b.compile(ref)
		b.scripts[ref.Name] = s
	}
	return s
}

func (b *builder) compile(ref content.Ref) *systems.Script {
	options := b.host.Compiler
	_, hostAsserts := b.host.Externs["assert"]
	options.BindAssert = !hostAsserts
	files := b.Content.Files
	result, err := compiler.Compile(ScriptFiles(files), ref.Name, options)
	if err != nil {
		problem := b.log.Errorf(ref.At, "can't read the script: %v", err)
		if errors.Is(err, fs.ErrNotExist) {
			problem.Message = fmt.Sprintf("there is no script `%s`", ref.Name)
			b.suggest(problem, ref.Name, files.Names())
		}
		return nil
	}
	b.found = append(b.found, result.Diagnostics...)
	if result.Program == nil {
		return nil
	}
	s := systems.NewScript(ref.Name, result)
	b.bindProperties(s)
	b.bindExterns(s)
	b.bindTriggers(s)
	for _, handler := range s.Program.Events {
		b.events[handler.Name] = true
	}
	b.Scripts = append(b.Scripts, s)
	return s
}

// ScriptFiles reads a game's scripts so that messages name the mod that a file comes from.
func ScriptFiles(files *content.Files) compiler.Files { return shownFiles{compiler.FS(files), files} }

type shownFiles struct {
	compiler.Files
	game *content.Files
}

func (f shownFiles) Read(name string) (*source.File, error) {
	file, err := f.Files.Read(name)
	if err == nil {
		file.Name = f.game.Shown(name)
	}
	return file, err
}

func (b *builder) bindProperties(s *systems.Script) {
	for _, declared := range s.Program.Properties {
		if p, wrong := b.bindProperty(s, declared); wrong == nil {
			s.BindProperty(declared.Name, p)
		} else {
			s.Properties[declared.Name] = nil // so that prefabs which set it are not blamed too
			wrong.Report(&b.log, declared.At)
		}
	}
}

func (b *builder) bindProperty(s *systems.Script, declared bytecode.Property) (*systems.Property, *bind.Mismatch) {
	if f := b.host.fields[declared.Name]; f != nil {
		p, wrong := f.property(declared.Type)
		if wrong != nil && f.builtIn && f.inferred != nil {
			wrong = &bind.Mismatch{
				Message: fmt.Sprintf("the engine's property `%s` is a `%v`, not a `%v`", f.Name, f.inferred.Type, declared.Type),
				Help:    fmt.Sprintf("write `property %s: %v;`, or choose another name", f.Name, f.inferred.Type),
			}
		}
		return p, wrong
	}
	var all []bind.Field
	var undeclared []string
	for _, name := range sortedKeys(b.host.fields) {
		f := b.host.fields[name]
		all = append(all, f.Field)
		if !f.builtIn && !slices.ContainsFunc(s.Program.Properties, func(p bytecode.Property) bool { return p.Name == name }) {
			undeclared = append(undeclared, name)
		}
	}
	if b.host.StrictProperties {
		return nil, bind.NoField(declared.Name, declared.Type, all)
	}
	// Own storage would hide a misspelling: the script would run, and Go would never see its values.
	if nearest := b.speller.Nearest(declared.Name, slices.Values(undeclared)); nearest != "" && !b.isSetByPrefab(s, declared.Name) {
		return nil, &bind.Mismatch{
			Message: fmt.Sprintf("no Go field holds the property `%s`", declared.Name),
			Help:    fmt.Sprintf("did you mean `%s`? If it is a property of its own, give it a first value in the prefab", nearest),
		}
	}
	return b.host.managed.Property(declared.Name, declared.Type), nil
}

func (b *builder) isSetByPrefab(s *systems.Script, name string) bool {
	return slices.ContainsFunc(b.Content.Templates, func(prefab *content.Prefab) bool {
		return prefab.Script.Name == s.Path && slices.ContainsFunc(prefab.Properties, func(given content.Property) bool {
			return given.Name == name || strings.HasPrefix(given.Name, name+".")
		})
	})
}

func (b *builder) bindExterns(s *systems.Script) {
	for i := range s.Program.Externs {
		declared, offered := &s.Program.Externs[i], b.host.Externs
		if declared.InLibrary {
			offered = b.host.LibraryExterns
		}
		extern, isBound := offered[declared.Name]
		var wrong *bind.Mismatch
		if !isBound {
			wrong = b.unboundExtern(declared.Name)
		} else if s.Externs[i], wrong = extern.Bind(declared); wrong != nil {
			wrong = wrong.About(fmt.Sprintf("extern `%s` does not match the game's function", declared.Name))
		}
		if wrong != nil {
			wrong.Report(&b.log, declared.At)
		}
		s.Serial, s.Quick[i] = s.Serial || !extern.Parallel, extern.Quick
	}
}

func (b *builder) unboundExtern(name string) *bind.Mismatch {
	help := "a Go program provides one with engine.Extern"
	if _, inLibrary := b.host.LibraryExterns[name]; inLibrary {
		help = "remove this declaration to use the function of that name in the engine's library"
	}
	return bind.Unbound(fmt.Sprintf("the game provides no extern `%s`", name), name, sortedKeys(b.host.Externs), help)
}

func (b *builder) bindTriggers(s *systems.Script) {
	for i, trigger := range s.Program.Triggers {
		var wrong *bind.Mismatch
		if binder := b.host.Triggers[trigger.Name]; binder != nil {
			if s.Handlers[i], wrong = binder(trigger.Params); wrong != nil {
				wrong = wrong.About(fmt.Sprintf("trigger `%s` does not match its handler", trigger.Name))
			}
		} else if !b.host.AllowUnhandled {
			wrong = bind.Unbound(fmt.Sprintf("the game has no handler for the trigger `%s`", trigger.Name), trigger.Name,
				sortedKeys(b.host.Triggers), "a Go program handles one with engine.Trigger; to reach another script, send it an event")
		}
		if wrong != nil {
			wrong.Report(&b.log, trigger.At)
		}
	}
}
