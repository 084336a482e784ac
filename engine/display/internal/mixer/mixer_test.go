package mixer

import (
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
)

// Both test files hold the same 360 ms, sampled 22,050 times a second.
const rate, soundFrames = 44100, 44100 * 360 / 1000

func load(t *testing.T, name string) *engine.Sound {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return &engine.Sound{Name: name, Data: data, IsOgg: strings.HasSuffix(name, ".ogg")}
}

// listen returns the left channel of the next frames.
func listen(t *testing.T, m *Mixer, frames int) []float64 {
	data := make([]byte, frames*BytesPerFrame)
	_, err := io.ReadFull(m, data)
	require.NoError(t, err)
	left := make([]float64, frames)
	for i := range left {
		left[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[i*BytesPerFrame:])))
	}
	return left
}

func TestASoundPlaysOnceAtItsOwnSpeedAndVolume(t *testing.T) {
	for _, name := range []string{"heal.wav", "heal.ogg"} {
		m := New(rate)
		m.Play(load(t, name), 0.5)
		heard := listen(t, m, 2*soundFrames)
		assert.InDelta(t, 0.55*0.5, slices.Max(heard), 0.04, name)
		assert.Greater(t, slices.Max(heard[soundFrames*9/10:]), 0.02, name)
		assert.Zero(t, slices.Max(heard[soundFrames+4:]), name)
		assert.Empty(t, m.Failures())
	}
}

func TestMusicLoopsWithNoGapAndIsNotRestarted(t *testing.T) {
	m, tune := New(rate), load(t, "heal.wav")
	m.Loop(tune)
	first := listen(t, m, soundFrames)
	second := listen(t, m, 1000)
	m.Loop(tune)
	m.Silence(true)
	assert.Zero(t, slices.Max(listen(t, m, 1000)))
	m.Silence(false)
	second = append(second, listen(t, m, soundFrames-1000)...)
	assert.Equal(t, first[4:], second[4:])

	m.Loop(nil)
	assert.Zero(t, slices.Max(listen(t, m, 1000)))
}

func TestACrowdOfSoundsIsBounded(t *testing.T) {
	m, sound := New(rate), load(t, "heal.wav")
	for range 1000 {
		m.Play(sound, 1)
	}
	assert.Len(t, m.effects, maxEffects)
}

func TestALoudMixIsTurnedDownNotClipped(t *testing.T) {
	alone, crowd, sound := New(rate), New(rate), load(t, "heal.wav")
	alone.Play(sound, 1)
	for range 12 {
		crowd.Play(sound, 1)
	}
	want, got := listen(t, alone, soundFrames), listen(t, crowd, soundFrames)
	assert.InDelta(t, loudest, max(slices.Max(got), -slices.Min(got)), 0.001)
	tooLoud, atTheTop := 0, 0
	for i := range got {
		if 12*math.Abs(want[i]) > 1 {
			tooLoud++
		}
		if math.Abs(got[i]) > loudest-0.001 {
			atTheTop++
		}
	}
	assert.Greater(t, tooLoud, soundFrames/4)
	assert.Less(t, atTheTop, soundFrames/100, "only the tips of the waves reach the limit")

	listen(t, crowd, 3*rate)
	crowd.Play(sound, 1)
	assert.Equal(t, want, listen(t, crowd, soundFrames), "it recovers")
}

func TestVolumesReachWhatIsPlaying(t *testing.T) {
	peak := func(music, sounds float32) float64 {
		m, sound := New(rate), load(t, "heal.wav")
		m.Loop(sound)
		m.Play(sound, 0.5)
		listen(t, m, 100)
		m.SetVolumes(music, sounds)
		return slices.Max(listen(t, m, 4000))
	}
	whole := peak(1, 0)
	assert.Greater(t, whole, 0.3)
	assert.InDelta(t, whole/4, peak(0.25, 0), 1e-6)
	assert.InDelta(t, whole/2, peak(0, 1), 1e-6)
	assert.Zero(t, peak(0, 0))
}

func TestADamagedSoundIsReportedOnce(t *testing.T) {
	m, sound := New(rate), &engine.Sound{Name: "boom", Data: []byte("not a sound at all")}
	m.Play(sound, 1)
	m.Loop(sound)
	listen(t, m, 2000)
	failures := m.Failures()
	require.Len(t, failures, 1)
	assert.ErrorContains(t, failures[0], `can't play the sound "boom"`)
}

func TestDamageNeverStopsTheStream(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"heal.wav", "heal.ogg"} {
		for range 100 {
			m, sound := New(rate), load(t, name)
			sound.Data[random.IntN(64)] = byte(random.Uint32())
			sound.Data = sound.Data[:len(sound.Data)-random.IntN(2)*random.IntN(len(sound.Data))]
			m.Loop(sound)
			assert.LessOrEqual(t, slices.Max(listen(t, m, 2000)), 1.0)
		}
	}
}

func TestAnMP3LoopsWithNoGap(t *testing.T) {
	m := New(rate)
	m.Loop(load(t, "../../../../../internal/formats/mp3/testdata/44100-tagged.mp3"))
	for i, level := range listen(t, m, rate/2) {
		// The file holds a whole number of waves, and interpolation lags by one frame.
		require.InDelta(t, 0.5*math.Sin(2*math.Pi*440*float64(i-1)/rate), level, 0.1, "frame %d", i)
	}
}
