package storage

import (
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
)

// Contents is what is stored at one moment. It does not change, and nil is empty.
type Contents struct {
	values map[string]Value
	// slots goes by the name of the file.
	slots map[string]struct{}
}

var nothing Contents

func (c *Contents) orNothing() *Contents {
	if c == nil {
		return &nothing
	}
	return c
}

// Value returns the value of a name.
func (c *Contents) Value(name string) (value Value, found bool) {
	value, found = c.orNothing().values[name]
	return value, found
}

// HasSlot reports whether a game is saved in a slot.
func (c *Contents) HasSlot(slot string) bool { return c != nil && c.hasFile(slotFile(slot)) }

func (c *Contents) hasFile(file string) bool {
	_, found := c.orNothing().slots[file]
	return found
}

func (c *Contents) clone() *Contents {
	c = c.orNothing()
	other := &Contents{make(map[string]Value, len(c.values)), make(map[string]struct{}, len(c.slots))}
	maps.Copy(other.values, c.values)
	maps.Copy(other.slots, c.slots)
	return other
}

// ChangesSince returns what [Contents.With] needs to make c from old, or nil if they are alike.
func (c *Contents) ChangesSince(old *Contents) []byte {
	if c == old {
		return nil
	}
	c, old = c.orNothing(), old.orNothing()
	names, files := differing(c.values, old.values), differing(c.slots, old.slots)
	if len(names)+len(files) == 0 {
		return nil
	}
	var w wire.Writer
	writeValues(&w, names, c.values)
	w.Count(len(files))
	for _, file := range files {
		w.Text(file)
		w.Bool(c.hasFile(file))
	}
	return w.Data
}

func writeValues(w *wire.Writer, names []string, values map[string]Value) {
	w.Count(len(names))
	for _, name := range names {
		w.Text(name)
		w.Text(string(values[name]))
	}
}

func differing[T comparable](a, b map[string]T) (keys []string) {
	for key, value := range a {
		if other, found := b[key]; !found || other != value {
			keys = append(keys, key)
		}
	}
	for key := range b {
		if _, found := a[key]; !found {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// With returns c after some changes. Of a damaged replay's, it applies what it can read.
func (c *Contents) With(changes []byte) *Contents {
	if len(changes) == 0 {
		return c
	}
	c = c.clone()
	r := wire.NewReader(changes)
	for range r.Count() {
		if name, value := r.Text(), Value(r.Text()); value != "" {
			c.values[name] = value
		} else {
			delete(c.values, name)
		}
	}
	for range r.Count() {
		if file, exists := r.Text(), r.Bool(); exists {
			c.slots[file] = struct{}{}
		} else {
			delete(c.slots, file)
		}
	}
	return c
}
