package library

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// This file says where entities are drawn and in what order, for the view and the pointer alike.

// Optional returns a row's value in a column that a table may lack.
func Optional[T any](values []T, row int, otherwise *T) *T {
	if values == nil {
		return otherwise
	}
	return &values[row]
}

// Drawables is the columns of a table that decide how its entities are drawn. Any may be nil.
type Drawables struct {
	Entities  []store.Entity
	Positions []components.PositionData
	Looks     []components.LookData
	Sprites   []components.SpriteData
	Texts     []components.TextData
	Styles    []components.TextStyleData
	Parallax  []components.ParallaxData

	velocities        []components.VelocityData
	ySort, isAttached bool
}

// DrawablesOf holds until the table's rows next come or go.
func DrawablesOf(t *store.Table) Drawables {
	return Drawables{
		Entities:   t.Entities,
		Positions:  store.Values[components.PositionData](t, components.Position),
		Looks:      store.Values[components.LookData](t, components.Look),
		Sprites:    store.Values[components.SpriteData](t, components.Sprite),
		Texts:      store.Values[components.TextData](t, components.Text),
		Styles:     store.Values[components.TextStyleData](t, components.TextStyle),
		Parallax:   store.Values[components.ParallaxData](t, components.Parallax),
		velocities: store.Values[components.VelocityData](t, components.Velocity),
		ySort:      t.Has(store.ComponentOf(components.YSort)),
		isAttached: t.Has(store.ComponentOf(components.Attached)),
	}
}

var defaultLook = components.DefaultLook()

// Look returns a row's look, to be read only.
func (d *Drawables) Look(row int) *components.LookData { return Optional(d.Looks, row, &defaultLook) }

// DrawKey orders entities from back to front: by layer, then those with y_sort over
// the others and by their y, then in the order of making.
type DrawKey struct {
	// OverMaps lifts a HUD above the layers that a map has over the entities.
	OverMaps bool
	layer    int32
	// depth is 0 without y_sort, and otherwise rises with y.
	depth int64
	made  uint64
}

// DrawKey returns that of a row.
func (rt *Runtime) DrawKey(d *Drawables, row int) DrawKey {
	look := d.Look(row)
	key := DrawKey{layer: look.Layer, made: rt.world.Store.Made(d.Entities[row])}
	if look.OnScreen && look.Layer >= 0 {
		key.OverMaps = slices.ContainsFunc(rt.Maps(), func(m *content.Map) bool { return m.HasOver })
	}
	if d.ySort {
		key.depth = int64(d.Positions[row].Y) + 1<<32
	}
	return key
}

// Compare is above 0 if k is drawn over other.
func (k DrawKey) Compare(other DrawKey) int {
	switch {
	case k.OverMaps && !other.OverMaps:
		return 1
	case other.OverMaps && !k.OverMaps:
		return -1
	case k.layer != other.layer:
		return cmp.Compare(k.layer, other.layer)
	case k.depth != other.depth:
		return cmp.Compare(k.depth, other.depth)
	}
	return cmp.Compare(k.made, other.made)
}

// Projection takes entities from the world to the screen.
//
// A sprite is drawn at the nearest pixel. Were each to subtract a camera that stands
// between pixels, they would step at different ticks, and tremble against one another.
// So what stands still gets the camera rounded, and the whole scenery steps at once.
// What moves gets it exact, or whatever keeps pace with the camera would tremble instead.
type Projection struct {
	// Corner is the point of the world at the top left of the screen, shake included, in whole pixels.
	Corner fix.Vec

	exact, center fix.Vec
	following     following
	// isRigid is set if the camera keeps what it follows on one spot of the screen.
	isRigid bool
	world   *ecs.World
}

// Projection returns that of the camera as it is.
func (rt *Runtime) Projection() Projection {
	exact, f := rt.shakenCorner(), cameraRules.of(rt).following
	isRigid := f.rate == fix.One && *cameraDeadZone.of(rt) == deadZone{}
	return Projection{wholePixels(exact), exact, rt.Camera(), f, isRigid, rt.world.ECS}
}

func wholePixels(v fix.Vec) fix.Vec {
	return fix.Vec{X: fix.FromInt(v.X.Round()), Y: fix.FromInt(v.Y.Round())}
}

// Shift returns how far the camera moves what stands still and has some parallax.
func (p *Projection) Shift(parallax fix.Vec) fix.Vec {
	return wholePixels(fix.Vec{X: p.exact.X.Mul(parallax.X), Y: p.exact.Y.Mul(parallax.Y)})
}

// ToScreen returns where a row's position is on the screen.
func (p *Projection) ToScreen(d *Drawables, row int) fix.Vec {
	at := d.Positions[row].Vec
	switch {
	case d.Look(row).OnScreen:
		return at
	case d.Parallax != nil:
		return at.Sub(p.Shift(d.Parallax[row].Factor))
	case d.isAttached:
		// It gets the same camera as what carries it, or the two would tremble against each other.
		root, offset, _ := rootOf(p.world, d.Entities[row])
		return at.Sub(p.cornerOf(root, at.Sub(offset), components.Velocity.Get(p.world, root)))
	}
	return at.Sub(p.cornerOf(d.Entities[row], at, Optional(d.velocities, row, nil)))
}

// cornerOf returns the camera as an entity gets it. velocity may be nil.
func (p *Projection) cornerOf(e ecs.Entity, at fix.Vec, velocity *components.VelocityData) fix.Vec {
	switch isFollowed := e == p.following.entity; {
	case at == p.center || isFollowed && p.isRigid:
		return p.exact
	case isFollowed:
		return p.cornerFor(p.following.moved)
	case velocity != nil:
		return p.cornerFor(velocity.Vec)
	}
	return p.Corner
}

func (p *Projection) cornerFor(motion fix.Vec) fix.Vec {
	corner := p.Corner
	if motion.X != 0 {
		corner.X = p.exact.X
	}
	if motion.Y != 0 {
		corner.Y = p.exact.Y
	}
	return corner
}
