package engine

import (
	"image"
	"image/color"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// View is what a display shows and plays after a tick. [Game.View] fills it,
// reusing its memory. What it refers to must not be changed.
type View struct {
	Title string
	// Screen is the size of the picture in pixels.
	Screen     image.Point
	Background color.NRGBA
	// Corner is the point of the world at the top left of the screen, shake included.
	Corner fix.Vec
	// Items are the visible sprites and texts, from back to front: by layer, then by the index of their entity.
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

// Item is one sprite or one text. To draw it: mirror it within its own box,
// move its anchor to the origin, scale it, rotate it, and move it to Position.
type Item struct {
	Entity ecs.Entity
	// Image is nil for a text. It stays the same value until a reload changes its file.
	Image image.Image
	// Source is the part of Image to draw.
	Source image.Rectangle
	// Text is UTF-8, and may have several lines. It lasts until the next [Game.View].
	Text []byte
	// Position is on the screen: the camera has been applied.
	Position fix.Vec
	// Anchor goes from (0, 0) at the item's top left to (1, 1). Its X also aligns the lines of a text.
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
