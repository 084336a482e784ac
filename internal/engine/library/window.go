package library

import "github.com/tapir/tapir/vm/fix"

// Requests are what one tick asked of the program around the game.
type Requests struct{ Quit, EnterFullscreen, LeaveFullscreen bool }

// Window is what scripts have said of the player's window and speakers. It is no part of the world.
type Window struct {
	Requests
	// The volumes are kept as how far they are turned down, so that the zero is full.
	musicDown, soundsDown fix.Fix
}

// Volumes go from 0 to [fix.One].
func (w *Window) Volumes() (music, sounds fix.Fix) {
	return fix.One - w.musicDown, fix.One - w.soundsDown
}

func windowFunctions() functions {
	return functions{
		"quit":           does0(quit).deferred(),
		"set_fullscreen": does1(setFullscreen).deferred(),
		"set_volumes":    does2(setVolumes).deferred(),
	}
}

// A tick that is replayed has had its effect on the program already.
func quit(c call) error {
	c.Window.Quit = !c.Outside.Replaying
	return nil
}

func setFullscreen(c call, on bool) error {
	if !c.Outside.Replaying {
		c.Window.EnterFullscreen, c.Window.LeaveFullscreen = on, !on
	}
	return nil
}

func setVolumes(c call, music, sounds fix.Fix) error {
	c.Window.musicDown, c.Window.soundsDown = fix.One-unit(music), fix.One-unit(sounds)
	return nil
}
