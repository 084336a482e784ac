package engine_test

import (
	"bytes"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
)

func oneScriptedEntity(t *testing.T, text string) (*engine.Game, ecs.Entity, *fstest.MapFile) {
	t.Helper()
	file := &fstest.MapFile{Data: []byte(text)}
	game, err := engine.Load(fstest.MapFS{"scripts/a.tapir": file}, engine.Prefab("a", "scripts/a.tapir"))
	require.NoError(t, err)
	e, err := game.Spawn("a")
	require.NoError(t, err)
	return game, e, file
}

func TestTheInspectorShowsTheStartOfAListThatIsTooLargeToCopy(t *testing.T) {
	game, e, _ := oneScriptedEntity(t, `global rows: list<list<int>>; var row: list<int> = [7; 9999]; rows = [row; 9999];`)
	game.Step()
	seen, _ := game.Inspect(e)
	rows := seen.Globals[0].Value
	assert.Regexp(t, `^\[\[7, 7, [7, ]*\.\.\.$`, rows.String())
	_, err := engine.As[[][]int32](rows)
	assert.ErrorContains(t, err, "too large")
}

func TestASharedListInAPropertySurvivesRewindsSavesAndReloads(t *testing.T) {
	const text = `enum Kind { Bat, Slime } property met: list<Kind>; global mine: list<Kind>;
		met = mine;
		loop { mine.push(match frame() % 2 { 0 => Kind.Slime, else => Kind.Bat }); wait; }`
	game, e, file := oneScriptedEntity(t, text)
	step := func() string {
		game.Step()
		require.Empty(t, game.Faults())
		seen, _ := game.Inspect(e)
		assert.Equal(t, seen.Globals[0].Value.String(), seen.Properties[0].Value.String())
		return seen.Properties[0].Value.String()
	}
	step()
	var snapshot engine.Snapshot
	var saved bytes.Buffer
	require.NoError(t, game.Snapshot(&snapshot))
	require.NoError(t, game.Save(&saved))
	assert.Equal(t, "[Slime, Bat]", step())
	hash := game.Hash()

	require.NoError(t, game.Restore(&snapshot))
	assert.Equal(t, "[Slime, Bat]", step())
	assert.Equal(t, hash, game.Hash())

	_, err := game.Load(&saved)
	require.NoError(t, err)
	assert.Equal(t, "[Slime, Bat]", step())
	assert.Equal(t, hash, game.Hash())

	file.Data = []byte(strings.Replace(text, "Bat, Slime", "Rat, Slime, Bat", 1))
	_, err = game.Reload()
	require.NoError(t, err)
	assert.Equal(t, "[Slime, Bat, Slime]", step())
}

func TestAListInAnEventCountsAgainstTheWorldsMemory(t *testing.T) {
	files := fstest.MapFS{"scripts/a.tapir": {Data: []byte("event fn take(xs: list<int>) { }")}}
	game, err := engine.Load(files, engine.Prefab("a", "scripts/a.tapir"), engine.Limits{Bytes: 1 << 20})
	require.NoError(t, err)
	e, err := game.Spawn("a")
	require.NoError(t, err)
	require.NoError(t, game.Send(e, "take", make([]int32, 100_000)))
	assert.ErrorIs(t, game.Send(e, "take", make([]int32, 100_000)), engine.ErrLimit)
}
