// Package ldtk reads the levels of a project that LDtk saved, from version 0.9 on.
// It draws the tiles that the editor wrote into the file, and runs none of its rules.
package ldtk

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/tapir/tapir/internal/formats/jsontext"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
)

// Project is a project file. Its levels are read when they are asked for.
type Project struct {
	*tilemap.Loader
	path   string
	levels []entry
	// layers and tilesets hold the definitions, by their uid.
	layers   map[string]record
	tilesets map[string]*tileset
}

type entry struct {
	world, name string
	level       jsontext.Value
}

// record is a JSON object.
type record struct {
	members map[string]jsontext.Value
	at      source.Span
}

func recordOf(v jsontext.Value) record { return record{v.Index(), v.At} }

func (r record) text(key string) string { return r.members[key].Text() }

// place returns where a member is, or else the whole.
func (r record) place(key string) source.Span {
	if v, found := r.members[key]; found {
		return v.At
	}
	return r.at
}

func (p *Project) whole(r record, key string, least, most int) int {
	return p.Whole(key, r.text(key), least, most, r.place(key))
}

func (p *Project) number(r record, key string, otherwise float64) float64 {
	return p.Number(key, r.text(key), otherwise, r.place(key))
}

// numbers reads the start of an array.
func (p *Project) numbers(name string, list jsontext.Value) (numbers [4]float64) {
	count := 0
	for item := range list.Items() {
		numbers[count] = p.Number(name, item.Text(), 0, item.At)
		if count++; count == len(numbers) {
			break
		}
	}
	return numbers
}

func (p *Project) pair(name string, list jsontext.Value) tilemap.Point {
	numbers := p.numbers(name, list)
	return tilemap.Point{X: numbers[0], Y: numbers[1]}
}

// Open reads the project in a file that has some path, or gives nil after logging an error.
func Open(l *tilemap.Loader, path string, file *source.File) *Project {
	l.Begin()
	value, problem := jsontext.Parse(file)
	if problem != nil {
		l.Report(problem)
		return nil
	}
	root := recordOf(value)
	if root.members["defs"].Kind() != jsontext.Object {
		l.Errorf(source.Span{File: file}, "this is not a project of LDtk's")
		return nil
	}
	p := &Project{Loader: l, path: path, layers: map[string]record{}, tilesets: map[string]*tileset{}}
	p.each(root.members["defs"].Get("layers"), func(v jsontext.Value) { p.layers[v.Get("uid").Text()] = recordOf(v) })
	p.each(root.members["defs"].Get("tilesets"), func(v jsontext.Value) { p.tilesets[v.Get("uid").Text()] = &tileset{record: recordOf(v)} })
	list := func(world string, levels jsontext.Value) {
		p.each(levels, func(v jsontext.Value) { p.levels = append(p.levels, entry{world, v.Get("identifier").Text(), v}) })
	}
	list("", root.members["levels"])
	p.each(root.members["worlds"], func(v jsontext.Value) { list(v.Get("identifier").Text(), v.Get("levels")) })
	if len(p.levels) == 0 {
		l.Errorf(source.Span{File: file}, "this project has no level")
	}
	if l.Failed() {
		return nil
	}
	return p
}

// each reads the items of an array, for as long as all is well.
func (p *Project) each(list jsontext.Value, read func(jsontext.Value)) {
	for item := range list.Items() {
		if p.Failed() || !p.Take(tilemap.PartQuota, 1, item.At) {
			return
		}
		read(item)
	}
}

// Levels returns the names of the levels, in order.
func (p *Project) Levels() []string {
	names := make([]string, len(p.levels))
	for i, e := range p.levels {
		names[i] = e.name
	}
	return names
}

// Find returns the index of a level, or -1. Where worlds have levels of one name, "World/Level" tells them apart.
func (p *Project) Find(name string) int {
	return slices.IndexFunc(p.levels, func(e entry) bool { return e.name == name || e.world+"/"+e.name == name })
}

// levelReader reads one level.
type levelReader struct {
	*Project
	*tilemap.Map
}

// Read returns a level, or nil after logging an error.
func (p *Project) Read(index int) *tilemap.Map {
	p.Begin()
	level := recordOf(p.levels[index].level)
	if written := level.text("externalRelPath"); written != "" && level.members["layerInstances"].Kind() == jsontext.Null {
		file, _ := p.Open("level", p.path, written, level.place("externalRelPath"))
		if file == nil {
			return nil
		}
		value, problem := jsontext.Parse(file)
		if problem != nil {
			p.Report(problem)
			return nil
		}
		level = record{value.Index(), source.Span{File: file}}
	}
	r := levelReader{p, new(tilemap.Map)}
	r.Bounds.Max = image.Pt(p.whole(level, "pxWid", 1, tilemap.MaxReach), p.whole(level, "pxHei", 1, tilemap.MaxReach))
	r.Background = p.Color("__bgColor", level.text("__bgColor"), color.NRGBA{}, level.place("__bgColor"))
	p.each(level.members["layerInstances"], func(v jsontext.Value) {
		if len(r.Layers) == tilemap.MaxLayers {
			p.Errorf(v.At, "there are too many layers: the limit is %d", tilemap.MaxLayers)
			return
		}
		r.Layers = append(r.Layers, r.readLayer(recordOf(v)))
	})
	r.readBackground(level)
	slices.Reverse(r.Layers) // the file has the front one first
	r.chooseGrid()
	r.listPictures()
	if p.Failed() {
		return nil
	}
	return r.Map
}

// chooseGrid gives the level, which has none of its own, that of its hindmost IntGrid or else layer of tiles.
func (r *levelReader) chooseGrid() {
	const usualCell = 16
	cell := image.Pt(usualCell, usualCell)
	r.Grid = tilemap.Grid{Cell: cell, Range: image.Rectangle{Max: r.Bounds.Max.Add(cell.Sub(image.Pt(1, 1))).Div(usualCell)}}
	isIntGrid := false
	for _, layer := range slices.Backward(r.Layers) {
		if layer.Cells != nil && (layer.Values != nil || !isIntGrid) {
			r.Grid, isIntGrid = layer.Grid, layer.Values != nil
		}
	}
}

// readBackground adds the level's picture as a layer.
func (r *levelReader) readBackground(level record) {
	written, position := level.text("bgRelPath"), recordOf(level.members["__bgPos"])
	if written == "" || r.Failed() {
		return
	}
	picture := r.Picture(r.path, written, color.NRGBA{}, level.place("bgRelPath"))
	layer := tilemap.NewLayer("", picture.At)
	r.Pictures, r.Layers = append(r.Pictures, picture), append(r.Layers, layer)
	whole := tilemap.Unit
	if picture.Image != nil {
		whole = tilemap.BoxOf(picture.Image.Bounds())
	}
	corner, scale := r.pair("topLeftPx", position.members["topLeftPx"]), r.pair("scale", position.members["scale"])
	crop := r.numbers("cropRect", position.members["cropRect"])
	if picture.Image == nil || scale.X <= 0 || scale.Y <= 0 || level.text("bgPos") == "Repeat" {
		layer.Stamps, layer.Clip = []tilemap.Stamp{stampOf(picture, whole, whole)}, r.Bounds
		if level.text("bgPos") == "Repeat" {
			pivot := tilemap.Point{X: r.number(level, "bgPivotX", 0), Y: r.number(level, "bgPivotY", 0)}
			layer.Stamps[0].Place = layer.Stamps[0].Place.Add(tilemap.PointOf(r.Bounds.Max).Sub(whole.Max).Times(pivot))
			layer.RepeatX, layer.RepeatY = true, true
		}
		return
	}
	// A crop may cut through the picture's pixels. Those along each edge are drawn apart, and so much narrower.
	xs, ys := cuts(max(crop[0], 0), min(crop[0]+crop[2], whole.Max.X)), cuts(max(crop[1], 0), min(crop[1]+crop[3], whole.Max.Y))
	toLevel := tilemap.Identity.Add(tilemap.Point{X: -crop[0], Y: -crop[1]}).Then(tilemap.Matrix{scale.X, 0, corner.X, 0, scale.Y, corner.Y})
	for row := 1; row < len(ys); row++ {
		for column := 1; column < len(xs); column++ {
			part := tilemap.Box{Min: tilemap.Point{X: xs[column-1], Y: ys[row-1]}, Max: tilemap.Point{X: xs[column], Y: ys[row]}}
			layer.Stamps = append(layer.Stamps, stampOf(picture, part, toLevel.Around(part)))
		}
	}
}

// cuts returns both ends of a span, and between them the whole numbers that are nearest to each.
func cuts(from, to float64) []float64 {
	if from >= to {
		return nil
	}
	return slices.Compact([]float64{from, min(math.Ceil(from), to), max(math.Floor(to), min(math.Ceil(from), to)), to})
}

func stampOf(picture *tilemap.Picture, part, to tilemap.Box) tilemap.Stamp {
	pixels := image.Rectangle{Min: part.Min.Floor(), Max: image.Pt(int(math.Ceil(part.Max.X)), int(math.Ceil(part.Max.Y)))}
	tile := &tilemap.Tile{Picture: picture, Source: pixels, Set: new(tilemap.Tileset), Details: tilemap.Plain}
	return tilemap.Stamp{Tile: tile, Place: tilemap.Onto(to), Alpha: 0xff}
}
