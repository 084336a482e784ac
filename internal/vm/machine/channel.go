package machine

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

// channel is a ring of values that grows on demand up to its capacity. A nil
// *channel is the zero channel: closed and empty.
type channel struct {
	id   uint32
	elem bytecode.Type
	// ring has room for slots values. The oldest of count is at head.
	ring                         []int32
	slots, head, count, capacity int32
	closed                       bool
}

// channelBytes is what a channel counts for, apart from its ring.
const channelBytes = 64

func (c *channel) isClosed() bool { return c == nil || c.closed }

func (c *channel) isEmpty() bool { return c == nil || c.count == 0 }

func (c *channel) blocksSenders() bool { return !c.isClosed() && c.count >= c.capacity }

func (c *channel) blocksReceivers() bool { return !c.isClosed() && c.count == 0 }

func (c *channel) bytes() int64 { return channelBytes + int64(len(c.ring))*wordBytes }

// value returns the room for the value at a place in the queue.
func (c *channel) value(place int32) []int32 {
	if c.elem.Words == 0 {
		return nil
	}
	if place += c.head; place >= c.slots {
		place -= c.slots
	}
	return c.ring[place*c.elem.Words:][:c.elem.Words]
}

func (h *heap) resize(c *channel, slots int32) {
	size := int(slots * c.elem.Words)
	h.bytes += int64(size-len(c.ring)) * wordBytes
	if c.head == 0 && slots > c.slots && size <= cap(c.ring) {
		c.ring, c.slots = c.ring[:size], slots
		return
	}
	spare := 0
	if size >= largeLength && slots > c.slots {
		// The last growths before a limit are small, and so need no copy.
		spare = size / 16
	}
	ring := make([]int32, size, size+spare)
	tail := copy(ring, c.ring[c.head*c.elem.Words:])
	copy(ring[tail:], c.ring)
	c.ring, c.slots, c.head = ring, slots, 0
}

func (r *Runner) makeChannel(instr *bytecode.Instr) bool {
	if !r.charge(1) || !r.reserveOnHeap(channelBytes) {
		return false
	}
	window := r.window(instr)
	window[1] = r.in.ownHeap().makeChannel(r.in.program.Types[instr.B], max(window[0], 1))
	return true
}

// useChannel performs a service whose first argument is a channel.
func (r *Runner) useChannel(instr *bytecode.Instr) bool {
	elem := r.in.program.Types[instr.B]
	if !r.charge(copySteps(elem.Words)) {
		return false
	}
	window := r.window(instr)
	handle, value := window[0], window[1:]
	ch := r.in.heap.channel(handle)
	if ch != nil && ch.elem.Fingerprint != elem.Fingerprint {
		ch = nil
	}
	switch instr.Op {
	case bytecode.Send:
		if ch.isClosed() {
			return r.fault(FaultClosedChannel, "send on a closed channel")
		}
		if ch.blocksSenders() {
			return r.block(sending, handle)
		}
		return r.push(ch, value)
	case bytecode.TrySend:
		ok := !ch.isClosed() && !ch.blocksSenders()
		value[elem.Words] = arith.Word(ok)
		return !ok || r.push(ch, value)
	case bytecode.Receive, bytecode.TryReceive:
		if instr.Op == bytecode.Receive && ch.blocksReceivers() {
			return r.block(receiving, handle)
		}
		if value[elem.Words] = arith.Word(!ch.isEmpty()); ch.isEmpty() {
			return r.makeZero(value, elem.Type)
		}
		r.pop(ch, value[:elem.Words])
	case bytecode.Close:
		if ch != nil {
			ch.closed = true
			r.wake(sending, handle)
			r.wake(receiving, handle)
		}
	default:
		panic(unhandled(instr))
	}
	return true
}

func (r *Runner) push(ch *channel, value []int32) bool {
	handle := int32(ch.id)
	if ch.count >= ch.slots && ch.elem.Words > 0 {
		const firstWords = 4
		valueBytes := int64(ch.elem.Words) * wordBytes
		wanted := max(ch.slots, firstWords/ch.elem.Words)
		if len(ch.ring) >= largeLength {
			// A copy needs fresh pages, which cost far more than room that is never touched.
			wanted *= 3
		}
		wanted = min(wanted, ch.capacity-ch.slots)
		if !r.charge(copySteps(ch.slots*ch.elem.Words)/4) || !r.reserveOnHeap(valueBytes) {
			return false
		}
		// A collection moves channels.
		ch = r.in.heap.channel(handle)
		r.in.heap.resize(ch, ch.slots+int32(r.affordable(1, int64(wanted), valueBytes)))
	}
	copy(ch.value(ch.count), value)
	ch.count++
	r.wake(receiving, handle)
	return true
}

func (r *Runner) pop(ch *channel, into []int32) {
	copy(into, ch.value(0))
	ch.count--
	if ch.head++; ch.head >= ch.slots || ch.count == 0 {
		ch.head = 0
	}
	r.wake(sending, int32(ch.id))
}
