package gamecheck

import (
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/script/diag"
)

// Names is the part of [Check] that no script can be checked for alone: the names
// that those which compile give to the game's prefabs, sounds, events and the like.
func Names(game *content.Game) diag.List {
	scripts := compiled(compileAll(game.Files))
	return append(library.CheckNames(game, scripts), library.CheckPointerHandlers(game, scripts)...)
}
