package library

import (
	"strings"

	"github.com/tapir/tapir/internal/engine/font"
)

// maxTyped is the most bytes that can be typed in one tick.
const maxTyped = 4096

// typing is what the next tick will see typed, and what the running or last one saw.
type typing struct{ next, seen string }

// Type adds to what the next tick will see typed.
func (rt *Runtime) Type(text string) { rt.typing.next = cleanTyped(rt.typing.next + text) }

func cleanTyped(text string) string { return font.Cut(strings.ToValidUTF8(text, "\ufffd"), maxTyped) }

// takeTyping keeps what a player types out of the replays of a game that never asks for it.
func (rt *Runtime) takeTyping() {
	next := rt.typing.next
	if rt.typing = (typing{}); rt.readsTyping {
		rt.typing.seen = cleanTyped(string(rt.Outside.Ask("typed", func() []byte { return []byte(next) })))
	}
}

func typed(c call) (string, error) {
	c.Steps += int64(len(c.typing.seen) / 8)
	return c.typing.seen, nil
}
