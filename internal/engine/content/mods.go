package content

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

// modSet sorts the mods that were found into those that load and those that don't.
type modSet struct {
	found   map[string]*Mod
	skipped []SkippedMod
}

func findMods(game fs.FS, more []fs.FS) *modSet {
	s := &modSet{found: map[string]*Mod{}}
	if own, err := fs.Sub(game, ModsFolder); err == nil {
		s.discover(own)
	}
	for _, folder := range more {
		s.discover(folder)
	}
	return s
}

func (s *modSet) skip(name string, err error) {
	s.skipped = append(s.skipped, SkippedMod{Name: name, Err: err})
}

func (s *modSet) skippedByName() []SkippedMod {
	slices.SortStableFunc(s.skipped, func(a, b SkippedMod) int { return cmp.Compare(a.Name, b.Name) })
	return s.skipped
}

// discover reads the manifest of each folder and zip in a folder of mods.
func (s *modSet) discover(folder fs.FS) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.skip(ModsFolder, fmt.Errorf("can't read the folder of mods: %w", cause(err)))
	}
	for _, entry := range entries {
		mod, err := openMod(folder, entry.Name())
		switch {
		case mod == nil:
		case err != nil:
			s.skip(mod.Name, err)
		case s.found[mod.Name] != nil:
			s.skip(mod.Name, mod.layer.errorf("", "%s is also called `%s`", s.found[mod.Name].Path, mod.Name))
		default:
			s.found[mod.Name] = mod
		}
	}
}

// openMod returns nil for a file that is no mod. With an error, it still names the mod.
func openMod(folder fs.FS, base string) (*Mod, error) {
	if IsLitter(base) {
		return nil, nil
	}
	mod := &Mod{Name: base, Path: path.Join(ModsFolder, base)}
	info, err := fs.Stat(folder, base)
	switch extension := path.Ext(base); {
	case err != nil:
		err = diag.List{{File: mod.Path, Message: cause(err).Error()}}
	case info.IsDir():
		var inside fs.FS
		if inside, err = fs.Sub(folder, base); err == nil {
			mod.layer, err = indexFolder(inside, mod.Path)
		}
	case strings.EqualFold(extension, ".zip"):
		mod.Name = strings.TrimSuffix(base, extension)
		mod.layer, err = indexArchive(folder, base, mod.Path)
	default:
		return nil, nil
	}
	if err != nil {
		return mod, err
	}
	return mod, mod.readManifest()
}

func (m *Mod) readManifest() error {
	if err := m.layer.enterMod(); err != nil {
		return err
	}
	b := builder{decoder: decoder{log: new(source.Log)}}
	b.table(b.read(m.layer, ModFile), keys{
		"name":        func(v *Value) { m.Name = cmp.Or(b.text(v), m.Name) },
		"title":       into(&m.Title, b.text),
		"version":     into(&m.Version, b.text),
		"author":      into(&m.Author, b.text),
		"description": into(&m.Description, b.text),
		"depends":     into(&m.Depends, b.words),
		"actions":     func(v *Value) { m.actions = v },
		"shared":      func(v *Value) { m.shared = v },
	})
	m.layer.mod = m.Name
	delete(m.layer.files, ModFile)
	return append(b.unreadable, b.log.List()...).Err()
}

// enterMod makes the folder that holds mod.toml the root, for a mod that was packed with its top folder.
func (l *layer) enterMod() error {
	if l.files[ModFile] != nil {
		return nil
	}
	var tops []string
	for _, name := range l.names() {
		if base := path.Base(name); base == ModFile {
			tops = append(tops, path.Dir(name))
		} else if strings.EqualFold(base, ModFile) {
			return l.errorf(name, "this file must be spelt `%s`: letter case counts", ModFile)
		}
	}
	if len(tops) == 0 {
		return l.errorf("", "a mod needs a %s, even an empty one", ModFile)
	}
	if len(tops) > 1 {
		return l.errorf("", "this holds %d mods; put each in the folder of mods by itself", len(tops))
	}
	l.files, l.optional, l.shown = inside(l.files, tops[0]), inside(l.optional, tops[0]), path.Join(l.shown, tops[0])
	return nil
}

func inside(files map[string]opener, folder string) map[string]opener {
	moved := map[string]opener{}
	for name, open := range files {
		if rest, ok := strings.CutPrefix(name, folder+"/"); ok {
			moved[rest] = open
		}
	}
	return moved
}

// loadWorking builds the game with as many mods as will work.
func (s *modSet) loadWorking(attempt func([]*Mod) (*Game, error)) (*Game, error) {
	ordered := s.order()
	game, err := attempt(ordered)
	if err == nil || len(ordered) == 0 {
		return game, err
	}
	if game, err = attempt(nil); err != nil {
		return nil, err
	}
	for _, mod := range ordered {
		if need, lacking := mod.firstLacking(game.Mods); lacking {
			s.skip(mod.Name, s.explain(mod, need))
		} else if with, err := attempt(append(slices.Clone(game.Mods), mod)); err != nil {
			s.skip(mod.Name, err)
		} else {
			game = with
		}
	}
	return game, nil
}

// order returns the mods so that each is the first by name of those whose
// dependencies came before. It skips those for which that never happens.
func (s *modSet) order() []*Mod {
	var ordered []*Mod
	waiting := sortedKeys(s.found)
	for {
		next := slices.IndexFunc(waiting, func(name string) bool {
			_, lacking := s.found[name].firstLacking(ordered)
			return !lacking
		})
		if next < 0 {
			break
		}
		ordered = append(ordered, s.found[waiting[next]])
		waiting = slices.Delete(waiting, next, next+1)
	}
	for _, name := range waiting {
		need, _ := s.found[name].firstLacking(ordered)
		s.skip(name, s.explain(s.found[name], need))
	}
	return ordered
}

func (m *Mod) firstLacking(loaded []*Mod) (Ref, bool) {
	for _, need := range m.Depends {
		if !slices.ContainsFunc(loaded, func(other *Mod) bool { return other.Name == need.Name }) {
			return need, true
		}
	}
	return Ref{}, false
}

// explain says why a mod can't have one that it needs.
func (s *modSet) explain(mod *Mod, need Ref) error {
	d := decoder{log: new(source.Log)}
	broken := slices.ContainsFunc(s.skipped, func(other SkippedMod) bool { return other.Name == need.Name })
	if chain := s.chain(need.Name, mod.Name, map[string]bool{}); chain != nil {
		d.log.Errorf(need.At, "these mods depend on one another: %s -> %s", mod.Name, strings.Join(chain, " -> "))
	} else if broken || s.found[need.Name] != nil {
		d.log.Errorf(need.At, "this needs the mod `%s`, which was skipped", need.Name)
	} else {
		d.log.Errorf(need.At, "this needs the mod `%s`, which is not installed", need.Name).
			Suggest(d.nearest(need.Name, sortedKeys(s.found)))
	}
	return d.log.List()
}

// chain returns the dependencies that lead from one mod to another, both included, or nil.
func (s *modSet) chain(from, to string, seen map[string]bool) []string {
	if from == to {
		return []string{to}
	}
	if seen[from] || s.found[from] == nil {
		return nil
	}
	seen[from] = true
	for _, need := range s.found[from].Depends {
		if rest := s.chain(need.Name, to, seen); rest != nil {
			return append([]string{from}, rest...)
		}
	}
	return nil
}
