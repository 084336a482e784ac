// Package fileformat lists the binary files that the engine writes, with the
// steps that bring an older one up to date. Readers parse only the newest
// version: they call Upgrade first. docs/saves.md and docs/replays.md describe the content.
//
// Most additions need no new version. A save has named [Section]s, a
// replay has named inputs, and a component's fields are matched by name.
package fileformat

import (
	"slices"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/wire"
)

// Save is a saved world.
var Save = envelope.Format{
	Name: "saved game", Magic: "TAPIRSAV", Version: 2, MaxContent: 256 << 20,
	Migrations: map[envelope.Version]envelope.Migration{1: addSections},
}

// Replay is a recorded run.
var Replay = envelope.Format{
	Name: "replay", Magic: "TAPIRREP", Version: 2, MaxContent: 256 << 20,
	Migrations: map[envelope.Version]envelope.Migration{1: addRulesAndInputs},
}

// Attached is what package attach saves for an entity: the name of its script as
// text, and then the bytes of a saved instance.
var Attached = envelope.Format{Name: "saved script of an entity", Magic: "TAPIRENT", Version: 1, MaxContent: 256 << 20}

func addSections(content []byte) ([]byte, error) {
	var w wire.Writer
	WriteSections(&w, nil)
	return append(w.Data, content...), nil
}

func addRulesAndInputs(content []byte) ([]byte, error) {
	w := wire.Writer{Data: slices.Clip(content)}
	w.Uint(1) // the version of its save, of its hashes and of the rules
	w.Count(0)
	return w.Data, nil
}
