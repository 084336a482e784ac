package library

import "github.com/tapir/tapir/vm/fix"

// maxShake keeps sums of shakes and positions far from wrapping.
const maxShake = 4096 * fix.One

// shake is a shaking of the camera that has left of its ticks to go.
type shake struct {
	pixels      fix.Fix
	ticks, left int32
}

func (sh shake) strength() fix.Fix {
	if sh.left == 0 {
		return 0
	}
	return fix.Fix(int64(sh.pixels) * int64(sh.left) / int64(sh.ticks))
}

func (rt *Runtime) screenSize() fix.Vec {
	manifest := &rt.Content().Manifest
	return fix.Vec{X: fix.FromInt(manifest.Width), Y: fix.FromInt(manifest.Height)}
}

func (rt *Runtime) screenMiddle() fix.Vec { return rt.screenSize().Scale(fix.One / 2) }

// Corner returns the point of the world at the top left of the screen, shake included.
func (rt *Runtime) Corner() fix.Vec {
	reach := rt.shake.strength()
	return rt.corner.Add(fix.Vec{X: between(rt.random(shakeStream, 0), -reach, reach), Y: between(rt.random(shakeStream, 1), -reach, reach)})
}

func cameraExterns() externSet {
	return externSet{
		"screen_size": {run: func(c call) error { return c.giveVec(c.screenSize()) }},
		"camera":      {run: func(c call) error { return c.giveVec(c.corner.Add(c.screenMiddle())) }},
		"set_camera":  deferred(func(rt *Runtime, r *request) { rt.corner = r.vec(0).Sub(rt.screenMiddle()) }),
		"shake": deferred(func(rt *Runtime, r *request) {
			// A small bump does not cut an earthquake short.
			if pixels, ticks := min(r.fix(0), maxShake), r.int(1); ticks > 0 && pixels > rt.shake.strength() {
				rt.shake = shake{pixels, ticks, ticks}
			}
		}),
	}
}
