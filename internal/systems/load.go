package systems

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/gostruct"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/vm/machine"
)

var errUnregistered = errors.New("it was not passed to engine.Load with engine.Component")

// Decode reads what Encode wrote, or what pretends to be that, for the world's present catalog.
func (w *World) Decode(data []byte) (*Successor, error) {
	dec := decoder{Successor: &Successor{world: w, catalog: w.Catalog, records: map[string]record{}}, r: wire.NewReader(data)}
	r := dec.r
	dec.repeat(dec.mod)
	dec.repeat(func() { dec.records[r.Text()] = record{usual: r.Int(0, 1<<40)} })
	dec.frame = r.Int(0, 1<<62)
	dec.sent = int(r.Uint(math.MaxInt32))
	dec.Library = r.Bytes()
	dec.repeat(func() {
		path := r.Text()
		dec.records[path] = record{wasted: r.Int(0, 1<<62), usual: dec.records[path].usual}
	})
	dec.readHandles()
	var err error
	dec.loader, err = machine.NewLoader(r.Bytes())
	r.Fail(err)
	dec.repeat(dec.kind)
	dec.repeat(dec.table)
	dec.Sections = fileformat.ReadSections(r)
	return dec.Successor, r.End()
}

type decoder struct {
	*Successor
	r      *wire.Reader
	loader *machine.Loader
	kinds  []kind
	// taken marks the indexes that are free or have been given to an entity.
	taken []bool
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
	r, h := dec.r, &dec.handles
	count := r.Count()
	r.Fail(dec.world.checkPopulation(0, count))
	if r.Err() != nil {
		return
	}
	h.Generations, dec.taken = make([]int32, count), make([]bool, count)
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
	if index >= uint64(len(dec.taken)) || dec.taken[index] || dec.handles.Generations[index] == 0 {
		dec.r.Damaged("an entity's handle is unknown or used twice")
		return store.Entity{}
	}
	dec.taken[index] = true
	return store.Entity{Index: int32(index), Generation: dec.handles.Generations[index]}
}

func (dec *decoder) kind() {
	name := dec.r.Text()
	c := dec.world.host.components[name]
	if c == nil {
		dec.r.Fail(fmt.Errorf("it needs the component %s, but %w", quoted(name), errUnregistered))
		return
	}
	if slices.ContainsFunc(dec.kinds, func(k kind) bool { return k.component == c }) {
		dec.r.Damaged("a component is described twice")
	}
	now, _ := gostruct.Of(c.Type) // a field that is no longer plain is dropped
	schema, err := now.Match(dec.r)
	if err != nil {
		dec.r.Fail(fmt.Errorf("the component %s: %w", quoted(name), err))
	}
	dec.kinds = append(dec.kinds, kind{c, schema})
}

func (dec *decoder) table() {
	r := dec.r
	name := r.Text()
	template := dec.catalog.Templates[name]
	if template == nil && name != "" {
		r.Fail(fmt.Errorf("it needs the prefab %s, which the game does not have", quoted(name)))
	}
	var entities []store.Entity
	dec.repeat(func() { entities = append(entities, dec.take()) })
	if len(entities) == 0 {
		r.Damaged("a table has no entities")
	}
	r.Fail(dec.world.checkPopulation(dec.entities+len(entities), 0))
	var added, removed []*store.Component
	var kinds []kind
	dec.repeat(func() { removed = append(removed, dec.world.host.components[r.Text()]) })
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
	at, err := dec.add(template, entities, added, removed)
	r.Fail(err)
	for _, k := range kinds {
		dec.values(at, k)
	}
	if instances := r.Bytes(); r.Err() == nil {
		r.Fail(dec.revive(at, dec.loader, instances))
	}
}

func (dec *decoder) values(at rows, k kind) {
	if dec.r.Err() != nil {
		return
	}
	first, stride := at.table.Address(k.component, 0), k.component.Stride()
	for row := at.start; row < at.end; row++ {
		k.schema.Read(dec.r, unsafe.Add(first, uintptr(row)*stride))
	}
}
