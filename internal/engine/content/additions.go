package content

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
)

// IsAddition reports whether a file adds to a scene or a prefab, and so replaces no other.
func (g *Game) IsAddition(file string) bool { return IsAddition(file) || g.prefabAdditions[file] }

// prefabFiles returns each prefab's file by name, and the files that mods lay over it.
//
// NAME.add.toml is also a good name for the prefab "NAME.add". It is that where the
// game itself has the file, where there is no prefab NAME, or where something asks for it.
func (b *builder) prefabFiles() (files map[string]string, additions map[string][]version) {
	files, additions, b.prefabAdditions = b.catalog(prefabsFolder, ".toml"), map[string][]version{}, map[string]bool{}
	var asked map[string]bool
	for _, name := range sortedKeys(files) {
		file := files[name]
		if !strings.HasSuffix(strings.ToLower(file), additionSuffix) || b.rankOf(b.Files.versions[file][0].layer) < 0 {
			continue
		}
		if asked == nil {
			asked = b.quotedAdditions()
		}
		wanted := name[:len(name)-len(".add")]
		switch target, found := spellingIn(files, wanted); {
		case asked[nameKey(name[strings.LastIndex(name, "/")+1:])]:
			b.fileWarnf(file, "this file adds to no prefab, since a script or scene uses it as the prefab `%s`", name)
		case found:
			additions[target], b.prefabAdditions[file] = append(additions[target], b.Files.versions[file]...), true
			delete(files, name)
		default:
			warning := b.warnAbout(b.Files.Shown(file), "there is no prefab `%s` to add to", wanted)
			if nearest := b.nearest(wanted, sortedKeys(files)); nearest != "" && nearest != name {
				warning.Help = "did you mean to call this file " + nearest + additionSuffix + "?"
			}
		}
	}
	return files, additions
}

// quotedAdditions finds the names ending in ".add" that scripts and scenes write in quotes, without their folders.
func (b *builder) quotedAdditions() map[string]bool {
	names := map[string]bool{}
	for _, file := range b.Files.names {
		if extensionOf(file) != ".tapir" && !strings.HasPrefix(file, scenesFolder+"/") {
			continue
		}
		text, _ := textfile.Read(b.Files, file, maxTOMLBytes) // whoever needs the file reports it
		for _, match := range quotedAddition.FindAllStringSubmatch(comment.ReplaceAllString(text, ""), -1) {
			names[nameKey(match[1])] = true
		}
	}
	return names
}

var comment = regexp.MustCompile(`(?m)(^|[\s;])#.*`)

var quotedAddition = regexp.MustCompile(`["'/\\]([^"'/\\\n]+\.add)(?:\.toml)?["']`)

// readPrefabTable reads a prefab's file with the additions to it, in the order of their mods.
func (b *builder) readPrefabTable(name, file string, additions []version) *Value {
	base := b.Files.last(file)
	table := b.read(base.layer, base.name)
	if len(additions) == 0 {
		return table
	}
	parts := append([]version{base}, additions...)
	slices.SortStableFunc(parts, func(x, y version) int { return b.rankOf(x.layer) - b.rankOf(y.layer) })
	m := merger{builder: b, prefab: name, base: table.At.File, from: map[*source.File]*layer{}}
	merged := newTable(table.At)
	for _, part := range parts {
		top := table
		if part != base {
			top = b.read(part.layer, part.name)
		}
		m.from[top.At.File] = part.layer
		m.merge(merged, top, "")
	}
	return merged
}

// merger lays the tables of one prefab over one another.
type merger struct {
	*builder
	prefab string
	base   *source.File
	from   map[*source.File]*layer
}

// rivals pairs the keys of which a prefab can have only one.
var rivals = map[string]string{"collider.size": "radius", "collider.radius": "size", "frame": "animation"}

// merge changes under, which is at a path of keys that is empty or ends in a dot.
func (m *merger) merge(under, over *Value, path string) {
	for _, e := range over.entries {
		key, old := path+e.key, under.byKey[e.key]
		if rival := rivals[key]; rival != "" && over.byKey[rival] == nil {
			m.remove(under, rival, e, key)
		}
		switch {
		case old == nil:
			under.put(e.key, e.at, e.value)
		case old.kind == unstable.Table && e.value.kind == unstable.Table:
			m.merge(old, e.value, key+".")
		case key == "tags" && isNames(old) && isNames(e.value):
			*old = Value{At: e.value.At, kind: unstable.Array, items: slices.Concat(namesOf(old), namesOf(e.value))}
		case strings.HasPrefix(key, "properties.") && e.value.kind == unstable.Table:
			// Properties are set in order, so `aim.x = 1` over `aim = [3, 4]` leaves y alone.
			m.warnOfConflict(old.At, e, key)
			under.put(e.key, e.at, e.value)
		default:
			m.remove(under, e.key, e, key)
			under.put(e.key, e.at, e.value)
		}
	}
}

func isNames(v *Value) bool { return v.kind == unstable.String || v.kind == unstable.Array }

func namesOf(v *Value) []*Value {
	if v.kind == unstable.String {
		return []*Value{new(*v)}
	}
	return v.items
}

// remove takes a key out of a table, for a later entry that wins over it.
func (m *merger) remove(table *Value, key string, winner entry, winnerPath string) {
	table.entries = slices.DeleteFunc(table.entries, func(e entry) bool {
		if e.key == key {
			m.warnOfLoss(e, winner, winnerPath)
		}
		return e.key == key
	})
	delete(table.byKey, key)
}

// warnOfLoss looks inside a table too, whose keys may come from several mods.
func (m *merger) warnOfLoss(loser, winner entry, key string) {
	if len(loser.value.entries) == 0 {
		m.warnOfConflict(loser.at, winner, key)
	}
	for _, inner := range loser.value.entries {
		m.warnOfLoss(inner, winner, key)
	}
}

func (m *merger) warnOfConflict(loser source.Span, winner entry, key string) {
	earlier, later := m.from[loser.File], m.from[winner.at.File]
	if m.rankOf(earlier) < 0 || earlier == later {
		return
	}
	// To change a prefab of a mod that one depends on is no accident.
	if loser.File == m.base && slices.ContainsFunc(m.Mods[m.rankOf(later)].Depends, func(need Ref) bool { return need.Name == earlier.mod }) {
		return
	}
	m.log.Warnf(winner.at, "the mods `%s` and `%s` both set `%s` of the prefab `%s`; `%[2]s` wins", earlier.mod, later.mod, key, m.prefab).
		Notef("`%s` sets it in %s, on line %d", earlier.mod, loser.File.Name, loser.Line())
}
