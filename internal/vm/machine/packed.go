package machine

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Packed is an instance as a host keeps a crowd of them: with a million, a tick costs
// by the bytes that it touches. The host knows the program. A small instance with no heap
// is these 24 bytes and one block, of its tasks and then its memory; any other is a
// pointer to a whole Instance. The zero Packed can be copied into, and nothing else.
type Packed struct {
	data block

	frame  int32
	lastID TaskID
	// The block holds so many tasks and words, and has room for so many. A whole instance has no wordRoom.
	tasks, taskRoom             uint8
	words, wordRoom, stackWords uint16
}

// The most that a block holds. Growing one copies it, so it is kept small.
const mostPackedTasks, mostPackedWords = 32, 512

// whole returns the instance, or nil if it is in a block.
func (p *Packed) whole() *Instance {
	if p.wordRoom != 0 {
		return nil
	}
	return p.data.instance()
}

// Open returns the instance, for reading. It may be view, which then shares p's memory until p next changes.
func (p *Packed) Open(program *bytecode.Program, view *Instance) *Instance {
	if in := p.whole(); in != nil {
		return in
	}
	view.program, view.heap, view.running = program, nil, false
	p.unpack(view)
	return view
}

func (p *Packed) unpack(in *Instance) {
	in.tasks, in.memory = p.data.tasks(p.taskRoom)[:p.tasks], p.data.words(p.taskRoom, p.wordRoom)[:p.words]
	in.frame, in.lastID, in.alive, in.stackWords = p.frame, p.lastID, int32(p.tasks), int32(p.stackWords)
}

// close takes back what Open returned. If that outgrew the block for a while, the new block has room for the next time.
func (p *Packed) close(in *Instance) {
	switch {
	case p.wordRoom == 0:
	case cap(in.tasks) != int(p.taskRoom) || cap(in.memory) != int(p.wordRoom) || in.heap != nil:
		p.packWithRoom(in, cap(in.tasks), cap(in.memory))
	default:
		p.frame, p.lastID, p.tasks = in.frame, in.lastID, uint8(len(in.tasks))
		p.words, p.stackWords = uint16(len(in.memory)), uint16(in.stackWords)
	}
}

// pack makes p the instance in, which is between ticks. Unless p is whole already, it takes
// the heap, and the slices too if they are large.
func (p *Packed) pack(in *Instance) {
	if whole := p.whole(); whole != nil {
		whole.CopyFrom(in)
	} else {
		p.packWithRoom(in, len(in.tasks), len(in.program.FirstGlobals)+int(in.stackWords))
	}
}

func (p *Packed) packWithRoom(in *Instance, tasks, words int) {
	if tasks > mostPackedTasks || words > mostPackedWords {
		whole := *in
		whole.tasks, whole.memory = taken(&in.tasks, mostPackedTasks), taken(&in.memory, mostPackedWords)
		*p, in.heap = Packed{data: blockOf(&whole)}, nil
		return
	}
	if p.wordRoom == 0 || tasks > int(p.taskRoom) || words > int(p.wordRoom) {
		p.allocate(tasks, words)
	}
	p.fill(in)
	if in.heap != nil {
		whole := &Instance{program: in.program, heap: in.heap}
		p.unpack(whole)
		*p, in.heap = Packed{data: blockOf(whole)}, nil
	}
}

// taken returns the slice itself if it is longer than any that is lent or packed, and otherwise a copy.
func taken[T task | int32](s *[]T, mostLent int) []T {
	items := *s
	if cap(items) <= mostLent {
		return append([]T(nil), items...)
	}
	*s = nil
	return items
}

// allocate gives p an empty block, with no less room than it had.
func (p *Packed) allocate(tasks, words int) {
	p.taskRoom = max(p.taskRoom, uint8(tasks))
	var room int
	p.data, room = newBlock(p.taskRoom, max(words, int(p.wordRoom), 1))
	p.wordRoom = uint16(min(room, mostPackedWords))
}

// fill copies an instance to a block that has room for it once the gaps between its stacks are closed.
func (p *Packed) fill(in *Instance) {
	p.frame, p.lastID, p.tasks, p.stackWords = in.frame, in.lastID, uint8(len(in.tasks)), uint16(in.stackWords)
	tasks, memory := p.data.tasks(p.taskRoom)[:p.tasks], p.data.words(p.taskRoom, p.wordRoom)
	if !sameStart(tasks, in.tasks) {
		copy(tasks, in.tasks)
	}
	if sameStart(memory, in.memory) {
		p.words = uint16(len(in.memory))
		return
	}
	globals := len(in.program.FirstGlobals)
	if used := globals + int(in.stackWords); len(tasks) == 1 && int(tasks[0].end) == used {
		p.words = uint16(copy(memory, in.memory[:used]))
		return
	}
	used := copy(memory, in.memory[:globals])
	for i := range tasks {
		t, base := &tasks[i], int32(used)
		used += copy(memory[used:], in.memory[t.base:t.end])
		t.moveTo(base)
	}
	p.words = uint16(used)
}

// Start makes p a copy of a new instance, in the memory that p has if that is enough.
func (p *Packed) Start(first *Instance) {
	program := first.program
	if first.heap != nil || program.StartWords > mostPackedWords {
		p.makeWhole(int(program.StartTasks), int(program.StartWords))
	} else if p.data == (block{}) {
		p.allocate(int(program.SettledTasks), int(program.SettledWords))
	}
	p.pack(first)
}

// makeWhole gives p an empty instance with some room, unless it is a whole one already.
func (p *Packed) makeWhole(tasks, words int) *Instance {
	if p.whole() == nil {
		*p = Packed{data: blockOf(&Instance{tasks: make([]task, 0, tasks), memory: make([]int32, 0, words)})}
	}
	return p.whole()
}

// CopyFrom is [Instance.CopyFrom], for an instance of a program.
func (p *Packed) CopyFrom(other *Packed, program *bytecode.Program) {
	if other.wordRoom == 0 || p.whole() != nil {
		var view Instance
		from := other.Open(program, &view)
		p.makeWhole(len(from.tasks), len(from.memory)).CopyFrom(from)
		return
	}
	if p.wordRoom == 0 || other.tasks > p.taskRoom || other.words > p.wordRoom {
		p.allocate(int(other.tasks), int(other.words))
	}
	p.frame, p.lastID, p.tasks, p.words, p.stackWords = other.frame, other.lastID, other.tasks, other.words, other.stackWords
	copy(p.data.tasks(p.taskRoom), other.data.tasks(other.tasks))
	copy(p.data.words(p.taskRoom, p.wordRoom), other.data.words(other.taskRoom, other.wordRoom)[:other.words])
}

// Frame is [Instance.Frame].
func (p *Packed) Frame() int32 {
	if in := p.whole(); in != nil {
		return in.frame
	}
	return p.frame
}

// TaskCount is [Instance.TaskCount] between ticks. During one, ask [Runner.Ticking].
func (p *Packed) TaskCount() int {
	if in := p.whole(); in != nil {
		return in.TaskCount()
	}
	return int(p.tasks)
}

// Bytes is [Instance.Bytes], between ticks.
func (p *Packed) Bytes() int64 {
	if in := p.whole(); in != nil {
		return in.Bytes()
	}
	return int64(p.stackWords)*wordBytes + int64(p.tasks)*taskBytes
}

// Footprint returns roughly the bytes of a copy of an instance of a program.
func (p *Packed) Footprint(program *bytecode.Program) int {
	bytes := sizeOf[Packed]() + len(program.FirstGlobals)*wordBytes + int(p.Bytes())
	if p.whole() != nil {
		bytes += sizeOf[Instance]()
	}
	return bytes
}

// Skip is [Instance.Skip].
func (p *Packed) Skip(n Ticks) {
	if in := p.whole(); in != nil {
		in.Skip(n)
		return
	}
	p.frame += int32(n)
	skipTasks(p.data.tasks(p.tasks), n)
}

// Editor changes packed instances between ticks. The zero Editor is ready for use, by one goroutine.
type Editor struct {
	Blocks
	view Instance
}

// Send is [Instance.Send].
func (e *Editor) Send(p *Packed, program *bytecode.Program, handler *bytecode.Func, args types.Value, limits Limits) error {
	in := p.Open(program, &e.view)
	// Changing blocks first leaves no garbage.
	words := int(handler.Params.Words + handler.StartWords)
	if in == &e.view && (len(in.tasks) == cap(in.tasks) || len(in.memory)+words > cap(in.memory)) {
		if needed := roomFor(in, 1, words); needed != 0 {
			e.move(p, in, p.Room().orMore(needed))
			p.unpack(in)
		} else {
			in = e.outgrow(p, in)
		}
	}
	err := in.Send(handler, args, limits)
	p.close(in)
	return err
}

// DropUnstarted is [Instance.DropUnstarted].
func (e *Editor) DropUnstarted(p *Packed, program *bytecode.Program, unwanted func(*bytecode.Func) bool) (dropped bool) {
	in := p.Open(program, &e.view)
	if dropped = in.DropUnstarted(unwanted); dropped {
		p.close(in)
	}
	return dropped
}

// roomyBlock is as large as any block.
type roomyBlock struct {
	tasks  [mostPackedTasks]task
	memory [mostPackedWords]int32
}

// lend moves an instance that fits to the block.
func (b *roomyBlock) lend(in *Instance) {
	in.tasks, in.memory = append(b.tasks[:0], in.tasks...), append(b.memory[:0], in.memory...)
}

// TickPacked is [Runner.Tick] for a packed instance of the bound program.
func (r *Runner) TickPacked(p *Packed, row int) Ticks {
	if in := p.whole(); in != nil {
		return r.Tick(in, row)
	}
	if p.frame != 0 {
		in := p.Open(r.binding.program, &r.unpacked)
		idle := r.Tick(in, row)
		p.close(in)
		return idle
	}
	// The top-level task often ends at once, so the block has no room for it beside those that it spawns.
	in := r.Lend(p)
	idle := r.Tick(in, row)
	p.pack(in)
	return idle
}

// Ticking returns the instance that is in the middle of a tick and its row, or nil.
func (r *Runner) Ticking() (in *Instance, row int) {
	if r.in == nil || !r.in.running {
		return nil, 0
	}
	return r.in, int(r.row)
}
