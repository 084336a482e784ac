package library

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/vm/fix"
)

// cameraState is what moves the camera by itself.
type cameraState struct {
	following following
	bounds    cameraBounds
}

// following is zero if the camera follows nothing.
type following struct {
	entity ecs.Entity
	// rate is the share of the way that the camera goes in a tick.
	rate fix.Fix
	// at is where the entity was when the camera last moved, and moved how far it had come in that tick.
	at, moved fix.Vec
}

type cameraBounds struct {
	isSet    bool
	from, to fix.Vec
}

var cameraRules = newTopicState[cameraState]("camera")

func (s *cameraState) leaveScene(*Runtime) { s.bounds = cameraBounds{} }

func (s *cameraState) save(w *wire.Writer) {
	f, b := &s.following, &s.bounds
	writeInts(w, f.entity.Index, f.entity.Generation, int32(f.rate))
	w.Bool(b.isSet)
	for _, v := range [...]fix.Vec{f.at, f.moved, b.from, b.to} {
		writeInts(w, int32(v.X), int32(v.Y))
	}
}

func (s *cameraState) load(r *wire.Reader) {
	f, b := &s.following, &s.bounds
	f.entity, f.rate, b.isSet = readEntity(r), fix.Fix(r.Int(0, int64(fix.One))), r.Bool()
	for _, v := range [...]*fix.Vec{&f.at, &f.moved, &b.from, &b.to} {
		v.X, v.Y = fix.Fix(r.Int32()), fix.Fix(r.Int32())
	}
}

func followSmoothly(c call, e ecs.Entity, rate fix.Fix) error {
	f := &cameraRules.of(c.Runtime).following
	if f.entity != e {
		*f = following{entity: e}
	}
	f.rate = unit(rate)
	return nil
}

func setCameraBounds(c call, a, b fix.Vec) error {
	from, to := sortCorners(a, b)
	cameraRules.of(c.Runtime).bounds = cameraBounds{true, from, to}
	return nil
}

// deadZone is where what is followed may be, from the middle of the screen, without moving the camera.
type deadZone struct{ from, to fix.Vec }

var cameraDeadZone = newTopicState[deadZone]("camera dead zone")

func (z *deadZone) leaveScene(*Runtime) { *z = deadZone{} }

func (z *deadZone) save(w *wire.Writer) {
	writeInts(w, int32(z.from.X), int32(z.from.Y), int32(z.to.X), int32(z.to.Y))
}

func (z *deadZone) load(r *wire.Reader) {
	for _, v := range [...]*fix.Vec{&z.from, &z.to} {
		v.X, v.Y = fix.Fix(r.Int32()), fix.Fix(r.Int32())
	}
}

// nearest returns the point of the zone that is closest to another.
func (z *deadZone) nearest(to fix.Vec) fix.Vec {
	return fix.Vec{X: min(max(to.X, z.from.X), z.to.X), Y: min(max(to.Y, z.from.Y), z.to.Y)}
}

func setDeadZone(c call, a, b fix.Vec) error {
	zone := cameraDeadZone.of(c.Runtime)
	zone.from, zone.to = sortCorners(a, b)
	return nil
}

// sortCorners returns the top left and the bottom right of the box between two points.
func sortCorners(a, b fix.Vec) (from, to fix.Vec) {
	return fix.Vec{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, fix.Vec{X: max(a.X, b.X), Y: max(a.Y, b.Y)}
}

// moveCamera comes last in a tick, when all entities are where they will be drawn.
func (rt *Runtime) moveCamera() {
	f := &cameraRules.of(rt).following
	if position := components.Position.Get(rt.world.ECS, f.entity); position == nil {
		*f = following{}
	} else {
		f.at, f.moved = position.Vec, position.Sub(f.at)
		rate, centred := f.rate, f.at.Sub(rt.screenMiddle())
		if !rt.SceneStarted() {
			rate, rt.corner = fix.One, centred // there is nothing to glide from
		}
		goal := rt.withinBounds(centred.Sub(cameraDeadZone.of(rt).nearest(centred.Sub(rt.corner))))
		rt.corner = fix.Vec{X: approach(rt.corner.X, goal.X, rate), Y: approach(rt.corner.Y, goal.Y, rate)}
	}
	rt.corner = rt.withinBounds(rt.corner)
}

// approach rounds its step up, so that it arrives.
func approach(from, to, rate fix.Fix) fix.Fix {
	const one = int64(fix.One)
	step := (int64(to) - int64(from)) * int64(rate)
	if step < 0 {
		return fix.Fix(int64(from) + (step-one+1)/one)
	}
	return fix.Fix(int64(from) + (step+one-1)/one)
}

// withinBounds returns the nearest top left of the screen that the camera's bounds allow.
func (rt *Runtime) withinBounds(corner fix.Vec) fix.Vec {
	b := &cameraRules.of(rt).bounds
	if !b.isSet {
		return corner
	}
	clamp := func(at, from, to, screen fix.Fix) fix.Fix {
		if spare := int64(to) - int64(from) - int64(screen); spare < 0 {
			return from + fix.Fix(spare/2)
		}
		return min(max(at, from), to-screen)
	}
	screen := rt.screenSize()
	return fix.Vec{X: clamp(corner.X, b.from.X, b.to.X, screen.X), Y: clamp(corner.Y, b.from.Y, b.to.Y, screen.Y)}
}

// newScene is set from entering a scene until its scripts have run.
type newScene bool

var sceneIsNew = newTopicState[newScene]("new scene").unhashed()

func (n *newScene) leaveScene(*Runtime) { *n = true }
func (n *newScene) save(w *wire.Writer) { w.Bool(bool(*n)) }
func (n *newScene) load(r *wire.Reader) { *n = newScene(r.Bool()) }

// SceneStarted reports whether scripts have run since the scene was entered.
func (rt *Runtime) SceneStarted() bool { return !bool(*sceneIsNew.of(rt)) }
