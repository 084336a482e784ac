package ldtk

import (
	"cmp"
	"image"
	"image/color"
	"slices"
	"strconv"

	"github.com/tapir/tapir/internal/formats/jsontext"
	"github.com/tapir/tapir/internal/formats/tilemap"
)

// layerReader reads one layer of a level.
type layerReader struct {
	*Project
	*tilemap.Layer
	instance, definition record
}

func (r *levelReader) readLayer(instance record) *tilemap.Layer {
	layer := tilemap.NewLayer(instance.text("__identifier"), tilemap.Head(instance.place("__identifier")))
	l := layerReader{r.Project, layer, instance, r.layers[instance.text("layerDefUid")]}
	layer.Visible, layer.Tint.A = instance.text("visible") != "false", tilemap.Alpha(r.number(instance, "__opacity", 1))
	side := r.whole(instance, "__gridSize", 1, tilemap.MaxTileSide)
	layer.Grid = tilemap.Grid{
		Cell:   image.Pt(side, side),
		Range:  image.Rect(0, 0, r.whole(instance, "__cWid", 0, tilemap.MaxSide), r.whole(instance, "__cHei", 0, tilemap.MaxSide)),
		Origin: tilemap.Point{X: r.number(instance, "__pxTotalOffsetX", 0), Y: r.number(instance, "__pxTotalOffsetY", 0)},
	}
	r.CheckSize(&layer.Grid, instance.at)
	if instance.text("__type") == "Entities" {
		r.each(instance.members["entityInstances"], func(v jsontext.Value) { layer.Objects = append(layer.Objects, l.readEntity(recordOf(v))) })
		return layer
	}
	layer.Cells, layer.Clip = tilemap.NewCells(), r.Bounds
	isIntGrid := instance.text("__type") == "IntGrid"
	if set := r.tilesets[instance.text("__tilesetDefUid")]; set != nil {
		r.load(set)
		l.readTiles(set, !isIntGrid)
	}
	if isIntGrid {
		l.readValues()
		l.defineValues()
	}
	if layer.Visible && (r.number(l.definition, "parallaxFactorX", 0) != 0 || r.number(l.definition, "parallaxFactorY", 0) != 0) {
		r.Warnf(layer.At, "the layer `%s` is drawn without its parallax, as in LDtk's exported pictures", layer.Name)
	}
	return layer
}

// readTiles reads what the editor drew. The topmost tile of each cell becomes its id, if that is asked for.
func (l *layerReader) readTiles(set *tileset, fillCells bool) {
	pivot := tilemap.Point{X: l.number(l.definition, "tilePivotX", 0), Y: l.number(l.definition, "tilePivotY", 0)}
	cellSize := tilemap.PointOf(l.Grid.Cell)
	l.Tiles = tilemap.Tilesets{{First: 1, Tileset: set.tiles}}
	for _, key := range []string{"autoLayerTiles", "gridTiles"} {
		for item := range l.instance.members[key].Items() {
			if l.Failed() || !l.Take(tilemap.StampQuota, 1, item.At) {
				return
			}
			var at, from tilemap.Point
			index, flips, alpha := 0, 0, 1.0
			for name, v := range item.Members() {
				switch name {
				case "px":
					at = l.pair(name, v)
				case "src":
					from = l.pair(name, v)
				case "t":
					index = l.Whole(name, v.Text(), -1, int(tilemap.MaxID)-1, v.At)
				case "f":
					flips = l.Whole(name, v.Text(), 0, 3, v.At)
				case "a":
					alpha = l.Number(name, v.Text(), 1, v.At)
				}
			}
			tile, cell := l.tileAt(set, tilemap.ID(index), from.Floor()), tilemap.Cell(index+1)|tilemap.Cell(flips&1)*tilemap.FlipX|tilemap.Cell(flips>>1)*tilemap.FlipY
			size, corner := tilemap.PointOf(tile.Source.Size()), at.Add(l.Grid.Origin)
			// A rule may shift its tile, which then belongs to the cell that it covers most.
			home := l.Grid.CellAt(tilemap.Box{Max: cellSize}.Add(corner).Centre())
			box := tilemap.Box{Max: size}.Add(corner.Add(cellSize.Sub(size).Times(pivot)))
			l.Stamps = append(l.Stamps, tilemap.Stamp{
				Tile: tile, Place: cell.Flips().Then(tilemap.Onto(box)), Column: int32(home.X), Row: int32(home.Y), Alpha: tilemap.Alpha(alpha),
			})
			if fillCells && home.In(l.Grid.Range) {
				l.Put(l.Cells, home, cell, item.At)
			}
		}
	}
	l.Stamped = len(l.Stamps) > 0
}

func (l *layerReader) readValues() {
	size, list := l.Grid.Range.Size(), l.instance.members["intGridCsv"]
	cells := int64(size.X) * int64(size.Y)
	if l.Failed() || !l.Take(tilemap.CellQuota, cells, l.instance.at) {
		return
	}
	put := func(index, value int, at jsontext.Value) {
		if int64(index) >= cells {
			l.Errorf(at.At, "there are more values here than the %d by %d that should be", size.X, size.Y)
			return
		}
		l.Put(l.Cells, image.Pt(index%size.X, index/size.X), tilemap.Cell(value), at.At)
	}
	index := 0
	for item := range list.Items() {
		if l.Failed() {
			return
		}
		if text := item.Text(); text != "0" {
			put(index, l.Whole("intGridCsv", text, 0, int(tilemap.MaxID), item.At), item)
		}
		index++
	}
	if list.Kind() == jsontext.Null { // Before 0.8 only the cells with a value were listed, and values began at 0.
		l.each(l.instance.members["intGrid"], func(v jsontext.Value) {
			old := recordOf(v)
			put(l.whole(old, "coordId", 0, 1<<30), l.whole(old, "v", -1, int(tilemap.MaxID)-1)+1, v)
		})
	}
}

// defineValues makes a tile of each value of an IntGrid.
func (l *layerReader) defineValues() {
	values := &tilemap.Tileset{Loose: map[tilemap.ID]*tilemap.Tile{}, FitsGrid: true}
	l.Tiles, l.Values = tilemap.Tilesets{{Tileset: values}}, map[string][]tilemap.ID{}
	groups := map[string]string{}
	l.each(l.definition.members["intGridValuesGroups"], func(v jsontext.Value) { groups[v.Get("uid").Text()] = v.Get("identifier").Text() })
	l.each(l.definition.members["intGridValues"], func(v jsontext.Value) {
		value := recordOf(v)
		id := tilemap.ID(cmp.Or(l.whole(value, "value", 0, int(tilemap.MaxID)), len(values.Loose)+1))
		values.Loose[id] = &tilemap.Tile{Color: l.Color("color", value.text("color"), color.NRGBA{}, v.At), Set: values, Details: new(tilemap.Details)}
		for _, name := range []string{value.text("identifier"), groups[value.text("groupUid")], strconv.Itoa(int(id))} {
			if name != "" {
				l.Values[name] = append(l.Values[name], id)
			}
		}
	})
	if l.Stamped && !l.Failed() {
		l.chooseLooks(values)
	}
}

// chooseLooks gives each value the tile that lies under most of its cells, for cells that are set later.
func (l *layerReader) chooseLooks(values *tilemap.Tileset) {
	type look struct {
		value tilemap.ID
		tile  *tilemap.Tile
	}
	counts, most, seen := map[look]int{}, map[tilemap.ID]int{}, map[image.Point]bool{}
	for _, stamp := range l.Stamps {
		cell := image.Pt(int(stamp.Column), int(stamp.Row))
		found := look{l.Cells.At(cell).ID(), stamp.Tile}
		if tile := values.Loose[found.value]; tile != nil && !seen[cell] {
			seen[cell] = true
			if counts[found]++; counts[found] > most[found.value] {
				most[found.value] = counts[found]
				stamp.Place = stamp.Place.Add(tilemap.Point{}.Sub(l.Grid.Box(cell).Min))
				tile.Look = new(stamp)
			}
		}
	}
}

func (l *layerReader) readEntity(e record) *tilemap.Object {
	size := tilemap.Point{X: l.number(e, "width", 0), Y: l.number(e, "height", 0)}
	corner := l.pair("px", e.members["px"]).Add(l.Grid.Origin).Sub(size.Times(l.pair("__pivot", e.members["__pivot"])))
	object := &tilemap.Object{
		ID: e.text("iid"), Name: e.text("__identifier"), Class: e.text("__identifier"),
		At: tilemap.Head(e.place("__identifier")), Box: tilemap.Box{Max: size}.Add(corner),
	}
	l.each(e.members["fieldInstances"], func(v jsontext.Value) {
		name, value := v.Get("__identifier"), v.Get("__value")
		if value.Kind() == jsontext.Null {
			return // left unset, so the prefab's value stands
		}
		field := tilemap.Field{Name: name.Text(), At: tilemap.Head(cmp.Or(name.At, v.At)), Value: l.readValue(value, 0)}
		object.Fields = append(object.Fields, field)
		// LDtk has no polylines: a list of points is how its users draw a path.
		if parts := field.Value.Parts; object.Points == nil && len(parts) > 0 && !slices.ContainsFunc(parts, isNoPosition) {
			for _, part := range parts {
				object.Points = append(object.Points, part.Value.Point)
			}
		}
	})
	if object.Box.Reach() > tilemap.MaxReach {
		l.Errorf(object.At, "this reaches too far from 0, 0: the limit is %d pixels", tilemap.MaxReach)
	}
	return object
}

func isNoPosition(f tilemap.Field) bool { return f.Value.Kind != tilemap.Position }

func (l *layerReader) readValue(v jsontext.Value, depth int) tilemap.Value {
	value := tilemap.Value{Text: v.Text()}
	switch kind := v.Kind(); {
	case depth > tilemap.MaxDepth:
		l.Errorf(v.At, "this is nested too deep: the limit is %d", tilemap.MaxDepth)
	case kind == jsontext.Number:
		value.Kind = tilemap.Number
	case kind == jsontext.Bool:
		value.Kind = tilemap.Bool
	case kind == jsontext.Array:
		value = tilemap.Value{Kind: tilemap.List}
		l.each(v, func(item jsontext.Value) {
			if item.Kind() != jsontext.Null {
				value.Parts = append(value.Parts, tilemap.Field{At: tilemap.Head(item.At), Value: l.readValue(item, depth+1)})
			}
		})
	case kind == jsontext.Object && v.Get("cx").Kind() == jsontext.Number:
		const far = tilemap.MaxSide
		cell := recordOf(v)
		value = tilemap.Value{Kind: tilemap.Position, Point: l.Grid.Box(image.Pt(l.whole(cell, "cx", -far, far), l.whole(cell, "cy", -far, far))).Centre()}
	case kind == jsontext.Object && v.Get("entityIid").Kind() == jsontext.String:
		value.Text = v.Get("entityIid").Text()
	case kind == jsontext.Object:
		value = tilemap.Value{Kind: tilemap.Table}
		for name, member := range v.Members() {
			if l.Take(tilemap.PartQuota, 1, member.At) {
				value.Parts = append(value.Parts, tilemap.Field{Name: name, At: tilemap.Head(member.At), Value: l.readValue(member, depth+1)})
			}
		}
	}
	return value
}
