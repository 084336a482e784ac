package catalog

import (
	"slices"

	"github.com/tapir/tapir/internal/systems"
)

// checkEventTypes matches what the host sends with each handler. An event that
// nothing handles is a mistake only if some handler looks like a misspelling of it.
func (b *builder) checkEventTypes() {
	unclaimed := slices.DeleteFunc(b.EventNames(), func(name string) bool {
		return slices.ContainsFunc(b.host.Events, func(sent *systems.EventType) bool { return sent.Name == name })
	})
	for _, sent := range b.host.Events {
		var misspelt string
		if !b.Handles(sent.Name) {
			misspelt = b.speller.Nearest(sent.Name, slices.Values(unclaimed))
		}
		for _, s := range b.Scripts {
			if ev := s.Event(misspelt); ev != nil {
				b.log.Errorf(ev.At, "the game sends `%s`, which no script handles", sent.Name).Helpf("did you mean `%s`?", sent.Name)
			} else if ev := s.Event(sent.Name); ev != nil {
				if _, wrong := ev.Codec(sent); wrong != nil {
					wrong.Report(&b.log, ev.At)
				}
			}
		}
	}
}
