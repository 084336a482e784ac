package assets_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
)

var (
	platforms = flag.String("platforms", "", "replay on these other platforms, as in linux/386,js/wasm (which needs Node)")
	replay    = flag.String("replay", "", "the `file` that another platform recorded")
)

// TestReplayOnOtherPlatforms records a game and then runs itself, built for each
// other platform, to replay it.
func TestReplayOnOtherPlatforms(t *testing.T) {
	if *replay != "" {
		recorded, err := engine.ReadReplayFile(*replay)
		require.NoError(t, err)
		run := start(t, recorded.Options()...)
		require.NoError(t, recorded.Run(run.Game))
		t.Log(outcome(run.Game))
		return
	}
	if *platforms == "" {
		t.Skip("it compiles the engine again for each platform, so it runs only with -platforms")
	}

	run, file := start(t), filepath.Join(t.TempDir(), "demo.replay")
	recorder := run.Game.Record()
	playToTheEnd(t, run, func() { play(run, 30) })
	require.NoError(t, recorder.Replay().WriteFile(file))
	root, err := exec.Command("go", "env", "GOROOT").Output()
	require.NoError(t, err)
	wasmRunners := filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm")

	for platform := range strings.SplitSeq(*platforms, ",") {
		system, architecture, _ := strings.Cut(platform, "/")
		other := exec.Command("go", "test", "-v", "-run", t.Name(), ".", "-replay", file)
		other.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+architecture,
			"PATH="+os.Getenv("PATH")+string(os.PathListSeparator)+wasmRunners)
		output, err := other.CombinedOutput()
		require.NoError(t, err, "%s: %s", platform, output)
		assert.Contains(t, string(output), outcome(run.Game), platform)
		t.Log(platform, outcome(run.Game))
	}
}

func outcome(game *engine.Game) string {
	return fmt.Sprintf("frame %d, score %d, hash %016x", game.Frame(), game.Shared("score"), game.Hash())
}
