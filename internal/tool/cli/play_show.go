package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
)

// errReplayEnded is how a replay that went well ends its run.
var errReplayEnded = errors.New("the replay has ended")

// show runs the game until running is done, the replay ends or the window is closed.
func (p *play) show(running context.Context, stdout io.Writer) error {
	run := p.inWindow
	if p.headless {
		run = p.withoutWindow
	}
	err := run(running)
	if divergence, differs := errors.AsType[*engine.Divergence](err); differs {
		fmt.Fprintln(p.stderr, "error:", printableLines(p.replayPath+": "+divergence.Error()))
		return statusFaulted
	}
	if err != nil && !errors.Is(err, errReplayEnded) {
		return err
	}
	if !p.headless {
		return nil
	}
	fmt.Fprintf(stdout, "frames %d\nscore %d\nhash %016x\n", p.game.Frame(), p.game.Shared("score"), p.game.Hash())
	if p.faulted {
		return statusFaulted
	}
	return nil
}

func (p *play) withoutWindow(running context.Context) error {
	for running.Err() == nil {
		if p.player == nil {
			p.game.Step()
		} else if err := p.stepReplay(); err != nil {
			return err
		}
	}
	return nil
}

func (p *play) stepReplay() error {
	if p.player.Done() {
		return errReplayEnded
	}
	if err := p.player.Step(); err != nil {
		return fmt.Errorf("%s: %w", p.replayPath, err)
	}
	return nil
}

func (p *play) inWindow(running context.Context) error {
	options := display.Options{Tools: true, Timings: p.timings, QuickSave: p.quickSavePath(), Quit: running.Done(), Log: p.stderr}
	if p.player != nil {
		options.Step = p.stepReplay
	} else if options.Watcher = p.watch(); options.Watcher != nil {
		defer options.Watcher.Close() //nolint:errcheck // nothing is left to lose
	}
	err := display.Run(p.game, options)
	if errors.Is(err, display.ErrNoWindow) {
		return fmt.Errorf("%w\nWhere there is no display, run it with --headless --frames N", err)
	}
	return err
}

// watch returns nil if there is nothing to watch, or no way to.
func (p *play) watch() *engine.Watcher {
	folders := p.modFolders()
	if p.folder != "" {
		folders = append(folders, p.folder)
	}
	if len(folders) == 0 {
		return nil
	}
	watcher, err := engine.Watch(folders...)
	if err != nil {
		fmt.Fprintln(p.stderr, "warning: saving a file won't reload it:", printableLines(err.Error()))
		return nil
	}
	return watcher
}

// quickSavePath is empty where there is no configuration folder, as in a browser.
func (p *play) quickSavePath() string {
	config, err := os.UserConfigDir()
	if err != nil || runtime.GOOS == "js" {
		return ""
	}
	return filepath.Join(config, "tapir", p.saveName, "quick.save")
}
