package library

import (
	"cmp"
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// State is what the library keeps from tick to tick outside components. A topic
// adds to it with newTopicState, in its own file.
type State struct {
	Seed uint64
	// Scene and Music are names, or "".
	Scene, Music string

	// paused is the world's flag, as of the last Capture.
	paused bool
	// held has a bit for each action that is down.
	held uint64
	// corner is the point of the world at the top left of the screen.
	corner fix.Vec
	shake  shake
	// shared and contacts are sorted.
	shared   []namedValue
	contacts []contact
	topics   topicStates
}

func (st *State) copyFrom(other *State) {
	own := *st
	own.shared = append(own.shared[:0], other.shared...)
	own.contacts = append(own.contacts[:0], other.contacts...)
	own.topics.copyFrom(other.topics)
	*st = *other
	st.shared, st.contacts, st.topics = own.shared, own.contacts, own.topics
}

// Bytes returns roughly how much memory the state holds.
func (st *State) Bytes() int {
	const valueBytes, contactBytes = 56, 24
	return len(st.shared)*valueBytes + len(st.contacts)*contactBytes + st.topics.bytes()
}

// Capture overwrites a state with the runtime's, reusing its memory.
func (rt *Runtime) Capture(into *State) {
	rt.paused = rt.world.Paused
	into.copyFrom(&rt.State)
}

// Restore goes back to a state.
func (rt *Runtime) Restore(from *State) {
	rt.copyFrom(from)
	rt.world.Paused, rt.Sounds, rt.nextScene = rt.paused, rt.Sounds[:0], ""
	tellTopics(rt, restorer.restored)
}

// Write writes the runtime's state as saves and hashes hold it.
func (rt *Runtime) Write(w *wire.Writer) {
	w.Uint(rt.Seed)
	w.Text(rt.Scene)
	w.Text(rt.Music)
	w.Bool(rt.world.Paused)
	w.Uint(rt.held)
	writeInts(w, int32(rt.corner.X), int32(rt.corner.Y), int32(rt.shake.pixels), rt.shake.ticks, rt.shake.left)
	w.Count(len(rt.shared))
	for _, value := range rt.shared {
		w.Text(value.name)
		w.Text(value.Type)
		writeInts(w, value.Words[:]...)
		if value.Type == "string" {
			w.Text(value.Text)
		}
	}
	w.Count(len(rt.contacts))
	for _, c := range rt.contacts {
		writeInts(w, c.listener.Index, c.listener.Generation, c.other.Index, c.other.Generation)
		w.Uint(uint64(c.tag))
	}
}

func writeInts(w *wire.Writer, ints ...int32) {
	for _, n := range ints {
		w.Int(int64(n))
	}
}

// ReadState reads what [Runtime.Write] and [Runtime.Sections] gave.
func ReadState(core []byte, sections map[string][]byte) (*State, error) {
	r := wire.NewReader(core)
	st := readCore(r)
	st.topics = newTopicStates()
	return st, cmp.Or(r.End(), st.topics.load(sections))
}

func readCore(r *wire.Reader) *State {
	st := &State{Seed: r.Uint(math.MaxUint64), Scene: r.Text(), Music: r.Text(), paused: r.Bool(), held: r.Uint(math.MaxUint64)}
	st.corner = fix.Vec{X: fix.Fix(r.Int32()), Y: fix.Fix(r.Int32())}
	st.shake = shake{pixels: fix.Fix(r.Int(0, int64(maxShake))), ticks: int32(r.Int(0, math.MaxInt32))}
	st.shake.left = int32(r.Int(0, int64(st.shake.ticks)))
	for i := range r.Uint(content.MaxShared) {
		value := namedValue{r.Text(), content.Shared{Type: r.Text(), Words: [2]int32{r.Int32(), r.Int32()}}}
		if value.Type == "string" {
			value.Text = r.Text()
		}
		if !value.isSound() || i > 0 && st.shared[i-1].name >= value.name {
			r.Damaged("a shared value is malformed or out of order")
			return st
		}
		st.shared = append(st.shared, value)
	}
	for i := range r.Count() {
		c := contact{readEntity(r), readEntity(r), components.Tag(r.Uint(math.MaxUint64))}
		if i > 0 && compareContacts(st.contacts[i-1], c) >= 0 {
			r.Damaged("the contacts are out of order")
			return st
		}
		st.contacts = append(st.contacts, c)
	}
	return st
}

func (v namedValue) isSound() bool {
	return len(v.name) <= maxSharedName && len(v.Text) <= content.MaxSharedText && sharedGetters[v.Type] != "" && (v.Type != "bool" || uint32(v.Words[0]) <= 1)
}

func readEntity(r *wire.Reader) ecs.Entity {
	return ecs.Entity{Index: r.Int32(), Generation: r.Int32()}
}
