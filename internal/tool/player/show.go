package player

import (
	"context"
	"errors"
	"fmt"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
)

// errReplayEnded is how a replay that went well ends its run.
var errReplayEnded = errors.New("the replay has ended")

// show runs the game until running is done, the replay ends, the game quits or its window is closed.
func (s *Session) show(running context.Context) error {
	run := s.inWindow
	if s.Headless {
		run = s.withoutWindow
	}
	err := run(running)
	if divergence, differs := errors.AsType[*engine.Divergence](err); differs {
		s.logf("error: %s: %v", s.Replay, divergence)
		return ErrFaulted
	}
	if err != nil && !errors.Is(err, errReplayEnded) {
		return err
	}
	if !s.Headless {
		return nil
	}
	fmt.Fprintf(s.Stdout, "frames %d\nscore %d\nhash %016x\n", s.game.Frame(), s.game.Shared("score"), s.game.Hash())
	if s.faulted {
		return ErrFaulted
	}
	return nil
}

func (s *Session) withoutWindow(running context.Context) error {
	for running.Err() == nil && !s.game.Requests().Quit {
		if s.replayer == nil {
			s.game.Step()
		} else if err := s.stepReplay(); err != nil {
			return err
		}
	}
	return s.game.Flush()
}

func (s *Session) stepReplay() error {
	if s.replayer.Done() {
		return errReplayEnded
	}
	if err := s.replayer.Step(); err != nil {
		return fmt.Errorf("%s: %w", s.Replay, err)
	}
	return nil
}

func (s *Session) inWindow(running context.Context) error {
	options := display.Options{Tools: s.Tools, Timings: s.Timings, QuickSave: s.QuickSave, Quit: running.Done(), Log: s.Log}
	if s.replayer != nil {
		options.Step = s.stepReplay
	} else if options.Watcher = s.watch(); options.Watcher != nil {
		defer options.Watcher.Close() //nolint:errcheck // nothing is left to lose
	}
	return display.Run(s.game, options)
}

// watch returns nil if there is nothing to watch, or no way to.
func (s *Session) watch() *engine.Watcher {
	folders := s.modFolders()
	if s.Folder != "" {
		folders = append(folders, s.Folder)
	}
	if !s.Tools || len(folders) == 0 {
		return nil
	}
	watcher, err := engine.Watch(folders...)
	if err != nil {
		s.logf("warning: saving a file won't reload it: %v", err)
		return nil
	}
	return watcher
}
