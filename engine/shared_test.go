package engine_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script/diag"
)

func TestASharedMemberGoesByItsName(t *testing.T) {
	const uses = `event fn choose() { set_shared("mode", Mode.Hard); }
		event fn tell() { say shared_or("mode", Mode.Easy), shared_or("lives", 0.5), shared_or("mode", "none"), shared_or("at", fix2(0, 0)); }`
	files := scripted("a", "enum Mode { Easy, Fair, Hard }"+uses)
	put(files, "game.toml", "[shared]\nmode = 'Fair'\nlives = 3\nat = [1, 2]")
	run := enginetest.New(t, files)
	assert.Empty(t, run.Game.Warnings())
	a := run.Spawn("a")
	tell := func() string {
		run.Send(a, "tell")
		run.Step(1)
		return run.Said()[len(run.Said())-1]
	}
	run.Send(a, "choose")
	assert.Equal(t, "Fair 3.0 Fair fix2(1.0, 2.0)", tell())
	file := saved(t, run.Game)

	put(files, "scripts/a.tapir", "enum Mode { Hard, Easy, Fair }"+uses)
	run = enginetest.New(t, files)
	loadSaved(t, run.Game, file)
	assert.Equal(t, "Hard 3.0 Hard fix2(1.0, 2.0)", tell())
	require.NoError(t, engine.SetSharedValue(run.Game, "mode", "Gone"))
	assert.Equal(t, "Easy 3.0 Gone fix2(1.0, 2.0)", tell())
}

func TestSharedOrIsCheckedAtLoad(t *testing.T) {
	for call, want := range map[string]string{
		`shared_or("mode", Mode.Easy)`: "(?s)no member of `Mode`.*did you mean `Hard`",
		`shared_or("mode", 1)`:         "always gives the fallback",
		`shared_or("mood", 1)`:         "nothing sets the shared value `mood`",
	} {
		files := scripted("a", "enum Mode { Easy, Hard } say Mode.Easy, "+call+";")
		put(files, "game.toml", "[shared]\nmode = 'Hardd'")
		assert.Regexp(t, want, enginetest.New(t, files).Game.Warnings().Render(diag.Plain))
	}
	_, err := engine.Load(scripted("a", `say shared_or("mode", [1, 2]);`))
	assert.ErrorContains(t, err, "can't be shared")
}
