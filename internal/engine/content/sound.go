package content

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/tapir/tapir/internal/text/textfile"
)

const (
	minSampleRate = 4000
	maxSampleRate = 192_000
)

var errCutShort = errors.New("this sound is damaged: it is cut short")

func (b *builder) loadSounds() {
	b.Sounds = map[string]*Sound{}
	loadAssets(b, SoundAssets, b.Sounds, b.readSound)
}

func (b *builder) readSound(name, file string) (*Sound, error) {
	data, err := textfile.ReadBytes(b.Files, file, maxMediaBytes)
	if err != nil {
		return nil, err
	}
	if b.soundBytes+len(data) > maxAllSoundBytes {
		return nil, fmt.Errorf("with this sound, the game passes its limit of %d MiB of sounds", maxAllSoundBytes/mebibyte)
	}
	b.soundBytes += len(data)
	sound := &Sound{Name: name, Data: data, IsOgg: bytes.HasPrefix(data, []byte(oggMagic)), digest: sha256.Sum256(data)}
	switch known := b.cache.sounds[sound.digest]; {
	case known != nil:
		sound.Data = known.Data
	case sound.IsOgg:
		err = checkOgg(data)
	default:
		err = checkWAV(data)
	}
	if err == nil {
		b.cache.sounds[sound.digest] = sound
	}
	return sound, err
}

// checkWAV walks a file's chunks as far as its samples.
func checkWAV(data []byte) error {
	const fileHeader, chunkHeader = 12, 8
	if len(data) < fileHeader || string(data[:4]) != "RIFF" || string(data[8:fileHeader]) != "WAVE" {
		return errors.New("this is neither a WAV nor an Ogg Vorbis sound")
	}
	format := errors.New("this sound is damaged: its samples come before their format")
	for rest := data[fileHeader:]; len(rest) >= chunkHeader; {
		id, size := string(rest[:4]), uint64(binary.LittleEndian.Uint32(rest[4:]))
		if rest = rest[chunkHeader:]; size > uint64(len(rest)) {
			break
		}
		switch id {
		case "fmt ":
			format = checkWAVFormat(rest[:size])
		case "data":
			return format
		}
		rest = rest[min(size+size%2, uint64(len(rest))):]
	}
	return errCutShort
}

func checkWAVFormat(chunk []byte) error {
	const size, pcm = 16, 1
	if len(chunk) < size {
		return errCutShort
	}
	read16 := binary.LittleEndian.Uint16
	if bits := read16(chunk[14:]); read16(chunk) != pcm || bits != 8 && bits != 16 {
		return errors.New("this WAV is not 8- or 16-bit PCM: export it as 16-bit PCM, or as Ogg Vorbis")
	}
	return checkStream(read16(chunk[2:]), binary.LittleEndian.Uint32(chunk[4:]))
}

func checkStream(channels uint16, sampleRate uint32) error {
	if channels != 1 && channels != 2 {
		return fmt.Errorf("this sound has %d channels: it must be mono or stereo", channels)
	}
	if sampleRate < minSampleRate || sampleRate > maxSampleRate {
		return fmt.Errorf("this sound has %d samples a second: it must have from %d to %d", sampleRate, minSampleRate, maxSampleRate)
	}
	return nil
}
