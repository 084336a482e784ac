// Package saves writes a world as a save or a hash, and carries one over from a
// save or from edited files. docs/saves.md describes the format and the rules.
package saves

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/gostruct"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

// LibraryState is the state of the scripts' library, as a save holds it.
type LibraryState struct {
	Core     []byte
	Sections []fileformat.Section
	// Scene is the current one.
	Scene string
}

// Encode returns the content of a save, between ticks.
func Encode(w *systems.World, c *catalog.Catalog, library LibraryState) ([]byte, error) {
	enc := encoder{World: w, catalog: c}
	var out wire.Writer
	own := []fileformat.Section{{Name: orderSection, Data: encodeOrder(w.Store)}, {Name: entriesSection, Data: encodeEntries(w.Store, c, library.Scene)}}
	own = slices.DeleteFunc(own, func(s fileformat.Section) bool { return len(s.Data) == 0 })
	fileformat.WriteSections(&out, append(own, library.Sections...))
	mods := modsWithRules(c.Content)
	out.Count(len(mods))
	for _, name := range mods {
		out.Text(name)
	}
	enc.histories(&out, func(h systems.StepHistory) int64 { return h.Usual })
	enc.state(&out, library.Core)
	if enc.err == nil {
		enc.err = checkPopulation(w, w.Store.Len(), len(enc.handles.Generations))
	}
	return out.Data, enc.err
}

// Hash returns a digest of what Encode saves, and where that would fail, of what
// it can, with the reason. It leaves out the list of mods, and the usual
// counts of steps, which depend on the optimiser. An earlier version
// leaves out the state that has been added since.
func Hash(w *systems.World, c *catalog.Catalog, library LibraryState, version envelope.Version) (uint64, error) {
	enc := encoder{World: w, catalog: c, hash: version}
	var out wire.Writer
	enc.state(&out, library.Core)
	if hashed := slices.DeleteFunc(library.Sections, func(s fileformat.Section) bool { return s.Unhashed }); version > 1 && len(hashed) > 0 {
		fileformat.WriteSections(&out, hashed)
	}
	digest := sha256.Sum256(out.Data)
	return binary.BigEndian.Uint64(digest[:]), enc.err
}

// modsWithRules leaves out the mods that only change pictures and sounds, which a save can do without.
func modsWithRules(game *content.Game) (names []string) {
	for _, file := range game.Files.Names() {
		if strings.HasSuffix(file, ".tapir") || strings.HasPrefix(file, "prefabs/") || strings.HasPrefix(file, "scenes/") {
			names = append(names, game.Files.Providers(file)...)
		}
	}
	for _, file := range game.Files.MapsInUse() {
		names = append(names, game.Files.Providers(file)...)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// checkPopulation bounds what a save can make a loader allocate.
func checkPopulation(w *systems.World, entities, handles int) error {
	if entities > w.Limits().Entities || handles/2 > w.Limits().Entities {
		return fmt.Errorf("%w of %d entities", systems.ErrLimit, w.Limits().Entities)
	}
	return nil
}

type encoder struct {
	*systems.World
	catalog *catalog.Catalog
	// hash is the version of the hash being taken, or 0 for a save.
	hash    envelope.Version
	handles store.Handles
	saver   machine.Saver
	// kinds are the components met so far, and schemas describes them.
	kinds     []kind
	schemas   wire.Writer
	instances wire.Writer
	// err is the first reason why what was written would not load back whole.
	err error
}

// kind is a component with the way to write or read its values.
type kind struct {
	component *store.Component
	schema    gostruct.Schema
}

func (enc *encoder) state(out *wire.Writer, library []byte) {
	var tables wire.Writer
	count := 0
	for _, t := range enc.Store.Tables {
		if t.Len() > 0 {
			enc.table(&tables, t)
			count++
		}
	}
	out.Int(enc.Frame)
	out.Count(enc.EventsSent())
	out.Bytes(library)
	enc.histories(out, func(h systems.StepHistory) int64 { return h.Wasted })
	enc.Store.Handles(&enc.handles)
	for _, list := range [][]int32{enc.handles.Generations, enc.handles.Free} {
		out.Count(len(list))
		for _, n := range list {
			out.Count(int(n))
		}
	}
	out.Bytes(enc.saver.Dictionary())
	out.Count(len(enc.kinds))
	out.Data = append(out.Data, enc.schemas.Data...)
	out.Count(count)
	out.Data = append(out.Data, tables.Data...)
}

// histories writes one figure of each script's history, unless it is zero.
func (enc *encoder) histories(out *wire.Writer, figure func(systems.StepHistory) int64) {
	scripts := slices.DeleteFunc(slices.Clone(enc.catalog.Scripts), func(s *systems.Script) bool { return figure(s.History) == 0 })
	out.Count(len(scripts))
	for _, s := range scripts {
		out.Text(s.Path)
		out.Int(figure(s.History))
	}
}

// table leaves out managed components: the template brings them back, and an
// instance is saved with its properties.
func (enc *encoder) table(out *wire.Writer, t *store.Table) {
	template := enc.catalog.TemplateOf(t)
	out.Text(nameOf(template))
	out.Count(t.Len())
	for _, e := range t.Entities {
		out.Count(int(e.Index))
	}
	removed := removedFrom(template, t)
	out.Count(len(removed))
	for _, c := range removed {
		out.Text(c.Name)
	}
	held := slices.DeleteFunc(slices.Clone(t.Components), func(c *store.Component) bool { return c.Managed })
	out.Count(len(held))
	for _, c := range held {
		out.Count(enc.kindOf(c))
	}
	for _, c := range held {
		schema, first, stride := enc.kinds[enc.kindOf(c)].schema, t.Address(c, 0), c.Stride()
		for row := range uintptr(t.Len()) {
			if err := schema.Write(out, unsafe.Add(first, row*stride)); err != nil && enc.err == nil {
				enc.err = fmt.Errorf("the component %s: %w", c.Name, err)
			}
		}
	}
	enc.instances.Data = enc.instances.Data[:0]
	enc.err = cmp.Or(enc.err, enc.SaveInstances(&enc.instances, &enc.saver, t))
	out.Bytes(enc.instances.Data)
}

func (enc *encoder) kindOf(c *store.Component) int {
	if index := slices.IndexFunc(enc.kinds, func(k kind) bool { return k.component == c }); index >= 0 {
		return index
	}
	schema, err := gostruct.Of(c.Type)
	if enc.catalog.Host.Component(c.Name) != c {
		err = errUnregistered
	}
	if err != nil && enc.err == nil {
		enc.err = fmt.Errorf("the component %s: %w", c.Name, err)
	}
	if enc.hash == 1 {
		schema = gostruct.Version1(c.Type)
	} else if enc.hash > 1 {
		schema = schema.InUse(enc.Store.Addresses(c))
	}
	enc.schemas.Text(c.Name)
	schema.Describe(&enc.schemas)
	enc.kinds = append(enc.kinds, kind{c, schema})
	return len(enc.kinds) - 1
}

// nameOf is empty for a nil template.
func nameOf(t *systems.Template) string {
	if t == nil {
		return ""
	}
	return t.Name
}

// removedFrom returns the components of a template, which may be nil, that a table of its entities lacks.
func removedFrom(t *systems.Template, table *store.Table) []*store.Component {
	if t == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Row.Components), table.Has)
}
