package content

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"sync"

	"github.com/tapir/tapir/internal/formats/mp3"
	"github.com/tapir/tapir/internal/formats/ogg"
	"github.com/tapir/tapir/internal/formats/pcm"
	"github.com/tapir/tapir/internal/formats/wav"
	"github.com/tapir/tapir/internal/text/textfile"
)

// Sound is a sound file that is known to be whole.
type Sound struct {
	Name string
	// Data is an Ogg Vorbis file if IsOgg is set, and otherwise an MP3, or a mono
	// or stereo WAV of 8- or 16-bit PCM.
	Data  []byte
	IsOgg bool

	digest digest
	// size is what it counts toward the limit. An MP3 counts as decoded.
	size int
	// asWAV decodes an MP3, once. It is nil for other sounds.
	asWAV func() []byte
	// warning says what of the file is left out, if anything.
	warning error
}

// WithoutMP3 is Data, except that an MP3 comes as a WAV. The first call decodes all of it.
func (s *Sound) WithoutMP3() []byte {
	if s.asWAV == nil {
		return s.Data
	}
	return s.asWAV()
}

func (b *builder) loadSounds() {
	b.Sounds = map[string]*Sound{}
	loadAssets(b, SoundAssets, b.Sounds, b.readSound)
}

func (b *builder) readSound(name, file string) (*Sound, error) {
	data, err := textfile.ReadBytes(b.Files, file, maxMediaBytes)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(data)
	known := b.cache.sounds[sum]
	if known == nil {
		if known, err = parseSound(data); err != nil {
			return nil, err
		}
	}
	if b.soundBytes+known.size > maxAllSoundBytes {
		return nil, fmt.Errorf("with this sound, the game passes its limit of %d MiB of sounds", maxAllSoundBytes/mebibyte)
	}
	b.soundBytes += known.size
	sound := *known
	sound.Name, sound.digest = name, sum
	b.cache.sounds[sum] = &sound
	if sound.warning != nil && b.Files.isRequired(file) {
		b.fileWarnf(file, "%v", sound.warning)
	}
	return &sound, nil
}

// parseSound goes by what a file holds, since people rename files to convert them.
func parseSound(data []byte) (*Sound, error) {
	untagged := pcm.SkipID3(data)
	switch {
	case wav.Is(untagged):
		file, err := wav.Parse(untagged)
		if err != nil {
			return nil, err
		}
		plain := file.Plain()
		return &Sound{Data: plain, size: min(len(plain), len(data))}, nil
	case ogg.Is(untagged):
		file, err := ogg.Parse(untagged)
		if err != nil {
			return nil, err
		}
		return &Sound{Data: file.Plain, IsOgg: true, size: len(file.Plain), warning: file.Rest}, nil
	}
	for _, other := range otherSoundFormats {
		if len(untagged) > other.at && bytes.HasPrefix(untagged[other.at:], []byte(other.magic)) {
			return nil, fmt.Errorf("this is %s, which can't be played: convert it to %s", other.name, SoundAssets.convertTo)
		}
	}
	file, err := mp3.Parse(untagged)
	if errors.Is(err, mp3.ErrNotMP3) {
		return nil, errors.New("this is neither a WAV, an Ogg Vorbis nor an MP3 sound")
	} else if err != nil {
		return nil, err
	}
	size := int(min(2*int64(file.Channels)*int64(file.Length), maxAllSoundBytes+1))
	decode := func() []byte { return wav.Encode(file.Open(), file.Channels, file.Rate, file.Length) }
	return &Sound{Data: data, size: max(size, len(data)), asWAV: sync.OnceValue(decode)}, nil
}

var otherSoundFormats = []struct {
	name, magic string
	at          int
}{
	{"FLAC", "fLaC", 0}, {"AIFF", "AIF", 8}, {"MP4 or M4A", "ftyp", 4}, {"MIDI", "MThd", 0},
	{"WebM", "\x1a\x45\xdf\xa3", 0}, {"WMA", "\x30\x26\xb2\x75", 0},
}
