package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// BenchmarkFieldTypes runs the pickups over a host's own field of each type.
func BenchmarkFieldTypes(b *testing.B) {
	b.Run("fix", pickupsOver[fix.Fix])
	b.Run("float64", pickupsOver[float64])
	b.Run("float32", pickupsOver[float32])
}

func pickupsOver[N fix.Fix | float64 | float32](b *testing.B) {
	const entities = 10_000
	type height struct {
		Y N `tapir:"y"`
	}
	game, err := engine.Load(scripted("one", workload(b, "pickup")), engine.Workers(1), engine.Component(ecs.NewComponentType[height]()))
	require.NoError(b, err)
	for range entities {
		_, err := game.Spawn("one")
		require.NoError(b, err)
	}
	game.Step()
	b.ReportAllocs()
	for b.Loop() {
		game.Step()
	}
	require.Empty(b, game.Faults())
	reportPerEntity(b, entities)
}
