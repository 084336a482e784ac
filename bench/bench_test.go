package main

import (
	"strings"
	"testing"
)

func TestEveryPeerDoesTheWork(t *testing.T) {
	var out strings.Builder
	if err := (plan{entities: 20, rounds: 1}).report(&out); err != nil {
		t.Fatal(err)
	}
	if rows := strings.Count(out.String(), "pickup"); rows != 6 {
		t.Errorf("%d rows are for pickup, not 6:\n%s", rows, out.String())
	}
}

// Blinking and laps begin only after hundreds of ticks, and a missed tick must show.
func TestLongRunsAreVerified(t *testing.T) {
	for _, p := range []peer{{"Tapir", newTapir}, {"gopher-lua", newGopherLua}, {"goja", newGoja}, {"plain Go", newPlain}} {
		for _, work := range []workload{pickup, chase} {
			w, err := p.start(work)
			if err != nil || w.populate(2) != nil || w.run(715) != nil {
				t.Fatalf("%s does not run %s: %v", p.name, work.name, err)
			}
			if err := work.verify(w, 715); err != nil {
				t.Errorf("%s in %s: %v", work.name, p.name, err)
			}
			if work.verify(w, 716) == nil {
				t.Errorf("%s in %s passes with a tick missing", work.name, p.name)
			}
		}
	}
}
