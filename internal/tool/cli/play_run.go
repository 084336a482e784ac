package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/internal/tool/player"
	"github.com/tapir/tapir/script/diag"
)

// play holds the flags of `tapir play` and of the demo.
type play struct {
	player.Session
	saveName string

	frames uint32
	seed   uint64
	scene  string
	mods   []string
}

func (p *play) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&p.Headless, "headless", false, "run at full speed with no window, sound or input")
	flags.Uint32Var(&p.frames, "frames", 0, fmt.Sprintf("stop after `N` frames (headless: %d, or the whole replay)", player.DefaultHeadlessFrames))
	flags.StringVar(&p.scene, "scene", "", "start in the scene `NAME`")
	flags.Uint64Var(&p.seed, "seed", 0, "set the random numbers from `N`, in place of the game's own seed")
	flags.StringArrayVar(&p.mods, "mods", nil, "also load the mods in `DIR`; repeatable")
	flags.StringVar(&p.Data, "data", "", "keep stored values and saves in `FOLDER` (headless: nowhere)")
	flags.StringVar(&p.Record, "record", "", "write a replay of the run to `FILE`")
	flags.StringVar(&p.Replay, "replay", "", "play the replay in `FILE`, checking its hashes")
	flags.BoolVar(&p.Timings, "timings", false, "show the time of each phase of the tick")
}

func (p *play) run(cmd *cobra.Command) error {
	if err := p.checkFlags(cmd); err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	p.Stdout, p.Said, p.Log = cmp.Or(p.Stdout, cmd.OutOrStdout()), stderr, stderr
	p.Warn = func(warnings diag.List) { console.PrintDiagnostics(stderr, under(p.Folder, warnings)) }
	p.Tools, p.QuickSave, p.Mods = true, p.quickSavePath(), append(p.Mods, p.mods...)
	p.Options = append(p.Options, engine.Scene(p.scene))
	if cmd.Flags().Changed("seed") {
		p.Options = append(p.Options, engine.Seed(p.seed))
	}
	if cmd.Flags().Changed("frames") {
		p.Frames = &p.frames
	}

	err := p.Run(cmd.Context())
	switch list, isList := errors.AsType[diag.List](err); {
	case isList:
		return under(p.Folder, list)
	case errors.Is(err, player.ErrFaulted):
		return console.StatusFaulted
	case errors.Is(err, display.ErrNoWindow):
		return fmt.Errorf("%w\nWhere there is no display, run it with --headless --frames N", err)
	}
	return err
}

func (p *play) checkFlags(cmd *cobra.Command) error {
	for _, name := range []string{"seed", "scene"} {
		if p.Replay != "" && cmd.Flags().Changed(name) {
			return usageError(cmd, "--%s can't be used with --replay, which has its own", name)
		}
	}
	if p.Headless && cmd.Flags().Changed("timings") {
		return usageError(cmd, "--timings needs a window")
	}
	for _, folder := range p.mods {
		if _, err := os.ReadDir(folder); err != nil {
			return console.Unreadable(folder, err)
		}
	}
	if p.Record != "" {
		return checkWritable(p.Record)
	}
	return nil
}

// checkWritable finds out before the run, not after it, and leaves an old file alone.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("can't write %s: it is a folder", path)
	}
	probe, err := os.CreateTemp(filepath.Dir(path), ".tapir-*")
	if err != nil {
		return fmt.Errorf("can't write %s: %w", path, console.WithoutPath(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// quickSavePath is empty where there is no configuration folder, as in a browser.
func (p *play) quickSavePath() string {
	if p.Data != "" {
		return filepath.Join(p.Data, "quick.save")
	}
	config, err := os.UserConfigDir()
	if err != nil || runtime.GOOS == "js" {
		return ""
	}
	return filepath.Join(config, "tapir", p.saveName, "quick.save")
}
