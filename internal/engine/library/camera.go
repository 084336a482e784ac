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

// Camera returns the point of the world at the middle of the screen.
func (rt *Runtime) Camera() fix.Vec { return rt.corner.Add(rt.screenMiddle()) }

// shakenCorner returns the point of the world at the top left of the screen, shake included.
func (rt *Runtime) shakenCorner() fix.Vec {
	reach := rt.shake.strength()
	offset := fix.Vec{X: between(rt.random(shakeStream, 0), -reach, reach), Y: between(rt.random(shakeStream, 1), -reach, reach)}
	return rt.withinBounds(rt.corner.Add(offset))
}

func cameraFunctions() functions {
	return functions{
		"screen_size":          returns0(func(c call) (fix.Vec, error) { return c.screenSize(), nil }),
		"camera":               returns0(func(c call) (fix.Vec, error) { return c.Camera(), nil }),
		"set_camera":           does1(setCamera).deferred(),
		"follow_smoothly":      does2(followSmoothly).deferred(),
		"set_camera_bounds":    does2(setCameraBounds).deferred(),
		"set_camera_dead_zone": does2(setDeadZone).deferred(),
		"shake":                does2(startShake).deferred(),
	}
}

func setCamera(c call, center fix.Vec) error {
	c.corner, cameraRules.of(c.Runtime).following = center.Sub(c.screenMiddle()), following{}
	return nil
}

func startShake(c call, pixels fix.Fix, ticks int32) error {
	// A small bump does not cut an earthquake short.
	if pixels = min(pixels, maxShake); ticks > 0 && pixels > c.shake.strength() {
		c.shake = shake{pixels, ticks, ticks}
	}
	return nil
}
