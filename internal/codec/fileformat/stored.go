package fileformat

import "github.com/tapir/tapir/internal/codec/envelope"

// Stored is a player's stored values, as docs/stored.md describes them.
var Stored = envelope.Format{Name: "file of stored values", Magic: "TAPIRVAL", Version: 1, MaxContent: 64 << 20}
