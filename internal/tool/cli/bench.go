package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/vm"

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
	scene                     string
	json, native              bool
}

func newBenchCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "bench FILE|DIR",
		Short: "Measure a script on many entities, or a whole game",
		Long: `Steps entities that all run one script through the engine, with their properties in components and every limit on.
It prints the time for each entity and tick, the memory for each entity, the allocations in a tick, and the last
entity's properties. Up to three frames at the start are run but not timed. Triggers and said lines are dropped.

A script in a game folder runs in that game, beside the entities of its first scene.

Given a game's folder, it plays a scene with no window, and prints the time for each tick, the number of entities at
the end, the hash of the world and the shared values.`,
		Example: "  tapir bench coin.tapir --entities 100000 --frames 200 --threads 1\n  tapir bench mygame --scene boss --frames 600 --native",
		Args:    exactlyOne("a script or a game folder"),
		RunE:    func(cmd *cobra.Command, args []string) error { return bench(cmd, args[0], flags) },
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.IntVar(&flags.entities, "entities", 10_000, "spawn `N` entities")
	set.StringVar(&flags.scene, "scene", "", "play the scene `NAME` of a game folder (default: its first)")
	set.IntVar(&flags.frames, "frames", 600, "step `M` frames")
	set.IntVar(&flags.threads, "threads", 0, "use `K` cores (default all)")
	set.BoolVar(&flags.json, "json", false, "print one JSON object")
	addNativeFlag(cmd, &flags.native)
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
	Mode            vm.Mode         `json:"mode"`
}

func bench(cmd *cobra.Command, path string, flags benchFlags) error {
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
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return benchScene(cmd, path, flags)
	}
	if cmd.Flags().Changed("scene") {
		return usageError(cmd, "--scene needs a game folder, not a script")
	}
	return benchScript(cmd, path, flags)
}

func benchScript(cmd *cobra.Command, path string, flags benchFlags) error {
	folder, err := findBenchFolder(cmd, path)
	if err != nil {
		return err
	}
	if flags.native && !isNativeCopy(cmd) {
		return rerunNatively(cmd, playedScripts(folder.files, func(name string) bool { return isNotTest(name) || name == folder.script }))
	}
	game, err := folder.load(flags)
	if err != nil {
		return err
	}
	result, last, err := measure(game, flags)
	if err != nil {
		return err
	}
	result.Mode = game.Modes()[folder.script]
	seen, _ := game.Inspect(last) // one that despawned has no properties
	if flags.json {
		err = result.printJSON(cmd.OutOrStdout(), seen.Properties)
	} else {
		result.print(cmd.OutOrStdout(), seen.Properties)
	}
	return cmp.Or(printFaults(cmd.ErrOrStderr(), game, folder.dir), err)
}

// printFaults returns a status if there were any.
func printFaults(w io.Writer, game *engine.Game, dir string) (err error) {
	for _, fault := range game.Faults() {
		fault.File = filepath.Join(dir, fault.File)
		console.PrintLine(w, "fault: %v", fault)
		err = console.StatusFaulted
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

	tick, allocs := timeTicks(game, flags.frames)
	entities := float64(flags.entities)
	result = benchResult{
		NsPerEntityTick: tick / entities,
		BytesPerEntity:  max(0, float64(collectedMemory().HeapAlloc)-float64(empty.HeapAlloc)) / entities,
		AllocsPerTick:   allocs,
		NsPerSpawn:      float64(spawning) / entities,
		Entities:        flags.entities,
		Frames:          flags.frames,
		Threads:         runtime.GOMAXPROCS(0),
	}
	runtime.KeepAlive(game)
	return result, last, nil
}

// timeTicks steps a game, and returns the nanoseconds and the allocations for each tick.
func timeTicks(game *engine.Game, frames int) (ns, allocs float64) {
	untimed := min(warmUpFrames, frames/2)
	step(game, untimed)
	runtime.GC()
	// Allocations count only in the second half, since a script's heap takes a while to reach its size.
	timed, steady := frames-untimed, (frames+1)/2
	stepping := step(game, timed-steady)
	before := memory()
	stepping += step(game, steady)
	// The allocations are rounded down, as `go test` does.
	return float64(stepping) / float64(timed), float64((memory().Mallocs - before.Mallocs) / uint64(steady))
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
	console.PrintLine(w, "entities: %d, frames: %d, threads: %d", r.Entities, r.Frames, r.Threads)
	console.PrintLine(w, "%10.1f ns for each entity and tick", r.NsPerEntityTick)
	console.PrintLine(w, "%10.3f ms for each tick", r.NsPerEntityTick*float64(r.Entities)/1e6)
	console.PrintLine(w, "%10.0f bytes for each entity", r.BytesPerEntity)
	console.PrintLine(w, "%10.0f allocations in each tick", r.AllocsPerTick)
	console.PrintLine(w, "%10.0f ns for each spawn", r.NsPerSpawn)
	for _, property := range properties {
		console.PrintLine(w, "%s = %v", property.Name, property.Value)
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
