package engine

import (
	"image"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/vm/fix"
)

const (
	// maxTiles bounds the items that repeated sprites add to one view.
	maxTiles = 1 << 16
	// maxShortTextBytes bounds its texts, as far as their components hold them, and
	// maxLaidOutBytes the long and styled ones on or near the screen.
	maxShortTextBytes, maxLaidOutBytes = 1 << 16, 1 << 18
	// largestLetter is as many pixels as any display is taken to give a letter with no style, each way.
	largestLetter = 32
)

type styledText struct {
	style font.Style
	align fix.Fix
	// whole is the text with the part that does not show yet.
	whole []byte
}

// findEntities lists those that show, from back to front: those under the maps' top layers, and those over them.
func (g *Game) findEntities(v *View) (world, hud []shownEntity) {
	v.tables, v.shown, v.texts, v.tiles = v.tables[:0], v.shown[:0], v.texts[:0], 0
	v.shortTextBytes, v.laidOutBytes = 0, 0
	clear(v.styled)
	largest := largestFrame(g.lib.Content())
	for _, table := range g.world.Store.Tables {
		if table.Len() == 0 {
			continue
		}
		if d := library.DrawablesOf(table); d.Sprites != nil || d.Texts != nil {
			v.tables = append(v.tables, d)
			g.findShown(v, len(v.tables)-1, largest)
		}
	}
	slices.SortFunc(v.shown, func(a, b shownEntity) int { return a.key.Compare(b.key) })
	split := sort.Search(len(v.shown), func(i int) bool { return v.shown[i].key.OverMaps })
	return v.shown[:split], v.shown[split:]
}

func (g *Game) addEntities(v *View, shown []shownEntity) {
	sheets := sheetFinder{all: g.lib.Content().Sprites}
	for _, each := range shown {
		d, row := &v.tables[each.table], int(each.row)
		look := d.Look(row)
		item := Item{
			Entity: d.Entities[row], Position: v.projection.ToScreen(d, row), Anchor: look.Anchor, Scale: look.Scale, Rotation: look.Rotation,
			Layer: look.Layer, Tint: look.Tint, FlipX: look.FlipX, FlipY: look.FlipY, Flash: look.Flash,
		}
		if each.key.OverMaps {
			item.Layer = TopLayer
		}
		if d.Sprites != nil {
			if sheet := sheets.find(d.Sprites[row].Name); sheet != nil {
				v.addSprite(&item, sheet, &d.Sprites[row], look)
			}
		}
		if d.Texts != nil && d.Texts[row].Len > 0 {
			g.addText(v, item, d, row)
		}
	}
}

// sheetFinder spares a look-up for neighbours with the same sprite.
type sheetFinder struct {
	all   map[string]*content.Sprite
	name  string
	sheet *content.Sprite
}

func (f *sheetFinder) find(name string) *content.Sprite {
	if name != f.name {
		f.name, f.sheet = name, f.all[name]
	}
	return f.sheet
}

func (g *Game) addText(v *View, item Item, d *library.Drawables, row int) {
	start := len(v.texts)
	if v.shortTextBytes+int(d.Texts[row].Len) > maxShortTextBytes || v.laidOutBytes > maxLaidOutBytes {
		return
	}
	v.texts = g.lib.AppendText(v.texts, item.Entity, &d.Texts[row])
	whole, style := slices.Clip(v.texts[start:]), library.Optional(d.Styles, row, nil)
	styled := styledText{g.lib.FontStyle(style), library.AlignmentOf(style, d.Look(row)), whole}
	item.Text, item.FlipX, item.FlipY = whole, false, false
	item.Tint, item.Scale = library.TextLook(style, d.Look(row))
	if style != nil && style.Partial {
		item.Text = firstCharacters(whole, int(style.Shown))
	}
	if len(item.Text) == 0 || !v.textMayShow(&item, &styled) {
		v.texts = v.texts[:start]
		return
	}
	if style != nil {
		if v.styled == nil {
			v.styled = map[ecs.Entity]styledText{}
		}
		v.styled[item.Entity] = styled
	}
	v.Items, v.shortTextBytes = append(v.Items, item), v.shortTextBytes+int(d.Texts[row].Len)
}

// textMayShow lays a text out only if it is near, and is long or has a style.
func (v *View) textMayShow(item *Item, text *styledText) bool {
	touchesScreen := func(box image.Point) bool {
		across, down := v.span(item, box, 1, 1)
		return across.count() > 0 && down.count() > 0
	}
	if text.style == (font.Style{}) && len(text.whole) <= components.MaxText {
		return touchesScreen(image.Pt(len(text.whole), len(text.whole)).Mul(largestLetter))
	}
	// Accents and tails reach outside the box. The margin is doubled, since the anchor shares it out.
	margin := image.Pt(2, 2).Mul(max(int(min(text.style.Size, font.MaxSize)), largestLetter))
	if !touchesScreen(text.style.RoughBox(len(text.whole)).Add(margin)) {
		return false
	}
	v.laidOutBytes += len(text.whole)
	v.layout.Set(text.style, text.whole)
	return touchesScreen(v.layout.Box().Add(margin))
}

func firstCharacters(text []byte, count int) []byte {
	end := 0
	for ; count > 0 && end < len(text); count-- {
		_, length := utf8.DecodeRune(text[end:])
		end += length
	}
	return text[:end:end]
}

// addSprite adds the copies of a sprite that may be on the screen. Most have one.
func (v *View) addSprite(item *Item, sheet *content.Sprite, shown *components.SpriteData, look *components.LookData) {
	source := sheet.Frame(library.FrameOf(sheet, shown))
	add := func(at fix.Vec) {
		v.Items = append(v.Items, *item)
		added := &v.Items[len(v.Items)-1]
		added.Image, added.Source, added.Position = sheet.Image, source, at
	}
	if look.Across <= 1 && look.Down <= 1 && item.Scale.X != 0 && item.Scale.Y != 0 && v.surelyShows(item.Position) {
		add(item.Position)
		return
	}
	across, down := v.span(item, sheet.FrameSize, look.Across, look.Down)
	if across.count() <= 0 || down.count() <= 0 {
		return
	}
	if across.count()*down.count() > 1 {
		down.to = min(down.to, down.from+int64(maxTiles-v.tiles)/across.count())
		v.tiles += int(across.count() * down.count())
	}
	for y := down.from; y < down.to; y++ {
		for x := across.from; x < across.to; x++ {
			add(fix.Vec{X: fix.Fix(across.first + x*across.step), Y: fix.Fix(down.first + y*down.step)})
		}
	}
}
