package library

import (
	"image"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/vm/fix"
)

// The events of a clickable entity.
const (
	clickEvent = "on_click"
	enterEvent = "on_pointer_enter"
	leaveEvent = "on_pointer_leave"
)

// pointerState is zero while the world has no clickable entity.
type pointerState struct {
	// over is the clickable entity under the pointer, and pressed the one on which the button went down.
	over, pressed ecs.Entity
	down          bool
}

var pointing = newTopicState[pointerState]("pointer")

func (s *pointerState) save(w *wire.Writer) {
	writeInts(w, s.over.Index, s.over.Generation, s.pressed.Index, s.pressed.Generation)
	w.Bool(s.down)
}

func (s *pointerState) load(r *wire.Reader) {
	*s = pointerState{readEntity(r), readEntity(r), r.Bool()}
}

var buttonIsDown = []byte{1}

// sendPointerEvents comes first in a tick, when the world is as the player saw it.
// The handlers start in this tick.
func (rt *Runtime) sendPointerEvents() {
	s := pointing.of(rt)
	hasClickable := slices.ContainsFunc(rt.world.Store.Tables, isClickable)
	if !hasClickable && *s == (pointerState{}) {
		return
	}
	down := len(rt.Outside.Ask("pointer down", func() []byte {
		if rt.PointerDown {
			return buttonIsDown
		}
		return nil
	})) > 0
	if over := rt.picker.topmost(rt, rt.Seen.Pointer); over != s.over {
		rt.sendPointerEvent(s.over, leaveEvent)
		rt.sendPointerEvent(over, enterEvent)
		s.over = over
	}
	switch {
	case down && !s.down:
		s.pressed = s.over
	case !down && s.down:
		if s.pressed == s.over {
			rt.sendPointerEvent(s.over, clickEvent)
		}
		s.pressed = nobody
	}
	s.down = down
}

func isClickable(t *store.Table) bool {
	return t.Len() > 0 && t.Has(store.ComponentOf(components.Clickable))
}

func (rt *Runtime) sendPointerEvent(e ecs.Entity, name string) {
	if handler := rt.world.Event(e, name); handler != nil && len(handler.Params.Fields) == 0 {
		rt.world.ReportRefusal(e, handler, rt.world.Send(e, handler, types.Value{}))
	}
}

// picker finds what is under the pointer.
type picker struct {
	layout font.Layout
	text   []byte
	// laidOut counts the bytes of text that this tick has measured.
	laidOut int
}

// maxPickedText bounds what a pile of clickable texts can cost a tick.
const maxPickedText = 1 << 16

// topmost returns the clickable entity that is drawn on top at a point of the screen.
func (p *picker) topmost(rt *Runtime, point fix.Vec) (top ecs.Entity) {
	var topKey DrawKey
	projection := rt.Projection()
	p.laidOut = 0
	for _, table := range rt.world.Store.Tables {
		if !isClickable(table) {
			continue
		}
		d, colliders := DrawablesOf(table), store.Values[components.ColliderData](table, components.Collider)
		for row := range d.Positions {
			key := rt.DrawKey(&d, row)
			if !d.Look(row).Visible || top != nobody && key.Compare(topKey) < 0 {
				continue
			}
			at := projection.ToScreen(&d, row)
			if colliders != nil && colliderCovers(&colliders[row], point.Sub(at)) || colliders == nil && p.pictureCovers(rt, &d, row, at, point) {
				top, topKey = d.Entities[row], key
			}
		}
	}
	return top
}

// colliderCovers takes a point relative to the entity's position.
func colliderCovers(c *components.ColliderData, point fix.Vec) bool {
	point = point.Sub(c.Offset)
	x, y := int64(point.X), int64(point.Y)
	if radius := int64(c.Radius); radius > 0 {
		return uint64(x*x)+uint64(y*y) <= uint64(radius*radius)
	}
	width, height := int64(c.Size.X), int64(c.Size.Y)
	return -width <= 2*x && 2*x < width && -height <= 2*y && 2*y < height
}

// pictureCovers reports whether a point is in the rectangle of the sprite or the text of an entity that is drawn at a position.
func (p *picker) pictureCovers(rt *Runtime, d *Drawables, row int, at, point fix.Vec) bool {
	l := d.Look(row)
	if l.Rotation != 0 {
		offset, sin, cos := point.Sub(at), l.Rotation.Sin(), l.Rotation.Cos()
		point = at.Add(fix.Vec{X: offset.X.Mul(cos) + offset.Y.Mul(sin), Y: offset.Y.Mul(cos) - offset.X.Mul(sin)})
	}
	scale := l.Scale
	covers := func(box image.Point, part image.Rectangle) bool {
		return spanCovers(point.X, at.X, l.Anchor.X, scale.X, box.X, part.Min.X, part.Max.X) &&
			spanCovers(point.Y, at.Y, l.Anchor.Y, scale.Y, box.Y, part.Min.Y, part.Max.Y)
	}
	if d.Sprites != nil {
		if sheet := rt.Content().Sprites[d.Sprites[row].Name]; sheet != nil {
			size := image.Pt(sheet.FrameSize.X*int(max(l.Across, 1)), sheet.FrameSize.Y*int(max(l.Down, 1)))
			if covers(size, image.Rectangle{Max: size}) {
				return true
			}
		}
	}
	if d.Texts == nil || p.laidOut > maxPickedText {
		return false
	}
	style := Optional(d.Styles, row, nil)
	_, scale = TextLook(style, l)
	p.text = rt.AppendText(p.text[:0], d.Entities[row], &d.Texts[row])
	rough := rt.FontStyle(style).RoughBox(len(p.text))
	// The real box is anchored in the same way, and so lies within a rough one that reaches to the anchor.
	reach := image.Rectangle{Max: rough}.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(anchored(rough.X, l.Anchor.X), anchored(rough.Y, l.Anchor.Y))))
	if !covers(rough, reach) {
		return false
	}
	p.laidOut += len(p.text)
	p.layout.Set(rt.FontStyle(style), p.text)
	return covers(p.layout.Box(), p.layout.Bounds(AlignmentOf(style, l)))
}

func anchored(length int, anchor fix.Fix) int {
	return int(int64(length) * int64(anchor) / int64(fix.One))
}

// spanCovers is one axis of a picture that is length pixels long, of which those from first
// up to end count. Its edges go to the nearest pixel of the screen, as they do when it is drawn.
func spanCovers(point, at, anchor, scale fix.Fix, length, first, end int) bool {
	const one = int64(fix.One)
	edge := func(pixel int) int64 {
		exact := int64(at) + (int64(pixel)*one-int64(anchor)*int64(length))*int64(scale)/one
		return (exact + one/2) &^ (one - 1)
	}
	a, b := edge(first), edge(end)
	return min(a, b) <= int64(point) && int64(point) < max(a, b)
}
