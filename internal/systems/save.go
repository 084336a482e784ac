package systems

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
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/vm/machine"
)

// LibraryState is the state of the scripts' library, as a save holds it.
type LibraryState struct {
	Core     []byte
	Sections []fileformat.Section
}

// Encode returns the content of a save, between ticks.
func (w *World) Encode(library LibraryState) ([]byte, error) {
	enc := encoder{World: w}
	var out wire.Writer
	mods := modsWithRules(w.Catalog.Content)
	out.Count(len(mods))
	for _, name := range mods {
		out.Text(name)
	}
	enc.records(&out, func(r record) int64 { return r.usual })
	enc.state(&out, library.Core)
	fileformat.WriteSections(&out, library.Sections)
	if enc.err == nil {
		enc.err = w.checkPopulation(w.Store.Len(), len(enc.handles.Generations))
	}
	return out.Data, enc.err
}

// Hash returns a digest of what Encode saves, and of the plain data in
// components that it would refuse. It leaves out the list of mods, and the usual
// counts of steps, which depend on the optimiser. An earlier version
// leaves out the state that has been added since.
func (w *World) Hash(library LibraryState, version envelope.Version) uint64 {
	enc := encoder{World: w, hash: version}
	var out wire.Writer
	enc.state(&out, library.Core)
	if hashed := slices.DeleteFunc(library.Sections, func(s fileformat.Section) bool { return s.Unhashed }); version > 1 && len(hashed) > 0 {
		fileformat.WriteSections(&out, hashed)
	}
	digest := sha256.Sum256(out.Data)
	return binary.BigEndian.Uint64(digest[:])
}

// modsWithRules leaves out the mods that only change pictures and sounds, which a save can do without.
func modsWithRules(game *content.Game) (names []string) {
	for _, file := range game.Files.Names() {
		if strings.HasSuffix(file, ".tapir") || strings.HasPrefix(file, "prefabs/") || strings.HasPrefix(file, "scenes/") {
			names = append(names, game.Files.Providers(file)...)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// checkPopulation bounds what a save can make a loader allocate.
func (w *World) checkPopulation(entities, handles int) error {
	if entities > w.limits.Entities || handles/2 > w.limits.Entities {
		return fmt.Errorf("%w of %d entities", ErrLimit, w.limits.Entities)
	}
	return nil
}

type encoder struct {
	*World
	// hash is the version of the hash being taken, or 0 for a save.
	hash    envelope.Version
	handles store.Handles
	saver   machine.Saver
	// kinds are the plain components met so far, and schemas describes them.
	kinds     []kind
	schemas   wire.Writer
	instances wire.Writer
	// err is the first reason why what was written would not load back whole.
	err error
}

// kind is a plain component with the way to write or read its values.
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
	out.Count(enc.mailbox.sent)
	out.Bytes(library)
	enc.records(out, func(r record) int64 { return r.wasted })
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

// records writes one figure of each script's record, unless it is zero.
func (enc *encoder) records(out *wire.Writer, figure func(record) int64) {
	scripts := slices.DeleteFunc(slices.Clone(enc.Catalog.Scripts), func(s *Script) bool { return figure(s.record) == 0 })
	out.Count(len(scripts))
	for _, s := range scripts {
		out.Text(s.Path)
		out.Int(figure(s.record))
	}
}

// table leaves out managed components: the template brings them back, and an
// instance is saved with its properties.
func (enc *encoder) table(out *wire.Writer, t *store.Table) {
	template := enc.Catalog.TemplateOf(t)
	out.Text(template.name())
	out.Count(t.Len())
	for _, e := range t.Entities {
		out.Count(int(e.Index))
	}
	removed := template.lackedBy(t)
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
			schema.Write(out, unsafe.Add(first, row*stride))
		}
	}
	enc.instances.Data = enc.instances.Data[:0]
	enc.err = cmp.Or(enc.err, enc.appendInstances(&enc.instances, &enc.saver, t))
	out.Bytes(enc.instances.Data)
}

func (enc *encoder) kindOf(c *store.Component) int {
	if index := slices.IndexFunc(enc.kinds, func(k kind) bool { return k.component == c }); index >= 0 {
		return index
	}
	schema, err := gostruct.Of(c.Type)
	if enc.host.components[c.Name] != c {
		err = errUnregistered
	}
	if err != nil && enc.err == nil {
		enc.err = fmt.Errorf("the component %s: %w", c.Name, err)
	}
	if enc.hash == 1 {
		schema = schema.Version1()
	} else if enc.hash > 1 {
		schema = schema.InUse(enc.Store.Addresses(c))
	}
	enc.schemas.Text(c.Name)
	schema.Describe(&enc.schemas)
	enc.kinds = append(enc.kinds, kind{c, schema})
	return len(enc.kinds) - 1
}

// appendInstances writes nothing for a table with no script.
func (w *World) appendInstances(out *wire.Writer, saver *machine.Saver, t *store.Table) error {
	s := w.scriptOf(t)
	if s == nil {
		return nil
	}
	binding, instances, schedules := s.bindingTo(t), instancesOf(t), schedulesOf(t)
	for row := range instances {
		schedules[row].catchUp(&instances[row], w.clock)
		if err := saver.Append(out, &instances[row], machine.Row{Binding: binding, Index: row}); err != nil {
			return err
		}
	}
	return nil
}

// name is empty for a nil template.
func (t *Template) name() string {
	if t == nil {
		return ""
	}
	return t.Prefab.Name
}

// lackedBy returns the components that have been removed from the entities of a table. t may be nil.
func (t *Template) lackedBy(table *store.Table) []*store.Component {
	if t == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Row.Components), table.Has)
}
