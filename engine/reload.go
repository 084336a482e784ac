package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/engine/saves"
	"github.com/tapir/tapir/internal/text/printable"
)

// Reload reads the game's files again and carries the running world over to them.
//
// On every entity, a task goes on where it was unless a function on its stack
// was edited; then it starts again. Globals and properties keep their values
// unless their declarations changed. What changed in a prefab is set on the
// entities made from it. After an error, which for mistakes in the files is a
// diag.List, the game runs on untouched.
func (g *Game) Reload() (Report, error) {
	if err := g.checkIdle(); err != nil {
		return Report{}, err
	}
	compiled, err := g.compile(g.catalog.Content)
	if err == nil {
		err = compiled.Content.NewlyBroken(g.catalog.Content)
	}
	if err != nil {
		return Report{}, err
	}
	next, err := saves.Reload(g.world, g.catalog, compiled, g.lib.Scene)
	if err != nil {
		return Report{}, err
	}
	g.catalog = compiled
	g.lib.reloaded(compiled)
	g.tellDebugger(debuggee.Debugger.Reloaded)
	return g.finishCarryingOver(next), nil
}

// Report says what a reload or a load did to running scripts.
type Report struct {
	// Scripts has those that were edited and have entities.
	Scripts []ScriptReport
	// Despawned counts the entities whose prefab or scene entry is gone.
	Despawned int
	// Spawned counts the entities of the cells and objects that the scene's grids and maps have gained.
	Spawned int
	// FreshShared names the shared values that start afresh, since their types changed.
	FreshShared []string
}

// ScriptReport sums up what became of one script on all of its entities.
type ScriptReport struct {
	// Script is the path of its file.
	Script   string
	Entities int
	// Kept, Restarted and Cancelled count tasks by the function with which they started.
	Kept, Restarted, Cancelled map[string]int
	// FreshGlobals and FreshProperties start from their first values: they are new, or their declarations changed.
	FreshGlobals, FreshProperties []string
}

// finishCarryingOver ends a reload or a load.
func (g *Game) finishCarryingOver(next *saves.Result) Report {
	report := Report{Despawned: next.Despawned, Spawned: next.Spawned, FreshShared: g.lib.DropRetypedShared()}
	for _, c := range next.Changes {
		if c.Edited || len(c.Restarted)+len(c.Cancelled)+len(c.FreshGlobals)+len(c.FreshProperties) > 0 {
			report.Scripts = append(report.Scripts, ScriptReport{
				c.Script.Program.Name(), c.Entities, c.Kept, c.Restarted, c.Cancelled,
				slices.Sorted(maps.Keys(c.FreshGlobals)), slices.Sorted(maps.Keys(c.FreshProperties)),
			})
		}
	}
	return report
}

// String returns a line for each script, and for each other kind of change. It is empty if there are none.
func (r Report) String() string {
	var lines []string
	for _, script := range r.Scripts {
		lines = append(lines, script.String())
	}
	if r.Despawned > 0 {
		lines = append(lines, fmt.Sprintf("despawned %s whose prefab or scene entry is gone", countEntities(r.Despawned)))
	}
	if r.Spawned > 0 {
		lines = append(lines, fmt.Sprintf("spawned %s that the scene has gained", countEntities(r.Spawned)))
	}
	for _, name := range r.FreshShared {
		lines = append(lines, printable.Line(fmt.Sprintf("the shared value `%s` has another type now, and started afresh", name)))
	}
	return strings.Join(lines, "\n")
}

// String returns the report on one line, as in "coin.tapir, 2 entities: kept blink (2); restarted bob (2)".
func (r ScriptReport) String() string {
	var parts []string
	add := func(what string, items []string) {
		if len(items) > 0 {
			parts = append(parts, what+" "+strings.Join(items, ", "))
		}
	}
	add("kept", countTasks(r.Kept))
	add("restarted", countTasks(r.Restarted))
	add("cancelled", countTasks(r.Cancelled))
	add("started afresh", slices.Concat(r.FreshGlobals, r.FreshProperties))
	if len(parts) == 0 {
		parts = []string{"no task was running"}
	}
	return printable.Line(fmt.Sprintf("%s, %s: %s", r.Script, countEntities(r.Entities), strings.Join(parts, "; ")))
}

func countTasks(counts map[string]int) (items []string) {
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		items = append(items, fmt.Sprintf("%s (%d)", name, counts[name]))
	}
	return items
}

func countEntities(n int) string {
	if n == 1 {
		return "1 entity"
	}
	return fmt.Sprintf("%d entities", n)
}
