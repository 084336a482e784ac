package engine

import (
	"image"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/vm/fix"
)

const (
	// maxTiles bounds the items that repeated sprites add to one view, and maxTextBytes its text.
	maxTiles     = 1 << 16
	maxTextBytes = 1 << 16
	// largestLetter is as many pixels as any display is taken to give a letter, each way.
	largestLetter = 32
)

// View overwrites v with the world as it is. It changes nothing in the game,
// leaves out what is well off the screen, and allocates nothing once v has grown.
func (g *Game) View(v *View) {
	game := g.lib.Content()
	manifest := &game.Manifest
	v.Title, v.Screen, v.Background = manifest.Title, image.Pt(int(manifest.Width), int(manifest.Height)), manifest.Background
	if scene := game.Scenes[g.lib.Scene]; scene != nil {
		v.Background = scene.Background
	}
	v.Corner, v.Music, v.Sounds = g.lib.Corner(), g.lib.sound(g.lib.Music, v.KeepMP3), v.Sounds[:0]
	for _, started := range g.lib.Sounds {
		if sound := g.lib.sound(started.Name, v.KeepMP3); sound != nil {
			v.Sounds = append(v.Sounds, StartedSound{sound, started.Volume})
		}
	}
	v.Items, v.texts, v.tiles = v.Items[:0], v.texts[:0], 0
	g.addMaps(v, false)
	v.list(g.world.Store)
	var sheet *content.Sprite
	for _, key := range v.order {
		row := &v.rows[uint32(key)]
		if row.sprite != nil && (sheet == nil || sheet.Name != row.sprite.Name) {
			sheet = game.Sprites[row.sprite.Name]
		}
		v.add(row, sheet)
	}
	g.addMaps(v, true)
}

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

// viewScratch is a view's working memory.
type viewScratch struct {
	// rows goes by the index of an entity. order holds those that show, as a layer and an index, sorted.
	rows  []drawable
	order []uint64
	texts []byte
	tiles int
	// styled holds the texts that are not drawn whole, unwrapped and in the built-in font.
	styled map[store.Entity]styledText
	layout font.Layout
	glyphs []font.Glyph
}

type styledText struct {
	style font.Style
	align fix.Fix
	// whole is the text with the part that does not show yet.
	whole []byte
}

type drawable struct {
	entity store.Entity
	at     fix.Vec
	look   *components.LookData
	sprite *components.SpriteData
	text   *components.TextData
}

var defaultLook = components.DefaultLook()

func element[T any](values []T, row int, otherwise *T) *T {
	if values == nil {
		return otherwise
	}
	return &values[row]
}

func (v *viewScratch) list(world *store.World) {
	v.order = v.order[:0]
	for _, table := range world.Tables {
		sprites := store.Values[components.SpriteData](table, components.Sprite)
		texts := store.Values[components.TextData](table, components.Text)
		if len(sprites)+len(texts) == 0 {
			continue
		}
		looks := store.Values[components.LookData](table, components.Look)
		for row, position := range store.Values[components.PositionData](table, components.Position) {
			e, look := table.Entities[row], element(looks, row, &defaultLook)
			if e.Generation == 0 || !look.Visible || look.Tint.A == 0 {
				continue
			}
			for int(e.Index) >= len(v.rows) {
				v.rows = append(v.rows, drawable{})
			}
			v.rows[e.Index] = drawable{e, position.Vec, look, element(sprites, row, nil), element(texts, row, nil)}
			const signBit = 1 << 31 // flipping it makes negative layers sort first
			v.order = append(v.order, uint64(uint32(look.Layer)^signBit)<<32|uint64(e.Index))
		}
	}
	slices.Sort(v.order)
}

func (v *View) add(row *drawable, sheet *content.Sprite) {
	look := row.look
	item := Item{
		Entity: row.entity, Position: row.at, Anchor: look.Anchor, Scale: look.Scale, Rotation: look.Rotation,
		Layer: look.Layer, Tint: look.Tint, FlipX: look.FlipX, FlipY: look.FlipY, Flash: look.Flash,
	}
	if !look.OnScreen {
		item.Position = item.Position.Sub(v.Corner)
	}
	if row.sprite != nil && sheet != nil {
		v.addTiles(item, sheet, row)
	}
	if row.text != nil && row.text.Len > 0 {
		v.addText(item, row.text.Bytes[:row.text.Len])
	}
}

func (v *View) addText(item Item, text []byte) {
	start := len(v.texts)
	across, down := v.span(&item, image.Pt(len(text), len(text)).Mul(largestLetter), 1, 1)
	if across.count() == 0 || down.count() == 0 || start+len(text) > maxTextBytes {
		return
	}
	v.texts = append(v.texts, text...)
	item.Text, item.FlipX, item.FlipY = slices.Clip(v.texts[start:]), false, false
	v.Items = append(v.Items, item)
}

// addTiles adds the copies of a sprite that may be on the screen. Most have one.
func (v *View) addTiles(item Item, sheet *content.Sprite, row *drawable) {
	item.Image, item.Source = sheet.Image, sheet.Frame(library.FrameOf(sheet, row.sprite))
	across, down := v.span(&item, sheet.FrameSize, row.look.Across, row.look.Down)
	if across.count() <= 0 || down.count() <= 0 {
		return
	}
	if across.count()*down.count() > 1 {
		down.to = min(down.to, down.from+int64(maxTiles-v.tiles)/across.count())
		v.tiles += int(across.count() * down.count())
	}
	for y := down.from; y < down.to; y++ {
		for x := across.from; x < across.to; x++ {
			item.Position = fix.Vec{X: fix.Fix(across.first + x*across.step), Y: fix.Fix(down.first + y*down.step)}
			v.Items = append(v.Items, item)
		}
	}
}

// span finds the copies of an item that may touch the screen.
func (v *View) span(item *Item, size image.Point, columns, rows uint16) (across, down tiling) {
	across = newTiling(item.Position.X, item.Anchor.X, item.Scale.X, size.X, columns)
	down = newTiling(item.Position.Y, item.Anchor.Y, item.Scale.Y, size.Y, rows)
	if item.Rotation != 0 {
		across.reach += down.reach
		down.reach = across.reach
	}
	across.clip(v.Screen.X)
	down.clip(v.Screen.Y)
	return across, down
}

// tiling is a row or a column of tiles, in raw fixed-point values.
type tiling struct {
	// The anchor of tile i is at first + i*step, and the tile reaches at most so far from it.
	first, step, reach int64
	// The tiles to draw start with from, and end before to.
	from, to int64
}

func newTiling(at, anchor, scale fix.Fix, size int, count uint16) tiling {
	const one, farthest = int64(fix.One), 1 << 16
	t := tiling{step: max(int64(scale), -int64(scale)) * int64(size), to: max(int64(count), 1)}
	share := min(max(int64(anchor), -farthest), farthest)
	t.first = int64(at) - t.step*share/one*(t.to-1)
	t.reach = t.step*max(share, one-share)/one + one
	return t
}

func (t *tiling) count() int64 { return t.to - t.from }

// clip drops the tiles that are clear of a screen of some length.
func (t *tiling) clip(length int) {
	low, high := -t.reach-t.first, int64(length)*int64(fix.One)+t.reach-t.first
	switch {
	case t.step == 0 || high < 0 || low > (t.to-1)*t.step:
		t.to = 0
	case t.to > 1:
		t.from, t.to = max(low, 0)/t.step, min(high/t.step+1, t.to)
	}
}
