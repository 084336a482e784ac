package systems

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Spawn makes an entity from one of the world's templates. Between BeginTick
// and EndTick it is alive at once, but in no table of Store.Tables until EndTick.
// Its script starts in the next script phase.
func (w *World) Spawn(template *Template) (ecs.Entity, error) {
	s := template.Script
	switch {
	case w.Store.Frozen:
		return ecs.Entity{}, ErrParallel
	case w.Store.Len() >= w.limits.Entities:
		return ecs.Entity{}, fmt.Errorf("%w of %d entities", ErrLimit, w.limits.Entities)
	case s != nil && !w.hasRoom(s, s.chargedBytes(s.first.Bytes())):
		return ecs.Entity{}, w.errMemory()
	}
	e, t := w.Store.Instantiate(template.Row)
	if s != nil {
		a := scriptedAt(s, t, t.Len()-1)
		s.start(a.instance)
		w.growth.forget(e)
		*a.schedule = schedule{due: w.nextPhase(), reached: w.nextPhase()}
		s.entities++
		w.account(a)
	}
	return e, nil
}

// Expect makes it cheaper to spawn so many entities of a template next.
func (w *World) Expect(template *Template, count int) {
	if s := template.Script; s != nil {
		s.slab = machine.Slab{Expected: count - len(s.spare)}
	}
}

// ChangeTemplate makes e an entity of another template that has the same script,
// between ticks. It keeps all its components, and gains those that only the new template has.
func (w *World) ChangeTemplate(e ecs.Entity, to *Template) {
	table, _ := w.Store.Locate(e)
	from := w.Templates.Of(table)
	gained := slices.DeleteFunc(slices.Clone(to.Row.Components), func(c *store.Component) bool { return from.Row.Has(c) || table.Has(c) })
	kept := slices.DeleteFunc(slices.Clone(table.Components), func(c *store.Component) bool { return c == from.Label })
	table = w.Store.TableOf(append(kept, gained...)...)
	row := w.Store.Move(e, table)
	for _, c := range gained {
		table.Column(c).CopyRow(row, to.Row.Column(c), 0)
	}
	table.Unshare(row, row+1)
}
