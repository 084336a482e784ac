package gamecheck

import (
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/script/diag"
)

// Names is the part of [Check] that needs the whole game: it looks up the prefabs,
// sounds, events and so on that scripts name. Scripts that do not compile are left out.
func Names(game *content.Game) diag.List {
	scripts := compiled(compileAll(game.Files))
	return append(library.CheckNames(game, scripts), library.CheckPointerHandlers(game, scripts)...)
}
