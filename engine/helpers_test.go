package engine_test

import (
	"bytes"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

type Health struct {
	HP    int32  `tapir:"hp"`
	Title string `tapir:"title"`
}

var health = ecs.NewComponentType[Health]()

// scripted returns a game folder from pairs of a name and a script, with a prefab for each.
func scripted(pairs ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		put(files, "scripts/"+pairs[i]+".tapir", pairs[i+1])
		put(files, "prefabs/"+pairs[i]+".toml", "script = '"+pairs[i]+"'\n")
	}
	return files
}

func put(files fstest.MapFS, path, text string) { files[path] = &fstest.MapFile{Data: []byte(text)} }

func spawnMany(run *enginetest.Run, prefab string, count int) []ecs.Entity {
	entities := make([]ecs.Entity, count)
	for i := range entities {
		entities[i] = run.Spawn(prefab)
	}
	return entities
}

func saved(t require.TestingT, game *engine.Game) []byte {
	var file bytes.Buffer
	require.NoError(t, game.Save(&file))
	return file.Bytes()
}

func loadSaved(t require.TestingT, game *engine.Game, file []byte) engine.Report {
	report, err := game.Load(bytes.NewReader(file))
	require.NoError(t, err)
	return report
}

func number(run *enginetest.Run, e ecs.Entity, name string) int {
	return int(enginetest.Property[int32](run, e, name))
}

// quiet is a test whose log drops said lines.
type quiet struct{ testing.TB }

func (quiet) Logf(string, ...any) {}
