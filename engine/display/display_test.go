package display

import (
	"bytes"
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

type fakeDevices struct {
	keys    map[ebiten.Key]int
	clicked bool
	pointer image.Point
	tilt    float64
	letters string
}

func (*fakeDevices) poll()                                       {}
func (*fakeDevices) wheel() int                                  { return 0 }
func (f *fakeDevices) typed() string                             { return f.letters }
func (f *fakeDevices) key(k ebiten.Key) bool                     { return f.keys[k] > 0 }
func (f *fakeDevices) keyTicks(k ebiten.Key) int                 { return f.keys[k] }
func (f *fakeDevices) mouse(ebiten.MouseButton) bool             { return f.clicked }
func (f *fakeDevices) cursor() (x, y int)                        { return f.pointer.X, f.pointer.Y }
func (*fakeDevices) button(ebiten.StandardGamepadButton) float64 { return 0 }
func (f *fakeDevices) axis(ebiten.StandardGamepadAxis) float64   { return f.tilt }

const walker = `property position: fix2;
spawn doze();
loop {
    position.x += strength("right");
    set_shared("x", position.x.floor());
    set_shared("pointer", screen_pointer().x.floor());
    wait;
}
fn doze() {
    wait 5000;
}
`

func gameFiles() fstest.MapFS {
	return fstest.MapFS{
		"game.toml":            {Data: []byte("scene = 'a'\n[actions]\nright = ['D', 'MouseLeft', 'LeftStickRight', 'F3']")},
		"prefabs/walker.toml":  {Data: []byte("script = 'walker'\nsprite = 'pixel'\nscale = 8")},
		"scenes/a.toml":        {Data: []byte("[[entity]]\nprefab = 'walker'\nat = [0, 50]\n[[entity]]\nsprite = 'pixel'\nscale = 900\nlayer = 9")},
		"scripts/walker.tapir": {Data: []byte(walker)},
	}
}

// A testDisplay is a display whose devices the test works.
type testDisplay struct {
	*Display
	t       *testing.T
	fake    *fakeDevices
	log     *bytes.Buffer
	surface *ebiten.Image
}

func newTestDisplay(t *testing.T, game *engine.Game, options Options) *testDisplay {
	b := &testDisplay{t: t, fake: &fakeDevices{}, log: &bytes.Buffer{}, surface: ebiten.NewImage(960, 540)}
	options.Silent, options.Log = true, b.log
	b.Display = New(game, options)
	b.devices = b.fake
	return b
}

func load(t testing.TB, files fstest.MapFS) *engine.Game {
	game, err := engine.Load(files, engine.OnFault(func(engine.Fault) {}))
	require.NoError(t, err)
	return game
}

func (b *testDisplay) hold(ticks int, keys ...ebiten.Key) {
	for tick := range ticks {
		b.fake.keys = map[ebiten.Key]int{}
		for _, key := range keys {
			b.fake.keys[key] = tick + 1
		}
		require.NoError(b.t, b.Update())
	}
}

func textOf(lines []line) string {
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.text + "\n")
	}
	return text.String()
}

func TestUpdateStepsOnceAndDrawChangesNothing(t *testing.T) {
	b, headless := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true, Timings: true}), load(t, gameFiles())
	for range 5 {
		b.hold(1)
		b.Draw(b.surface)
		headless.Step()
	}
	assert.EqualValues(t, 5, b.game.Frame())
	assert.Equal(t, headless.Hash(), b.game.Hash())
}

func TestEveryDeviceReachesAnAction(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{})
	b.hold(3, ebiten.KeyD)
	assert.EqualValues(t, 3, b.game.Shared("x"))
	b.fake.clicked = true
	b.hold(2)
	assert.EqualValues(t, 5, b.game.Shared("x"))

	b.fake.clicked = false
	for _, tilt := range []float64{0.15, -1, 0.6} { // drift, the other way, half
		b.fake.tilt = tilt
		b.hold(10)
	}
	assert.EqualValues(t, 10, b.game.Shared("x"))
}

func TestEveryControlOfAGameFolderIsKnown(t *testing.T) {
	for _, name := range content.Controls() {
		assert.Len(t, bind([]engine.Action{{Controls: []string{name}}}).actions[0], 1, name)
	}
}

func TestThePointerFollowsAnEmbeddedDisplay(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{})
	b.Draw(b.surface.SubImage(image.Rect(100, 0, 800, 400)).(*ebiten.Image))
	b.fake.pointer = image.Pt(100+30+2*17, 0)
	b.hold(1)
	assert.EqualValues(t, 17, b.game.Shared("pointer"))
}

func TestPauseAndSingleStep(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true})
	b.hold(10, ebiten.KeyF6)
	assert.EqualValues(t, 0, b.game.Frame())
	b.hold(10, ebiten.KeyF7)
	assert.EqualValues(t, 1, b.game.Frame())
	b.hold(10, ebiten.KeyF6)
	assert.EqualValues(t, 11, b.game.Frame())
}

func TestToolsLeaveAGamesKeysAlone(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true})
	b.hold(1, ebiten.KeyF3)
	assert.False(t, b.tools.showTimings)
	assert.NotContains(t, textOf(b.helpLines()), "F3")

	b = newTestDisplay(t, load(t, gameFiles()), Options{})
	b.hold(4, ebiten.KeyF6, rewindKey)
	assert.EqualValues(t, 4, b.game.Frame())
}

func TestRewindGoesBackTenSecondsTickByTick(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true})
	var hashes []uint64
	for range 700 {
		hashes = append(hashes, b.game.Hash())
		b.hold(1, ebiten.KeyD)
	}
	for frame := 699; frame >= 100; frame-- {
		b.hold(1, rewindKey)
		require.Equal(t, hashes[frame], b.game.Hash(), "frame %d", frame)
	}
	b.hold(50, rewindKey)
	b.hold(20, ebiten.KeyD)
	assert.Equal(t, hashes[120], b.game.Hash())
}

func TestRewindOfALargeWorldIsBounded(t *testing.T) {
	files := gameFiles()
	files["scenes/a.toml"].Data = []byte("[[entity]]\nscript = 'heavy'\ncount = 100")
	files["scenes/empty.toml"] = &fstest.MapFile{}
	files["scripts/heavy.tapir"] = &fstest.MapFile{Data: []byte("global ballast: [int; 4000]; ballast[frame()] = 1;")}
	b := newTestDisplay(t, load(t, files), Options{Tools: true})
	b.hold(900)
	assert.Greater(t, b.tools.history.bytes, rewindBytes/2)
	assert.LessOrEqual(t, b.tools.history.bytes, rewindBytes)
	b.hold(300, rewindKey)
	assert.InDelta(t, 600, b.game.Frame(), 15)
	b.hold(400, rewindKey)
	assert.InDelta(t, 300, b.game.Frame(), 15)

	require.NoError(t, b.game.ChangeScene("empty"))
	b.hold(1300)
	assert.Less(t, b.tools.history.bytes, rewindBytes/50)
}

func TestQuickSaveAndLoad(t *testing.T) {
	for _, path := range []string{"", filepath.Join(t.TempDir(), "new folder", "quick.save")} {
		b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true, QuickSave: path})
		b.hold(1, ebiten.KeyF9)
		assert.Contains(t, b.log.String(), "Nothing to load")
		b.hold(7, ebiten.KeyD)
		b.hold(1, ebiten.KeyF5)
		want := b.game.Hash()
		b.hold(30, ebiten.KeyD)
		b.hold(1, ebiten.KeyF9)
		assert.Equal(t, want, b.game.Hash())
	}
}

func TestADamagedQuickSaveLeavesTheGameRunning(t *testing.T) {
	path := filepath.Join(t.TempDir(), "quick.save")
	require.NoError(t, os.WriteFile(path, []byte("junk"), 0o644))
	b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true, QuickSave: path})
	b.hold(9, ebiten.KeyF9)
	assert.Contains(t, textOf(b.tools.messages.lines()), "Not loaded: "+path)
	assert.EqualValues(t, 9, b.game.Frame())
}

func TestAReplayCannotBeRewoundAndEndsTheGame(t *testing.T) {
	game, end := load(t, gameFiles()), errors.New("the end")
	b := newTestDisplay(t, game, Options{Tools: true, Step: func() error {
		if game.Frame() == 10 {
			return end
		}
		game.Step()
		return nil
	}})
	b.hold(5, ebiten.KeyF5)
	b.hold(5, rewindKey, ebiten.KeyF9)
	assert.Equal(t, end, b.Update())
}

func TestSavingAScriptReloadsItAndAMistakeShowsItsLine(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, gameFiles()))
	game, err := engine.Load(os.DirFS(folder))
	require.NoError(t, err)
	watcher, err := engine.Watch(folder)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, watcher.Close()) })
	b := newTestDisplay(t, game, Options{Tools: true, Watcher: watcher})
	b.hold(5)

	saveAndSee := func(edit, want string) string {
		script := strings.Replace(walker, `strength("right")`, edit, 1)
		require.NoError(t, os.WriteFile(filepath.Join(folder, "scripts", "walker.tapir"), []byte(script), 0o644))
		for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
			b.hold(1)
			if shown := textOf(b.tools.messages.lines()); strings.Contains(shown, want) {
				return shown
			}
		}
		require.FailNow(t, "never shown", want)
		return ""
	}
	assert.Contains(t, saveAndSee("sped", "Not reloaded"), "4 |     position.x += sped;")
	b.hold(2, ebiten.KeyD)
	assert.EqualValues(t, 2, game.Shared("x"))

	shown := saveAndSee("100", "Reloaded")
	assert.Contains(t, shown, "restarted <top level>")
	assert.NotContains(t, shown, "sped")
	assert.EqualValues(t, 102, game.Shared("x"))
}

func TestAFaultShowsItsLineUntilHidden(t *testing.T) {
	files := gameFiles()
	files["scripts/walker.tapir"].Data = []byte("wait 3;\nsay 1 / (frame() - 3);")
	b := newTestDisplay(t, load(t, files), Options{Tools: true})
	b.hold(20)
	shown := textOf(b.tools.messages.lines())
	assert.Contains(t, shown, "divide_by_zero")
	assert.Contains(t, shown, "scripts/walker.tapir:2")
	assert.Contains(t, shown, "say 1 / (frame() - 3);")
	b.hold(20, ebiten.KeyF4)
	assert.Empty(t, b.tools.messages.lines())
}

func TestTheInspectorShowsTheEntityUnderThePointer(t *testing.T) {
	b := newTestDisplay(t, load(t, gameFiles()), Options{Tools: true})
	b.hold(10, ebiten.KeyD, ebiten.KeyF2)
	b.Draw(b.surface)
	b.fake.pointer = image.Pt(30, 150)
	shown := textOf(b.inspect())
	for _, want := range []string{"walker (", "position = fix2(10.0, 50.0)", "task 1, doze: ", "499", "walker.tapir:10  wait 5000;"} {
		assert.Contains(t, shown, want)
	}

	b.hold(50, ebiten.KeyD)
	assert.Contains(t, textOf(b.inspect()), "position = fix2(60.0, 50.0)")
	b.fake.pointer = image.Pt(900, 500)
	assert.NotContains(t, textOf(b.inspect()), "walker")
	b.hold(1, ebiten.KeyPageDown)
	assert.Contains(t, textOf(b.inspect()), "walker")
}

func TestTheInspectorShowsLocalsAndKeepsItsPlace(t *testing.T) {
	files := gameFiles()
	files["scenes/a.toml"] = &fstest.MapFile{Data: []byte("[[entity]]\nprefab = 'walker'\ncount = 4")}
	files["scripts/walker.tapir"] = &fstest.MapFile{Data: []byte(`fn rest(ticks: int) { wait ticks; }
var name = f"no. {me().index}";
set_shared("lives", 3);
rest(20);
if me().index == 2 { me().despawn(); }
rest(100);`)}
	b := newTestDisplay(t, load(t, files), Options{Tools: true})
	b.hold(1, ebiten.KeyPageDown)
	for !strings.Contains(textOf(b.inspect()), "entity 2.") {
		b.hold(1)
		b.hold(1, ebiten.KeyPageDown)
	}
	for _, want := range []string{"  ticks = 20", `  in <top level>: name = "no. 2"`, "shared lives = 3"} {
		assert.Contains(t, textOf(b.inspect()), want)
	}
	b.hold(30)
	assert.Regexp(t, `(?s)^Gone.*entity 2\.`, textOf(b.inspect()))
	b.hold(1, ebiten.KeyPageDown)
	assert.Contains(t, textOf(b.inspect()), "entity 3.")
}

func TestFit(t *testing.T) {
	screen := image.Pt(320, 180)
	assert.Equal(t, viewport{image.Pt(43, 24), 4}, fit(screen, image.Rect(0, 0, 1366, 768)))
	assert.Equal(t, viewport{image.Pt(0, 365), 1.5}, fit(screen, image.Rect(0, 0, 480, 1000)))
	assert.Equal(t, fix.Vec{X: -fix.One}, viewport{image.Pt(43, 24), 4}.toScreen(42, 27))
}
