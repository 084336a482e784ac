// Package launch runs what an editor asks `tapir dap` to: a game, a replay, a test or one script.
package launch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/script/diag"
)

// The exit statuses are those of the command.
const (
	statusOK      = int(console.StatusOK)
	statusFailed  = int(console.StatusUsage)
	statusFaulted = int(console.StatusFaulted)
)

const testSuffix = "_test.tapir"

// Launcher is the [debugadapter.Launcher] of the tapir command.
type Launcher struct{}

// Launch takes a script that needs its game for that game.
func (Launcher) Launch(ctx context.Context, l *debugadapter.Launch) (status int, err error) {
	info, err := os.Stat(l.Program)
	if err != nil {
		return statusFailed, console.Unreadable(l.Program, err)
	}
	folder, inGame := content.FindGame(l.Program)
	isScript := !info.IsDir() && strings.EqualFold(filepath.Ext(l.Program), ".tapir")
	switch {
	case inGame && isScript && strings.HasSuffix(strings.ToLower(l.Program), testSuffix):
		return runTest(l, folder)
	case inGame && (!isScript || l.Replay != "" || compile(l.Program, nil) == nil):
		return runGame(ctx, l, folder)
	case info.IsDir():
		return statusFailed, fmt.Errorf("%s is not a game folder: it has no %s; `tapir new DIR` makes one", l.Program, content.GameFile)
	case l.Replay != "":
		return statusFailed, errors.New("a replay needs its game: give the game's folder as `program`")
	default:
		return runScript(ctx, l)
	}
}

// Preview implements [debugadapter.Launcher].
func (Launcher) Preview(path string) *compiler.Result { return compile(path, library.Declarations()) }

// compile returns nil for a script with mistakes.
func compile(path string, with *compiler.Library) *compiler.Result {
	result, err := compiler.Compile(compiler.OS(), path, compiler.Options{Debug: true, BindAssert: true, Library: with})
	if err != nil || result.Program == nil {
		return nil
	}
	return result
}

// explain shows mistakes in full in the console, since the answer to a request has room for little.
func explain(l *debugadapter.Launch, err error) error {
	if list, isList := errors.AsType[diag.List](err); isList {
		l.Print(debugadapter.Problem, list.Error())
	}
	return err
}

func warn(l *debugadapter.Launch, warnings diag.List) {
	if len(warnings) > 0 {
		l.Print(debugadapter.Note, warnings.Error())
	}
}

func statusOf(faulted bool) int {
	if faulted {
		return statusFaulted
	}
	return statusOK
}

// ticks counts those of a run. Under a debugger, setting a value in the past takes some back.
type ticks struct {
	*debugadapter.Launch
	stepped int64
}

func (t *ticks) areUsedUp() bool {
	if t.Debugger != nil {
		t.stepped = t.Debugger.Ticks()
	}
	return t.Frames != nil && t.stepped >= *t.Frames
}
