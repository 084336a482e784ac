// Package player plays a game: a [Session] for `tapir play` and the demo, and
// [Main] as the whole program of an exported game. Every exported game carries
// what this package imports, so it needs none of the other tools.
package player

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
	"strings"
	"syscall"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/script/diag"
)

// DefaultHeadlessFrames is how long a run with no window, no replay and no [Session.Frames] lasts.
const DefaultHeadlessFrames = 3600

// ErrFaulted ends a run in which a replay differed, or a headless one in which a
// task faulted. The particulars have been printed.
var ErrFaulted = errors.New("a task faulted or the replay differed")

// Session is one run of a game.
type Session struct {
	Files fs.FS
	// Folder holds the files, unless they are packed.
	Folder string
	// Mods are folders of mods, beside the game's own.
	Mods []string
	// Options are passed on to engine.Load.
	Options []engine.Option

	Headless bool
	// Frames, if not nil, is the frame before which the run stops.
	Frames *uint32
	// Data is the folder for stored values and saves. If it is empty, a run in a
	// window uses the usual one, and a headless run none.
	Data           string
	Record, Replay string

	// Tools adds the developer's keys and overlays, and reloading.
	Tools, Timings bool
	QuickSave      string

	// Said gets the lines that scripts say, and Log faults and notices.
	Stdout, Said, Log io.Writer
	// Warn gets the warnings of a game that has loaded.
	Warn func(diag.List)

	game     *engine.Game
	replayer *engine.Player
	faulted  bool
	// frame counts like the game's own, but is not set back by load_game.
	frame   int64
	started bool
}

// Run plays the game to its end. Mistakes in its files come as a diag.List.
func (s *Session) Run(ctx context.Context) error {
	if s.Headless && s.Replay == "" && s.Frames == nil {
		s.Frames = new(uint32(DefaultHeadlessFrames))
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	if err := s.load(stop); err != nil {
		return err
	}
	if s.Frames != nil && *s.Frames == 0 {
		stop()
	}
	// A run that ends in Ctrl-C still has files to write, and is often the one worth recording.
	if s.Record != "" || !s.Headless {
		var restore func()
		running, restore = signal.NotifyContext(running, os.Interrupt, syscall.SIGTERM)
		defer restore()
		context.AfterFunc(running, restore) // a second one kills
	}
	if s.Record == "" {
		return s.show(running)
	}
	recorder := s.game.Record()
	err := s.show(running)
	if !errors.Is(err, display.ErrNoWindow) {
		if writeErr := s.writeRecording(recorder); writeErr != nil {
			return writeErr
		}
	}
	return err
}

// Game returns the game once Run has loaded it.
func (s *Session) Game() *engine.Game { return s.game }

// Faulted reports whether any task has.
func (s *Session) Faulted() bool { return s.faulted }

func (s *Session) modFolders() []string {
	var folders []string
	for _, folder := range s.Mods {
		folders = append(folders, filepath.Clean(folder))
	}
	return slices.Compact(folders)
}

// load makes a game that calls stop after its last frame.
func (s *Session) load(stop func()) (err error) {
	options := append(slices.Clip(s.Options),
		engine.OnSay(func(line engine.Line) { fmt.Fprintln(s.Said, line) }),
		engine.OnFault(func(fault engine.Fault) {
			s.faulted = true
			fmt.Fprintln(s.Log, "fault:", fault)
		}),
		engine.System(engine.AfterTick, func(game *engine.Game) {
			if !s.started {
				s.started, s.frame = true, game.Frame() // a replay may start from a save
			}
			if s.frame++; s.Frames != nil && s.frame == int64(*s.Frames) {
				stop()
			}
		}),
		engine.OnStorageError(func(err error) { s.logf("warning: %v", err) }),
	)
	if s.Data != "" {
		options = append(options, engine.DataFolder(s.Data))
	} else if !s.Headless {
		options = append(options, engine.UsualDataFolder())
	}
	for _, folder := range s.modFolders() {
		options = append(options, engine.Mods(os.DirFS(folder)))
	}
	var replay *engine.Replay
	if s.Replay != "" {
		if replay, err = engine.ReadReplayFile(s.Replay); err != nil {
			return err
		}
		options = append(options, replay.Options()...)
	}
	if s.game, err = engine.Load(s.Files, options...); err != nil {
		return err
	}
	if replay != nil {
		s.replayer = replay.Play(s.game)
	}
	s.Warn(s.game.Warnings())
	for _, skipped := range s.game.SkippedMods() {
		s.logf("warning: %v", skipped)
	}
	return nil
}

func (s *Session) writeRecording(recorder *engine.Recorder) error {
	replay := recorder.Replay()
	if err := replay.WriteFile(s.Record); err != nil {
		return err
	}
	noun, ending := "frames", ""
	if replay.Frames() == 1 {
		noun = "frame"
	}
	if recorder.Stopped() {
		ending = "; the recording stopped when " + recorder.Err().Error()
	}
	s.logf("recorded %d %s in %s%s", replay.Frames(), noun, s.Record, ending)
	return nil
}

func (s *Session) logf(format string, args ...any) { printLines(s.Log, fmt.Sprintf(format, args...)) }

// printLines keeps a stranger's text from working the terminal.
func printLines(w io.Writer, text string) {
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		fmt.Fprintln(w, printable.Line(line))
	}
}
