package systems

import "github.com/tapir/tapir/internal/vm/machine"

// Limits bounds a world. engine.Limits documents the fields.
type Limits struct {
	Instance                          machine.Limits
	ScriptSteps, Bytes                int64
	Entities, Events, Triggers, Lines int
}

func (l Limits) withDefaults() Limits {
	l.Instance = l.Instance.WithDefaults()
	l.ScriptSteps = min(positiveOr(l.ScriptSteps, max(40_000_000, 2*int64(l.Instance.TickSteps))), 1<<50)
	l.Bytes = positiveOr(l.Bytes, max(256<<20, 4*int64(l.Instance.Bytes)))
	l.Entities = positiveOr(l.Entities, 250_000)
	l.Events = positiveOr(l.Events, 1_000_000)
	l.Triggers = positiveOr(l.Triggers, 250_000)
	l.Lines = positiveOr(l.Lines, 1000)
	return l
}

func positiveOr[N int | int64](n, standard N) N {
	if n > 0 {
		return n
	}
	return standard
}
