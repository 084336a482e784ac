package wav

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/pcm"
)

func le(numbers ...any) string {
	var out []byte
	for _, n := range numbers {
		out, _ = binary.Append(out, binary.LittleEndian, n)
	}
	return string(out)
}

func chunk(id, body string) string {
	return id + le(uint32(len(body))) + body + "\x00"[:len(body)%2]
}

func format(e encoding, channels, bits uint16) string {
	block := channels * ((bits + 7) / 8)
	return le(e, channels, uint32(8000), 8000*uint32(block), block, bits)
}

func extended(e encoding, channels, bits uint16, speakers uint32) string {
	return format(extensible, channels, bits) + le(uint16(22), bits, speakers, e, [14]byte{})
}

func riff(chunks string) string { return chunk("RIFF", "WAVE"+chunks) }

func simple(format, samples string) string {
	return riff(chunk("fmt ", format) + chunk("data", samples))
}

var (
	mono16 = chunk("fmt ", format(integer, 1, 16))
	// Each of these holds 0.5 and then -0.25.
	samples16 = le(int16(1<<14), int16(-1<<13))
	examples  = map[string]string{
		"8 bits":          simple(format(integer, 1, 8), "\xc0\x60"),
		"12 bits":         simple(format(integer, 1, 12), samples16),
		"16 bits":         simple(format(integer, 1, 16), samples16),
		"24 bits":         simple(format(integer, 1, 24), "\x00\x00\x40\x00\x00\xe0"),
		"32 bits":         simple(format(integer, 1, 32), le(int32(1<<30), int32(-1<<29))),
		"float":           simple(format(float, 1, 32), le(float32(0.5), float32(-0.25))),
		"double":          simple(format(float, 1, 64), le(0.5, -0.25)),
		"A-law":           simple(format(aLaw, 1, 8), "\xa5\x35"),
		"µ-law":           simple(format(muLaw, 1, 8), "\x8f\x1f"),
		"extensible":      simple(extended(float, 1, 32, 4), le(float32(0.5), float32(-0.25))),
		"surround":        simple(extended(integer, 6, 8, 0x3f), "\xc0\xc0\xc0\xc0\xc0\xc0\x60\x60\x60\x60\x60\x60"),
		"an odd chunk":    riff(chunk("JUNK", "x") + mono16 + chunk("data", samples16) + chunk("LIST", "INFO")),
		"samples first":   riff(chunk("data", samples16) + mono16),
		"a length of -1":  riff(mono16 + "data" + le(int32(-1)) + samples16),
		"a length of 0":   riff(mono16 + "data" + le(int32(0)) + samples16),
		"sox into a pipe": riff(mono16 + "data" + le(int32(0x7ffff000)) + samples16),
		"RF64":            "RF64\xff\xff\xff\xffWAVE" + chunk("ds64", le([3]uint64{0, 4, 2})) + mono16 + "data" + le(int32(-1)) + samples16 + chunk("LIST", ""),
	}
)

func TestEveryKindBecomesAPlainFileOfTheSameSound(t *testing.T) {
	for name, data := range examples {
		file, err := Parse([]byte(data))
		require.NoError(t, err, name)
		plain, err := Parse(file.Plain())
		require.NoError(t, err, name)
		assert.False(t, plain.unusual, name)
		frames, rate, err := pcm.ReadAll(plain.Open())
		require.NoError(t, err, name)
		assert.Equal(t, 8000, rate, name)
		require.Len(t, frames, 2, name)
		assert.InDeltaSlice(t, []float32{0.5, 0.5, -0.25, -0.25}, append(frames[0][:], frames[1][:]...), 0.02, name)
	}
}

func TestAPlainFileIsKeptAsItIs(t *testing.T) {
	for _, data := range []string{examples["an odd chunk"], riff(mono16 + chunk("data", "") + chunk("LIST", "INFO"))} {
		file, err := Parse([]byte(data))
		require.NoError(t, err)
		assert.Equal(t, data, string(file.Plain()))
	}
}

func TestFloatsAboveFullScaleDoNotWrap(t *testing.T) {
	file, err := Parse([]byte(simple(format(float, 2, 32), le(float32(1.5), float32(-1.5)))))
	require.NoError(t, err)
	assert.Equal(t, le(int16(32767), int16(-32768)), string(file.Plain()[44:]))
}

func TestRefusals(t *testing.T) {
	for want, data := range map[string]string{
		"cut short":      riff(mono16 + "data" + le(int32(100)) + samples16),
		"IMA ADPCM":      simple(format(0x11, 1, 4), ""),
		"0 channels":     simple(format(integer, 0, 16), ""),
		"makes no sense": simple(format(float, 1, 16), ""),
	} {
		_, err := Parse([]byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range examples {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Parse(data); err == nil {
			plain, err := Parse(file.Plain())
			require.NoError(t, err)
			require.Equal(t, file.frames(), plain.frames())
		}
	})
}
