package engine_test

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
)

var crowdSizes = []int{10_000, 100_000}

func workload(b *testing.B, name string) string {
	text, err := os.ReadFile("../bench/scripts/" + name + ".tapir")
	require.NoError(b, err)
	return string(text)
}

// crowd returns a game with entities that have all run a script for a few ticks.
func crowd(b *testing.B, script string, entities, workers int) *engine.Game {
	game, err := engine.Load(scripted("one", script), engine.Workers(workers), engine.OnFault(func(engine.Fault) {}))
	require.NoError(b, err)
	for range entities {
		_, err := game.Spawn("one")
		require.NoError(b, err)
	}
	for range 3 {
		game.Step()
	}
	return game
}

func reportPerEntity(b *testing.B, entities int) {
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(entities), "ns/entity")
}

// tickTime measures the peer against which other costs are shown.
func tickTime(game *engine.Game) float64 {
	const ticks = 50
	start := time.Now()
	for range ticks {
		game.Step()
	}
	return float64(time.Since(start)) / ticks
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func BenchmarkStep(b *testing.B) {
	for _, c := range []struct {
		script            string
		entities, workers int
	}{
		{"pickup", 10_000, 1}, {"pickup", 100_000, 1}, {"pickup", 10_000, 2}, {"pickup", 100_000, 2},
		{"sleep", 10_000, 1}, {"chase", 10_000, 1}, {"fib", 10_000, 1}, {"fib", 10_000, 2},
	} {
		b.Run(fmt.Sprintf("%s/entities=%d/workers=%d", c.script, c.entities, c.workers), func(b *testing.B) {
			before := liveBytes()
			game := crowd(b, workload(b, c.script), c.entities, c.workers)
			size := liveBytes() - before
			b.ReportAllocs()
			for b.Loop() {
				game.Step()
			}
			require.Empty(b, game.Faults())
			reportPerEntity(b, c.entities)
			b.ReportMetric(float64(size)/float64(c.entities), "B/entity")
		})
	}
}

// BenchmarkStaggeredSleep has a few sleepers wake in every tick, scattered over all the chunks.
func BenchmarkStaggeredSleep(b *testing.B) {
	game := crowd(b, "wait random_int(0, 600);\n"+workload(b, "sleep"), 10_000, 1)
	for b.Loop() {
		game.Step()
	}
	reportPerEntity(b, 10_000)
}

// BenchmarkLibraryCalls has each entity make four calls of the engine's library in a tick.
func BenchmarkLibraryCalls(b *testing.B) {
	game := crowd(b, `loop { set_layer(shared("score")); set_opacity(random()); wait; }`, 10_000, 1)
	for b.Loop() {
		game.Step()
	}
	require.Empty(b, game.Faults())
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/40_000, "ns/call")
}

// BenchmarkSpawn fills new worlds, so it pays for growing their tables too.
func BenchmarkSpawn(b *testing.B) {
	const entities = 10_000
	script := workload(b, "pickup")
	for b.Loop() {
		b.StopTimer()
		game := crowd(b, script, 0, 1)
		b.StartTimer()
		for range entities {
			if _, err := game.Spawn("one"); err != nil {
				b.Fatal(err)
			}
		}
	}
	reportPerEntity(b, entities)
}

func BenchmarkSnapshotAndRestore(b *testing.B) {
	for _, entities := range crowdSizes {
		b.Run(fmt.Sprint("entities=", entities), func(b *testing.B) {
			game := crowd(b, workload(b, "pickup"), entities, 1)
			tick := tickTime(game)
			var snapshot engine.Snapshot
			require.NoError(b, game.Snapshot(&snapshot))
			b.ReportAllocs()
			for b.Loop() {
				if game.Snapshot(&snapshot) != nil || game.Restore(&snapshot) != nil {
					b.Fatal("refused")
				}
			}
			reportPerEntity(b, entities)
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/tick, "ticks")
			b.ReportMetric(float64(snapshot.Size())/float64(entities), "B/entity")
		})
	}
}

func BenchmarkSaveAndLoad(b *testing.B) {
	for _, entities := range crowdSizes {
		b.Run(fmt.Sprint("entities=", entities), func(b *testing.B) {
			game := crowd(b, workload(b, "pickup"), entities, 1)
			tickTime(game)
			var file bytes.Buffer
			for b.Loop() {
				file.Reset()
				require.NoError(b, game.Save(&file))
				loadSaved(b, game, file.Bytes())
			}
			reportPerEntity(b, entities)
			b.ReportMetric(float64(file.Len())/float64(entities), "B/entity")
		})
	}
}

// BenchmarkBadScript shows how long one bad script on 10,000 entities stalls a game, in all.
func BenchmarkBadScript(b *testing.B) {
	for _, c := range [][2]string{
		{"loop", "loop {}"},
		{"copies", "global a: [int; 1000]; global b: [int; 1000]; loop { a = b; b[0] += 1; }"},
		{"maths", "property position: fix2; loop { position = (position + fix2(3, 4)).normalise() * sqrt(position.magnitude()); }"},
		{"spawns", "fn fork() { spawn fork(); spawn fork(); loop {} } fork();"},
		{"lines", "loop { say 1; }"},
		{"memory/channel", "var ch = channel<[int; 512]>(99999); loop { send(ch, [1; 512]); }"},
		{"memory/channels", "var all = channel<channel<[int; 512]>>(99999); loop { var ch = channel<[int; 512]>(1); send(ch, [1; 512]); send(all, ch); }"},
		{"memory/stack", "fn dive(a: [int; 4000], n: int) -> int { if n < 0 { wait; } return dive(a, n + 1) + a[n %% 9]; } dive([1; 4000], 0);"},
		{"memory/tasks", "fn keep(a: [int; 4000]) { wait 999; say a[frame() %% 9]; } loop { spawn keep([1; 4000]); }"},
		{"memory/results", "fn big() -> [int; 4000] { return [1; 4000]; } var all = channel<task<[int; 4000]>>(99999); loop { var t = spawn big(); await t; send(all, t); }"},
		{"memory/triggers", "loop { trigger Big([1; 4000]); }"},
		{"memory/lines", `loop { say "` + strings.Repeat("x", 1<<16) + `"; }`},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				game, err := engine.Load(scripted("one", c[1]), engine.OnFault(func(engine.Fault) {}), engine.OnSay(func(engine.Line) {}),
					engine.Trigger("Big", func(ecs.Entity, [4000]int32) {}))
				require.NoError(b, err)
				for range 10_000 {
					_, _ = game.Spawn("one")
				}
				for range 10 {
					game.Step()
				}
				require.NotEmpty(b, game.Faults())
			}
		})
	}
}
