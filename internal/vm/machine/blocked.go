package machine

import (
	"math/bits"
	"slices"
)

// The language defines the rest of a tick as sweep after sweep over the blocked
// tasks. Done literally, a chain of n awaits would take n sweeps of n tasks. So
// runBlocked goes round a set of tasks worth visiting, in the sweeps' order, and
// keeps this true: for whatever could now let a task go on, the first task
// after the cursor that waits for it is in the set. That task, once visited,
// passes the turn to the next one if there is still something to be had.

// runBlocked runs blocked tasks, and those that they spawn, until none can go on.
func (r *Runner) runBlocked() {
	in, w := r.in, &r.waiters
	r.flags |= inLaterSweeps
	w.gather(in)
	for r.index = w.next(-1); r.index >= 0; r.index = w.next(r.index) {
		t := r.task()
		before := w.keyOf[r.index]
		if t.state == ready || t.state.isBlocked() && in.canContinue(t) {
			r.runAlone(t)
		}
		w.update(r.index, r.task())
		if before != 0 && in.canContinue(&task{state: before.why(), waitsFor: before.handle()}) {
			w.passTurn(before, r.index)
		}
	}
}

// wake notes that tasks which wait for something may now be able to go on.
func (r *Runner) wake(why state, handle int32) {
	r.flags |= anyWoken
	if r.flags&inLaterSweeps != 0 {
		r.waiters.passTurn(newWaitKey(why, handle, 0), r.index)
	}
}

// waitKey orders blocked tasks by what they wait for, and then by age.
type waitKey uint64

const (
	indexBits = 28
	indexMask = 1<<indexBits - 1
)

func newWaitKey(why state, handle int32, index int) waitKey {
	return waitKey(why)<<(32+indexBits) | waitKey(uint32(handle))<<indexBits | waitKey(index)
}

func (k waitKey) why() state { return state(k >> (32 + indexBits)) }

func (k waitKey) handle() int32 { return int32(k >> indexBits) }

func (k waitKey) index() int { return int(k & indexMask) }

// waiters is built afresh in each tick that needs it.
type waiters struct {
	sorted []waitKey
	// keyOf holds each task's entry in sorted, or 0.
	keyOf []waitKey
	// due has a bit for each task worth visiting, and busy one for each word of due that is not zero.
	due, busy []uint64
}

func (w *waiters) gather(in *Instance) {
	w.sorted, w.keyOf, w.due, w.busy = w.sorted[:0], w.keyOf[:0], w.due[:0], w.busy[:0]
	w.cover(len(in.tasks) - 1)
	for i := range in.tasks {
		if t := &in.tasks[i]; t.state.isBlocked() {
			w.keyOf[i] = newWaitKey(t.state, t.waitsFor, i)
			w.sorted = append(w.sorted, w.keyOf[i])
			if in.canContinue(t) {
				w.visit(i)
			}
		}
	}
	slices.Sort(w.sorted)
}

func (w *waiters) cover(index int) {
	w.keyOf = zeroExtended(w.keyOf, index+1)
	w.due = zeroExtended(w.due, index/64+1)
	w.busy = zeroExtended(w.busy, index/64/64+1)
}

func zeroExtended[T any](s []T, length int) []T {
	if old := len(s); old < length {
		s = slices.Grow(s, length-old)[:length]
		clear(s[old:])
	}
	return s
}

// visit puts a task in the set.
func (w *waiters) visit(index int) {
	if index >= len(w.keyOf) {
		w.cover(index)
	}
	w.due[index/64] |= 1 << (index % 64)
	w.busy[index/64/64] |= 1 << (index / 64 % 64)
}

// next takes from the set the first task after cursor, going round, or gives -1.
func (w *waiters) next(cursor int) int {
	from := cursor + 1
	word := from / 64
	if word >= len(w.due) || w.due[word]>>(from%64) == 0 {
		if word = firstBit(w.busy, word+1); word < 0 {
			word = firstBit(w.busy, 0)
		}
		if word < 0 {
			return -1
		}
		from = word * 64
	}
	index := firstBit(w.due, from)
	if w.due[word] &^= 1 << (index % 64); w.due[word] == 0 {
		w.busy[word/64] &^= 1 << (word % 64)
	}
	return index
}

func firstBit(set []uint64, from int) int {
	for ; from/64 < len(set); from = (from/64 + 1) * 64 {
		if rest := set[from/64] >> (from % 64); rest != 0 {
			return from + bits.TrailingZeros64(rest)
		}
	}
	return -1
}

// update makes a task's entry agree with its state.
func (w *waiters) update(index int, t *task) {
	var key waitKey
	if t.state.isBlocked() {
		key = newWaitKey(t.state, t.waitsFor, index)
	}
	old := w.keyOf[index]
	if key == old {
		return
	}
	w.keyOf[index] = key
	if old != 0 {
		at, _ := slices.BinarySearch(w.sorted, old)
		w.sorted = slices.Delete(w.sorted, at, at+1)
	}
	if key != 0 {
		at, _ := slices.BinarySearch(w.sorted, key)
		w.sorted = slices.Insert(w.sorted, at, key)
	}
}

// passTurn puts in the set the first other task after cursor, going round, that
// waits for the same thing as key.
func (w *waiters) passTurn(key waitKey, cursor int) {
	group := key &^ indexMask
	for _, from := range [...]waitKey{group + waitKey(cursor) + 1, group} {
		if at, _ := slices.BinarySearch(w.sorted, from); at < len(w.sorted) && w.sorted[at]&^indexMask == group {
			if index := w.sorted[at].index(); index != cursor {
				w.visit(index)
			}
			return
		}
	}
}
