package engine

import (
	"image"
	"image/color"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/vm/fix"
)

// View is what a display shows and plays after a tick. [Game.View] fills it,
// reusing its memory. What it refers to must not be changed.
type View struct {
	Title string
	// Screen is the size of the picture in pixels.
	Screen     image.Point
	Background color.NRGBA
	// Corner is the point of the world at the top left of the screen, shake included, in whole pixels.
	Corner fix.Vec
	// Items are the visible tiles, sprites and texts, from back to front: by layer, and within
	// one in the order in which their entities were made. Those with components.YSort come
	// last in their layer, from the top of the world down.
	Items []Item
	// Sounds are those that the last tick started, each at most once.
	Sounds []StartedSound
	// Music is the sound to loop, or nil.
	Music *Sound
	// KeepMP3 is for the host to set, if it can play MP3 files or plays nothing. Otherwise
	// an MP3 is decoded to a WAV when a view first has it, which for a long tune takes seconds.
	KeepMP3 bool

	viewScratch
}

// viewScratch is a view's working memory.
type viewScratch struct {
	projection library.Projection
	tables     []library.Drawables
	shown      []shownEntity
	// texts holds the bytes of all items. The three counts are held to their limits.
	texts                               []byte
	shortTextBytes, laidOutBytes, tiles int
	// styled holds the texts that have a style of their own.
	styled map[ecs.Entity]styledText
	exact  map[roughPlace]transform
	stamps []int32
	layout font.Layout
	glyphs []font.Glyph
}

// View overwrites v with the world as it is. It changes nothing in the game,
// leaves out what is well off the screen, and allocates nothing once v has grown.
func (g *Game) View(v *View) {
	game := g.lib.Content()
	manifest := &game.Manifest
	v.Title, v.Screen, v.Background = manifest.Title, image.Pt(int(manifest.Width), int(manifest.Height)), manifest.Background
	if scene := game.Scenes[g.lib.Scene]; scene != nil {
		v.Background = scene.Background
	}
	v.projection = g.lib.Projection()
	v.Corner, v.Music, v.Sounds = v.projection.Corner, g.lib.sound(g.lib.Music, v.KeepMP3), v.Sounds[:0]
	for _, started := range g.lib.Sounds {
		if sound := g.lib.sound(started.Name, v.KeepMP3); sound != nil {
			v.Sounds = append(v.Sounds, StartedSound{sound, started.Volume})
		}
	}
	v.Items = v.Items[:0]
	clear(v.exact)
	g.addMaps(v, false)
	world, hud := g.findEntities(v)
	g.addEntities(v, world)
	g.addMaps(v, true)
	g.addEntities(v, hud)
}

// SceneStarted reports whether scripts have run since the scene was entered. Until
// they have, the camera and texts are not in place, so a display keeps its last picture.
func (g *Game) SceneStarted() bool { return g.lib.SceneStarted() }

// sound returns the same pointer for as long as a file stays the same.
func (l *libraryState) sound(name string, keepMP3 bool) *Sound {
	file := l.Content().Sounds[name]
	if file == nil {
		return nil
	}
	data := file.Data
	if !keepMP3 {
		data = file.WithoutMP3()
	}
	key := soundKey{file.Name, len(data) != len(file.Data)}
	if known := l.sounds[key]; known == nil || &known.Data[0] != &data[0] {
		if l.sounds == nil {
			l.sounds = map[soundKey]*Sound{}
		}
		l.sounds[key] = &Sound{file.Name, data, file.IsOgg}
	}
	return l.sounds[key]
}

// soundKey tells an MP3 from the WAV made of it, since one game may fill views of both kinds.
type soundKey struct {
	name      string
	converted bool
}

// Item is one sprite, tile or text. To draw it: mirror it within its own box,
// move its anchor to the origin, scale it, rotate it, and move it to Position.
// [View.AppendQuads] does all that, and lays a text out in its font.
type Item struct {
	// Entity is zero for a part of a map.
	Entity ecs.Entity
	// Image is nil for a text. It stays the same value until a reload changes its file.
	Image image.Image
	// Source is the part of Image to draw.
	Source image.Rectangle
	// Text is the part that shows, in UTF-8, not wrapped. It may have several lines, and lasts until the next [Game.View].
	Text []byte
	// Position is on the screen: the camera has been applied.
	Position fix.Vec
	// Anchor goes from (0, 0) at the item's top left to (1, 1). Its X also aligns the lines of a text, by default.
	Anchor fix.Vec
	Scale  fix.Vec
	// Rotation is clockwise, in turns.
	Rotation     fix.Fix
	Layer        int32
	Tint         color.NRGBA
	FlipX, FlipY bool
	// Flash asks for a silhouette: white, with the picture's own alpha.
	Flash bool
}

// Sound is the content of a sound file. It stays the same pointer until a reload changes the file.
type Sound struct {
	Name string
	// Data is an Ogg Vorbis file if IsOgg is set, and a PCM WAV file if not: mono or stereo,
	// of 8 or 16 bits. With [View.KeepMP3] it may be an MP3 file, which does not start with "RIFF".
	Data  []byte
	IsOgg bool
}

// StartedSound is a sound to play once.
type StartedSound struct {
	Sound *Sound
	// Volume goes from 0 to [fix.One].
	Volume fix.Fix
}
