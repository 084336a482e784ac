package systems

import (
	"fmt"

	"github.com/tapir/tapir/internal/vm/machine"
)

const (
	// freeBytes is what an instance may hold without its counting against the
	// world; so may its globals and properties.
	freeBytes = 2 << 10
	heldUnit  = 256

	// An entity is guaranteed an even share of this fraction of Limits.ScriptSteps, within these bounds.
	guaranteedShare               = 16
	leastFreeSteps, mostFreeSteps = 256, 1 << 16
	// A throttled script's entities get only this fraction of that, and no extra steps.
	throttledShare = 8
	// recoveryTicks is how long a script can stay throttled once it stops wasting steps.
	recoveryTicks = 600
	// scriptsAtOnce is how many scripts may use all their extra steps in one tick.
	scriptsAtOnce = 3
	// extraSteps is how many steps are granted at a time.
	extraSteps = 1 << 16
)

// usage is what one script's entities have used of the world.
type usage struct {
	// fixedBytes is what each counts for by its globals and properties.
	fixedBytes int64
	entities   int
	held       int64
	History    StepHistory

	freeSteps int64
	work      work
	budget
	// triggers is like budget, for triggers and said lines.
	triggers int
}

// StepHistory is how a script has behaved. It decides where limits strike, so it is saved.
type StepHistory struct {
	// Wasted counts the steps of ticks that had a step_limit fault. It fades with time.
	Wasted int64
	// Usual is the mean of the steps of the other ticks, in the last phase in which the script ran.
	Usual int64
}

// work counts ticks of entities, and the steps of those that had no step_limit fault.
type work struct{ ticks, steps int64 }

// budget is what is left in this phase. Only the chunk that has the turn may touch one.
type budget struct{ steps, bytes int64 }

// worldUsage is what all scripts together have used.
type worldUsage struct {
	held int64
	budget
}

// wasteLimit is how many steps a script may waste before it is throttled.
func (l Limits) wasteLimit() int64 { return int64(l.Instance.TickSteps) * 5 / 4 }

// scriptBytes keeps one script from taking the memory of all the others.
func (l Limits) scriptBytes() int64 { return l.Bytes / 2 }

func (w *World) resetBudgets() {
	l := w.limits
	w.usage.budget = budget{scriptsAtOnce * l.ScriptSteps, l.Bytes - w.usage.held}
	mostGuaranteed := min(l.ScriptSteps/int64(max(w.Store.Len(), 1)), mostFreeSteps)
	advances := l.ScriptSteps * 3 / 4
	for _, s := range w.Templates.Scripts {
		s.History.Wasted = max(0, min(s.History.Wasted, 2*l.wasteLimit())-l.wasteLimit()/recoveryTicks-1)
		entities := int64(max(s.entities, 1))
		s.freeSteps = max(min(l.ScriptSteps/guaranteedShare/entities, mostGuaranteed), leastFreeSteps)
		if s.History.Wasted >= l.wasteLimit() {
			s.freeSteps = max(s.freeSteps/throttledShare, leastFreeSteps/2)
		}
		// Granting the usual steps in advance lets heavy scripts run in parallel too.
		if advance := s.History.Usual*5/4 - s.freeSteps; advance > 0 && advance <= min(advances/entities, mostFreeSteps) {
			s.freeSteps += advance
			advances -= advance * entities
		}
		s.budget, s.triggers = budget{l.ScriptSteps, l.scriptBytes() - s.held}, l.Triggers
	}
}

// addUpUsage takes in what the chunks of a phase have counted.
func (w *World) addUpUsage() {
	for _, c := range w.phase.chunks {
		s := c.group.script
		s.work = work{s.work.ticks + c.work.ticks, s.work.steps + c.work.steps}
		w.addHeld(s, c.heldChange)
	}
	for _, s := range w.Templates.Scripts {
		if s.work.ticks > 0 {
			s.History.Usual, s.work = s.work.steps/s.work.ticks, work{}
		}
	}
}

// grant is what the entity being ticked has been given beyond its free share.
type grant struct {
	asked   bool
	granted budget
	// output is the worker's count of triggers and said lines when the entity first asked.
	output int
}

func (wk *worker) countOutput() int {
	return len(wk.runner.Out.Triggers) + len(wk.runner.Out.Said)
}

// takeTurn returns the running script, once the shared budgets are this chunk's to use.
func (wk *worker) takeTurn() *Script {
	if !wk.asked {
		wk.asked, wk.output = true, wk.countOutput()
		wk.world.phase.turns.await(wk.world.phase.queue, wk.place)
	}
	return wk.chunk.group.script
}

// MoreSteps implements [machine.Governor].
func (wk *worker) MoreSteps(int, int64) int64 {
	w, s := wk.world, wk.takeTurn()
	if s.History.Wasted >= w.limits.wasteLimit() {
		return 0
	}
	steps := max(0, min(extraSteps, s.steps, w.usage.steps))
	s.steps -= steps
	w.usage.steps -= steps
	wk.granted.steps += steps
	return steps
}

// AllowBytes implements [machine.Governor]. What is granted stays granted for the
// phase, since it may have gone into triggers and said lines.
func (wk *worker) AllowBytes(row int, total int64) bool {
	w, s := wk.world, wk.takeTurn()
	held := schedulesOf(wk.chunk.group.table)[row].heldBytes()
	more := max(0, s.fixedBytes+total-freeBytes-held-wk.granted.bytes)
	if more > max(0, min(s.bytes, w.usage.bytes)) || wk.countOutput()-wk.output > max(0, s.triggers) {
		return false
	}
	s.bytes -= more
	w.usage.bytes -= more
	wk.granted.bytes += more
	return true
}

// recordUsage notes what an entity has used in its tick, if it holds or asked for more than is free.
func (wk *worker) recordUsage(in *machine.Packed, row *schedule) {
	w, s := wk.world, wk.chunk.group.script
	wk.chunk.heldChange += row.hold(s.chargedBytes(in.Bytes()))
	if !wk.asked {
		return
	}
	spent := wk.runner.Steps()
	unused := wk.granted.steps - max(0, spent-s.freeSteps)
	s.steps += unused
	w.usage.steps += unused
	if wk.runner.RanAway() {
		s.History.Wasted += spent
		wk.chunk.work.steps -= spent
	}
	s.triggers -= wk.countOutput() - wk.output
	wk.grant = grant{}
	wk.foldFaults()
}

// chargedBytes returns what an instance of some bytes counts for against the world's memory.
func (u *usage) chargedBytes(bytes int64) int64 {
	return u.fixedBytes + max(0, bytes-freeBytes)
}

func (s *schedule) heldBytes() int64 { return int64(max(s.held, 0)) * heldUnit }

// hold records what the instance counts for, and returns the change.
func (s *schedule) hold(bytes int64) int64 {
	before := s.heldBytes()
	s.held = int32((bytes + heldUnit - 1) / heldUnit)
	return s.heldBytes() - before
}

// account notes a change that was made to an instance outside its tick.
func (w *World) account(a scripted) {
	w.addHeld(a.script, a.schedule.hold(a.script.chargedBytes(a.instance.Bytes())))
}

func (w *World) addHeld(s *Script, bytes int64) {
	s.held += bytes
	w.usage.held += bytes
}

func (w *World) hasRoom(s *Script, bytes int64) bool {
	return bytes == 0 || s.held+bytes <= w.limits.scriptBytes() && w.usage.held+bytes <= w.limits.Bytes
}

func (w *World) errMemory() error {
	return fmt.Errorf("%w of %d MiB for all scripts, or half that for one", ErrLimit, w.limits.Bytes>>20)
}

// recount works out the usage from the tables, after those have been replaced.
func (w *World) recount() {
	w.usage.held = 0
	for _, s := range w.Templates.Scripts {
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
