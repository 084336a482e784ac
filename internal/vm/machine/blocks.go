package machine

import "github.com/tapir/tapir/internal/lang/bytecode"

// Blocks keeps those that packed instances have given up, for others to take. So room
// for a passing handler goes from instance to instance, and none holds it for good.
// The zero value is ready.
type Blocks struct {
	// free goes by the number of words.
	free  [][]block
	words int
	// wholes are for instances that have more handlers pending than any block holds.
	wholes []*Instance
}

const mostFreeWords, mostFreeWholes = 1 << 20, 256

// Room is the size of an instance in a block, or of a block.
type Room uint16

const roomWordBits = 10

func roomOf(tasks, words int) Room { return Room(tasks<<roomWordBits | words) }

func (r Room) tasks() int { return int(r >> roomWordBits) }

func (r Room) words() int { return int(r & (1<<roomWordBits - 1)) }

func (r Room) total() int { return r.tasks()*taskWords + r.words() }

func (r Room) holds(other Room) bool { return r.tasks() >= other.tasks() && r.words() >= other.words() }

func (r Room) orMore(other Room) Room {
	return roomOf(max(r.tasks(), other.tasks()), max(r.words(), other.words()))
}

// Room returns what p's block has, which is zero for a whole instance.
func (p *Packed) Room() Room { return roomOf(int(p.taskRoom), int(p.wordRoom)) }

// roomFor returns what an instance needs once its gaps are closed, with more tasks and words. It is zero if no block has so much.
func roomFor(in *Instance, tasks, words int) Room {
	tasks, words = tasks+len(in.tasks), words+len(in.program.FirstGlobals)+int(in.stackWords)
	if tasks > mostPackedTasks || words > mostPackedWords || in.heap != nil {
		return 0
	}
	return roomOf(tasks, max(words, 1))
}

// move puts an instance, which may be in p's block, into another with some room.
func (b *Blocks) move(p *Packed, in *Instance, room Room) {
	old, oldWords := p.data, p.Room().total()
	var words int
	p.data, words = b.take(room)
	p.taskRoom, p.wordRoom = uint8(room.tasks()), uint16(min(words, mostPackedWords))
	p.fill(in)
	if oldWords > 0 {
		b.give(old, oldWords)
	}
}

func (b *Blocks) take(room Room) (_ block, wordRoom int) {
	least := room.total()
	// Go rounds a new one up by as much as a fifth. One that is too large to be taken again would lie here for good.
	for size := least; size <= least+least/5+2 && size < len(b.free); size++ {
		if last := len(b.free[size]) - 1; last >= 0 {
			taken := b.free[size][last]
			b.free[size][last], b.free[size] = block{}, b.free[size][:last]
			b.words -= size
			return taken, size - room.tasks()*taskWords
		}
	}
	return newBlock(uint8(room.tasks()), room.words())
}

func (b *Blocks) give(old block, words int) {
	if b.words < mostFreeWords {
		for len(b.free) <= words {
			b.free = append(b.free, nil)
		}
		b.free[words], b.words = append(b.free[words], old), b.words+words
	}
}

// outgrow makes a whole instance of one that is open in p's block.
func (b *Blocks) outgrow(p *Packed, in *Instance) *Instance {
	var whole *Instance
	if last := len(b.wholes) - 1; last >= 0 {
		whole, b.wholes[last], b.wholes = b.wholes[last], nil, b.wholes[:last]
	} else {
		whole = new(Instance)
	}
	whole.CopyFrom(in)
	b.give(p.data, p.Room().total())
	*p = Packed{data: blockOf(whole)}
	return whole
}

// Shrink moves an instance of a program to a block that has the room which it once had, and reports false if it needs more.
func (b *Blocks) Shrink(p *Packed, program *bytecode.Program, room Room) bool {
	whole := p.whole()
	if whole == nil && p.Room().total() <= room.total() || whole != nil && whole.heap != nil {
		return true
	}
	var view Instance
	in := p.Open(program, &view)
	if needed := roomFor(in, 0, 0); needed == 0 || !room.holds(needed) {
		return false
	}
	b.move(p, in, room)
	if whole != nil && len(b.wholes) < mostFreeWholes && cap(whole.memory)*wordBytes <= keptBytes {
		b.wholes = append(b.wholes, whole)
	}
	return true
}

// Slab makes the blocks of a crowd that is known to be coming, a page of them at a time, which
// saves what Go would round each up by. One block keeps its page alive, so it is not for a
// steady flow of instances. The zero value makes none.
type Slab struct {
	// Expected is how many more it is to make.
	Expected int
	page     []int32
}

// Provide gives the zero Packed a block for [Packed.Start], if it is expected and small.
func (s *Slab) Provide(p *Packed, first *Instance) {
	const pageWords, leastInPage = 1024, 8
	program := first.program
	tasks, words := int(program.SettledTasks), max(int(program.SettledWords), 1)
	size := tasks*taskWords + words
	if s.Expected <= 0 || first.heap != nil || size > pageWords/leastInPage || program.StartWords > mostPackedWords {
		return
	}
	if len(s.page) < size {
		s.page = make([]int32, min(pageWords, s.Expected*size))
	}
	p.data, p.taskRoom, p.wordRoom = block{wordsOf(s.page).first}, uint8(tasks), uint16(words)
	if s.page, s.Expected = s.page[size:], s.Expected-1; s.Expected == 0 {
		s.page = nil
	}
}

// Lend opens an instance of the bound program in the runner's own memory, where there is
// room to start handlers. Tick it, and then give it back with [Packed.TakeBack].
func (r *Runner) Lend(p *Packed) *Instance {
	if in := p.whole(); in != nil {
		return in
	}
	if r.roomy == nil {
		r.roomy = new(roomyBlock)
	}
	in := p.Open(r.binding.program, &r.unpacked)
	r.roomy.lend(in)
	return in
}

// TakeBack ends [Runner.Lend], unless the instance has outgrown its block. Then it reports false, and [Blocks.Grow] must follow.
func (p *Packed) TakeBack(in *Instance) bool {
	switch needed := roomFor(in, 0, 0); {
	case p.wordRoom == 0:
	case needed == 0:
		p.pack(in)
	case p.Room().holds(needed):
		p.fill(in)
	default:
		return false
	}
	return true
}

// Grow is [Packed.TakeBack] into a larger block.
func (b *Blocks) Grow(p *Packed, in *Instance) { b.move(p, in, p.Room().orMore(roomFor(in, 0, 0))) }

// Touch reads p's block and returns a word of no meaning. A loop that touches
// many waits for their memory all at once, where ticking them would wait for each.
func (p *Packed) Touch() int32 {
	if p.wordRoom == 0 {
		return p.data.instance().frame
	}
	const lineWords = 16
	block, last := words{p.data.start}, int32(p.taskRoom)*int32(taskWords)+max(int32(p.words), 1)-1
	return *block.at(0) + *block.at(min(lineWords, last)) + *block.at(last)
}
