package ogg

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/jfreymuth/oggvorbis"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/pcm"
)

// The test files are oggenc's, of 0.2 s at half of full scale, with 440 Hz on the
// left. One is stereo at 44.1 kHz, with a skeleton, and the other mono at 22.05 kHz.
func read(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name + ".ogg")
	require.NoError(t, err)
	return data
}

func TestASkeletonIsLeftOutForOtherDecoders(t *testing.T) {
	file, err := Parse(read(t, "skeleton"))
	require.NoError(t, err)
	samples, _, err := oggvorbis.ReadAll(bytes.NewReader(file.Plain))
	require.NoError(t, err)
	assert.Len(t, samples, 2*44100/5)
}

func TestEveryLinkOfAChainPlaysAtItsOwnRate(t *testing.T) {
	file, err := Parse(slices.Concat(read(t, "skeleton"), read(t, "mono"), read(t, "mono"), []byte("TAG")))
	require.NoError(t, err)
	require.NoError(t, file.Rest)
	counts := map[int]int{}
	for s := Open(file.Plain); ; {
		frames, rate, err := s.Next()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			break
		}
		for _, frame := range frames {
			if i := counts[rate] % (rate / 5); i > 500 && i < rate/5-500 {
				require.InDelta(t, 0.5*math.Sin(2*math.Pi*440*float64(i)/float64(rate)), frame[0], 0.1)
			}
			counts[rate]++
		}
	}
	assert.Equal(t, map[int]int{44100: 44100 / 5, 22050: 2 * 22050 / 5}, counts)
}

func TestADamagedLinkEndsTheChain(t *testing.T) {
	mono := read(t, "mono")
	file, err := Parse(slices.Concat(mono, mono[:len(mono)-1]))
	require.NoError(t, err)
	require.ErrorIs(t, file.Rest, pcm.ErrCutShort)
	assert.Equal(t, mono, file.Plain)
}

func TestOpusIsNamed(t *testing.T) {
	_, err := Parse(withRightSums(bytes.Replace(read(t, "mono"), []byte("\x01vorbis"), []byte("OpusHea"), 1)))
	require.ErrorContains(t, err, "Opus")
}

func withRightSums(data []byte) []byte {
	data = slices.Clone(data)
	for rest := data; pageAt(rest) != nil; rest = rest[len(pageAt(rest)):] {
		binary.LittleEndian.PutUint32(rest[sumAt:], pageAt(rest).sum())
	}
	return data
}

// FuzzParse corrects the checksums, so that the damage reaches the decoder.
func FuzzParse(f *testing.F) {
	f.Add(read(f, "mono"))
	f.Add(read(f, "skeleton"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Parse(withRightSums(data)); err == nil {
			require.LessOrEqual(t, len(file.Plain), len(data))
			_, _, _ = pcm.ReadAll(Open(file.Plain))
		}
	})
}
