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

const inspectorColumns = 58

// An inspector stays with its entity, even one that moves away, until the pointer moves.
type inspector struct {
	entity  ecs.Entity
	pointer fix.Vec
}

// inspectNext goes through the scripted entities, which reaches those with nothing to point at.
func (d *Display) inspectNext(direction int) {
	var scripted []ecs.Entity
	ecs.NewQuery(components.Script).Each(d.game.World(), func(e ecs.Entity) { scripted = append(scripted, e) })
	if len(scripted) == 0 {
		return
	}
	in := &d.tools.inspector
	next := slices.Index(scripted, in.entity) + direction
	if next < 0 {
		next = len(scripted) - 1
	}
	in.entity, in.pointer = scripted[next%len(scripted)], d.viewport.toScreen(d.devices.cursor())
	d.tools.showInspector = true
}

// inspect describes the inspected entity.
func (d *Display) inspect() []line {
	in := &d.tools.inspector
	pointer := d.viewport.toScreen(d.devices.cursor())
	if pointer != in.pointer || !d.game.World().Alive(in.entity) {
		in.pointer, in.entity = pointer, d.entityAt(image.Pt(int(pointer.X.Floor()), int(pointer.Y.Floor())))
	}
	seen, alive := d.game.Inspect(in.entity)
	if !alive {
		return []line{{"Point at an entity, or press PageDown", dim}}
	}
	return describe(in.entity, seen, d.game.InspectComponents(in.entity))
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

func describe(e ecs.Entity, seen engine.Inspection, components []string) []line {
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
	for _, task := range seen.Tasks {
		add(good, "%s: %s", taskName(task), task.WaitsFor)
		at := task.Stack[0]
		add(dim, "  %s:%d  %s", path.Base(at.File), at.Line, strings.TrimSpace(at.SourceLine))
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
