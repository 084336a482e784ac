package systems

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// A crowd gets collision events by the thousand, and most of their handlers end at once. So
// an event waits in one flat list, and becomes a task only as its entity is ticked: on any core,
// in memory that is in the cache, and leaving the instance as small as it was. Whatever else
// looks at the instance has its mail delivered first, so nobody can tell.

// letter is an event that is known to fit its instance's limits and free memory.
type letter struct {
	// next is the entity's next letter. After its last comes the first.
	next    letterID
	args    [2]int32
	handler uint16 // in Program.Funcs
	// tasks and size are what it adds to the instance, together with the letters before it.
	tasks, size uint8
}

// A letter's size is rounded up to this many bytes, so that a byte can count all that are free.
const letterUnit = freeBytes / 128

// letterID is a place in [World.mail].
type letterID int32

// An entity that has mail counts for nothing against the world's memory, so held has room for its last letter.
func (s *schedule) hasMail() bool { return s.held < 0 }

func (s *schedule) lastLetter() letterID { return letterID(^s.held) }

// post adds to the mail of an entity that holds nothing.
func (w *World) post(s *schedule, handler *bytecode.Func, args [2]int32) {
	id := letterID(len(w.mail))
	if len(w.mail) == cap(w.mail) {
		w.mail = append(make([]letter, 0, len(w.mail)+len(w.mail)/16+min(len(w.mail), 2048)+16), w.mail...)
	}
	w.mail = w.mail[:id+1]
	l := &w.mail[id]
	l.next, l.handler, l.args, l.tasks, l.size = id, uint16(handler.Index), args, 1, uint8((machine.StartBytes(handler)+letterUnit-1)/letterUnit)
	if s.hasMail() {
		last := &w.mail[s.lastLetter()]
		l.next, last.next, l.tasks, l.size = last.next, id, last.tasks+1, last.size+l.size
	}
	s.held = ^int32(id)
}

// takeMail yields the letters of an entity that has some, oldest first, and leaves it none.
func (w *World) takeMail(s *schedule, yield func(*letter)) {
	last := &w.mail[s.lastLetter()]
	s.held = 0
	for l := &w.mail[last.next]; ; l = &w.mail[l.next] {
		if yield(l); l == last {
			return
		}
	}
}

// deliverMail starts the handlers in the instance itself. It is for one goroutine only.
func (w *World) deliverMail(a scripted) {
	if !a.schedule.hasMail() {
		return
	}
	a.catchUp(w.clock)
	w.takeMail(a.schedule, func(l *letter) {
		handler := a.script.Program.Funcs[l.handler]
		_ = w.startHandler(a, handler, types.Value{Words: l.args[:handler.Params.Words]}) // it was seen to fit
	})
}

// tickWithMail is [machine.Runner.TickPacked] for an entity that has mail.
func (wk *worker) tickWithMail(p *machine.Packed, s *schedule, row int) machine.Ticks {
	w, g := wk.world, wk.chunk.group
	in, funcs := wk.runner.Lend(p), g.script.Program.Funcs
	w.takeMail(s, func(l *letter) { in.StartHandler(funcs[l.handler], &l.args) })
	idle := wk.runner.Tick(in, row)
	if !p.TakeBack(in) {
		w.growth.grow(g.table.Entities[row], p, in, w.clock)
	}
	return idle
}
