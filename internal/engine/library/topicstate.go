package library

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/text/printable"
)

// savable is what a topic's state implements, on a pointer. Its zero value is that of a new game.
type savable interface {
	// save writes the state. If it writes nothing, the state is left out of saves
	// and hashes. It is not called for the zero value.
	save(*wire.Writer)
	// load reads into a zero value what save wrote. The file may be damaged:
	// report that with Reader.Damaged.
	load(*wire.Reader)
}

// What a topic's state may implement as well.
type (
	// copier is needed by state that has slices or maps. Snapshots call it, so it should reuse its memory.
	copier[T any] interface{ copyFrom(*T) }
	// sizer tells roughly how much memory those hold.
	sizer interface{ bytes() int }
	// restorer is told after a rewind or a load, when the whole world is in place.
	restorer interface{ restored(*Runtime) }
	// sceneLeaver is told when a scene is entered, before its entities are made.
	sceneLeaver interface{ leaveScene(*Runtime) }
)

// topicState is the key to what one topic keeps outside components, such as the
// entity that the camera follows. Every [State] holds a T for it, which is saved, hashed and rewound.
type topicState[T any] struct{ index int }

type stateKind struct {
	name     string
	unhashed bool
	create   func() savable
	copy     func(to, from savable)
}

// stateKinds is complete once the package is initialised.
var stateKinds []stateKind

// newTopicState declares a topic's state, in a package-level variable. Saves know it by name.
func newTopicState[T any, P interface {
	*T
	savable
}](name string) topicState[T] {
	t := stateKind{name: name, create: func() savable { return P(new(T)) }}
	if _, canCopy := any(P(nil)).(copier[T]); canCopy {
		t.copy = func(to, from savable) { to.(copier[T]).copyFrom(from.(P)) }
	} else if reflect.TypeFor[T]().Comparable() {
		t.copy = func(to, from savable) { *to.(P) = *from.(P) }
	} else {
		panic(fmt.Sprintf("the state %q has slices or maps, and so needs a copyFrom method", name))
	}
	stateKinds = append(stateKinds, t)
	return topicState[T]{len(stateKinds) - 1}
}

// of returns the topic's state in a running game.
func (key topicState[T]) of(rt *Runtime) *T { return any(rt.topics[key.index]).(*T) }

// unhashed keeps the state out of hashes. It suits what every game has, since a
// world that uses nothing new must keep its hash.
func (key topicState[T]) unhashed() topicState[T] {
	stateKinds[key.index].unhashed = true
	return key
}

// topicStates has the state of each of stateKinds.
type topicStates []savable

func newTopicStates() topicStates {
	all := make(topicStates, len(stateKinds))
	for i := range all {
		all[i] = stateKinds[i].create()
	}
	return all
}

func (all *topicStates) copyFrom(other topicStates) {
	if *all == nil {
		*all = newTopicStates()
	}
	for i, state := range *all {
		stateKinds[i].copy(state, other[i])
	}
}

func (all topicStates) bytes() (total int) {
	for _, state := range all {
		if s, ok := state.(sizer); ok {
			total += s.bytes()
		}
	}
	return total
}

// tellTopics calls a hook on each state that has it.
func tellTopics[Hook any](rt *Runtime, call func(Hook, *Runtime)) {
	for _, state := range rt.topics {
		if hook, ok := state.(Hook); ok {
			call(hook, rt)
		}
	}
}

// Sections returns the state of the topics that have any, in order of name.
func (rt *Runtime) Sections() (sections []fileformat.Section) {
	for i, state := range rt.topics {
		var w wire.Writer
		if !reflect.ValueOf(state).Elem().IsZero() {
			state.save(&w)
		}
		if len(w.Data) > 0 {
			sections = append(sections, fileformat.Section{Name: stateKinds[i].name, Data: w.Data, Unhashed: stateKinds[i].unhashed})
		}
	}
	slices.SortFunc(sections, func(a, b fileformat.Section) int { return cmp.Compare(a.Name, b.Name) })
	return sections
}

func (all topicStates) load(sections map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(sections)) {
		i := slices.IndexFunc(stateKinds, func(t stateKind) bool { return t.name == name })
		if i < 0 {
			return fmt.Errorf("the saved game is from a newer release: this one does not know its part `%s`", printable.Line(printable.Shorten(name, 100)))
		}
		r := wire.NewReader(sections[name])
		all[i].load(r)
		if err := r.End(); err != nil {
			return err
		}
	}
	return nil
}
