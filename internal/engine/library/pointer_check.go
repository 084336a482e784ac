package library

import (
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

// CheckPointerHandlers warns of handlers of the pointer's events that nothing in a game
// folder can start. It is for tools only, since a Go program may send such an event itself.
func CheckPointerHandlers(game *content.Game, scripts []*compiler.Result) diag.List {
	clickableScripts := map[string]bool{}
	for _, prefab := range game.Templates {
		if content.Clickable.Of(prefab) {
			clickableScripts[prefab.Script.Name] = true
		}
	}
	// A handler in an imported file is in several scripts, and one of them is enough.
	var handlers []*bytecode.Func
	onClickable := map[spot]bool{}
	spotOf := func(f *bytecode.Func) spot { return spot{f.At.File.Name, f.At.Start, f.At.End} }
	for _, script := range scripts {
		isClickable := clickableScripts[script.Program.Files[0].Name]
		for _, handler := range script.Program.Events {
			if handler.Name != clickEvent && handler.Name != enterEvent && handler.Name != leaveEvent {
				continue
			}
			already, seen := onClickable[spotOf(handler)]
			if onClickable[spotOf(handler)] = already || isClickable; !seen {
				handlers = append(handlers, handler)
			}
		}
	}
	var log source.Log
	for _, handler := range handlers {
		hasParams := len(handler.Params.Fields) > 0
		switch clickable := onClickable[spotOf(handler)]; {
		case clickable && hasParams:
			log.Warnf(handler.At, "`%s` will not hear of the pointer", handler.Name).Helpf("give it no parameters; `pointer()` tells where the pointer is")
		case !clickable && !hasParams && !maySend(scripts, handler.Name):
			log.Warnf(handler.At, "nothing can start `%s`: no entity with this script is clickable", handler.Name).
				Helpf("add `clickable = true` to its prefab")
		}
	}
	return log.List()
}

// maySend reports whether any script sends an event of a name, or of one that it works out.
func maySend(scripts []*compiler.Result, event string) bool {
	for _, script := range scripts {
		for _, call := range script.LibraryCalls {
			for i, kind := range allFunctions()[call.Name].names {
				if kind != anEvent {
					continue
				}
				if name, isWritten := literal(call.Args[i]); !isWritten || name == event {
					return true
				}
			}
		}
	}
	return false
}
