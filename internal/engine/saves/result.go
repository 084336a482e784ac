package saves

import (
	"slices"

	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Result tells what a load or a reload did.
type Result struct {
	// Changes has an entry for each script that has entities, in entity order.
	Changes []*Change
	// Despawned counts the entities whose prefab or scene entry is gone.
	Despawned int
	// Spawned counts those of the cells and objects that grids and maps have gained.
	Spawned int
}

// Change sums up what became of the instances of one script.
type Change struct {
	Script *systems.Script
	// Edited is set by a reload that found other text in the script's files.
	Edited   bool
	Entities int
	// Kept, Restarted and Cancelled count tasks by their function.
	Kept, Restarted, Cancelled    map[string]int
	FreshGlobals, FreshProperties map[string]int
}

func (r *Result) changeOf(s *systems.Script) *Change {
	if i := slices.IndexFunc(r.Changes, func(c *Change) bool { return c.Script == s }); i >= 0 {
		return r.Changes[i]
	}
	change := &Change{
		Script: s, Kept: map[string]int{}, Restarted: map[string]int{}, Cancelled: map[string]int{},
		FreshGlobals: map[string]int{}, FreshProperties: map[string]int{},
	}
	r.Changes = append(r.Changes, change)
	return change
}

func (c *Change) add(report machine.Report) {
	tasks := func(counts map[string]int, list []machine.TaskName) {
		for _, task := range list {
			counts[task.Func]++
		}
	}
	names := func(counts map[string]int, list []string) {
		for _, name := range list {
			counts[name]++
		}
	}
	c.Entities++
	tasks(c.Kept, report.Kept)
	tasks(c.Restarted, report.Restarted)
	tasks(c.Cancelled, report.Cancelled)
	names(c.FreshGlobals, report.FreshGlobals)
	names(c.FreshProperties, report.FreshProperties)
}
