package sim

import (
	"fmt"

	"github.com/tapir/tapir/internal/machine"
)

// Limits bounds a world. engine.Limits documents the fields.
type Limits struct {
	Instance                machine.Limits
	ScriptSteps, Bytes      int64
	Entities, Events, Lines int
}

func (l Limits) withDefaults() Limits {
	l.Instance = l.Instance.WithDefaults()
	l.ScriptSteps = min(positiveOr(l.ScriptSteps, max(40_000_000, 2*int64(l.Instance.TickSteps))), 1<<50)
	l.Bytes = positiveOr(l.Bytes, max(256<<20, 4*int64(l.Instance.Bytes)))
	l.Entities = positiveOr(l.Entities, 250_000)
	l.Events = positiveOr(l.Events, 1_000_000)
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

	// An entity's free steps are an even share of a quarter of Limits.ScriptSteps, within these bounds.
	leastFreeSteps, mostFreeSteps = 256, 1 << 16
	// A condemned script's entities get this fraction of their free steps, and no overtime.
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
	// wasted counts the steps of ticks that ended in a step_limit fault. It fades with time.
	wasted int64

	freeSteps int64
	pool
}

// pool is what is left to be had in this phase. Only the chunk that has the turn may touch one.
type pool struct{ steps, bytes int64 }

// pools is the whole world's part of the ledgers.
type pools struct {
	held int64
	pool
}

// wasteLimit is how many steps a script may waste before it is condemned.
func (l Limits) wasteLimit() int64 { return 2 * int64(l.Instance.TickSteps) }

// scriptBytes keeps one script from taking the memory of all the others.
func (l Limits) scriptBytes() int64 { return l.Bytes / 2 }

func (w *World) refillPools() {
	l := w.limits
	w.pools.pool = pool{scriptsAtOnce * l.ScriptSteps, l.Bytes - w.pools.held}
	for _, s := range w.Catalog.Scripts {
		s.wasted = max(0, min(s.wasted, 2*l.wasteLimit())-l.wasteLimit()/pardonTicks-1)
		s.freeSteps = min(max(l.ScriptSteps/4/int64(max(s.entities, 1)), leastFreeSteps), mostFreeSteps)
		if s.wasted >= l.wasteLimit() {
			s.freeSteps = max(s.freeSteps/condemnedShare, leastFreeSteps/2)
		}
		s.pool = pool{l.ScriptSteps, l.scriptBytes() - s.held}
	}
}

// request is what the entity being ticked has been lent.
type request struct {
	asked bool
	lent  pool
}

// takeTurn returns the running script, once the shared pools are this chunk's to use.
func (hand *worker) takeTurn() *Script {
	if !hand.asked {
		hand.asked = true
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
	if more > 0 && more > min(s.bytes, w.pools.bytes) {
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
	}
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
