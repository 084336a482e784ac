package display

import (
	"io"
	"sync"
	"time"

	"github.com/ebitengine/oto/v3"
	"github.com/hajimehoshi/ebiten/v2/audio"

	"github.com/tapir/tapir/engine/display/internal/mixer"
)

const (
	sampleRate   = 44100
	audioLatency = 60 * time.Millisecond
)

// openDevice opens the audio device for the whole process. It goes under
// Ebitengine's audio package, whose failure to find a device ends the game.
var openDevice = sync.OnceValues(func() (*oto.Context, error) {
	hushDriver()
	device, _, err := oto.NewContext(&oto.NewContextOptions{
		SampleRate:   sampleRate,
		ChannelCount: 2,
		Format:       oto.FormatFloat32LE,
	})
	return device, err
})

// A speaker plays a mixer, or stays silent where there is no audio device.
type speaker struct {
	*mixer.Mixer
	// player stops when it becomes unreachable.
	player io.Closer
}

// openSpeaker shares the program's audio context if it has one, since a process
// can open the device only once.
func openSpeaker() *speaker {
	if context := audio.CurrentContext(); context != nil {
		s := &speaker{Mixer: mixer.New(context.SampleRate())}
		if player, err := context.NewPlayerF32(s.Mixer); err == nil {
			player.SetBufferSize(audioLatency)
			player.Play()
			s.player = player
		}
		return s
	}
	s := &speaker{Mixer: mixer.New(sampleRate)}
	if device, err := openDevice(); err == nil {
		player := device.NewPlayer(s.Mixer)
		player.SetBufferSize(int(audioLatency*sampleRate/time.Second) * mixer.BytesPerFrame)
		player.Play()
		s.player = player
	}
	return s
}
