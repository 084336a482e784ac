package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// What work counts for in steps, beyond the loop turns and calls that the inner
// loop counts. Each is set so that a step takes at most about 100 ns.
const (
	spawnSteps = 2
	blockSteps = 2
	faultSteps = 32

	// A task gets graceSteps after the Governor has refused another, so that one
	// runaway does not take its siblings down; after maxRefusals, all of them end.
	graceSteps  = 256
	maxRefusals = 8
)

func copySteps(count int32) int64 { return int64(count / bytecode.WordsPerStep) }

func propertySteps(count int32) int64 { return int64(count / 8) }

// moveSteps is for words that shift within a list.
func moveSteps(count int32) int64 { return int64(count / 256) }

func keySteps(count int32) int64 { return int64(count / 16) }

func deepCopySteps(bytes int64) int64 { return bytes / 64 }

// scanSteps is for bytes that are looked at one by one.
func scanSteps(length int) int64 { return int64(length / 32) }

func printSteps(length, words int) int64 { return int64(length/64 + words/4) }

func textSteps(length int) int64 { return int64(1 + length/256) }

// charge takes steps from the running task, or faults.
func (r *Runner) charge(steps int64) bool {
	if steps > 0 && r.fuel < steps && !r.refuel(steps) {
		return false
	}
	r.fuel -= steps
	return true
}

// chargeDone is charge for work that is done already, and so counts even if the task faults.
func (r *Runner) chargeDone(steps int64) bool {
	if r.charge(steps) {
		return true
	}
	r.fuel -= steps
	return false
}

// refuel makes sure that the running task can take some steps, or faults.
func (r *Runner) refuel(steps int64) bool {
	spent := r.Steps()
	tickLeft := int64(r.limits.TickSteps) - spent
	taskLeft := int64(r.limits.TaskSteps) - (r.taskMark - r.fuel)
	if steps > tickLeft {
		return r.stepLimitFault(true, fmt.Sprintf(
			"the script's tasks took more than %d steps in one tick, so all of them were ended", r.limits.TickSteps))
	}
	if steps > taskLeft {
		return r.stepLimitFault(false, fmt.Sprintf(
			"this task took more than %d steps in one tick: does a loop lack a `wait`?", r.limits.TaskSteps))
	}
	for r.FreeSteps+r.grantedSteps < spent+steps {
		more := tickLeft
		if r.Governor != nil {
			r.flags |= askedGovernor
			more = min(more, r.Governor.MoreSteps(int(r.row), spent))
		}
		if more <= 0 {
			r.refusals++
			r.grantedSteps = spent + faultSteps + min(graceSteps, r.FreeSteps) - r.FreeSteps
			return r.stepLimitFault(r.refusals >= maxRefusals,
				"this script has used up its share of the world's steps: does a loop lack a `wait`?")
		}
		r.grantedSteps += more
	}
	r.setFuel(min(tickLeft, taskLeft, r.FreeSteps+r.grantedSteps-spent, r.stepsUntilWatch(steps)))
	return true
}

// setFuel changes the fuel without changing the counts of steps taken.
func (r *Runner) setFuel(fuel int64) {
	r.issued += fuel - r.fuel
	r.taskMark += fuel - r.fuel
	r.fuel = fuel
}

func (r *Runner) stepLimitFault(endAll bool, message string) bool {
	r.flags |= ranAway
	r.blameLoop()
	r.fault(FaultStepLimit, message)
	for i := 0; endAll && i < len(r.in.tasks); i++ {
		if t := &r.in.tasks[i]; t.state != dead {
			r.in.kill(t)
		}
	}
	return false
}

// fits reports whether the instance may hold more bytes.
func (r *Runner) fits(more int64) bool {
	total, limit := r.in.Bytes()+r.outputBytes+more, int64(r.limits.Bytes)
	if total > limit {
		return false
	}
	if total <= max(r.FreeBytes, r.grantedBytes) || r.Governor == nil {
		return true
	}
	r.flags |= askedGovernor
	// Asking for some more than is needed keeps the questions few.
	for _, asked := range [...]int64{min(total+total/4, limit), total} {
		if r.Governor.AllowBytes(int(r.row), asked) {
			r.grantedBytes = asked
			return true
		}
	}
	return false
}

// isFree is fits for bytes that are not needed, and so not worth asking the Governor for.
func (r *Runner) isFree(more int64) bool {
	total := r.in.Bytes() + r.outputBytes + more
	return total <= int64(r.limits.Bytes) && (r.Governor == nil || total <= max(r.FreeBytes, r.grantedBytes))
}

func (r *Runner) fitsOrFault(more int64) bool {
	switch {
	case r.fits(more):
		return true
	case r.in.Bytes()+r.outputBytes+more <= int64(r.limits.Bytes):
		return r.fault(FaultMemoryLimit, "the world's scripts together hold all the memory that they may")
	default:
		return r.fault(FaultMemoryLimit, "the script needs more than "+byteSize(r.limits.Bytes)+
			" for its stacks, lists, maps, strings, channels, results, and this tick's triggers and said lines")
	}
}

// reserve makes sure that the instance may hold more bytes, or faults.
func (r *Runner) reserve(more int64) bool {
	return more == 0 || r.fits(more) || r.reclaim() && r.fitsOrFault(more)
}

// reserveOnHeap is reserve for an object. It may collect garbage.
func (r *Runner) reserveOnHeap(more int64) bool {
	if more == 0 {
		return true
	}
	r.collectIfDue(more)
	return r.reserve(more)
}

// affordable returns a number of units from least, which is known to fit, up to wanted.
func (r *Runner) affordable(least, wanted, unitBytes int64) int64 {
	// Near the limit it takes most of what is left, since each growth copies all that is there.
	room := int64(r.limits.Bytes) - r.in.Bytes() - r.outputBytes
	wanted = min(wanted, (room-room/32)/unitBytes)
	for wanted > least && !r.fits(wanted*unitBytes) {
		wanted /= 2
	}
	return max(least, wanted)
}

// reclaim frees all that can be freed, so that whether a limit strikes depends
// only on what the script holds. It moves no stack. A script that lives at the
// limit pays for each time after a tick's first.
func (r *Runner) reclaim() bool {
	steps := r.freeAll()
	if r.flags&reclaimedOnce == 0 {
		// The task is not charged, but the instance's total still shows the work.
		r.flags |= reclaimedOnce
		r.issued += steps / 16
		return true
	}
	return r.charge(steps)
}

// freeAll returns the steps that it took.
func (r *Runner) freeAll() int64 {
	work := r.collect(true)
	r.in.shrink()
	return work + copySteps(int32(r.in.Bytes()/wordBytes))
}

// shrink gives up the room that stacks and channels do not need.
func (in *Instance) shrink() {
	for i := range in.tasks {
		if t := &in.tasks[i]; t.state != dead {
			in.shrinkStack(t)
		}
	}
	if in.heap != nil {
		in.heap.shrinkChannels(1)
	}
}
