package player

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/tool/bundle"
	"github.com/tapir/tapir/script/diag"
)

// The exit statuses are those of `tapir play`.
const (
	statusOK = iota
	statusInvalid
	statusUsage
	statusFaulted
)

// IsExported reports whether a game has been joined to the running program.
func IsExported() bool {
	_, _, err := findGame()
	return !errors.Is(err, bundle.ErrNone)
}

// Main plays the game that was exported with this program, and returns the exit status.
func Main(args []string, stdout, stderr io.Writer, with ...engine.Option) int {
	stdout, stderr = attachConsole(stdout, stderr)
	session := Session{Options: with, Stdout: stdout, Said: stderr, Log: stderr}
	licences, err := session.parseFlags(args)
	if errors.Is(err, flag.ErrHelp) {
		return statusOK
	} else if err != nil {
		return statusUsage
	}

	game, folder, err := findGame()
	if errors.Is(err, bundle.ErrNone) {
		err = fmt.Errorf("%w. If it is a game, it is incomplete: get it again. To make one, use `tapir export`", err)
	}
	if err != nil {
		return session.fail("Tapir", err)
	}
	if licences {
		fmt.Fprint(stdout, game.Licences)
		return statusOK
	}
	session.Files, session.Tools = game.Files, game.Tools
	if mods := filepath.Join(folder, content.ModsFolder); folder != "" && isFolder(mods) {
		session.Mods = []string{mods}
	}
	files := session.Data
	if files == "" && !session.Headless {
		files, _ = storage.UsualFolder(game.ID) // the engine says so if there is none
	}
	if files != "" {
		session.QuickSave = filepath.Join(files, "quick.save")
		if log, err := openLog(files); err == nil {
			defer log.close()
			session.Log = bothWriters{log, stderr}
		}
	}
	session.Warn = func(warnings diag.List) { fmt.Fprint(session.Log, warnings.Render(diag.Plain)) }
	if err := session.Run(context.Background()); err != nil {
		return session.fail(game.Title, err)
	}
	return statusOK
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (s *Session) parseFlags(args []string) (licences bool, err error) {
	flags := flag.NewFlagSet(filepath.Base(os.Args[0]), flag.ContinueOnError)
	flags.SetOutput(s.Log)
	flags.BoolVar(&s.Headless, "headless", false, "run at full speed with no window, sound or input")
	flags.Func("frames", "stop after `N` frames", func(text string) error {
		n, err := strconv.ParseUint(text, 10, 32)
		s.Frames = new(uint32(n))
		return errors.Unwrap(err)
	})
	flags.StringVar(&s.Data, "data", "", "keep stored values, saves and the log in `FOLDER`")
	flags.StringVar(&s.Record, "record", "", "write a replay of the run to `FILE`")
	flags.StringVar(&s.Replay, "replay", "", "play the replay in `FILE`")
	flags.BoolVar(&licences, "licences", false, "print the licences of what this program holds")
	if err = flags.Parse(args); err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
		s.logf("%v", err)
		flags.Usage()
	}
	return licences, err
}

// fail tells why the game did not start or go on, and returns the exit status.
func (s *Session) fail(title string, err error) int {
	if errors.Is(err, ErrFaulted) {
		return statusFaulted
	}
	status, text := statusUsage, "error: "+err.Error()
	if list, isList := errors.AsType[diag.List](err); isList {
		status, text = statusInvalid, list.Render(diag.Plain)
	} else if errors.Is(err, display.ErrNoWindow) {
		text += "\nThe game needs a display and a graphics driver. Without them, only --headless works."
	}
	printLines(s.Log, text)
	if !s.Headless {
		alert(title, fmt.Sprintf("The game has stopped.\n\n%.1500s", text))
	}
	return status
}
