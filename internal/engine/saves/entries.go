package saves

import (
	"math"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// entriesSection describes the scenes that the world's entities come from, and tells which entry made each.
const entriesSection = "scene entries"

// entry is what is remembered of a scene's placement, to find it again after edits.
type entry struct {
	*entryTemplate
	id   string
	live bool
	at   fix.Vec
	// placement is its number in the new catalog, or 0 if it is gone.
	placement int32
	// doubtful is set if that placement has so little in common with it that it may be another entry.
	doubtful bool
	// hasEntity is set if an entity that it made is still alive.
	hasEntity bool
	// sceneGone is set if the game has lost its whole scene, which is not taken for an edit.
	sceneGone bool
}

// entryTemplate is shared by the entries of one template.
type entryTemplate struct {
	name, kind string
	traits     []content.Trait
}

func (t *entryTemplate) isVariant() bool { return t.name != t.kind }

// sceneEntries is some scenes as they were. Their entries are numbered from 1.
type sceneEntries struct {
	scenes  []sceneRange
	entries []entry
}

type sceneRange struct {
	name       string
	start, end int
}

func entriesOf(scene *content.Scene) []entry {
	entries, templates := make([]entry, len(scene.Placements)), map[*content.Prefab]*entryTemplate{}
	for i, p := range scene.Placements {
		if templates[p.Prefab] == nil {
			templates[p.Prefab] = &entryTemplate{p.Prefab.Name, p.Prefab.Kind(), p.Prefab.Traits()}
		}
		entries[i] = entry{entryTemplate: templates[p.Prefab], id: p.ID, live: p.Live, at: p.At}
	}
	return entries
}

// describeScenes returns the current scene and those that still have entities.
// In handles, it turns each placement into the number of its entry.
func describeScenes(w *store.World, c *catalog.Catalog, current string, handles *store.Handles) (all sceneEntries) {
	starts := map[int]int{} // by place in c.Scenes
	include := func(place int) int {
		start, isIncluded := starts[place]
		if !isIncluded {
			start, starts[place] = len(all.entries), len(all.entries)
			all.entries = append(all.entries, entriesOf(c.Scenes[place].Scene)...)
			all.scenes = append(all.scenes, sceneRange{c.Scenes[place].Name, start, len(all.entries)})
		}
		return start
	}
	if place := slices.IndexFunc(c.Scenes, func(s catalog.PlacedScene) bool { return s.Name == current }); place >= 0 {
		include(place)
	}
	for i := range handles.Births {
		number := &handles.Births[i].Placement
		if *number == 0 || !w.Alive(store.Entity{Index: int32(i), Generation: handles.Generations[i]}) {
			*number = 0
			continue
		}
		place := c.SceneOf(*number)
		*number += int32(include(place)) + 1 - c.Scenes[place].First
		all.entries[*number-1].hasEntity = true
	}
	return all
}

func encodeEntries(w *store.World, c *catalog.Catalog, current string) []byte {
	var handles store.Handles
	w.Handles(&handles)
	all := describeScenes(w, c, current, &handles)
	if len(all.scenes) == 0 {
		return nil
	}
	var out wire.Writer
	out.Count(len(all.scenes))
	templates := map[*entryTemplate]int{}
	for _, scene := range all.scenes {
		out.Text(scene.name)
		out.Count(scene.end - scene.start)
		for _, e := range all.entries[scene.start:scene.end] {
			index, isWritten := templates[e.entryTemplate]
			if !isWritten {
				index, templates[e.entryTemplate] = len(templates), len(templates)
			}
			if out.Count(index); !isWritten {
				e.write(&out)
			}
			out.Text(e.id)
			out.Bool(e.live)
			out.Int(int64(e.at.X))
			out.Int(int64(e.at.Y))
		}
	}
	out.Count(len(handles.Births))
	for _, birth := range handles.Births {
		out.Count(int(birth.Placement))
	}
	return out.Data
}

func (t *entryTemplate) write(out *wire.Writer) {
	out.Text(t.name)
	out.Text(t.kind)
	out.Count(len(t.traits))
	for _, trait := range t.traits {
		out.Uint(uint64(trait.Key))
		out.Uint(uint64(trait.Value))
	}
}

func readEntryTemplate(r *wire.Reader) *entryTemplate {
	t := &entryTemplate{name: r.Text(), kind: r.Text()}
	for n := r.Count(); n > 0 && r.Err() == nil; n-- {
		t.traits = append(t.traits, content.Trait{Key: uint32(r.Uint(math.MaxUint32)), Value: uint32(r.Uint(math.MaxUint32))})
	}
	return t
}

// decodeEntries also gives each handle the number of its entry.
func decodeEntries(data []byte, handles *store.Handles) (all sceneEntries, err error) {
	if data == nil {
		return all, nil
	}
	r := wire.NewReader(data)
	var templates []*entryTemplate
	for scenes := r.Count(); scenes > 0 && r.Err() == nil; scenes-- {
		scene := sceneRange{name: r.Text(), start: len(all.entries)}
		if slices.ContainsFunc(all.scenes, func(other sceneRange) bool { return other.name == scene.name }) || len(all.scenes) == maxSavedScenes {
			r.Damaged("a scene is described twice, or there are too many")
		}
		for n := r.Count(); n > 0 && r.Err() == nil; n-- {
			index := int(r.Uint(uint64(len(templates))))
			if index == len(templates) {
				templates = append(templates, readEntryTemplate(r))
			}
			all.entries = append(all.entries, entry{
				entryTemplate: templates[index], id: r.Text(), live: r.Bool(), at: fix.Vec{X: fix.Fix(r.Int32()), Y: fix.Fix(r.Int32())},
			})
		}
		scene.end = len(all.entries)
		all.scenes = append(all.scenes, scene)
	}
	if r.Count() != len(handles.Births) {
		r.Damaged("the scene entries do not fit the handles")
	}
	for i := range handles.Births {
		number := r.Uint(uint64(len(all.entries)))
		if handles.Births[i].Placement = int32(number); number > 0 {
			all.entries[number-1].hasEntity = true
		}
	}
	return all, r.End()
}

// maxSavedScenes bounds the work that a damaged file can cause. Only persistent entities keep a scene in a save.
const maxSavedScenes = 1 << 14
