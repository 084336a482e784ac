package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

type sceneResult struct {
	NsPerTick      float64            `json:"ns_per_tick"`
	Entities       int                `json:"entities"`
	Hash           string             `json:"hash"`
	Shared         map[string]any     `json:"shared"`
	BytesPerEntity float64            `json:"bytes_per_entity"`
	AllocsPerTick  float64            `json:"allocs_per_tick"`
	Frames         int                `json:"frames"`
	Threads        int                `json:"threads"`
	Modes          map[string]vm.Mode `json:"modes"`
}

// benchScene measures a whole game.
func benchScene(cmd *cobra.Command, dir string, flags benchFlags) error {
	if cmd.Flags().Changed("entities") {
		return usageError(cmd, "--entities needs a script: a game has those of its scene")
	}
	if err := checkPlayable(dir); err != nil {
		return err
	}
	if flags.native && !isNativeCopy(cmd) {
		return rerunNatively(cmd, playedScripts(os.DirFS(dir), isNotTest))
	}
	empty := collectedMemory()
	game, err := engine.Load(os.DirFS(dir), engine.Scene(flags.scene), engine.Workers(flags.threads),
		engine.OnSay(func(engine.Line) {}), engine.OnFault(func(engine.Fault) {}))
	if err != nil {
		return diagnosticsOf(dir, err)
	}
	result := sceneResult{Frames: flags.frames, Threads: runtime.GOMAXPROCS(0), Shared: map[string]any{}, Modes: game.Modes()}
	result.NsPerTick, result.AllocsPerTick = timeTicks(game, flags.frames)
	result.Entities = game.World().Len()
	result.BytesPerEntity = max(0, float64(collectedMemory().HeapAlloc)-float64(empty.HeapAlloc)) / float64(max(result.Entities, 1))
	result.Hash = fmt.Sprintf("%016x", game.Hash())
	for _, name := range game.SharedNames() {
		result.Shared[name] = sharedValue(game, name)
	}
	if flags.json {
		err = json.NewEncoder(cmd.OutOrStdout()).Encode(result)
	} else {
		result.print(cmd.OutOrStdout())
	}
	return cmp.Or(printFaults(cmd.ErrOrStderr(), game, dir), err)
}

// sharedValue returns one in the shape that `tapir run --json` gives its type.
func sharedValue(game *engine.Game, name string) any {
	if value, err := engine.SharedValue[int32](game, name); err == nil {
		return value
	} else if value, err := engine.SharedValue[fix.Fix](game, name); err == nil {
		return value.Float64()
	} else if value, err := engine.SharedValue[bool](game, name); err == nil {
		return value
	} else if value, err := engine.SharedValue[string](game, name); err == nil {
		return value
	} else if value, err := engine.SharedValue[fix.Vec](game, name); err == nil {
		return map[string]float64{"x": value.X.Float64(), "y": value.Y.Float64()}
	} else if value, err := engine.SharedValue[ecs.Entity](game, name); err == nil {
		return map[string]int32{"index": value.Index, "generation": value.Generation}
	}
	return nil
}

func (r sceneResult) print(w io.Writer) {
	console.PrintLine(w, "entities: %d, frames: %d, threads: %d", r.Entities, r.Frames, r.Threads)
	console.PrintLine(w, "%10.3f ms for each tick", r.NsPerTick/1e6)
	console.PrintLine(w, "%10.1f ns for each entity and tick", r.NsPerTick/float64(max(r.Entities, 1)))
	console.PrintLine(w, "%10.0f bytes for each entity, with all that the game has loaded", r.BytesPerEntity)
	console.PrintLine(w, "%10.0f allocations in each tick", r.AllocsPerTick)
	console.PrintLine(w, "hash %s", r.Hash)
	for _, name := range slices.Sorted(maps.Keys(r.Shared)) {
		value, _ := json.Marshal(r.Shared[name]) // sharedValue returns nothing that could fail
		console.PrintLine(w, "%s = %s", name, value)
	}
}
