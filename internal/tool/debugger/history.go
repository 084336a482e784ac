package debugger

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
	"unsafe"

	"github.com/tapir/tapir/internal/engine/debuggee"
)

const (
	ticksPerSecond      = 60
	historyTicks        = 60 * ticksPerSecond
	defaultHistoryBytes = 256 << 20

	// A step back runs a segment twice, so one ends after usualTicks or usualWork trace points. Where
	// memory is short, all but the latest few are joined, up to mostTicks, before any is dropped.
	usualTicks, mostTicks = 30, 120
	usualWork             = 250_000
	keptApart             = 6
)

// position is a moment. Index 0 is when a tick's scripts are about to run.
type position struct{ tick, index int64 }

func (p position) before(q position) bool {
	return p.tick < q.tick || p.tick == q.tick && p.index < q.index
}

// history holds the last minute, or as much of it as fits. Ticks are numbered as they
// came, since loading a saved game moves the game's own number.
type history struct {
	segments []*segment
	bytes    int
	// present is the world after the last tick, where running that again would not give it.
	present debuggee.Snapshot
	// lacksRoom is whether the oldest segment was last dropped for its memory, and not its age.
	lacksRoom bool
}

// segment is a snapshot and the ticks that follow from it.
type segment struct {
	first int64
	// snapshot is nil if the world is too large to keep one.
	snapshot debuggee.Snapshot
	follows  cause
	ticks    []*tick
	threads  threadSet
	// frame is the game's number for the first tick, and work counts the trace points of all.
	frame, work int64
	bytes       int
}

// cause says how a segment's snapshot came about.
type cause uint8

const (
	lastTick cause = iota
	changeByHost
)

// tick is all that is needed to run one again.
type tick struct {
	debuggee.Tick
	// done is set once it has had its effects.
	done         bool
	afterSystems debuggee.Snapshot
	calls        []recorded
	edits        []edit
	bytes        int
}

// edit is a value that was set at a trace point.
type edit struct {
	index int64
	apply func() error
}

func (t *tick) cutAt(index int64, calls int) {
	t.done, t.calls = false, slices.Delete(t.calls, calls, len(t.calls))
	t.edits = slices.DeleteFunc(t.edits, func(e edit) bool { return e.index > index })
}

func (h *history) last() *segment { return h.segments[len(h.segments)-1] }

// end returns the number after that of the last tick.
func (h *history) end() int64 {
	if len(h.segments) == 0 {
		return 0
	}
	return h.last().first + int64(len(h.last().ticks))
}

// segmentOf returns the one with a tick, or nil if there is no going back to that.
func (h *history) segmentOf(tick int64) *segment {
	i := sort.Search(len(h.segments), func(i int) bool { return h.segments[i].first > tick })
	if i == 0 || h.segments[i-1].snapshot == nil {
		return nil
	}
	return h.segments[i-1]
}

// add is called just before a tick first runs.
func (h *history) add(number int64, next debuggee.Tick, target debuggee.Target, options Options, replaced bool) (*segment, *tick) {
	budget := cmp.Or(options.HistoryBytes, defaultHistoryBytes)
	h.present = nil
	if byHost := options.HostChanges || replaced; byHost || len(h.segments) == 0 || h.last().isFull() {
		s := &segment{first: number, frame: target.Frame(), snapshot: target.Snapshot()}
		if byHost {
			s.follows = changeByHost
		}
		s.threads = newThreadSet(s.snapshot.Bytes())
		s.bytes = int(unsafe.Sizeof(*s)) + s.snapshot.Bytes() + 8*len(s.threads)
		h.segments, h.bytes = append(h.segments, s), h.bytes+s.bytes
	}
	s, t := h.last(), &tick{Tick: next}
	s.ticks = append(s.ticks, t)
	h.weigh(s, t)
	h.trim(number, budget)
	return s, t
}

func (s *segment) isFull() bool { return len(s.ticks) >= usualTicks || s.work >= usualWork }

// weigh counts what a tick holds by now.
func (h *history) weigh(s *segment, t *tick) {
	bytes := int(unsafe.Sizeof(*t)) + t.Bytes() + cap(t.calls)*int(unsafe.Sizeof(recorded{}))
	for i := range t.calls {
		bytes += t.calls[i].bytes()
	}
	if t.afterSystems != nil {
		bytes += t.afterSystems.Bytes()
	}
	s.bytes, h.bytes, t.bytes = s.bytes+bytes-t.bytes, h.bytes+bytes-t.bytes, bytes
}

// trim leaves room for one more segment, which is made before it is next called.
func (h *history) trim(now int64, budget int) {
	for len(h.segments) > 1 {
		isOld := now-h.segments[1].first >= historyTicks
		if !isOld && h.bytes+h.last().bytes <= budget {
			break
		}
		if !isOld && h.joinOldest() {
			continue
		}
		h.bytes, h.lacksRoom = h.bytes-h.segments[0].bytes, !isOld
		h.segments[0], h.segments = nil, h.segments[1:]
	}
	if h.bytes > budget {
		h.last().snapshot, h.lacksRoom = nil, true
	}
}

// joinOldest frees a snapshot that running the ticks before it would give again, if it can.
func (h *history) joinOldest() bool {
	for i := 1; i < len(h.segments)-keptApart; i++ {
		earlier, s := h.segments[i-1], h.segments[i]
		if s.follows == changeByHost || earlier.snapshot == nil || len(earlier.ticks)+len(s.ticks) > mostTicks {
			continue
		}
		h.bytes -= s.bytes
		for _, t := range s.ticks {
			earlier.ticks, earlier.bytes, h.bytes = append(earlier.ticks, t), earlier.bytes+t.bytes, h.bytes+t.bytes
		}
		earlier.threads.addAll(s.threads)
		h.segments = slices.Delete(h.segments, i, i+1)
		return true
	}
	return false
}

// cutAfter removes and returns the ticks after one.
func (h *history) cutAfter(number int64) (cut []*tick) {
	for _, s := range h.segments {
		kept := min(max(number+1-s.first, 0), int64(len(s.ticks)))
		for _, t := range s.ticks[kept:] {
			cut, s.bytes, h.bytes = append(cut, t), s.bytes-t.bytes, h.bytes-t.bytes
		}
		if s.ticks = slices.Delete(s.ticks, int(kept), len(s.ticks)); kept == 0 {
			h.bytes -= s.bytes
		}
	}
	h.segments = slices.DeleteFunc(h.segments, func(s *segment) bool { return len(s.ticks) == 0 })
	h.present = nil
	return cut
}

// threadSet is a Bloom filter of the threads that ran in a segment. With it, a step back over
// a long wait need not run the ticks between.
type threadSet []uint64

func newThreadSet(snapshotBytes int) threadSet {
	return make(threadSet, 1<<bits.Len(uint(snapshotBytes/2048)))
}

func (set threadSet) place(t Thread) (word *uint64, bit uint64) {
	const golden = 0x9E3779B97F4A7C15
	hash := (uint64(t.Entity.Index)*golden + t.Task.Bits()) * golden
	hash = (hash ^ hash>>32) * golden >> 24
	return &set[hash/64%uint64(len(set))], 1 << (hash % 64)
}

func (set threadSet) add(t Thread) {
	word, bit := set.place(t)
	*word |= bit
}

// addAll relies on both lengths being powers of two.
func (set threadSet) addAll(other threadSet) {
	for i := range max(len(set), len(other)) {
		set[i%len(set)] |= other[i%len(other)]
	}
}

func (set threadSet) mayHave(t Thread) bool {
	word, bit := set.place(t)
	return *word&bit != 0
}
