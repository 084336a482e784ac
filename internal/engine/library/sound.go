package library

import (
	"slices"

	"github.com/tapir/tapir/vm/fix"
)

// maxSounds is the most different sounds that one tick starts.
const maxSounds = 32

// StartedSound is a sound to play once.
type StartedSound struct {
	Name   string
	Volume fix.Fix
}

func soundExterns() externSet {
	return externSet{
		"play_sound_at_volume": checked(knowsSound, infallible(playSound)),
		"play_music":           checked(knowsSound, infallible(func(rt *Runtime, r *request) { rt.Music = r.text(0) })),
		"stop_music":           deferred(func(rt *Runtime, _ *request) { rt.Music = "" }),
	}
}

func knowsSound(c call) error {
	if name := c.args().text(0); c.Content().Sounds[name] == nil {
		return errUnknown("sound", name)
	}
	return nil
}

// playSound starts a sound once however many entities ask, since copies in step would only be louder.
func playSound(rt *Runtime, r *request) {
	name, volume := r.text(0), unit(r.fix(1))
	if i := slices.IndexFunc(rt.Sounds, func(started StartedSound) bool { return started.Name == name }); i >= 0 {
		rt.Sounds[i].Volume = max(rt.Sounds[i].Volume, volume)
	} else if len(rt.Sounds) < maxSounds {
		rt.Sounds = append(rt.Sounds, StartedSound{name, volume})
	}
}
