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
		"play_music":           checked(knowsSound, infallible(func(s *Stage, r *request) { s.Music = r.text(0) })),
		"stop_music":           deferred(func(s *Stage, _ *request) { s.Music = "" }),
	}
}

func knowsSound(c call) error {
	if name := c.args().text(0); c.Content().Sounds[name] == nil {
		return errUnknown("sound", name)
	}
	return nil
}

// playSound starts a sound once however many entities ask, since copies in step would only be louder.
func playSound(s *Stage, r *request) {
	name, volume := r.text(0), unit(r.fix(1))
	if i := slices.IndexFunc(s.Sounds, func(started StartedSound) bool { return started.Name == name }); i >= 0 {
		s.Sounds[i].Volume = max(s.Sounds[i].Volume, volume)
	} else if len(s.Sounds) < maxSounds {
		s.Sounds = append(s.Sounds, StartedSound{name, volume})
	}
}
