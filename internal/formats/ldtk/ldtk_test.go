package ldtk_test

import (
	"image"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/ldtk"
	"github.com/tapir/tapir/internal/formats/tilemap"
	art "github.com/tapir/tapir/internal/testing/artfiles"
	"github.com/tapir/tapir/script/diag"
)

const (
	definitions = `"defs":{"tilesets":[{"uid":1,"relPath":"stone.png","pxWid":16,"pxHei":8,"tileGridSize":8},{"uid":2,"relPath":null,"embedAtlas":"LdtkIcons"},
		{"uid":3,"relPath":"gone.png"}],"layers":[{"uid":5,"intGridValuesGroups":[{"uid":1,"identifier":"hard"}],
		"intGridValues":[{"value":2,"identifier":"ice","color":"#0000ff","groupUid":1},{"value":1,"identifier":"rock","color":"#ff0000","groupUid":1}]},
		{"uid":6,"tilePivotY":1}]}`
	cellar = `{"identifier":"Cellar","pxWid":16,"pxHei":8,"__bgColor":"#102030","bgRelPath":"stone.png","__bgPos":{"topLeftPx":[0,0],"scale":[4,4],"cropRect":[0.5,0,4,2]},
		"layerInstances":[
		{"__identifier":"Things","__type":"Entities","__gridSize":8,"__pxTotalOffsetX":2,"entityInstances":[{"__identifier":"Rat","iid":"r1","px":[8,8],"__pivot":[0.5,1],"width":4,"height":6,
			"fieldInstances":[{"__identifier":"unset","__value":null},{"__identifier":"round","__value":[{"cx":1,"cy":0}]},{"__identifier":"mate","__value":{"entityIid":"r2"}}]}]},
		{"__identifier":"Moss","__type":"Tiles","layerDefUid":6,"__gridSize":4,"__cWid":4,"__cHei":2,"__tilesetDefUid":1,"__opacity":0.5,
			"gridTiles":[{"px":[4,4],"src":[0,0],"t":0,"f":0},{"px":[4,4],"src":[8,0],"t":1,"f":1,"a":0.2}]},
		{"__identifier":"Walls","__type":"IntGrid","layerDefUid":5,"__gridSize":8,"__cWid":2,"__cHei":1,"intGridCsv":[0,2]}]}`
	inline = `{` + definitions + `,"levels":[` + cellar + `]}`
	apart  = `{` + definitions + `,"levels":[],"worlds":[{"identifier":"Sky","levels":[{"identifier":"Cellar","externalRelPath":"p/none.ldtkl","layerInstances":null}]},
		{"identifier":"Town","levels":[{"identifier":"Cellar","externalRelPath":"p/Cellar.ldtkl","layerInstances":null}]}]}`
)

var files = art.Files{"stone.png": art.Squares(8, []uint32{1, 2}), "p/Cellar.ldtkl": cellar}

func read(text, level string) (m *tilemap.Map, problems string) {
	all := maps.Clone(files)
	all["p.ldtk"] = text
	loader := all.Loader()
	file, _ := all.Text("p.ldtk")
	if project := ldtk.Open(loader, "p.ldtk", file); project != nil {
		m = project.Read(max(project.Find(level), 0))
	}
	return m, loader.Log.List().Render(diag.Plain)
}

func TestALevel(t *testing.T) {
	for _, text := range []string{inline, apart} {
		m, problems := read(text, "Town/Cellar")
		require.Empty(t, problems)
		require.Len(t, m.Layers, 4)
		backdrop, walls, moss, things := m.Layers[0], m.Layers[1], m.Layers[2], m.Layers[3]
		assert.Equal(t, art.RGB(0x102030), m.Background)
		assert.Equal(t, walls.Grid, m.Grid)

		var across []float64
		for _, stamp := range backdrop.Stamps {
			across = append(across, stamp.Place[2], stamp.Place[0])
		}
		assert.Equal(t, []float64{0, 2, 2, 12, 14, 2}, across, "the crop halves the first and the last column")

		assert.Equal(t, map[image.Point]tilemap.Cell{{1, 0}: 2}, maps.Collect(walls.Cells.All()))
		assert.Equal(t, art.RGB(0x0000ff), walls.Tiles.Tile(2).Color)
		assert.Equal(t, map[string][]tilemap.ID{"ice": {2}, "2": {2}, "rock": {1}, "1": {1}, "hard": {2, 1}}, walls.Values)

		assert.Equal(t, tilemap.ID(2), moss.Cells.At(image.Pt(1, 1)).ID(), "the topmost of a stack")
		require.Len(t, moss.Stamps, 2)
		assert.Equal(t, tilemap.Matrix{-8, 0, 12, 0, 8, 0}, moss.Stamps[1].Place, "flipped, and larger than its cell")
		assert.Equal(t, []uint8{128, 51}, []uint8{moss.Tint.A, moss.Stamps[1].Alpha})

		rat := things.Objects[0]
		assert.Equal(t, tilemap.Point{X: 10, Y: 5}, rat.Box.Centre())
		assert.Equal(t, []tilemap.Point{{X: 14, Y: 4}}, rat.Points)
		require.Len(t, rat.Fields, 2)
		assert.Equal(t, "r2", rat.Fields[1].Value.Text)

		var missing []string
		for _, picture := range m.Pictures {
			if picture.Err != nil {
				missing = append(missing, picture.Name)
			}
		}
		assert.Equal(t, []string{"gone.png"}, missing)
	}
}

func TestMistakes(t *testing.T) {
	for want, text := range map[string]string{
		"not a project of LDtk's":             `{}`,
		"has no level":                        `{"defs":{}}`,
		"not well-formed JSON":                inline[:100],
		"can't read the level `p/none.ldtkl`": apart,
		"more values here than the 2 by 1":    strings.Replace(inline, "[0,2]", "[0,2,1]", 1),
		"`__gridSize` is `0`":                 strings.Replace(inline, `"__gridSize":4`, `"__gridSize":0`, 1),
		"too many cells":                      strings.Replace(inline, `"__cWid":2,"__cHei":1`, `"__cWid":60000,"__cHei":60000`, 1),
	} {
		m, problems := read(text, "")
		assert.Nil(t, m, want)
		assert.Contains(t, problems, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(inline)
	f.Add(apart)
	f.Fuzz(func(t *testing.T, text string) {
		m, problems := read(text, "Town/Cellar")
		require.True(t, m != nil || strings.Contains(problems, "error"))
	})
}
