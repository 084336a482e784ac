package launch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/script/diag"
)

// defaultTestFrames is as in `tapir test`.
const defaultTestFrames = 5 * 60 * 60

// gameRun changes nothing in the world itself, so the debugger needs a snapshot only now and then.
type gameRun struct {
	ticks
	folder      string
	game        *engine.Game
	replayer    *engine.Player
	faulted     bool
	closeWindow func()
}

var errReplayEnded = errors.New("the replay has ended")

func (r *gameRun) options() []engine.Option {
	r.SetFolder(r.folder)
	options := []engine.Option{
		engine.OnSay(func(line engine.Line) { r.PrintAt(debugadapter.Said, line.Text, line.File, line.Line) }),
		engine.OnFault(func(fault engine.Fault) {
			r.faulted = true
			r.Print(debugadapter.Problem, "fault: "+fault.Error())
		}),
		engine.OnStorageError(func(err error) { r.Print(debugadapter.Problem, "warning: "+err.Error()) }),
	}
	if r.Scene != "" {
		options = append(options, engine.Scene(r.Scene))
	}
	if r.Seed != nil {
		options = append(options, engine.Seed(*r.Seed))
	}
	if r.Debugger != nil {
		options = append(options, debuggee.Option(r.Debugger).(engine.Option))
	}
	return options
}

func runGame(ctx context.Context, l *debugadapter.Launch, folder string) (int, error) {
	r := &gameRun{ticks: ticks{Launch: l}, folder: folder}
	if l.Debugger != nil {
		l.Debugger.Options.Reloads = l.Replay == ""
	}
	if err := r.load(); err != nil {
		return statusFailed, explain(l, err)
	}
	l.Ready()
	play := r.inWindow
	if l.Headless {
		play = r.headless
	}
	if err := play(ctx); err != nil && !errors.Is(err, errReplayEnded) {
		return statusFailed, err
	}
	if l.Headless && ctx.Err() == nil {
		l.Print(debugadapter.Said, fmt.Sprintf("frames %d\nscore %d\nhash %016x", r.game.Frame(), r.game.Shared("score"), r.game.Hash()))
	}
	return statusOf(r.faulted), nil
}

func (r *gameRun) load() (err error) {
	options := r.options()
	if r.Data != "" {
		options = append(options, engine.DataFolder(r.Data))
	} else if !r.Headless {
		options = append(options, engine.UsualDataFolder())
	}
	if !r.Headless {
		options = append(options, engine.System(engine.AfterTick, func(*engine.Game) {
			if r.stepped++; r.areUsedUp() {
				r.closeWindow()
			}
		}))
	}
	var replay *engine.Replay
	if r.Replay != "" {
		if replay, err = engine.ReadReplayFile(r.Replay); err != nil {
			return err
		}
		options = append(options, replay.Options()...)
	}
	if r.game, err = engine.Load(os.DirFS(r.folder), options...); err != nil {
		return err
	}
	if replay != nil {
		r.replayer = replay.Play(r.game)
	}
	warn(r.Launch, r.game.Warnings())
	for _, skipped := range r.game.SkippedMods() {
		r.Print(debugadapter.Problem, "warning: "+skipped.Error())
	}
	return nil
}

func (r *gameRun) headless(ctx context.Context) error {
	for ; ctx.Err() == nil && !r.areUsedUp() && !r.game.Requests().Quit; r.stepped++ {
		if r.replayer != nil {
			if err := r.stepReplay(ctx); err != nil {
				return err
			}
			continue
		}
		if r.Debugger != nil && r.Debugger.Edited() {
			r.reload()
		}
		r.game.Step()
	}
	return r.game.Flush()
}

func (r *gameRun) reload() {
	if report, err := r.game.Reload(); err != nil {
		r.Print(debugadapter.Problem, "Not reloaded:\n"+err.Error())
	} else {
		r.Print(debugadapter.Note, "Reloaded\n"+report.String())
	}
}

// stepReplay plays on after a divergence, which setting a value is bound to cause.
func (r *gameRun) stepReplay(ctx context.Context) error {
	if r.replayer.Done() {
		return errReplayEnded
	}
	err := r.replayer.Step()
	if divergence, differs := errors.AsType[*engine.Divergence](err); differs {
		if r.faulted = true; ctx.Err() == nil {
			r.Print(debugadapter.Problem, fmt.Sprintf("%s: %v", r.Replay, divergence))
		}
		return nil
	}
	return err
}

func (r *gameRun) inWindow(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options := display.Options{Tools: true, Quit: ctx.Done(), Log: notices{r.Launch}}
	if r.closeWindow = stop; r.areUsedUp() {
		stop()
	}
	if r.replayer != nil {
		options.Step = func() error { return r.stepReplay(ctx) }
	} else if watcher, err := engine.Watch(r.folder); err != nil {
		r.Print(debugadapter.Problem, "warning: saving a file won't reload it: "+err.Error())
	} else {
		defer watcher.Close() //nolint:errcheck // nothing is left to lose
		options.Watcher = watcher
	}
	err := display.Run(r.game, options)
	if errors.Is(err, display.ErrNoWindow) {
		return fmt.Errorf("%w\nTo debug with no window, add \"headless\": true to the launch configuration", err)
	}
	return err
}

// notices takes those that the window shows.
type notices struct{ *debugadapter.Launch }

func (c notices) Write(text []byte) (int, error) {
	c.Print(debugadapter.Note, string(text))
	return len(text), nil
}

func runTest(l *debugadapter.Launch, folder string) (int, error) {
	test, err := nameInGame(folder, l.Program)
	if err != nil {
		return statusFailed, explain(l, err)
	}
	r, loaded := &gameRun{ticks: ticks{Launch: l}, folder: folder}, false
	options := r.options()
	ready := func() {
		loaded = true
		l.Ready()
	}
	if l.Debugger != nil {
		l.Debugger.Options.OnAttach = ready
	} else {
		ready()
	}
	frames, err := engine.RunTest(os.DirFS(folder), test, *cmp.Or(l.Frames, new(int64(defaultTestFrames))), options...)
	if _, isInvalid := errors.AsType[diag.List](err); isInvalid || !loaded {
		return statusFailed, explain(l, err)
	}
	if err != nil {
		l.Print(debugadapter.Problem, fmt.Sprintf("FAIL  %s\n%v", test, err))
		return statusFaulted, nil
	}
	l.Print(debugadapter.Said, fmt.Sprintf("ok    %s (ticks: %d)", test, frames))
	return statusOK, nil
}

// nameInGame returns the name by which a game knows a file, which for a mod's is not its path.
func nameInGame(folder, path string) (string, error) {
	game, _, err := gamecheck.Load(os.DirFS(folder))
	if err != nil {
		return "", err
	}
	shown, err := filepath.Rel(folder, path)
	for _, name := range game.Files.Names() {
		if err == nil && strings.EqualFold(game.Files.Shown(name), filepath.ToSlash(shown)) {
			return name, nil
		}
	}
	return "", fmt.Errorf("the game in %s does not use %s", folder, path)
}
