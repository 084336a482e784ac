package tiled_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"maps"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/tiled"
	"github.com/tapir/tapir/internal/formats/tilemap"
	art "github.com/tapir/tapir/internal/testing/artfiles"
	"github.com/tapir/tapir/script/diag"
)

var files = art.Files{
	"art/stone.png": art.Squares(8, []uint32{1, 2, 3}, []uint32{4, 5, 6}),
	"sets/stone.tsx": `<tileset tilewidth="8" tileheight="8"><image source="../art/stone.png"/>
		<tile id="1" class="lamp"><properties><property name="lit" type="bool" value="true"/><property name="fuel" type="int" value="1"/></properties>
		<animation><frame tileid="1" duration="100"/><frame tileid="4" duration="50"/></animation></tile></tileset>`,
	"sets/lamp.tx": `<template><tileset firstgid="7" source="stone.tsx"/>
		<object name="hall" gid="8" width="16" height="4"><properties><property name="fuel" type="int" value="2"/><property name="hue" value="red"/></properties></object></template>`,
}

func read(text string) (*tilemap.Map, string) {
	all := maps.Clone(files)
	all["m"] = text
	loader := all.Loader()
	file, _ := all.Text("m")
	m := tiled.NewReader(loader).Read("m", file)
	return m, loader.Log.List().Render(diag.Plain)
}

func mustRead(t *testing.T, text string) *tilemap.Map {
	t.Helper()
	m, problems := read(text)
	require.Empty(t, problems)
	return m
}

func inXML(body string) string {
	return `<map width="2" height="2" tilewidth="8" tileheight="8"><tileset firstgid="1" source="sets/stone.tsx"/>` + body + `</map>`
}

func inJSON(layers string) string {
	return `{"width":2,"height":2,"tilewidth":8,"tileheight":8,"tilesets":[{"firstgid":1,"source":"sets/stone.tsx"}],"layers":[` + layers + `]}`
}

func encodings(t testing.TB) []string {
	raw := art.Pack([]uint32{1, 0, 1<<31 | 2, 6})
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, err := w.Write(raw)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	require.NoError(t, err)
	texts := []string{
		inXML(`<layer><data encoding="csv">` + "\r\n1,0,\r\n2147483650,6\r\n" + `</data></layer>`),
		inXML(`<layer width="2" height="2"><data><tile gid="1"/><tile/><tile gid="2147483650"/><tile gid="6"/></data></layer>`),
		inJSON(`{"type":"tilelayer","width":2,"height":2,"data":[1, 0, -2147483646, 6]}`),
	}
	for compression, data := range map[string][]byte{"": raw, "zlib": art.Deflate(raw), "gzip": zipped.Bytes(), "zstd": encoder.EncodeAll(raw, nil)} {
		text := base64.StdEncoding.EncodeToString(data)
		texts = append(texts,
			inXML(fmt.Sprintf("<layer><data encoding='base64' compression=%q>\n  %s\n </data></layer>", compression, text)),
			inJSON(fmt.Sprintf(`{"chunks":[{"x":0,"y":0,"width":2,"height":2,"data":%q}],"encoding":"base64","compression":%q}`, text, compression)))
	}
	return texts
}

func TestEveryEncodingGivesTheSameCells(t *testing.T) {
	for _, text := range encodings(t) {
		assert.Equal(t, map[image.Point]tilemap.Cell{{0, 0}: 1, {0, 1}: tilemap.FlipX | 2, {1, 1}: 6}, maps.Collect(mustRead(t, text).Layers[0].Cells.All()), text)
	}
}

func TestAnInfiniteMapIsAsLargeAsItsChunks(t *testing.T) {
	m := mustRead(t, inXML(`<layer><data encoding="csv"><chunk x="-17" y="-1" width="2" height="1">0,3</chunk><chunk x="4000" y="0" width="1" height="1">4</chunk></data></layer>`))
	assert.Equal(t, image.Rect(-136, -8, 32008, 8), m.Bounds)
	assert.Equal(t, tilemap.Cell(3), m.Layers[0].Cells.At(image.Pt(-16, -1)))
	assert.Len(t, m.Layers[0].Cells.Chunks, 2)
}

const grouped = `<group name="far" offsetx="3" opacity="0.5" tintcolor="#ff8000" parallaxx="0.5" visible="0"><properties><property name="solid" value="true"/></properties>
	<layer name="hills" offsetx="1" offsety="2" tintcolor="#80808080" parallaxx="0.5"/><imagelayer><image source="art/stone.png"/></imagelayer></group>`

func TestGroupsHandDownWhatTheyHave(t *testing.T) {
	layers := mustRead(t, inXML(grouped)).Layers
	hills := layers[0]
	assert.Equal(t, []string{"far"}, hills.Groups)
	assert.Equal(t, tilemap.Point{X: 4, Y: 2}, hills.Grid.Origin)
	assert.Equal(t, tilemap.Point{X: 0.25, Y: 1}, hills.Parallax)
	assert.Equal(t, color.NRGBA{R: 0x80, G: 0x40, A: 0x40}, hills.Tint)
	assert.True(t, hills.Solid && !hills.Visible)
	assert.Equal(t, tilemap.Matrix{24, 0, 3, 0, 16, 0}, layers[1].Stamps[0].Place)
}

var objects = inJSON(`{"type":"objectgroup","offsetx":100,"objects":[
	{"id":1,"template":"sets/lamp.tx","x":10,"y":20,"properties":[{"name":"fuel","type":"int","value":3}]},
	{"id":2,"x":10,"y":10,"width":4,"height":2,"rotation":90,"properties":[{"name":"stats","type":"class","value":{"hp":2}}]},
	{"id":3,"x":1,"y":1,"polygon":[{"x":0,"y":0},{"x":2.5,"y":-1}]},
	{"id":4,"gid":1,"x":0,"y":8}]}`)

func fieldTexts(fields []tilemap.Field) (texts []string) {
	for _, field := range fields {
		texts = append(texts, field.Name+"="+field.Value.Text+strings.Join(fieldTexts(field.Value.Parts), ","))
	}
	return texts
}

func TestObjects(t *testing.T) {
	layer := mustRead(t, objects).Layers[0]
	lamp := layer.Objects[0]
	assert.Equal(t, []string{"1", "hall", "lamp"}, []string{lamp.ID, lamp.Name, lamp.Class})
	assert.Equal(t, []string{"fuel=3", "hue=red", "lit=true"}, fieldTexts(lamp.Fields), "its own, then its template's, then its tile's")
	assert.Equal(t, tilemap.Point{X: 118, Y: 18}, lamp.Box.Centre())
	for milliseconds, want := range map[int64]image.Point{99: {8, 0}, 100: {8, 8}, 150: {8, 0}} {
		assert.Equal(t, want, lamp.Tile.At(milliseconds).Source.Min)
	}
	assert.Equal(t, tilemap.BoxOf(image.Rect(108, 10, 110, 14)), layer.Objects[1].Box)
	assert.Equal(t, []string{"stats=hp=2"}, fieldTexts(layer.Objects[1].Fields))
	assert.Equal(t, []tilemap.Point{{X: 101, Y: 1}, {X: 103.5, Y: 0}}, layer.Objects[2].Points)
	assert.Equal(t, []*tilemap.Object{layer.Objects[3], lamp}, []*tilemap.Object{layer.Stamps[0].Object, layer.Stamps[1].Object}, "from the top down")
}

const oldJSON = `{"version":1,"width":1,"height":1,"tilewidth":8,"tileheight":8,"layers":[{"type":"tilelayer","data":[2],"properties":{"one_way":"true"}}],
	"tilesets":[{"firstgid":1,"image":"art/stone.png","tilewidth":7,"tileheight":7,"margin":1,"spacing":1,"tileproperties":{"1":{"solid":"true"}},
	"tiles":{"1":{"objectgroup":{"objects":[{"x":1,"y":2,"width":3,"height":4,"ellipse":true}]}}}}]}`

func TestJSONFromBeforeTiled12(t *testing.T) {
	layer := mustRead(t, oldJSON).Layers[0]
	tile := layer.Tiles.Tile(2)
	assert.True(t, layer.OneWay && tile.Solid)
	assert.Equal(t, image.Rect(9, 1, 16, 8), tile.Source)
	assert.Equal(t, []tilemap.Box{tilemap.BoxOf(image.Rect(1, 2, 4, 6))}, tile.Shapes)
}

func TestMistakes(t *testing.T) {
	for want, text := range map[string]string{
		"not a map of Tiled's":                   `{"name": "a package"}`,
		"m:2:9":                                  "<map>\n</layer>",
		"not well-formed JSON":                   `{"layers": [}`,
		"`tilewidth` is missing":                 `<map/>`,
		"that is `oblique`":                      `<map orientation="oblique" tilewidth="1" tileheight="1"/>`,
		"there are 3 tiles here, where 2 by 2":   inXML(`<layer><data encoding="csv">1,2,3</data></layer>`),
		"there are more tiles":                   inXML(`<layer><data encoding="csv">1,2,3,4,5</data></layer>`),
		"`4x` is no tile's id":                   inXML(`<layer><data encoding="csv">1,4x,3,4</data></layer>`),
		"the compression `lzma`":                 inXML(`<layer><data encoding="base64" compression="lzma">AA==</data></layer>`),
		"too many cells: the limit":              inXML(`<layer width="65536" height="65536"><data encoding="csv">1</data></layer>`),
		"too many tiles in tilesets":             inXML(`<tileset firstgid="9" tilewidth="1" tileheight="1"><image source="x" width="99999" height="99999"/></tileset>`),
		"too many layers":                        inXML(strings.Repeat("<group>", 40) + strings.Repeat("</group>", 40)),
		"can't read the template `sets/gone.tx`": inXML(`<objectgroup><object template="sets/gone.tx"/></objectgroup>`),
		"`x` is `NaN`":                           inXML(`<objectgroup><object x="NaN"/></objectgroup>`),
	} {
		m, problems := read(text)
		assert.Nil(t, m, want)
		assert.Contains(t, problems, want)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range append(encodings(f), inXML(grouped), objects, oldJSON, inXML(files["sets/stone.tsx"]),
		`<map orientation="hexagonal" hexsidelength="3" width="1" height="1" tilewidth="8" tileheight="8"><objectgroup><object template="sets/lamp.tx" rotation="5"><polyline points="0,0 1,2"/></object></objectgroup></map>`) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, problems := read(text)
		require.True(t, m != nil || strings.Contains(problems, "error"))
	})
}
