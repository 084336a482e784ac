package engine_test

import (
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	art "github.com/tapir/tapir/internal/testing/artfiles"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

// tileColours has a letter for each colour of these tests.
var tileColours = map[uint32]byte{0: '.', 0xff0000: 'r', 0x00ff00: 'g', 0x0000ff: 'b', 0xffff00: 'y', 0xffffff: 'w'}

// mapGame has a screen of 4 by 2 cells of 8 pixels. Its tiles are red; green with a
// shape on its left; blue and one-way; and yellow, which turns red after a tenth of a second.
func mapGame(keys, layers string) fstest.MapFS {
	files := fstest.MapFS{}
	put(files, "game.toml", "scene = 'cave'\nscreen = [32, 16]")
	put(files, "scenes/cave.toml", "[[map]]\nfile = 'maps/cave.tmx'\n"+keys)
	put(files, "art/tiles.png", art.Squares(8, []uint32{0xff0000, 0x00ff00, 0x0000ff, 0xffff00}))
	put(files, "art/quarters.png", art.Squares(4, []uint32{0xff0000, 0x00ff00}, []uint32{0x0000ff, 0xffff00}))
	put(files, "art/tiles.tsx", `<tileset tilewidth="8" tileheight="8"><image source="tiles.png"/>
		<tile id="1"><objectgroup><object width="3" height="8"/></objectgroup></tile>
		<tile id="2"><properties><property name="one_way" type="bool" value="true"/></properties></tile>
		<tile id="3"><animation><frame tileid="3" duration="100"/><frame tileid="0" duration="100"/></animation></tile></tileset>`)
	put(files, "maps/cave.tmx", caveWith(layers))
	return files
}

func caveWith(layers string) string {
	return `<map width="4" height="2" tilewidth="8" tileheight="8"><tileset firstgid="1" source="../art/tiles.tsx"/>
		<tileset firstgid="5" tilewidth="8" tileheight="8"><image source="../art/quarters.png"/></tileset>` + layers + `</map>`
}

func tileLayer(name, cells string) string {
	return fmt.Sprintf(`<layer name=%q><data encoding="csv">%s</data></layer>`, name, cells)
}

func withScript(files fstest.MapFS, name, text string) fstest.MapFS {
	put(files, "scripts/"+name+".tapir", text)
	put(files, "prefabs/"+name+".toml", fmt.Sprintf("script = %q\ntags = [%[1]q]", name))
	return files
}

// screenOf returns the colour at the middle of each square of the screen, with a space after each row.
func screenOf(run *enginetest.Run, side int) string {
	var rows []string
	picture := run.Picture()
	for y := side / 2; y < picture.Rect.Dy(); y += side {
		var row []byte
		for x := side / 2; x < picture.Rect.Dx(); x += side {
			c := picture.RGBAAt(x, y)
			row = append(row, max(tileColours[uint32(c.R)<<16|uint32(c.G)<<8|uint32(c.B)], '#'))
		}
		rows = append(rows, string(row))
	}
	return strings.Join(rows, " ")
}

func pixelAt(x, y int32) fix.Vec { return fix.Vec{X: fix.FromInt(x), Y: fix.FromInt(y)} }

// ask returns what a new entity says of some expressions.
func ask(t *testing.T, files fstest.MapFS, expressions ...string) string {
	t.Helper()
	run := enginetest.New(t, withScript(files, "asker", `say(f"{`+strings.Join(expressions, "} {")+`}");`))
	run.Spawn("asker")
	run.Step(1)
	return run.Said()[0]
}

func TestMapsAreDrawn(t *testing.T) {
	for name, c := range map[string]struct {
		keys, layers string
		side         int
		want         string
	}{
		"flips":                   {"", tileLayer("a", "2147483653,1073741829,536870917,2684354565,0,0,0,0"), 4, "grbyrbbr ybrggyyg ........ ........"},
		"at":                      {"at = [-8, 8]", tileLayer("a", "1,2,3,0,1,1,1,1"), 8, ".... gb.."},
		"hide":                    {"hide = 'b'", tileLayer("a", "1,1,0,0,0,0,0,0") + tileLayer("b", "2,0,2,0,0,0,0,0"), 8, "rr.. ...."},
		"over, by a group":        {"over = 'roof'\n[[entity]]\nsprite = 'pixel'\nscale = 99", `<group name="roof">` + tileLayer("a", "2,0,0,0,0,0,0,0") + "</group>" + tileLayer("b", "1,1,0,0,0,0,0,0"), 8, "gwww wwww"},
		"over, but under a HUD":   {"over = 'a'\n[[entity]]\nsprite = 'pixel'\nscale = 16\non_screen = true", tileLayer("a", "2,2,0,0,0,0,0,0"), 8, "wg.. ...."},
		"over an on-screen sky":   {"over = 'a'\n[[entity]]\nsprite = 'pixel'\nscale = 99\non_screen = true\nlayer = -1", tileLayer("a", "2,2,0,0,0,0,0,0"), 8, "ggww wwww"},
		"a repeated picture":      {"at = [8, 0]", `<imagelayer repeatx="1" offsety="4"><image source="../art/quarters.png" trans="00ff00"/></imagelayer>`, 4, "........ r.r.r.r. bybybyby ........"},
		"a pattern":               {"at = [4, 4]", `<imagelayer repeatx="1" repeaty="1" offsetx="-64"><image source="../art/quarters.png"/></imagelayer>`, 4, "ybybybyb grgrgrgr ybybybyb grgrgrgr"},
		"a stretched turned tile": {"", `<objectgroup><object gid="5" x="8" y="0" width="16" height="8" rotation="90"/></objectgroup>`, 4, "..br.... ..br.... ..yg.... ..yg...."},
		"parallax":                {"at = [0, 8]", strings.Replace(tileLayer("a", "1,2,0,0,0,0,0,0"), "<layer", `<layer parallaxx="0.5"`, 1), 8, ".... .rg."},
		"a very long picture":     {"at = [-4088, 0]", `<imagelayer><image source="../art/long.png"/></imagelayer>`, 8, "gb.. ...."},
	} {
		files := mapGame(c.keys, c.layers)
		put(files, "art/long.png", art.Squares(8, append(make([]uint32, 511), 0x00ff00, 0x0000ff)))
		assert.Equal(t, c.want, screenOf(enginetest.New(t, files), c.side), name)
	}
	run := enginetest.New(t, mapGame("", tileLayer("a", "4,0,0,0,0,0,0,0")))
	for _, want := range []string{"y", "r", "y"} {
		assert.Equal(t, want, screenOf(run, 8)[:1])
		run.Step(6)
	}
}

func TestWhichTilesAreSolid(t *testing.T) {
	files := mapGame("at = [100, 0]\nsolid = ['walls', 'boxes']\nhide = 'walls'", tileLayer("walls", "1,2,2147483650,3,0,0,0,0")+tileLayer("decor", "0,0,0,0,1,0,0,0")+
		`<objectgroup name="boxes"><object x="8" y="8" width="4" height="4"/><object x="16" y="8" width="8" height="8"><ellipse/></object></objectgroup>`)
	for point, want := range map[image.Point]bool{
		{100, 0}: true, {110, 4}: true, {111, 4}: false, {120, 4}: false, {121, 4}: true, {128, 4}: false, {104, 12}: false, {110, 10}: true, {120, 12}: false,
	} {
		assert.Equal(t, fmt.Sprint(want), ask(t, files, fmt.Sprintf("is_solid(fix2(%d, %d))", point.X, point.Y)), "%v", point)
	}
	put(withScript(files, "faller", "property position: fix2; property velocity: fix2; position = fix2(128, -20); velocity = fix2(0, 3);"),
		"prefabs/faller.toml", "script = 'faller'\ncollider = { size = [4, 4], body = true }")
	run := enginetest.New(t, files)
	faller := run.Spawn("faller")
	run.Step(20)
	assert.Equal(t, pixelAt(128, -2), enginetest.Property[fix.Vec](run, faller, "position"), "it lands on the one-way tile")
}

const digger = `event fn dig(x: fix, tile: int) { set_tile("walls", fix2(x, 4), tile); }
event fn look() { var tile = tile_at("walls", fix2(4, 4)); say(f"{tile} {is_solid(fix2(1, 4))} {is_solid(fix2(12, 4))}"); }`

func TestSetTilesAreSavedRewoundAndReloaded(t *testing.T) {
	files := withScript(mapGame("solid = 'walls'", tileLayer("walls", "1,0,0,0,0,0,0,0")), "digger", digger)
	run := enginetest.New(t, files)
	e := run.Spawn("digger")
	expect := func(run *enginetest.Run, picture, said string) {
		t.Helper()
		run.Send(e, "look")
		run.Step(1)
		assert.Equal(t, []string{picture, said}, []string{screenOf(run, 8), run.Said()[len(run.Said())-1]})
	}
	var before, between engine.Snapshot
	require.NoError(t, run.Game.Snapshot(&before))
	run.Send(e, "dig", fix.FromInt(12), int32(1))
	expect(run, "rr.. ....", "1 true false")
	require.NoError(t, run.Game.Snapshot(&between))
	require.NoError(t, run.Game.SetTile("walls", pixelAt(4, 4), 0))
	expect(run, ".r.. ....", "0 false true")

	other := enginetest.New(t, files)
	loadSaved(t, other.Game, saved(t, run.Game))
	assert.Equal(t, run.Game.Hash(), other.Game.Hash())
	expect(other, ".r.. ....", "0 false true")

	put(files, "maps/cave.tmx", caveWith(tileLayer("new", "0,0,0,0,0,0,0,3")+tileLayer("walls", "1,0,2,0,0,0,0,0")))
	_, err := other.Game.Reload()
	require.NoError(t, err)
	expect(other, ".rg. ...b", "0 false true")
	require.NoError(t, other.Game.ChangeScene("cave"))
	assert.Equal(t, "r.g. ...b", screenOf(other, 8))

	require.NoError(t, run.Game.Restore(&between))
	expect(run, "rr.. ....", "1 true true")
	require.NoError(t, run.Game.Restore(&before))
	expect(run, "r... ....", "1 true false")

	assert.EqualError(t, run.Game.SetTile("walls", pixelAt(4, 4), 6), "the layer `walls` has no tile 6")
	_, err = run.Game.TileAt("wals", fix.Vec{})
	assert.ErrorContains(t, err, "did you mean `walls`?")
}

func ratAt(id, x int, fields string) string {
	return fmt.Sprintf(`<object id="%d" type="RAT" x="%d" y="2" width="4" height="4"><properties>%s</properties></object>`, id, x, fields)
}

const rat = `enum Mood { Calm, Cross } property position: fix2; property hp: int; property pace: fix; property mood: Mood; property route: string;
event fn tell() { say(f"{position.x} {hp} {pace} {mood} {route}"); } event fn walk() { position.x += 50; }`

func TestObjectsBecomeEntitiesAndFollowEdits(t *testing.T) {
	fields := `<property name="hp" value="7"/><property name="pace" type="int" value="2"/><property name="mood" value="Cross"/><property name="route" type="object" value="9"/>`
	files := withScript(mapGame("at = [100, 0]", `<objectgroup>`+ratAt(1, 0, fields+`<property name="hpp" value="1"/>`)+ratAt(2, 10, "")+ratAt(3, 20, "")+
		`<object id="9" name="round" x="1" y="2"><polygon points="0,0 4,0 4,6"/></object></objectgroup>`), "rat", rat)
	withScript(files, "caller", `event fn call(what: string) { for e in tagged("rat") { e.send(what); } }`)
	run := enginetest.New(t, files)
	assert.Regexp(t, "(?s)warning: there is no property `hpp`.*cave.tmx.*did you mean `hp`", run.Game.Warnings().Render(diag.Plain))
	caller := run.Spawn("caller")
	call := func(what string) []string {
		before := len(run.Said())
		run.Send(caller, "call", what)
		run.Step(3)
		return run.Said()[before:]
	}
	assert.ElementsMatch(t, []string{"102.0 7 2.0 Cross 9", "112.0 0 0.0 Calm ", "122.0 0 0.0 Calm "}, call("tell"))
	for _, name := range []string{"round", "9"} {
		path, err := run.Game.MapPath(name)
		require.NoError(t, err)
		assert.Equal(t, []fix.Vec{pixelAt(101, 2), pixelAt(105, 2), pixelAt(105, 8)}, path)
	}
	centre, err := run.Game.MapPoint("round")
	require.NoError(t, err)
	assert.Equal(t, []fix.Vec{pixelAt(103, 5), pixelAt(32, 16)}, []fix.Vec{centre, run.Game.MapSize()})

	call("walk")
	put(files, "maps/cave.tmx", caveWith(`<objectgroup>`+ratAt(4, 30, "")+ratAt(3, 25, `<property name="hp" value="5"/>`)+ratAt(1, 0, fields)+`</objectgroup>`))
	_, err = run.Game.Reload()
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"152.0 7 2.0 Cross 9", "172.0 5 0.0 Calm ", "132.0 0 0.0 Calm "}, call("tell"), "those that had walked stay where they stood")
}

func TestALegendChangesAPrefab(t *testing.T) {
	files := withScript(mapGame("", ""), "rat", "property hp: int; say(hp);")
	put(files, "scenes/cave.toml", "[[grid]]\ncell = [8, 8]\nrows = ['rR']\nlegend = { r = 'rat', R = { prefab = 'rat', properties = { hp = 9 } } }")
	run := enginetest.New(t, files)
	run.Step(1)
	assert.ElementsMatch(t, []string{"0", "9"}, run.Said())
}

func ldtkGame(keys string) fstest.MapFS {
	files := mapGame("", "")
	put(files, "scenes/cave.toml", "[[map]]\nfile = 'maps/town.ldtk'\n"+keys)
	layer := `{"__identifier":%q,"__type":"IntGrid","layerDefUid":2,"__gridSize":8,"__cWid":4,"__cHei":2,"intGridCsv":[%s]%s}`
	put(files, "maps/town.ldtk", `{"defs":{"tilesets":[{"uid":1,"relPath":"../art/tiles.png","pxWid":32,"pxHei":8,"tileGridSize":8}],
		"layers":[{"uid":2,"intGridValues":[{"value":1,"identifier":"stone","color":"#ffffff"},{"value":2,"identifier":"water","color":"#0000ff"}]}]},
		"levels":[{"identifier":"Gate","pxWid":8,"pxHei":8,"layerInstances":[]},{"identifier":"Square","pxWid":26,"pxHei":16,"__bgColor":"#ff0000","layerInstances":[`+
		fmt.Sprintf(layer, "Plain", "1,2,0,2,0,0,0,0", "")+","+fmt.Sprintf(layer, "Ruled", "0,0,0,0,1,0,0,1",
		`,"__tilesetDefUid":1,"autoLayerTiles":[{"px":[0,8],"src":[8,0],"t":1},{"px":[24,8],"src":[8,0],"t":1,"f":1}]`)+`]}]}`)
	return files
}

func TestAnLDtkLevel(t *testing.T) {
	files := ldtkGame("level = 'Square'\nsolid = 'Plain:stone'")
	assert.Equal(t, "true false 2", ask(t, files, "is_solid(fix2(4, 4))", "is_solid(fix2(12, 4))", "find_path(fix2(12, 4), fix2(4, 12), false).len()"))
	run := enginetest.New(t, files)
	assert.Equal(t, "wbr. grr.", screenOf(run, 8), "nothing shows beyond the level's edge")
	require.NoError(t, run.Game.SetTile("Ruled", pixelAt(4, 12), 0))
	require.NoError(t, run.Game.SetTile("Ruled", pixelAt(20, 12), 1))
	require.NoError(t, run.Game.SetTile("Plain", pixelAt(4, 4), 2))
	assert.Equal(t, "bbr. rrg.", screenOf(run, 8))
}

func TestMistakesInMaps(t *testing.T) {
	walls := tileLayer("walls", "3,0,0,0,0,0,0,0")
	edited := func(files fstest.MapFS, path, from, to string) fstest.MapFS {
		put(files, path, strings.Replace(string(files[path].Data), from, to, 1))
		return files
	}
	for want, files := range map[string]fstest.MapFS{
		"has no layer `wals`.*did you mean `walls`":       mapGame("over = 'wals'", walls),
		"no tile layer `wals`.*did you mean `walls`":      withScript(mapGame("", walls), "a", `tile_at("wals", fix2(0, 0));`),
		"no map object `dor`.*did you mean `door`":        withScript(mapGame("", `<objectgroup><object name="door"/></objectgroup>`), "a", `map_point("dor");`),
		"has no level `Sqare`.*did you mean `Square`":     ldtkGame("level = 'Sqare'"),
		"has no value `ston`.*did you mean `stone`":       ldtkGame("level = 'Square'\none_way = 'Plain:ston'"),
		"only an LDtk project has levels":                 mapGame("level = 'a'", ""),
		"did you mean maps/cave.tmx":                      edited(mapGame("", ""), "scenes/cave.toml", "cave", "cove"),
		"outside the game":                                edited(mapGame("", ""), "maps/cave.tmx", "../art/tiles.tsx", "../../tiles.tsx"),
		"error: can't read the picture.*case counts":      edited(mapGame("", walls), "art/tiles.tsx", "tiles.png", "Tiles.png"),
		"an orthogonal map, and maps/cave.tmx is stagger": edited(mapGame("solid = 'walls'", walls), "maps/cave.tmx", "<map", `<map orientation="staggered"`),
		"expected a whole number.*cave.tmx":               withScript(mapGame("", "<objectgroup>"+ratAt(1, 0, `<property name="hp" value="many"/>`)+"</objectgroup>"), "rat", rat),
	} {
		_, err := engine.Load(files)
		assert.Regexp(t, "(?s)"+want, err)
	}
	run := enginetest.New(t, edited(mapGame("hide = 'walls'", walls), "art/tiles.tsx", "tiles.png", "gone.png"))
	assert.Contains(t, run.Game.Warnings().Render(diag.Plain), "warning: can't read the picture `gone.png`")

	slanted := edited(mapGame("", walls), "maps/cave.tmx", "<map", `<map orientation="isometric"`)
	put(slanted, "a_test.tapir", "find_path(fix2(0, 0), fix2(9, 9), false);")
	_, err := engine.RunTest(slanted, "a_test.tapir", 5)
	assert.ErrorContains(t, err, "paths need an orthogonal map, and maps/cave.tmx is isometric")
}

func TestAnAsepriteFileKeepsItsTimes(t *testing.T) {
	sprite := art.Sprite{Width: 1, Height: 1, Bits: 32, Frames: []art.Frame{
		{Milliseconds: 1, Chunks: [][]byte{art.Plain.Chunk(), art.Cel(0, 0, 1, 1, 255, 0, 0, 255), art.Tags(
			art.Tag{Name: "swing", To: 2, Direction: 2}, art.Tag{Name: "fall", From: 1, To: 2, Direction: 1, Repeat: 1})}},
		{Milliseconds: 42, Chunks: [][]byte{art.Cel(0, 0, 1, 1, 0, 255, 0, 255)}},
		{Milliseconds: 41, Chunks: [][]byte{art.Cel(0, 0, 1, 1, 0, 0, 255, 255)}},
	}}
	for animation, want := range map[string]string{"swing": "rgggbbgggrg", "fall": "bbggggggggg", "slow": "bbbbrrrrbbb"} {
		files := fstest.MapFS{}
		put(files, "game.toml", "scene = 's'\nscreen = [1, 1]")
		put(files, "sprites/lamp.ase", string(sprite.Bytes()))
		put(files, "sprites/lamp.toml", "animations.slow = { frames = [2, 0], ticks = 4 }")
		put(files, "scenes/s.toml", "[[entity]]\nsprite = 'lamp'\nanchor = [0, 0]\nanimation = '"+animation+"'")
		run, got := enginetest.New(t, files), ""
		for range want {
			run.Step(1)
			got += screenOf(run, 1)
		}
		assert.Equal(t, want, got)
	}
}

// filledMap is full of solid tiles, with a screen of 320 by 180.
func filledMap(side int) fstest.MapFS {
	files := mapGame("solid = 'walls'", tileLayer("walls", strings.Repeat("1,2,3,4,", side*side/4)))
	put(files, "game.toml", "scene = 'cave'")
	put(files, "maps/cave.tmx", strings.Replace(string(files["maps/cave.tmx"].Data), `width="4" height="2"`, fmt.Sprintf(`width="%d" height="%[1]d"`, side), 1))
	return files
}

func TestAFrameHasOnlyTheTilesThatShow(t *testing.T) {
	files := filledMap(200)
	put(files, "maps/cave.tmx", strings.Replace(string(files["maps/cave.tmx"].Data), "</map>", `<objectgroup><object gid="1" y="8"/><object gid="1" x="900"/></objectgroup></map>`, 1))
	run := enginetest.New(t, files)
	var view engine.View
	run.Game.View(&view)
	assert.Len(t, view.Items, 40*23+1)
	assert.Zero(t, testing.AllocsPerRun(3, func() { run.Game.View(&view) }))
}

func BenchmarkMap(b *testing.B) {
	for _, side := range []int{100, 1000} {
		files := filledMap(side)
		run := enginetest.New(b, files)
		var view engine.View
		for _, part := range []struct {
			name string
			do   func()
		}{
			{"Tick", func() { run.Step(1) }}, {"View", func() { run.Game.View(&view) }}, {"Load", func() { enginetest.New(b, files) }},
		} {
			b.Run(fmt.Sprintf("%s/%d", part.name, side), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					part.do()
				}
			})
		}
	}
}

func TestColoursAndNumberedEnumsOfAMapSetProperties(t *testing.T) {
	files := mapGame("", `<objectgroup><object id="1" type="lamp"><properties>
		<property name="glow" type="color" value="#80ff2000"/><property name="rim" value="#010203"/>
		<property name="shade" type="color" value=""/><property name="fuel" type="int" propertytype="Fuel" value="1"/>
	</properties></object></objectgroup>`)
	withScript(files, "lamp", `enum Fuel { Oil, Gas }
		property glow: color; property rim: color; property shade: color; property fuel: Fuel;
		say glow, rim, shade, fuel;`)
	put(files, "prefabs/lamp.toml", "script = 'lamp'\nproperties.shade = [9, 9, 9, 9]")
	var said string
	enginetest.New(t, files, engine.OnSay(func(l engine.Line) { said = l.Text })).Step(1)
	assert.Equal(t, "color(255, 32, 0, 128) color(1, 2, 3, 255) color(9, 9, 9, 9) Gas", said)
}

func TestATintLightensWhatIsPartlyClearAsInTiled(t *testing.T) {
	var shadow strings.Builder
	require.NoError(t, png.Encode(&shadow, &image.NRGBA{Pix: []byte{0, 0, 0, 0x80}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}))
	files := mapGame("", `<imagelayer tintcolor="#ff8000"><image source="shadow.png"/></imagelayer>
		<imagelayer offsetx="1"><image source="shadow.png"/></imagelayer>`)
	put(files, "maps/shadow.png", shadow.String())
	run := enginetest.New(t, files)
	run.Step(1)
	picture := run.Picture()
	assert.InDeltaSlice(t, []byte{64, 32, 0, 255, 0, 0, 0, 255}, picture.Pix[:8], 1)
}
