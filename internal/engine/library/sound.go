package library

import (
	"slices"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

// maxSounds is the most different sounds that one tick starts.
const maxSounds = 32

// StartedSound is a sound to play once.
type StartedSound struct {
	Name   string
	Volume fix.Fix
}

func soundFunctions() functions {
	return functions{
		"play_sound":           inTapir.naming(aSound),
		"play_sound_at_volume": does2(playSound).deferredIf(does2(knowsSound)).naming(aSound),
		"play_music":           does1(playMusic).deferredIf(does2(knowsSound)).naming(aSound),
		"stop_music":           does0(func(c call) error { return playMusic(c, "") }).deferred(),
	}
}

func knowsSound(c call, name string, _ bind.Rest) error {
	if c.Content().Sounds[name] == nil {
		return c.Content().Missing(content.SoundAssets, name)
	}
	return nil
}

func playMusic(c call, name string) error {
	c.Music = name
	return nil
}

// playSound starts a sound once however many entities ask, since copies in step would only be louder.
func playSound(c call, name string, volume fix.Fix) error {
	volume = unit(volume)
	if i := slices.IndexFunc(c.Sounds, func(started StartedSound) bool { return started.Name == name }); i >= 0 {
		c.Sounds[i].Volume = max(c.Sounds[i].Volume, volume)
	} else if len(c.Sounds) < maxSounds {
		c.Sounds = append(c.Sounds, StartedSound{name, volume})
	}
	return nil
}
