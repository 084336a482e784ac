package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/lang/types"
)

const (
	maxBenchEntities = 5_000_000
	maxBenchThreads  = 256
	// warmUpFrames are not timed: in them, tasks start and buffers grow.
	warmUpFrames = 3
)

type benchFlags struct {
	entities, frames, threads int
	json                      bool
}

func newBenchCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "bench FILE",
		Short: "Measure a script on many entities",
		Long: `Steps entities that all run one script through the engine, with their properties in components and every limit on.
It prints the time for each entity and tick, the memory for each entity, the allocations in a tick, and the last
entity's properties. Up to three frames at the start are run but not timed. Triggers and said lines are dropped.

A script in a game folder runs in that game, beside the entities of its first scene.`,
		Example: "  tapir bench coin.tapir --entities 100000 --frames 200 --threads 1",
		Args:    exactlyOne("a script"),
		RunE:    func(cmd *cobra.Command, args []string) error { return benchScript(cmd, args[0], flags) },
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.IntVar(&flags.entities, "entities", 10_000, "spawn `N` entities")
	set.IntVar(&flags.frames, "frames", 600, "step `M` frames")
	set.IntVar(&flags.threads, "threads", 0, "use `K` cores (default all)")
	set.BoolVar(&flags.json, "json", false, "print one JSON object")
	return cmd
}

type benchResult struct {
	NsPerEntityTick float64         `json:"ns_per_entity_tick"`
	BytesPerEntity  float64         `json:"bytes_per_entity"`
	AllocsPerTick   float64         `json:"allocs_per_tick"`
	Props           json.RawMessage `json:"props"`
	NsPerSpawn      float64         `json:"ns_per_spawn"`
	Entities        int             `json:"entities"`
	Frames          int             `json:"frames"`
	Threads         int             `json:"threads"`
}

func benchScript(cmd *cobra.Command, path string, flags benchFlags) error {
	switch {
	case flags.entities < 1 || flags.entities > maxBenchEntities:
		return usageError(cmd, "--entities must be from 1 to %d, not %d", maxBenchEntities, flags.entities)
	case flags.frames < 1:
		return usageError(cmd, "--frames must be 1 or more, not %d", flags.frames)
	case cmd.Flags().Changed("threads") && (flags.threads < 1 || flags.threads > maxBenchThreads):
		return usageError(cmd, "--threads must be from 1 to %d, not %d", maxBenchThreads, flags.threads)
	}
	// This holds the garbage collector to the same cores. With 0 it changes nothing.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(flags.threads))
	folder, err := findBenchFolder(cmd, path)
	if err != nil {
		return err
	}
	game, err := folder.load(flags)
	if err != nil {
		return err
	}
	result, last, err := measure(game, flags)
	if err != nil {
		return err
	}
	seen, _ := game.Inspect(last) // one that despawned has no properties
	if flags.json {
		err = result.printJSON(cmd.OutOrStdout(), seen.Properties)
	} else {
		result.print(cmd.OutOrStdout(), seen.Properties)
	}
	for _, fault := range game.Faults() {
		fault.File = filepath.Join(folder.dir, fault.File)
		printLine(cmd.ErrOrStderr(), "fault: %v", fault)
		err = statusFaulted
	}
	return err
}

func measure(game *engine.Game, flags benchFlags) (result benchResult, last ecs.Entity, err error) {
	empty := collectedMemory()
	start := time.Now()
	for i := range flags.entities {
		if last, err = game.Spawn(benchPrefab); err != nil {
			return result, last, fmt.Errorf("can't spawn more than %d entities: %w", i, err)
		}
	}
	spawning := time.Since(start)

	untimed := min(warmUpFrames, flags.frames/2)
	step(game, untimed)
	runtime.GC()
	// Allocations count only in the second half, since a script's heap takes a while to reach its size.
	timed, steady := flags.frames-untimed, (flags.frames+1)/2
	stepping := step(game, timed-steady)
	before := memory()
	stepping += step(game, steady)
	after := memory()

	entities := float64(flags.entities)
	result = benchResult{
		NsPerEntityTick: float64(stepping) / entities / float64(timed),
		BytesPerEntity:  max(0, float64(collectedMemory().HeapAlloc)-float64(empty.HeapAlloc)) / entities,
		AllocsPerTick:   float64((after.Mallocs - before.Mallocs) / uint64(steady)), // rounded down, as `go test` does
		NsPerSpawn:      float64(spawning) / entities,
		Entities:        flags.entities,
		Frames:          flags.frames,
		Threads:         runtime.GOMAXPROCS(0),
	}
	runtime.KeepAlive(game)
	return result, last, nil
}

func step(game *engine.Game, frames int) time.Duration {
	start := time.Now()
	for range frames {
		game.Step()
	}
	return time.Since(start)
}

func memory() (stats runtime.MemStats) {
	runtime.ReadMemStats(&stats)
	return stats
}

func collectedMemory() runtime.MemStats {
	runtime.GC()
	return memory()
}

func (r benchResult) print(w io.Writer, properties []engine.Variable) {
	printLine(w, "entities: %d, frames: %d, threads: %d", r.Entities, r.Frames, r.Threads)
	printLine(w, "%10.1f ns for each entity and tick", r.NsPerEntityTick)
	printLine(w, "%10.3f ms for each tick", r.NsPerEntityTick*float64(r.Entities)/1e6)
	printLine(w, "%10.0f bytes for each entity", r.BytesPerEntity)
	printLine(w, "%10.0f allocations in each tick", r.AllocsPerTick)
	printLine(w, "%10.0f ns for each spawn", r.NsPerSpawn)
	for _, property := range properties {
		printLine(w, "%s = %v", property.Name, property.Value)
	}
}

func (r benchResult) printJSON(w io.Writer, properties []engine.Variable) error {
	var err error
	r.Props = new(types.JSONWriter).Object(len(properties), func(i int) (name string, value []byte) {
		if err == nil {
			value, err = properties[i].Value.MarshalJSON()
		}
		return properties[i].Name, value
	})
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(r)
}
