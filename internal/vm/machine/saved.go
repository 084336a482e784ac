package machine

import (
	"math"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// dictionary is what a Saver's instances have in common, as read back.
type dictionary struct {
	strings []string
	types   []types.ID
	scripts []savedScript
	funcs   []savedFunc
	points  []savedPoint
}

type savedScript struct {
	topLevel            types.ID
	globals, properties []savedVariable
	enums               []savedEnum
	hasCollections      bool
}

// savedVariable holds a global's Origin, or the fingerprint of a property's type.
type savedVariable struct {
	name string
	id   types.ID
}

type savedFunc struct {
	name                   bytecode.FuncName
	fingerprint, signature types.ID
}

type savedPoint struct {
	fn     *savedFunc
	token  bytecode.Token
	layout types.ID
}

// savedInstance is an instance as read back. It is well-formed, but its words have not
// been matched with any types.
type savedInstance struct {
	script              *savedScript
	frame               int32
	lastID              TaskID
	lastChannel         uint32
	globals, properties [][]int32
	tasks               []savedTask
	channels            []savedChannel
	results             []savedResult
	collections         []savedCollection
}

type savedTask struct {
	id       TaskID
	named    bool
	state    state
	waitsFor int32
	parent   int32
	fn       *savedFunc
	args     []int32
	// frames starts with the outermost, and is empty for a task that has not started.
	frames []savedFrame
}

type savedFrame struct {
	point *savedPoint
	words []int32
}

// savedObject is what channels and results have in common.
type savedObject struct {
	id    uint32
	of    types.ID
	words []int32
	// reached is the type by which a kept value refers to it, if one does.
	reached *types.Type
}

// readList reads a count and that many items. It allocates as it goes, so a
// false count costs nothing.
func readList[T any](r *wire.Reader, read func() T) []T {
	count := r.Count()
	list := make([]T, 0, min(count, 16))
	for len(list) < count && r.Err() == nil {
		list = append(list, read())
	}
	return list
}

func readEntry[T any](r *wire.Reader, entries []T) *T {
	if index := r.Uint(math.MaxInt32); index < uint64(len(entries)) {
		return &entries[index]
	}
	r.Damaged("it names an entry that its dictionary lacks")
	return new(T)
}

func readID(r *wire.Reader) types.ID { return types.ID(r.Uint(math.MaxUint64)) }

func readWords(r *wire.Reader) []int32 {
	run := make([]int32, r.Count())
	for i := range run {
		run[i] = r.Int32()
	}
	return run
}

func readDictionary(r *wire.Reader) *dictionary {
	d := &dictionary{}
	variable := func() savedVariable { return savedVariable{r.Text(), readID(r)} }
	d.strings = readList(r, r.Text)
	d.types = readList(r, func() types.ID { return readID(r) })
	d.scripts = readList(r, func() savedScript {
		return savedScript{topLevel: readID(r), globals: readList(r, variable), properties: readList(r, variable)}
	})
	d.funcs = readList(r, func() savedFunc {
		return savedFunc{bytecode.FuncName{Name: r.Text(), InLibrary: r.Bool()}, readID(r), readID(r)}
	})
	d.points = readList(r, func() savedPoint { return savedPoint{readEntry(r, d.funcs), r.Int32(), readID(r)} })
	if r.Len() == 0 { // as in version 1
		return d
	}
	additions := r.Count()
	if additions == 0 {
		r.Damaged("a script's dictionary goes on past its end")
	}
	for ; additions > 0 && r.Err() == nil; additions-- {
		script := readEntry(r, d.scripts)
		script.hasCollections = r.Bool()
		script.enums = readList(r, func() savedEnum { return savedEnum{r.Text(), readList(r, r.Text)} })
	}
	return d
}

func (d *dictionary) readInstance(r *wire.Reader) *savedInstance {
	im := &savedInstance{
		script: readEntry(r, d.scripts), frame: r.Int32(),
		lastID: TaskID(r.Uint(math.MaxUint32)), lastChannel: uint32(r.Uint(math.MaxUint32)),
	}
	for range im.script.globals {
		im.globals = append(im.globals, readWords(r))
	}
	for range im.script.properties {
		im.properties = append(im.properties, readWords(r))
	}
	im.tasks = readList(r, func() savedTask { return d.readTask(r) })
	if r.Err() == nil && !im.hasTasksInOrder() {
		r.Damaged(outOfOrder)
	}
	for _, kind := range objectKinds {
		kind.read(r, d, im)
	}
	return im
}

const outOfOrder = "a script's tasks, channels or results are out of order"

// readObject reads the head of an object whose id must be above last.
func (d *dictionary) readObject(r *wire.Reader, last *uint32) savedObject {
	object := savedObject{id: uint32(r.Uint(math.MaxUint32)), of: *readEntry(r, d.types)}
	if object.id <= *last {
		r.Damaged(outOfOrder)
	}
	*last = object.id
	return object
}

func (d *dictionary) readTask(r *wire.Reader) savedTask {
	t := savedTask{
		id: TaskID(r.Uint(math.MaxUint32)), named: r.Bool(), state: state(r.Uint(uint64(paused | receiving))),
		waitsFor: r.Int32(), parent: r.Int32(), fn: readEntry(r, d.funcs), args: readWords(r),
	}
	t.frames = readList(r, func() savedFrame { return savedFrame{readEntry(r, d.points), readWords(r)} })
	switch s := t.state &^ paused; {
	case s >= dead, s == sleeping && t.waitsFor <= 0, s == ready && t.waitsFor != 0,
		s != ready && len(t.frames) == 0, t.state&paused != 0 && !t.named:
		r.Damaged("a task is in no possible state")
	}
	return t
}

// hasTasksInOrder checks what the machine's searches rely on.
func (im *savedInstance) hasTasksInOrder() bool {
	var lastID TaskID
	for i, t := range im.tasks {
		if t.id < lastID || t.named && t.id == lastID || t.id > im.lastID || t.parent < noParent || int(t.parent) >= i {
			return false
		}
		lastID = t.id
	}
	return true
}
