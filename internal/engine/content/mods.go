package content

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

// modSet sorts the mods that were found into those that load and those that don't.
type modSet struct {
	// found goes by the [nameKey] of a mod's name.
	found    map[string]*Mod
	skipped  []SkippedMod
	warnings diag.List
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

func (s *modSet) skip(mod *Mod, err error) {
	s.skipped = append(s.skipped, SkippedMod{Name: mod.Name, Err: err, path: mod.Path})
}

func (s *modSet) skippedByName() []SkippedMod {
	slices.SortStableFunc(s.skipped, func(a, b SkippedMod) int { return cmp.Compare(a.Name, b.Name) })
	return s.skipped
}

// NewlyBroken returns the mistake of a mod that an earlier load had and g has not,
// so that a slip in a running mod does not take the mod out of the game.
func (g *Game) NewlyBroken(before *Game) error {
	for _, skipped := range g.Skipped {
		for _, mod := range before.Mods {
			hasName := slices.ContainsFunc(g.Mods, func(now *Mod) bool { return now.Name == mod.Name })
			hasPath := slices.ContainsFunc(g.Mods, func(now *Mod) bool { return now.Path == mod.Path })
			if !skipped.isDuplicate && (skipped.path == mod.Path && !hasPath || skipped.Name == mod.Name && !hasName) {
				return skipped.Err
			}
		}
	}
	return nil
}

// discover reads the manifest of each folder and zip in a folder of mods.
func (s *modSet) discover(folder fs.FS) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.skip(&Mod{Name: ModsFolder}, fmt.Errorf("can't read the folder of mods: %w", cause(err)))
	}
	for _, entry := range entries {
		switch mod, err := openMod(folder, entry.Name()); {
		case mod == nil:
			s.warnOfFile(entry.Name())
		case err != nil:
			s.skip(mod, err)
		default:
			s.add(mod)
		}
	}
}

// add prefers a folder to a zip of the same name, since whoever unpacks a mod means to edit it.
func (s *modSet) add(mod *Mod) {
	key := nameKey(mod.Name)
	switch other := s.found[key]; {
	case other == nil:
		s.found[key] = mod
	case other.isZip == mod.isZip:
		s.skip(mod, mod.layer.errorf("", "%s is also called `%s`", other.Path, mod.Name))
		s.skipped[len(s.skipped)-1].isDuplicate = true
	default:
		if mod.isZip {
			mod, other = other, mod
		}
		s.found[key] = mod
		s.warn(other.Path, "this zip is not used: the folder "+mod.Path+" is the same mod", "remove one of the two")
	}
}

func (s *modSet) warn(file, message, help string) {
	s.warnings = append(s.warnings, diag.Diagnostic{Severity: diag.Warning, File: file, Message: message, Help: help})
}

var otherArchive = regexp.MustCompile(`(?i)\.(7z|rar|tar|t[gbx]z2?|gz|bz2|xz|zst|lzh|cab|zipx|(7z|zip)\.001)$`)

// warnOfFile is for a file among the mods that is none.
func (s *modSet) warnOfFile(base string) {
	switch file := path.Join(ModsFolder, base); {
	case IsIgnored(base):
	case otherArchive.MatchString(base):
		s.warn(file, "this archive can't be read: a mod must be a folder or a zip", "unpack it here, or pack it again as a zip")
	case isRequired(base):
		s.warn(file, "this file has no effect: it is in no mod", "give each mod a folder of its own in "+ModsFolder+"/")
	}
}

// openMod returns nil for a file that is no mod. With an error, it still names the mod.
func openMod(folder fs.FS, base string) (*Mod, error) {
	if IsIgnored(base) {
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
		mod.Name, mod.isZip = strings.TrimSuffix(base, extension), true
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
	if err := m.enter(); err != nil {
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

// enter makes the folder that holds mod.toml the root, for a mod that was packed with its top folder.
func (m *Mod) enter() error {
	l := m.layer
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
	for _, name := range l.names() {
		if !strings.HasPrefix(name, tops[0]+"/") && !forPeople.MatchString(name) {
			m.strays = append(m.strays, path.Join(l.shown, name))
		}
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
			s.skip(mod, s.explain(mod, need))
		} else if with, err := attempt(append(slices.Clone(game.Mods), mod)); err != nil {
			s.skip(mod, err)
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
		s.skip(s.found[name], s.explain(s.found[name], need))
	}
	return ordered
}

func (m *Mod) firstLacking(loaded []*Mod) (Ref, bool) {
	for _, need := range m.Depends {
		if !slices.ContainsFunc(loaded, func(other *Mod) bool { return nameKey(other.Name) == nameKey(need.Name) }) {
			return need, true
		}
	}
	return Ref{}, false
}

// explain says why a mod can't have one that it needs.
func (s *modSet) explain(mod *Mod, need Ref) error {
	d := decoder{log: new(source.Log)}
	broken := slices.ContainsFunc(s.skipped, func(other SkippedMod) bool { return other.Name == need.Name })
	if chain := s.chain(nameKey(need.Name), nameKey(mod.Name), map[string]bool{}); chain != nil {
		d.log.Errorf(need.At, "these mods depend on one another: %s -> %s", mod.Name, strings.Join(chain, " -> "))
	} else if broken || s.found[nameKey(need.Name)] != nil {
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
		if rest := s.chain(nameKey(need.Name), to, seen); rest != nil {
			return append([]string{from}, rest...)
		}
	}
	return nil
}
