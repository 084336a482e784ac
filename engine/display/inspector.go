package display

import (
	"fmt"
	"image"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/paint"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

const (
	inspectorColumns = 58
	// mostLocals is for each task.
	mostLocals, mostShared = 8, 12
)

// An inspector stays with its entity, even one that moves away or dies, until the pointer moves.
type inspector struct {
	entity  ecs.Entity
	pointer fix.Vec
	// last describes the entity as it was in lastFrame, when it had this place among those with scripts.
	last      []line
	lastFrame int64
	place     int
}

func (d *Display) scriptedEntities() (scripted []ecs.Entity) {
	ecs.NewQuery(components.Script).Each(d.game.World(), func(e ecs.Entity) { scripted = append(scripted, e) })
	return scripted
}

// inspectNext goes through the scripted entities, which reaches those with nothing to point at.
func (d *Display) inspectNext(direction int) {
	scripted := d.scriptedEntities()
	if len(scripted) == 0 {
		return
	}
	in := &d.tools.inspector
	next := slices.Index(scripted, in.entity) + direction
	if in.last != nil && !d.game.World().Alive(in.entity) {
		next = min(in.place, len(scripted)) + min(direction, 0) // those after it have moved up
	}
	if next < 0 {
		next = len(scripted) - 1
	}
	*in = inspector{entity: scripted[next%len(scripted)], pointer: d.viewport.toScreen(d.devices.cursor())}
	d.tools.showInspector = true
}

// inspect describes the inspected entity.
func (d *Display) inspect() []line {
	in := &d.tools.inspector
	pointer := d.viewport.toScreen(d.devices.cursor())
	if pointer != in.pointer || in.entity == (ecs.Entity{}) {
		*in = inspector{pointer: pointer, entity: d.entityAt(image.Pt(int(pointer.X.Floor()), int(pointer.Y.Floor())))}
	}
	var lines []line
	if seen, alive := d.game.Inspect(in.entity); alive {
		lines = describe(in.entity, seen, d.localsOf(in.entity), d.game.InspectComponents(in.entity))
		in.last, in.lastFrame, in.place = lines, d.game.Frame(), slices.Index(d.scriptedEntities(), in.entity)
	} else if in.last != nil {
		lines = append([]line{{fmt.Sprintf("Gone. As it was before tick %d:", in.lastFrame), dim}}, in.last...)
	} else {
		lines = []line{{"Point at an entity, or press PageDown", dim}}
	}
	return append(slices.Clip(lines), d.sharedLines()...)
}

// localsOf returns a text for each local of each task, those of its innermost call first.
func (d *Display) localsOf(e ecs.Entity) (tasks [][]string) {
	seen, found := d.debugging.target.Look(e)
	if !found {
		return nil
	}
	for task := range seen.Instance.LiveTasks() {
		var texts []string
		for depth, call := range task.Calls() {
			prefix := ""
			if depth > 0 {
				prefix = "in " + call.Func().Name + ": "
			}
			for _, local := range call.Locals() {
				if len(texts) <= mostLocals {
					texts = append(texts, prefix+local.Name+" = "+local.Show(inspectorColumns))
				}
			}
		}
		if len(texts) > mostLocals {
			texts[mostLocals] = "..."
		}
		tasks = append(tasks, texts)
	}
	return tasks
}

func (d *Display) sharedLines() (lines []line) {
	all := d.debugging.target.Shared()
	for _, shared := range all[:min(len(all), mostShared)] {
		text := "shared " + shared.Name + " = " + shared.Value.Abridged(shared.Type, inspectorColumns)
		lines = append(lines, line{printable.Shorten(text, inspectorColumns), plain})
	}
	if len(all) > mostShared {
		lines = append(lines, line{fmt.Sprintf("and %d more shared values", len(all)-mostShared), dim})
	}
	return lines
}

func (d *Display) drawInspector() {
	lines, side := d.inspect(), topRight
	for i := range d.view.Items {
		if item := &d.view.Items[i]; item.Entity == d.tools.inspector.entity && item.Entity != (ecs.Entity{}) {
			box := d.bounds(item)
			d.overlay.frame(d.viewport.toWindow(box), heading)
			if box.Min.X > d.view.Screen.X/2 && !d.tools.showTimings && !d.tools.showHelp {
				side = topLeft
			}
		}
	}
	d.overlay.panel(side, lines)
}

// entityAt prefers the smallest of what is drawn at a point, so that backdrops
// and curtains hide nothing.
func (d *Display) entityAt(point image.Point) (found ecs.Entity) {
	least := int64(math.MaxInt64)
	for i := range d.view.Items {
		if d.view.Items[i].Entity == (ecs.Entity{}) {
			continue // a tile
		}
		box := d.bounds(&d.view.Items[i])
		if area := int64(box.Dx()) * int64(box.Dy()); area <= least && point.In(box.Inset(-1)) {
			found, least = d.view.Items[i].Entity, area
		}
	}
	return found
}

func (d *Display) bounds(item *engine.Item) (box image.Rectangle) {
	r := &d.renderer
	r.quads = d.view.AppendQuads(r.quads[:0], item)
	for i := range r.quads {
		box = box.Union((*paint.Quad)(&r.quads[i]).Bounds())
	}
	return box
}

func describe(e ecs.Entity, seen engine.Inspection, locals [][]string, components []string) []line {
	var lines []line
	add := func(colour textColour, format string, args ...any) {
		lines = append(lines, line{printable.Shorten(fmt.Sprintf(format, args...), inspectorColumns), colour})
	}
	add(heading, "%s", strings.TrimSpace(fmt.Sprintf("%s (%v)", seen.Prefab, e)))
	if seen.Script != "" {
		add(dim, "%s, frame %d", seen.Script, seen.Frame)
	}
	for _, property := range seen.Properties {
		add(plain, "%s = %v", property.Name, property.Value)
	}
	for i, task := range seen.Tasks {
		add(good, "%s: %s", taskName(task), task.WaitsFor)
		at := task.Stack[0]
		add(dim, "  %s:%d  %s", path.Base(at.File), at.Line, strings.TrimSpace(at.SourceLine))
		for _, local := range locals[i] {
			add(plain, "  %s", local)
		}
	}
	for _, global := range seen.Globals {
		add(plain, "global %s = %v", global.Name, global.Value)
	}
	for _, field := range components {
		add(dim, "%s", field)
	}
	return lines
}

func taskName(task vm.Task) string {
	name := task.Func
	if task.ID != 0 {
		name = fmt.Sprintf("task %d, %s", task.ID, name)
	}
	if task.Paused {
		name += " (paused)"
	}
	return name
}
