package saves

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/gostruct"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/vm/machine"
)

var errUnregistered = errors.New("it was not passed to engine.Load with engine.Component")

// Decode reads what Encode wrote, or what pretends to be that, for a world and its present catalog.
func Decode(w *systems.World, c *catalog.Catalog, data []byte, version envelope.Version) (*Next, error) {
	data, err := fileformat.Save.Upgrade(data, version)
	if err != nil {
		return nil, err
	}
	dec := decoder{Next: newNext(w, c)}
	if version == 1 {
		trial := decoder{Next: newNext(w, c), guesser: newGuesser(c)}
		if trial.decode(data) == nil { // or else the real load says what is wrong
			trial.guesser.guess(dec.variants)
		}
	}
	return dec.Next, dec.decode(data)
}

func (dec *decoder) decode(data []byte) error {
	dec.r = wire.NewReader(data)
	r, histories := dec.r, dec.draft.Histories
	dec.Sections = fileformat.ReadSections(r)
	dec.repeat(dec.mod)
	dec.repeat(func() { histories[r.Text()] = systems.StepHistory{Usual: r.Int(0, 1<<40)} })
	dec.draft.Frame = r.Int(0, 1<<62)
	dec.draft.EventsSent = int(r.Uint(math.MaxInt32))
	dec.Library = r.Bytes()
	dec.repeat(func() {
		path := r.Text()
		histories[path] = systems.StepHistory{Wasted: r.Int(0, 1<<62), Usual: histories[path].Usual}
	})
	dec.readHandles()
	r.Fail(decodeOrder(dec.takeSection(orderSection), &dec.draft.Handles))
	var err error
	dec.old, err = decodeEntries(dec.takeSection(entriesSection), &dec.draft.Handles)
	if r.Fail(err); r.Err() == nil {
		dec.matchEntries()
	}
	dec.loader, err = machine.NewLoader(r.Bytes())
	r.Fail(err)
	dec.repeat(dec.kind)
	dec.repeat(dec.table)
	return r.End()
}

type decoder struct {
	*Next
	r        *wire.Reader
	loader   *machine.Loader
	kinds    []kind
	entities int
	// taken marks the indexes that are free or have been given to an entity.
	taken []bool
	// guesser is set in the trial load of a save of version 1.
	guesser *guesser
}

// takeSection removes a section from those that are left for the library, and returns it or nil.
func (dec *decoder) takeSection(name string) []byte {
	defer delete(dec.Sections, name)
	return dec.Sections[name]
}

// repeat reads a count, and calls read that many times or until something is wrong.
func (dec *decoder) repeat(read func()) {
	for n := dec.r.Count(); n > 0 && dec.r.Err() == nil; n-- {
		read()
	}
}

// quoted makes a name from a file fit for a message.
func quoted(name string) string { return "`" + printable.Line(printable.Shorten(name, 100)) + "`" }

func (dec *decoder) mod() {
	name, game := dec.r.Text(), dec.catalog.Content
	switch {
	case slices.ContainsFunc(game.Mods, func(m *content.Mod) bool { return m.Name == name }):
	case slices.ContainsFunc(game.Skipped, func(m content.SkippedMod) bool { return m.Name == name }):
		dec.r.Fail(fmt.Errorf("it needs the mod %s, which is broken and was skipped", quoted(name)))
	default:
		dec.r.Fail(fmt.Errorf("it needs the mod %s, which is not installed", quoted(name)))
	}
}

func (dec *decoder) readHandles() {
	r, h := dec.r, &dec.draft.Handles
	count := r.Count()
	r.Fail(checkPopulation(dec.world, 0, count))
	if r.Err() != nil {
		return
	}
	h.Generations, dec.taken = make([]int32, count), make([]bool, count)
	h.Births = make([]store.Birth, count)
	for i := range h.Generations {
		h.Generations[i] = int32(r.Uint(math.MaxInt32))
	}
	dec.repeat(func() {
		e := dec.take()
		if e.Generation == math.MaxInt32 {
			r.Damaged("a spent handle is listed as free")
		}
		h.Free = append(h.Free, e.Index)
	})
}

// take reads an index that must not have come up before.
func (dec *decoder) take() store.Entity {
	index := dec.r.Uint(math.MaxInt32)
	if index >= uint64(len(dec.taken)) || dec.taken[index] || dec.draft.Handles.Generations[index] == 0 {
		dec.r.Damaged("an entity's handle is unknown or used twice")
		return store.Entity{}
	}
	dec.taken[index] = true
	return store.Entity{Index: int32(index), Generation: dec.draft.Handles.Generations[index]}
}

func (dec *decoder) kind() {
	name := dec.r.Text()
	c := dec.catalog.Host.Component(name)
	if c == nil {
		dec.r.Fail(fmt.Errorf("it needs the component %s, but %w", quoted(name), errUnregistered))
		return
	}
	if slices.ContainsFunc(dec.kinds, func(k kind) bool { return k.component == c }) {
		dec.r.Damaged("a component is described twice")
	}
	now, _ := gostruct.Of(c.Type) // a field that can no longer be saved is dropped
	schema, err := now.Match(dec.r)
	if err != nil {
		dec.r.Fail(fmt.Errorf("the component %s: %w", quoted(name), err))
	}
	dec.kinds = append(dec.kinds, kind{c, schema})
}

func (dec *decoder) table() {
	r := dec.r
	name := r.Text()
	var entities []store.Entity
	dec.repeat(func() { entities = append(entities, dec.take()) })
	if len(entities) == 0 {
		r.Damaged("a table has no entities")
	}
	dec.entities += len(entities)
	r.Fail(checkPopulation(dec.world, dec.entities, 0))
	var added, removed []*store.Component
	var kinds []kind
	dec.repeat(func() { removed = append(removed, dec.catalog.Host.Component(r.Text())) })
	dec.repeat(func() {
		index := r.Uint(math.MaxInt32)
		if index >= uint64(len(dec.kinds)) || slices.Contains(added, dec.kinds[index].component) || slices.Contains(removed, dec.kinds[index].component) {
			r.Damaged("a table's components are unknown or repeated")
			return
		}
		kinds, added = append(kinds, dec.kinds[index]), append(added, dec.kinds[index].component)
	})
	if r.Err() != nil {
		return
	}
	template, draft := dec.templateFor(name, added), dec.draft
	_, isVariant := splitVariantName(name)
	if isVariant && dec.guesser != nil {
		template = dec.guesser.standIn(name)
	}
	switch {
	case template != nil || name == "":
	case !isVariant && slices.ContainsFunc(entities, dec.outlivesEntry):
		r.Fail(fmt.Errorf("it needs the prefab %s, which the game does not have", quoted(name)))
	case isVariant && dec.catalog.Content.Scenes[sceneIn(name)] == nil:
		r.Fail(fmt.Errorf("it needs the scene %s, which the game does not have", quoted(sceneIn(name))))
	default:
		dec.drop(entities)
		draft = dec.world.NewDraft(nil) // their values must still be read past
	}
	if dec.variants[name].doubtful {
		removed = append(removed, gainedBy(template, added)...)
	}
	at, err := draft.Add(template, entities, added, removed)
	r.Fail(err)
	for _, k := range kinds {
		dec.values(at, k)
	}
	if instances := r.Bytes(); r.Err() == nil {
		r.Fail(dec.loadInstances(at, template, dec.loader, instances))
	}
	if isVariant && dec.guesser != nil {
		dec.guesser.note(savedVariant{name, at, slices.Concat(added, removed)})
	}
}

// outlivesEntry reports whether an entity is there for another reason than a scene entry that has been removed.
func (dec *decoder) outlivesEntry(e store.Entity) bool {
	number := dec.draft.Handles.Births[e.Index].Placement
	return number == 0 || dec.old.entries[number-1].placement != 0 || dec.old.entries[number-1].sceneGone
}

func (dec *decoder) values(at systems.Rows, k kind) {
	if dec.r.Err() != nil {
		return
	}
	first, stride := at.Table.Address(k.component, 0), k.component.Stride()
	for row := at.Start; row < at.End; row++ {
		k.schema.Read(dec.r, unsafe.Add(first, uintptr(row)*stride))
	}
}
