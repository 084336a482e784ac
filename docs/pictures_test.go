package docs_test

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/draw"
	"golang.org/x/image/font/gofont/goitalic"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/internal/testing/artfiles"
	"github.com/tapir/tapir/vm/fix"
)

var redraw = flag.Bool("redraw", false, "write the pictures of the manual's scenes again")

// TestScenePictures plays the blocks of a page that have a file= as a game. Its tests
// must pass, and images/NAME.png must be what scenes/NAME.toml shows after a second.
func TestScenePictures(t *testing.T) {
	for _, path := range []string{"camera.md", "solids.md", "queries.md", "maps.md", "text.md", "pointer.md"} {
		files := fstest.MapFS{"game.toml": {Data: []byte("screen = [192, 72]")}, "fonts/story.ttf": {Data: goitalic.TTF}}
		files["art/tiles.png"] = &fstest.MapFile{Data: []byte(artfiles.Squares(12, []uint32{0x566c86, 0xb86f50, 0x38b764}))}
		for _, b := range readPage(t, path).blocks {
			for _, name := range b.settings("file") {
				files[name] = &fstest.MapFile{Data: []byte(b.text)}
			}
		}
		for name := range files {
			if scene, isScene := strings.CutPrefix(name, "scenes/"); isScene {
				checkPicture(t, files, strings.TrimSuffix(scene, ".toml"))
			} else if strings.HasSuffix(name, "_test.tapir") {
				_, err := engine.RunTest(files, name, maxFrames)
				assert.NoError(t, err, path)
			}
		}
	}
}

func checkPicture(t *testing.T, files fstest.MapFS, scene string) {
	run := enginetest.New(t, files, engine.Scene(scene))
	run.Game.MovePointer(fix.Vec{X: fix.FromInt(96), Y: fix.FromInt(24)})
	run.Step(60)
	small := run.Picture()
	want := image.NewRGBA(image.Rectangle{Max: small.Rect.Max.Mul(3)}) // a browser would blur it in enlarging it
	draw.NearestNeighbor.Scale(want, want.Rect, small, small.Rect, draw.Src, nil)
	path := "images/" + scene + ".png"
	if *redraw {
		var file bytes.Buffer
		require.NoError(t, png.Encode(&file, want))
		require.NoError(t, os.WriteFile(path, file.Bytes(), 0o644))
	}
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	stored, err := png.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	got := image.NewRGBA(want.Rect)
	draw.Draw(got, got.Rect, stored, image.Point{}, draw.Src)
	for i := range want.Pix {
		// The shades of a smooth font differ a little between processors.
		if max(want.Pix[i], got.Pix[i])-min(want.Pix[i], got.Pix[i]) > 2 {
			t.Errorf("%s is out of date; run: go test ./docs -redraw", path)
			return
		}
	}
}
