package cli

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/tool/player"
)

const playHelp = `In the window, F1 lists the tools: an inspector, timings, pause and single step,
rewind (hold Backspace), quick-save and quick-load.

With --headless it needs no display, and prints the score and a hash of the world.
The exit status is 3 if a replay differed, or if a task faulted in a headless run.`

func newPlayCommand() *cobra.Command {
	var p play
	var native bool
	cmd := &cobra.Command{
		Use:   "play DIR",
		Short: "Play a game folder with its mods, reloading on save",
		Long: `Play a game folder with its mods. Saving any of its files reloads it, and errors
show over the game, which runs on.

` + playHelp,
		Example: `  tapir play mygame
  tapir play mygame --scene boss --seed 7 --record bug.replay
  tapir play mygame --replay bug.replay --headless`,
		Args: exactlyOne("a game folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkPlayable(args[0]); err != nil {
				return err
			}
			if native && !isNativeCopy(cmd) {
				return rerunNatively(cmd, playedScripts(os.DirFS(args[0]), isNotTest))
			}
			p.Folder, p.Files, p.saveName = args[0], os.DirFS(args[0]), saveNameOf(args[0])
			return p.run(cmd)
		},
	}
	p.addFlags(cmd)
	addNativeFlag(cmd, &native)
	return cmd
}

// Demo is [Main] for the demo's own program, which plays the given game.
func Demo(game fs.FS, args []string, stdout, stderr io.Writer) int {
	p := play{Session: player.Session{Files: game, Mods: demoModFolders()}, saveName: "demo"}
	var stress bool
	cmd := &cobra.Command{
		Use: "demo",
		Long: `Tapir and the Moth Queen, the demo of the Tapir engine.

Arrows or WASD walk, Space spits, X dashes and Escape pauses. Left alone, it plays
by itself. It loads the mods in mods/, in the current folder or beside the program.

` + playHelp,
		Example: `  demo
  demo --stress
  demo --headless --frames 2000`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usageError(cmd, "unexpected argument %q", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if stress {
				p.scene, p.Timings = "stress", true
			}
			return p.run(cmd)
		},
	}
	p.addFlags(cmd)
	cmd.Flags().BoolVar(&stress, "stress", false, "show 20,000 scripted sprites: --scene stress --timings")
	cmd.MarkFlagsMutuallyExclusive("stress", "scene")
	cmd.MarkFlagsMutuallyExclusive("stress", "replay")
	cmd.CompletionOptions.DisableDefaultCmd = true
	return execute(cmd, args, nil, stdout, stderr)
}

// demoModFolders returns the first mods/ that exists, so that none is loaded twice.
func demoModFolders() []string {
	candidates := []string{"mods"}
	if program, err := os.Executable(); err == nil {
		candidates = append(candidates, filepath.Join(filepath.Dir(program), "mods"))
	}
	for _, folder := range candidates {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return []string{folder}
		}
	}
	return nil
}

func checkPlayable(folder string) error {
	if _, err := os.Stat(folder); err != nil {
		return console.Unreadable(folder, err)
	}
	game, found := content.FindGame(folder)
	switch {
	case !found:
		return fmt.Errorf("%s is not a game folder: it has no %s; `tapir new DIR` makes one", folder, content.GameFile)
	case filepath.Clean(game) != filepath.Clean(folder):
		return fmt.Errorf("%s is only part of a game; play %s", folder, game)
	}
	return nil
}

// saveNameOf keeps apart the quick-saves of folders that have the same name.
func saveNameOf(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	digest := sha256.Sum256([]byte(folder))
	return fmt.Sprintf("%s-%x", filepath.Base(folder), digest[:4])
}
