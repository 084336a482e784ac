package aseprite_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/aseprite"
	art "github.com/tapir/tapir/internal/testing/artfiles"
)

func still(width, height, bits int, chunks ...[]byte) art.Sprite {
	return art.Sprite{Width: width, Height: height, Bits: bits, Frames: []art.Frame{{Chunks: chunks}}}
}

func draw(data []byte, frame int) ([]byte, error) {
	file, err := aseprite.Parse(data)
	if err != nil {
		return nil, err
	}
	canvas := image.NewNRGBA(image.Rectangle{Max: file.Size})
	return canvas.Pix, file.Draw(frame, canvas)
}

func pixels(t *testing.T, sprite art.Sprite, frame int) []byte {
	t.Helper()
	drawn, err := draw(sprite.Bytes(), frame)
	require.NoError(t, err)
	return drawn
}

func TestBlendModes(t *testing.T) {
	// Worked out from each mode's formula, for 200, 100, 50 under 60, 160, 220.
	for mode, want := range [][3]int{
		{60, 160, 220}, {47, 63, 43}, {213, 197, 227}, {171, 125, 86}, {60, 100, 50}, {200, 160, 220}, {255, 255, 255},
		{21, 8, 17}, {94, 140, 199}, {177, 115, 96}, {140, 60, 170}, {166, 134, 184}, {53, 146, 203}, {205, 98, 45},
		{48, 148, 208}, {212, 112, 62}, {255, 255, 255}, {140, 0, 0}, {255, 159, 58},
	} {
		got := pixels(t, still(1, 1, 32, art.Plain.Chunk(), art.Layer{Flags: 1, Mode: mode, Opacity: 255}.Chunk(),
			art.Cel(0, 0, 1, 1, 200, 100, 50, 255), art.Cel(1, 0, 1, 1, 60, 160, 220, 255)), 0)
		assert.InDeltaSlice(t, want[:], got[:3], 1, "mode %d", mode)
	}
	multiply := art.Layer{Flags: 1, Mode: 1, Opacity: 255}.Chunk()
	assert.Equal(t, []byte{9, 8, 7, 255}, pixels(t, still(1, 1, 32, multiply, art.Cel(0, 0, 1, 1, 9, 8, 7, 255)), 0), "with nothing under it, a mode does nothing")
}

func TestColourModes(t *testing.T) {
	assert.Equal(t, []byte{70, 70, 70, 128}, pixels(t, still(1, 1, 16, art.Plain.Chunk(), art.Cel(0, 0, 1, 1, 70, 128)), 0))
	palette := art.Chunk(0x2019, uint32(2), uint32(0), uint32(1), [8]byte{}, 1, []byte{1, 2, 3, 255}, "named", 0, []byte{4, 5, 6, 255})
	sprite := still(2, 1, 8, palette, art.Plain.Chunk(), art.Cel(0, 0, 2, 1, 0, 1))
	sprite.Transparent = 1
	assert.Equal(t, []byte{1, 2, 3, 255, 0, 0, 0, 0}, pixels(t, sprite, 0))
	sprite.Frames[0].Chunks[1] = art.Layer{Flags: 1 | 8}.Chunk()
	assert.Equal(t, []byte{1, 2, 3, 255, 4, 5, 6, 255}, pixels(t, sprite, 0), "a background has no transparent index")
	sprite.Frames[0].Chunks[0] = art.Chunk(0x0011, 1, []byte{1, 1, 63, 0, 32})
	assert.Equal(t, []byte{255, 0, 130, 255}, pixels(t, sprite, 0)[4:], "the oldest palettes have six bits")
}

func TestWhichLayersShow(t *testing.T) {
	red, blue := art.Cel(0, 0, 1, 1, 255, 0, 0, 255), func(layer, z int) []byte { return art.Cel(layer, z, 1, 1, 0, 0, 255, 255) }
	inGroup := art.Layer{Flags: 1, Level: 1, Opacity: 255}.Chunk()
	faded := still(1, 1, 32, art.Plain.Chunk(), art.Layer{Flags: 1, Kind: 1, Opacity: 51}.Chunk(), inGroup, red, blue(2, 0))
	assert.Equal(t, []byte{0, 0, 255, 255}, pixels(t, faded, 0), "a group's opacity counts only if the file says so")
	faded.BlendsGroups = true
	assert.Equal(t, []byte{204, 0, 51, 255}, pixels(t, faded, 0))
	for why, chunks := range map[string][][]byte{
		"hidden":            {art.Layer{Opacity: 255}.Chunk(), blue(1, 0)},
		"a reference":       {art.Layer{Flags: 1 | 64, Opacity: 255}.Chunk(), blue(1, 0)},
		"in a hidden group": {art.Layer{Kind: 1}.Chunk(), inGroup, blue(2, 0)},
		"sent back":         {art.Plain.Chunk(), blue(1, -1)},
	} {
		assert.Equal(t, []byte{255, 0, 0, 255}, pixels(t, still(1, 1, 32, append([][]byte{art.Plain.Chunk(), red}, chunks...)...), 0), why)
	}
}

func tilemapSprite() art.Sprite {
	const flipX, flipY, swap = 1 << 31, 1 << 30, 1 << 29
	tiles := art.Deflate([]byte{9, 255, 9, 255, 9, 255, 9, 255, 1, 255, 2, 255, 3, 255, 4, 255})
	sprite := still(8, 2, 16, art.Chunk(0x2023, uint32(0), uint32(2|4), uint32(2), 2, 2, [16]byte{}, "tiles", uint32(len(tiles)), tiles),
		art.Layer{Flags: 1, Kind: 2, Opacity: 255}.Chunk(),
		art.Chunk(0x2005, 0, 0, 0, byte(255), 3, 0, [5]byte{}, 4, 1, 32, []uint32{swap - 1, flipX, flipY, swap}, [10]byte{},
			art.Deflate(art.Pack([]uint32{1, 0, 1 | flipY, 1 | swap | flipX}))))
	sprite.Frames = append(sprite.Frames, art.Frame{Chunks: [][]byte{art.Chunk(0x2005, 0, 0, 0, byte(255), 1, 0, [5]byte{}, 0)}})
	return sprite
}

func TestTilemapsAndLinkedCels(t *testing.T) {
	for frame := range 2 {
		var greys []byte
		for i, channel := range pixels(t, tilemapSprite(), frame) {
			if i%4 == 0 {
				greys = append(greys, channel)
			}
		}
		assert.Equal(t, []byte{1, 2, 0, 0, 3, 4, 3, 1, 3, 4, 0, 0, 1, 2, 4, 2}, greys)
	}
}

func TestTags(t *testing.T) {
	for want, tag := range map[string]aseprite.Tag{
		"123":     {Direction: aseprite.Forward},
		"321321":  {Direction: aseprite.Reverse, Repeat: 2},
		"1232":    {Direction: aseprite.PingPong},
		"3212":    {Direction: aseprite.PingPongReverse},
		"321":     {Direction: aseprite.PingPongReverse, Repeat: 1},
		"1232123": {Direction: aseprite.PingPong, Repeat: 3},
		"":        {Repeat: 100},
	} {
		tag.From, tag.To = 1, 3
		got := ""
		for _, frame := range tag.Frames(10) {
			got += string(rune('0' + frame))
		}
		assert.Equal(t, want, got)
	}
	assert.Equal(t, []int{2}, aseprite.Tag{From: 2, To: 2, Direction: aseprite.PingPong}.Frames(10))
}

func TestMistakes(t *testing.T) {
	whole := tilemapSprite().Bytes()
	for want, data := range map[string][]byte{
		"not an Aseprite file":        []byte("\x89PNG and more"),
		"frame 2: the file is cut":    whole[:len(whole)-1],
		"colour depth of 24":          still(1, 1, 24).Bytes(),
		"on layer 1, of 0":            still(1, 1, 32, art.Cel(0, 0, 1, 1)).Bytes(),
		"`paint`: its pixels are dam": still(1, 1, 32, art.Plain.Chunk(), art.Cel(0, 0, 1, 1, 1)).Bytes(),
		"its pixels are cut short":    still(1, 1, 32, art.Plain.Chunk(), art.Cel(0, 0, 4000, 4000)).Bytes(),
		"too large: the limit":        still(1, 1, 32, art.Plain.Chunk(), art.Cel(0, 0, 65535, 65535)).Bytes(),
	} {
		_, err := draw(data, 0)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzDraw(f *testing.F) {
	f.Add(tilemapSprite().Bytes())
	f.Add(still(2, 1, 8, art.Chunk(4, 1, []byte{0, 1, 1, 2, 3}), art.Layer{Flags: 1, Kind: 1}.Chunk(), art.Layer{Flags: 1, Level: 1, Mode: 12, Opacity: 9}.Chunk(),
		art.Tags(art.Tag{Name: "a", To: 4, Direction: 2}), art.Chunk(0x2005, 1, 0, 0, byte(255), 0, 0, [5]byte{}, 2, 1, []byte{0, 1})).Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := aseprite.Parse(data)
		if err != nil || file.Size.X > 256 || file.Size.Y > 256 {
			return
		}
		for _, tag := range file.Tags {
			for _, frame := range tag.Frames(100) {
				require.Less(t, frame, len(file.Frames))
			}
		}
		for frame := range min(len(file.Frames), 4) {
			_ = file.Draw(frame, image.NewNRGBA(image.Rectangle{Max: file.Size}))
		}
	})
}
