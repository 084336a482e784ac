package systems

import (
	"slices"
	"unsafe"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/types"
)

// PropertyCopies holds some properties as a tick found them, so that scripts can
// read one another's while their owners write. The zero value copies none.
type PropertyCopies struct {
	// wanted has, for each script, the components to copy where its entities have them.
	wanted  map[*Script][]*store.Component
	copies  []store.ColumnCopy
	byTable map[*store.Table]RowRange // of copies
}

// Choose says which properties to copy, by name or by a path into them, or that all are.
func (p *PropertyCopies) Choose(templates *Templates, paths []string, all bool) {
	*p = PropertyCopies{wanted: map[*Script][]*store.Component{}, byTable: map[*store.Table]RowRange{}}
	names := map[string]bool{}
	for _, path := range paths {
		name, _ := cutStep(path)
		names[name] = true
	}
	for _, script := range templates.Scripts {
		seen := map[*store.Component]bool{}
		for _, properties := range []map[string]*Property{script.Properties, templates.Fields} {
			for name, property := range properties {
				if property == nil || !all && !names[name] {
					continue
				}
				for _, c := range property.components {
					if !seen[c] {
						seen[c], p.wanted[script] = true, append(p.wanted[script], c)
					}
				}
			}
		}
	}
}

// Take copies them from a locked world. Entities with no script stay as they are anyway.
func (p *PropertyCopies) Take(w *World) {
	if len(p.wanted) == 0 {
		return
	}
	p.copies = p.copies[:0]
	clear(p.byTable)
	for _, t := range w.Store.Tables {
		if t.Len() == 0 {
			continue
		}
		first := len(p.copies)
		for _, c := range p.wanted[w.scriptOf(t)] {
			if t.Has(c) {
				p.copies = slices.Grow(p.copies, 1)[:len(p.copies)+1]
				p.copies[len(p.copies)-1].Take(t, c)
			}
		}
		p.byTable[t] = RowRange{first, len(p.copies)}
	}
}

// Append is [World.Get] from the copies, onto the end of a value.
func (p *PropertyCopies) Append(value *types.Value, w *World, e ecs.Entity, property *Property) error {
	t, row := w.Store.Locate(e)
	own := p.byTable[t]
	return property.append(value, func(c *store.Component) unsafe.Pointer {
		for i := own.Start; i < own.End; i++ {
			if p.copies[i].Of == c {
				return p.copies[i].Address(row)
			}
		}
		return w.Store.Address(e, c)
	})
}
