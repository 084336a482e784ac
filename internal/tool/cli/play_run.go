package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/script/diag"
)

const defaultHeadlessFrames = 3600

// play is one run of a game, by `tapir play` or by the demo.
type play struct {
	files fs.FS
	// folder holds the files, unless they are embedded.
	folder    string
	saveName  string
	usualMods []string

	headless, timings      bool
	frames                 uint32
	seed                   uint64
	scene                  string
	recordPath, replayPath string
	mods                   []string

	stderr  io.Writer
	game    *engine.Game
	player  *engine.Player
	faulted bool
}

func (p *play) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&p.headless, "headless", false, "run at full speed with no window, sound or input")
	flags.Uint32Var(&p.frames, "frames", 0, fmt.Sprintf("stop after `N` frames (headless: %d, or the whole replay)", defaultHeadlessFrames))
	flags.StringVar(&p.scene, "scene", "", "start in the scene `NAME`")
	flags.Uint64Var(&p.seed, "seed", 0, "set the random numbers from `N`, in place of the game's own seed")
	flags.StringArrayVar(&p.mods, "mods", nil, "also load the mods in `DIR`; repeatable")
	flags.StringVar(&p.recordPath, "record", "", "write a replay of the run to `FILE`")
	flags.StringVar(&p.replayPath, "replay", "", "play the replay in `FILE`, checking its hashes")
	flags.BoolVar(&p.timings, "timings", false, "show the time of each phase of the tick")
}

func (p *play) run(cmd *cobra.Command) error {
	p.stderr = cmd.ErrOrStderr()
	if err := p.checkFlags(cmd); err != nil {
		return err
	}
	running, stop := context.WithCancel(cmd.Context())
	defer stop()
	if err := p.load(cmd, stop); err != nil {
		return err
	}
	if cmd.Flags().Changed("frames") && p.frames == 0 {
		stop()
	}
	if p.recordPath == "" {
		return p.show(running, cmd.OutOrStdout())
	}

	// A run that ends in Ctrl-C is often the one worth keeping.
	running, restore := signal.NotifyContext(running, os.Interrupt, syscall.SIGTERM)
	defer restore()
	recorder := p.game.Record()
	err := p.show(running, cmd.OutOrStdout())
	if !errors.Is(err, display.ErrNoWindow) {
		if writeErr := p.writeRecording(recorder); writeErr != nil {
			return writeErr
		}
	}
	return err
}

func (p *play) checkFlags(cmd *cobra.Command) error {
	for _, name := range []string{"seed", "scene"} {
		if p.replayPath != "" && cmd.Flags().Changed(name) {
			return usageError(cmd, "--%s can't be used with --replay, which has its own", name)
		}
	}
	if p.headless && cmd.Flags().Changed("timings") {
		return usageError(cmd, "--timings needs a window")
	}
	if p.headless && p.replayPath == "" && !cmd.Flags().Changed("frames") {
		p.frames = defaultHeadlessFrames
	}
	for _, folder := range p.mods {
		if _, err := os.ReadDir(folder); err != nil {
			return unreadable(folder, err)
		}
	}
	if p.recordPath != "" {
		return checkWritable(p.recordPath)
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
		return fmt.Errorf("can't write %s: %w", path, withoutPath(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (p *play) modFolders() []string {
	folders := slices.Concat(p.usualMods, p.mods)
	for i := range folders {
		folders[i] = filepath.Clean(folders[i])
	}
	return slices.Compact(folders)
}

// load makes a game that calls stop after its last frame.
func (p *play) load(cmd *cobra.Command, stop func()) (err error) {
	options := []engine.Option{
		engine.Scene(p.scene),
		engine.OnSay(func(line engine.Line) { fmt.Fprintln(p.stderr, line) }),
		engine.OnFault(func(fault engine.Fault) {
			p.faulted = true
			fmt.Fprintln(p.stderr, "fault:", fault)
		}),
		engine.System(engine.AfterTick, func(game *engine.Game) {
			if game.Frame()+1 == int64(p.frames) {
				stop()
			}
		}),
	}
	if cmd.Flags().Changed("seed") {
		options = append(options, engine.Seed(p.seed))
	}
	for _, folder := range p.modFolders() {
		options = append(options, engine.Mods(os.DirFS(folder)))
	}
	var replay *engine.Replay
	if p.replayPath != "" {
		if replay, err = engine.ReadReplayFile(p.replayPath); err != nil {
			return err
		}
		options = append(options, replay.Options()...)
	}
	p.game, err = engine.Load(p.files, options...)
	if list, isList := errors.AsType[diag.List](err); isList {
		return under(p.folder, list)
	} else if err != nil {
		return err
	}
	if replay != nil {
		p.player = replay.Play(p.game)
	}
	printDiagnostics(p.stderr, under(p.folder, p.game.Warnings()))
	for _, skipped := range p.game.SkippedMods() {
		fmt.Fprintln(p.stderr, "warning:", printableLines(skipped.Error()))
	}
	return nil
}

func (p *play) writeRecording(recorder *engine.Recorder) error {
	replay := recorder.Replay()
	if err := replay.WriteFile(p.recordPath); err != nil {
		return err
	}
	note := fmt.Sprintf("recorded %s in %s", plural(replay.Frames(), "frame"), p.recordPath)
	if recorder.Stopped() {
		note += "; the recording stopped at a reload or a quick-load"
	}
	fmt.Fprintln(p.stderr, printableLines(note))
	return nil
}
