package tiled

import (
	"cmp"
	"encoding/base64"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
)

type tileset struct {
	tilemap.Tileset
	pictures []*tilemap.Picture
	// alignment names the point of a tile object that its position gives.
	alignment string
}

// tilesets are those of a map or a template.
type tilesets struct {
	ids tilemap.Tilesets
	own []*tileset
}

func (sets *tilesets) alignment(tile *tilemap.Tile) string {
	return sets.own[slices.IndexFunc(sets.own, func(set *tileset) bool { return &set.Tileset == tile.Set })].alignment
}

const maxTilesets = 1024

func (r *Reader) readTilesets(root *element, path string) tilesets {
	var sets tilesets
	for e := range root.all("tileset") {
		if len(sets.own) == maxTilesets {
			r.Errorf(e.at, "there are too many tilesets: the limit is %d", maxTilesets)
			break
		}
		first := tilemap.ID(r.whole(e, "firstgid", 1, int(tilemap.MaxID)))
		if set := r.findTileset(e, path); set != nil {
			sets.own, sets.ids = append(sets.own, set), append(sets.ids, tilemap.Range{First: first, Tileset: &set.Tileset})
		}
	}
	slices.SortStableFunc(sets.ids, func(a, b tilemap.Range) int { return cmp.Compare(a.First, b.First) })
	return sets
}

func (r *Reader) findTileset(e *element, holder string) *tileset {
	written := e.get("source")
	switch {
	case written == "":
		return r.readTileset(e, holder)
	case strings.HasPrefix(written, ":/") || strings.HasPrefix(written, "qrc:"):
		return new(tileset) // built into the editor, for its automapping rules
	}
	if path, _ := r.Files.Resolve(holder, written); r.tilesets[path] != nil {
		return r.tilesets[path]
	}
	file, path := r.Open("tileset", holder, written, e.at)
	if file == nil {
		return nil
	}
	root := r.parse(file, "tileset")
	if root == nil {
		return nil
	}
	set := r.readTileset(root, path)
	if !r.Failed() {
		r.tilesets[path] = set
	}
	return set
}

func (r *Reader) readTileset(e *element, path string) *tileset {
	set := &tileset{alignment: e.get("objectalignment"), Tileset: tilemap.Tileset{
		Loose: map[tilemap.ID]*tilemap.Tile{}, Pivot: tilemap.Point{Y: 1},
		FitsGrid: e.get("tilerendersize") == "grid", KeepsAspect: e.get("fillmode") == "preserve-aspect-fit",
	}}
	if offset := e.child("tileoffset"); offset != nil {
		const far = tilemap.MaxTileSide
		set.Offset = tilemap.PointOf(image.Pt(r.whole(offset, "x", -far, far), r.whole(offset, "y", -far, far)))
	}
	if picture, size := r.picture(e.child("image"), path); picture != nil {
		set.pictures = append(set.pictures, picture)
		r.cut(e, set, picture, size)
	}
	for tile := range e.all("tile") {
		r.readTile(tile, set, path)
	}
	for tile := range e.all("tile") {
		r.readAnimation(tile, set)
	}
	return set
}

// cut goes by the picture's real size, as Tiled does when a picture has grown.
func (r *Reader) cut(e *element, set *tileset, picture *tilemap.Picture, size image.Point) {
	const most = tilemap.MaxTileSide
	sheet := tilemap.Sheet{
		Tile:   image.Pt(r.whole(e, "tilewidth", 1, most), r.whole(e, "tileheight", 1, most)),
		Margin: r.whole(e, "margin", 0, most), Spacing: r.whole(e, "spacing", 0, most),
	}
	sheet.Columns = max(size.X-sheet.Margin+sheet.Spacing, 0) / (sheet.Tile.X + sheet.Spacing)
	sheet.Rows = max(size.Y-sheet.Margin+sheet.Spacing, 0) / (sheet.Tile.Y + sheet.Spacing)
	if size == (image.Point{}) { // The picture is missing, and the file does not say how large it was.
		const plenty = 4096
		sheet.Columns, sheet.Rows = 1, cmp.Or(r.whole(e, "tilecount", 0, math.MaxInt32), plenty)
	}
	if r.Take(tilemap.TileQuota, int64(sheet.Columns)*int64(sheet.Rows), e.at) {
		set.Cut(picture, sheet)
	}
}

// picture returns what an element names or holds, if anything. If it is missing, its size is as the element says.
func (r *Reader) picture(e *element, holder string) (*tilemap.Picture, image.Point) {
	if e == nil {
		return nil, image.Point{}
	}
	var picture *tilemap.Picture
	key, written := r.color(e, "trans", color.NRGBA{}), e.get("source")
	_, encoded, isURL := strings.Cut(written, ";base64,")
	if data := e.child("data"); data != nil && written == "" {
		encoded, isURL = data.text, true
	}
	switch {
	case isURL:
		picture = &tilemap.Picture{Name: "inside the file", At: tilemap.Head(e.at)}
		var data []byte
		if data, picture.Err = base64.StdEncoding.DecodeString(withoutSpace.Replace(encoded)); picture.Err == nil {
			picture.Image, picture.Err = r.Files.Picture(tilemap.PictureFile{Data: string(data), Key: key})
		}
	case written == "":
		return nil, image.Point{}
	default:
		picture = r.Picture(holder, written, key, e.at)
	}
	if picture.Image != nil {
		return picture, picture.Image.Bounds().Size()
	}
	return picture, image.Pt(r.whole(e, "width", 0, tilemap.MaxReach), r.whole(e, "height", 0, tilemap.MaxReach))
}

func (r *Reader) readTile(e *element, set *tileset, path string) {
	id := tilemap.ID(r.whole(e, "id", 0, int(tilemap.MaxID)))
	tile := set.Tile(id)
	if tile == nil {
		tile = &tilemap.Tile{Set: &set.Tileset, Details: tilemap.Plain}
		set.Loose[id] = tile
	}
	if picture, size := r.picture(e.child("image"), path); picture != nil {
		set.pictures = append(set.pictures, picture)
		tile.Picture, tile.Source = picture, image.Rectangle{Max: size}
		const most = tilemap.MaxTileSide
		corner := image.Pt(r.whole(e, "x", 0, most), r.whole(e, "y", 0, most))
		if part := image.Pt(r.whole(e, "width", 0, most), r.whole(e, "height", 0, most)); part.X > 0 && part.Y > 0 {
			tile.Source = image.Rectangle{Min: corner, Max: corner.Add(part)}.Intersect(tile.Source)
		}
	}
	if tile.Details == tilemap.Plain {
		tile.Details = new(tilemap.Details)
	}
	tile.Class, tile.Fields = cmp.Or(classOf(e), tile.Class), append(tile.Fields, r.fields(e, 0)...)
	tile.Solid, _ = tilemap.IsTrue(tile.Fields, "solid")
	tile.OneWay, _ = tilemap.IsTrue(tile.Fields, "one_way")
	for shape := range e.child("objectgroup").all("object") {
		const maxShapes = 256
		if len(tile.Shapes) == maxShapes {
			r.Errorf(shape.at, "this tile has too many collision shapes: the limit is %d", maxShapes)
			return
		}
		// A point is a mark, not a shape. A level line has a box of no height, and so stops nothing.
		if object := r.readShape(r.applyTemplate(shape, path).element, tilemap.Identity); object.Shape != tilemap.Spot {
			tile.Shapes = append(tile.Shapes, object.Box)
		}
	}
	if tile.Solid || tile.OneWay || tile.Shapes != nil {
		set.Physical = append(set.Physical, id)
	}
}

func (r *Reader) readAnimation(e *element, set *tileset) {
	tile, end := set.Tile(tilemap.ID(r.whole(e, "id", 0, int(tilemap.MaxID)))), int64(0)
	for frame := range e.child("animation").all("frame") {
		shown := set.Tile(tilemap.ID(r.whole(frame, "tileid", 0, int(tilemap.MaxID))))
		if end += int64(r.whole(frame, "duration", 0, math.MaxInt32)); shown == nil {
			r.Warnf(frame.at, "this frame shows a tile that the tileset does not have")
			shown = &tilemap.Tile{Set: &set.Tileset, Details: tilemap.Plain}
		}
		if tile != nil && tile.Details != tilemap.Plain {
			tile.Frames = append(tile.Frames, tilemap.Frame{Tile: shown, End: end})
		}
	}
}

// classOf allows for Tiled 1.9, which alone wrote `class`.
func classOf(e *element) string { return cmp.Or(e.get("type"), e.get("class")) }
