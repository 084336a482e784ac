package systems

import (
	"fmt"

	"github.com/tapir/tapir/internal/vm/machine"
)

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

const (
	// freeBytes is what an instance may hold without its counting against the
	// world; so may its globals and properties.
	freeBytes = 2 << 10
	heldUnit  = 256

	// An entity is sure of an even share of this fraction of Limits.ScriptSteps, within these bounds.
	sureShare                     = 16
	leastFreeSteps, mostFreeSteps = 256, 1 << 16
	// A condemned script's entities are sure of only this fraction of that, and get no overtime.
	condemnedShare = 8
	// pardonTicks is how long the worst offender stays condemned once it stops wasting steps.
	pardonTicks = 600
	// scriptsAtOnce is how many scripts may use all their overtime in one tick.
	scriptsAtOnce = 3
	// overtimeSlice is how many steps are lent at a time.
	overtimeSlice = 1 << 16
)

// ledger is what one script's entities have used of the world.
type ledger struct {
	// fixedBytes is what each counts for by its globals and properties.
	fixedBytes int64
	entities   int
	held       int64
	record

	freeSteps int64
	work      work
	pool
	// triggers is like pool, for triggers and said lines.
	triggers int
}

// record is how a script has behaved. It decides where limits strike, so it is saved.
type record struct {
	// wasted counts the steps of ticks that had a step_limit fault. It fades with time.
	wasted int64
	// usual is the mean of the steps of the other ticks, in the last phase in which the script ran.
	usual int64
}

// work counts ticks of entities, and the steps of those that had no step_limit fault.
type work struct{ ticks, steps int64 }

// pool is what is left to be had in this phase. Only the chunk that has the turn may touch one.
type pool struct{ steps, bytes int64 }

// pools is the whole world's part of the ledgers.
type pools struct {
	held int64
	pool
}

// wasteLimit is how many steps a script may waste before it is condemned.
func (l Limits) wasteLimit() int64 { return int64(l.Instance.TickSteps) * 5 / 4 }

// scriptBytes keeps one script from taking the memory of all the others.
func (l Limits) scriptBytes() int64 { return l.Bytes / 2 }

func (w *World) refillPools() {
	l := w.limits
	w.pools.pool = pool{scriptsAtOnce * l.ScriptSteps, l.Bytes - w.pools.held}
	mostSure := min(l.ScriptSteps/int64(max(w.Store.Len(), 1)), mostFreeSteps)
	advances := l.ScriptSteps * 3 / 4
	for _, s := range w.Catalog.Scripts {
		s.wasted = max(0, min(s.wasted, 2*l.wasteLimit())-l.wasteLimit()/pardonTicks-1)
		entities := int64(max(s.entities, 1))
		s.freeSteps = max(min(l.ScriptSteps/sureShare/entities, mostSure), leastFreeSteps)
		if s.wasted >= l.wasteLimit() {
			s.freeSteps = max(s.freeSteps/condemnedShare, leastFreeSteps/2)
		}
		// Granting the usual steps in advance lets heavy scripts run in parallel too.
		if advance := s.usual*5/4 - s.freeSteps; advance > 0 && advance <= min(advances/entities, mostFreeSteps) {
			s.freeSteps += advance
			advances -= advance * entities
		}
		s.pool, s.triggers = pool{l.ScriptSteps, l.scriptBytes() - s.held}, l.Triggers
	}
}

// closeLedgers takes in what the chunks of a phase have counted.
func (w *World) closeLedgers() {
	for _, c := range w.crew.chunks {
		s := c.group.script
		s.work = work{s.work.ticks + c.work.ticks, s.work.steps + c.work.steps}
		w.addHeld(s, c.heldChange)
	}
	for _, s := range w.Catalog.Scripts {
		if s.work.ticks > 0 {
			s.usual, s.work = s.work.steps/s.work.ticks, work{}
		}
	}
}

// request is what the entity being ticked has been lent.
type request struct {
	asked bool
	lent  pool
	// output is the worker's count of triggers and said lines when the entity first asked.
	output int
}

func (hand *worker) countOutput() int {
	return len(hand.runner.Out.Triggers) + len(hand.runner.Out.Said)
}

// takeTurn returns the running script, once the shared pools are this chunk's to use.
func (hand *worker) takeTurn() *Script {
	if !hand.asked {
		hand.asked, hand.output = true, hand.countOutput()
		hand.world.crew.turns.await(hand.world.crew.queue, hand.place)
	}
	return hand.chunk.group.script
}

// MoreSteps implements [machine.Governor].
func (hand *worker) MoreSteps(int, int64) int64 {
	w, s := hand.world, hand.takeTurn()
	if s.wasted >= w.limits.wasteLimit() {
		return 0
	}
	steps := max(0, min(overtimeSlice, s.steps, w.pools.steps))
	s.steps -= steps
	w.pools.steps -= steps
	hand.lent.steps += steps
	return steps
}

// AllowBytes implements [machine.Governor]. What is lent stays lent for the
// phase, since it may have gone into triggers and said lines.
func (hand *worker) AllowBytes(row int, total int64) bool {
	w, s := hand.world, hand.takeTurn()
	held := schedulesOf(hand.chunk.group.table)[row].heldBytes()
	more := max(0, s.fixedBytes+total-freeBytes-held-hand.lent.bytes)
	if more > max(0, min(s.bytes, w.pools.bytes)) || hand.countOutput()-hand.output > max(0, s.triggers) {
		return false
	}
	s.bytes -= more
	w.pools.bytes -= more
	hand.lent.bytes += more
	return true
}

// settle does the accounts of an entity that has just been ticked, and that holds or asked for more than is free.
func (hand *worker) settle(in *machine.Instance, row *schedule) {
	w, s := hand.world, hand.chunk.group.script
	hand.chunk.heldChange += row.hold(s.excess(in))
	if !hand.asked {
		return
	}
	spent := hand.runner.Steps()
	unused := hand.lent.steps - max(0, spent-s.freeSteps)
	s.steps += unused
	w.pools.steps += unused
	if hand.runner.RanAway() {
		s.wasted += spent
		hand.chunk.work.steps -= spent
	}
	s.triggers -= hand.countOutput() - hand.output
	hand.request = request{}
	hand.foldFaults()
}

// excess returns what an instance counts for against the world's memory.
func (l *ledger) excess(in *machine.Instance) int64 {
	return l.fixedBytes + max(0, in.Bytes()-freeBytes)
}

func (s *schedule) heldBytes() int64 { return int64(s.held) * heldUnit }

// hold records what the instance counts for, and returns the change.
func (s *schedule) hold(bytes int64) int64 {
	before := s.heldBytes()
	s.held = int32((bytes + heldUnit - 1) / heldUnit)
	return s.heldBytes() - before
}

// account notes a change that was made to an instance outside its tick.
func (w *World) account(a actor) { w.addHeld(a.script, a.schedule.hold(a.script.excess(a.instance))) }

func (w *World) addHeld(s *Script, bytes int64) {
	s.held += bytes
	w.pools.held += bytes
}

func (w *World) hasRoom(s *Script, bytes int64) bool {
	return bytes == 0 || s.held+bytes <= w.limits.scriptBytes() && w.pools.held+bytes <= w.limits.Bytes
}

func (w *World) errMemory() error {
	return fmt.Errorf("%w of %d MiB for all scripts, or half that for one", ErrLimit, w.limits.Bytes>>20)
}

// recount works out the ledgers from the tables, after those have been replaced.
func (w *World) recount() {
	w.pools.held = 0
	for _, s := range w.Catalog.Scripts {
		s.entities, s.held = 0, 0
	}
	for _, t := range w.Store.Tables {
		if s := w.scriptOf(t); s != nil {
			var held int64
			for _, row := range schedulesOf(t) {
				held += row.heldBytes()
			}
			s.entities += t.Len()
			w.addHeld(s, held)
		}
	}
}
