package library

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
)

// PlayerFiles joins the library to what lasts between runs.
//
// Scripts never read back what they wrote. Writes go out to the storage, and how
// that differs from what the world knows comes in as input when a tick begins. So
// a replayed tick, which writes nothing, sees just what the recorded one saw.
type PlayerFiles struct {
	*storage.Storage
	// OnError is told of whatever could not be read or written.
	OnError func(error)

	slotRequests []slotRequest
}

// knownStorage is what the world has been told. Snapshots hold it, so that ticks
// can be replayed from one; saves and hashes do not.
type knownStorage struct{ *storage.Contents }

var known = newTopicState[knownStorage]("known storage")

func (*knownStorage) save(*wire.Writer) {}
func (*knownStorage) load(*wire.Reader) {}

// bytesForEachStep is what reading or writing a stored value costs a script.
const bytesForEachStep = 2

func storedFunctions() functions {
	return functions{
		"store":       does2(storeValue).deferredIf(does2(checkStore)).accepting(acceptStore),
		"stored":      returns2(storedValue).accepting(acceptStore),
		"save_game":   slotFunction(saveSlot),
		"load_game":   slotFunction(loadSlot),
		"delete_save": slotFunction(deleteSlot),
		"has_save":    returns1(hasSave),
	}
}

func acceptStore(params []types.Field) *bind.Mismatch { return checkStorable(params[1].Type) }

func checkStorable(t *types.Type) *bind.Mismatch {
	if part := unstorable(t, map[*types.Type]bool{}); part != nil {
		return &bind.Mismatch{Message: fmt.Sprintf("this can't be stored: `%v` means nothing in another run of the game", part)}
	}
	return nil
}

// unstorable returns the first part of t that is an entity, a task or a channel.
func unstorable(t *types.Type, seen map[*types.Type]bool) *types.Type {
	if t == nil || seen[t] {
		return nil
	}
	if seen[t] = true; isEntity(t) || t.Kind == types.KindTask || t.Kind == types.KindChannel {
		return t
	}
	parts := []*types.Type{t.Key, t.Elem}
	for _, field := range t.Fields {
		parts = append(parts, field.Type)
	}
	for _, part := range parts {
		if found := unstorable(part, seen); found != nil {
			return found
		}
	}
	return nil
}

func checkName(name string) error {
	if len(name) > storage.MaxNameBytes {
		return fmt.Errorf("the name `%.40s...` is too long: the limit is %d bytes", name, storage.MaxNameBytes)
	}
	return nil
}

func checkStore(c call, name string, value bind.Typed) error {
	encoded, err := storage.Encode(value.Value, value.Type)
	if err != nil {
		c.Steps += storage.MaxValueBytes / bytesForEachStep
		return err
	}
	c.Steps += int64(len(name)+len(encoded)) / bytesForEachStep
	return checkName(name)
}

func storeValue(c call, name string, value bind.Typed) error { return c.store(name, value) }

// StoreValue stores a Go program's value, which scripts see from the next tick on.
func (rt *Runtime) StoreValue(name string, value bind.Typed) error {
	if wrong := checkStorable(value.Type); wrong != nil {
		return wrong
	}
	if err := checkName(name); err != nil {
		return err
	}
	return rt.store(name, value)
}

func (rt *Runtime) store(name string, value bind.Typed) error {
	if rt.Outside.Replaying {
		return nil
	}
	encoded, err := storage.Encode(value.Value, value.Type)
	if err != nil {
		return err
	}
	return rt.Files.Set(name, encoded)
}

func storedValue(c call, name string, fallback bind.Typed) (bind.Typed, error) {
	if value, _ := known.of(c.Runtime).Value(name); value.Is(fallback.Type) {
		c.Steps += int64(len(value)) / bytesForEachStep
		if into := &c.buffer().stored; value.Decode(into, fallback.Type) {
			return bind.Typed{Value: *into, Type: fallback.Type}, nil
		}
	}
	return fallback, nil
}

// KnownStorage returns what scripts see in the running tick, or saw in the last.
func (rt *Runtime) KnownStorage() *storage.Contents { return known.of(rt).Contents }

// StoredTypes returns the types that scripts store and read: first those that go
// with a name written out, and then the rest.
func (rt *Runtime) StoredTypes(name string) (named, others []*types.Type) {
	for _, script := range rt.catalog.Scripts {
		for _, call := range script.LibraryCalls {
			if call.Name != "store" && call.Name != "stored" {
				continue
			}
			list, t := &others, call.Args[1].Info().Type
			if written, isWritten := literal(call.Args[0]); isWritten && written == name {
				list = &named
			}
			if !slices.Contains(*list, t) {
				*list = append(*list, t)
			}
		}
	}
	return named, others
}

// takeStorage begins a tick with what the storage has to tell.
func (rt *Runtime) takeStorage() {
	rt.Window.Requests, rt.Files.slotRequests = Requests{}, rt.Files.slotRequests[:0]
	rt.tellSlotFailures(rt.Outside.Ask("slot failures", rt.takeFailures))

	told := known.of(rt)
	if rt.Outside.RecordingStarts {
		told.Contents = nil // as in the game that will play the replay
	}
	changes := rt.Outside.Ask("storage", func() []byte {
		before := told.Contents
		told.Contents = rt.Files.Contents()
		return told.ChangesSince(before)
	})
	if rt.Outside.Replaying {
		told.Contents = told.With(changes)
	}
}
