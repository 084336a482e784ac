package mp3

import (
	"bytes"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/pcm"
)

// The test files are LAME's, of 0.2 s at half of full scale: 440 Hz on the left and 660 Hz on the right.
func read(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name + ".mp3")
	require.NoError(t, err)
	return data
}

func decode(t *testing.T, data []byte) ([]pcm.Frame, int) {
	file, err := Parse(data)
	require.NoError(t, err)
	frames, rate, err := pcm.ReadAll(file.Open())
	require.NoError(t, err)
	require.Len(t, frames, file.Length)
	return frames, rate
}

func TestTheToneComesBackWithNoGap(t *testing.T) {
	for name, wantRate := range map[string]int{"44100-tagged": 44100, "22050-padded": 22050, "11025": 11025} {
		frames, rate := decode(t, read(t, name))
		require.Equal(t, wantRate, rate)
		require.Len(t, frames, rate/5, name)
		for i := 200; i < len(frames)-200; i++ {
			for channel, pitch := range []float64{440, 660} {
				require.InDelta(t, 0.5*math.Sin(2*math.Pi*pitch*float64(i)/float64(rate)), frames[i][channel], 0.08, "%s, sample %d", name, i)
			}
		}
	}
}

func TestJunkIsPassedOver(t *testing.T) {
	data := pcm.SkipID3(read(t, "44100-tagged"))
	want, _ := decode(t, data)
	junk := bytes.Repeat([]byte("\xff\xfb\x90\x00cover art"), 100)
	got, _ := decode(t, slices.Concat([]byte("ID3\x04\x00\x00\x00\x00\x0a\x14"), junk, make([]byte, 33), data, []byte("APETAGEX"), junk))
	assert.Equal(t, want, got)
}

func TestWhatCannotBePlayedIsRefused(t *testing.T) {
	_, err := Parse(read(t, "8000"))
	require.ErrorContains(t, err, "8,000 samples a second")
	_, err = Parse([]byte("ID3 and nothing else"))
	require.ErrorIs(t, err, ErrNotMP3)
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"44100-tagged", "22050-padded", "11025"} {
		f.Add(read(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := Parse(data); err == nil {
			decode(t, data)
		}
	})
}
