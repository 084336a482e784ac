package ldtk

import (
	"image"
	"image/color"
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/formats/tilemap"
)

// tileset is a definition, whose picture is read when a layer first needs it.
type tileset struct {
	record
	tiles   *tilemap.Tileset
	picture *tilemap.Picture
	// odd holds the tiles that lie elsewhere in the picture than their ids say.
	odd map[image.Point]*tilemap.Tile
}

func (p *Project) load(set *tileset) {
	if set.tiles != nil {
		return
	}
	set.tiles, set.odd = new(tilemap.Tileset), map[image.Point]*tilemap.Tile{}
	if written := set.text("relPath"); set.picture == nil && written != "" && set.text("embedAtlas") == "" { // The editor's own icons have no file.
		set.picture = p.Picture(p.path, written, color.NRGBA{}, set.place("relPath"))
	}
	const most = tilemap.MaxTileSide
	side := p.whole(set.record, "tileGridSize", 1, most)
	sheet := tilemap.Sheet{Tile: image.Pt(side, side), Margin: p.whole(set.record, "padding", 0, most), Spacing: p.whole(set.record, "spacing", 0, most)}
	count := func(key string) int { // A tile that the picture's edge cuts off counts.
		pitch := side + sheet.Spacing
		return max(p.whole(set.record, key, 0, tilemap.MaxReach)-2*sheet.Margin+pitch-1, 0) / pitch
	}
	sheet.Columns, sheet.Rows = count("pxWid"), count("pxHei")
	if p.Take(tilemap.TileQuota, int64(sheet.Columns)*int64(sheet.Rows), set.at) {
		set.tiles.Cut(set.picture, sheet)
	}
}

// tileAt returns the tile that has some id and starts at some pixel of the picture. The pixel decides.
func (p *Project) tileAt(set *tileset, index tilemap.ID, corner image.Point) *tilemap.Tile {
	if tile := set.tiles.Tile(index); tile != nil && tile.Source.Min == corner {
		return tile
	}
	if set.odd[corner] == nil {
		side := p.whole(set.record, "tileGridSize", 1, tilemap.MaxTileSide)
		set.odd[corner] = &tilemap.Tile{Picture: set.picture, Source: image.Rect(0, 0, side, side).Add(corner), Set: set.tiles, Details: tilemap.Plain}
	}
	return set.odd[corner]
}

// listPictures adds those of the project's tilesets. One that no layer has needed is only looked for.
func (r *levelReader) listPictures() {
	for _, uid := range slices.Sorted(maps.Keys(r.tilesets)) {
		set := r.tilesets[uid]
		if written := set.text("relPath"); set.picture == nil && written != "" && set.text("embedAtlas") == "" {
			path, err := r.Files.Resolve(r.path, written)
			if err == nil {
				err = r.Files.Find(path)
			}
			if err != nil {
				set.picture = &tilemap.Picture{Name: written, At: tilemap.Head(set.place("relPath")), Err: err}
			}
		}
		if set.picture != nil {
			r.Pictures = append(r.Pictures, set.picture)
		}
	}
}
