package gostruct

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/text/printable"
)

// Describe writes the schema itself. That of a key or an element is written as
// a number: they count in order of first use, at which the description follows.
func (s Schema) Describe(w *wire.Writer) { s.describe(w, new([]*Schema)) }

func (s Schema) describe(w *wire.Writer, parts *[]*Schema) {
	w.Count(len(s))
	for _, l := range s {
		w.Text(l.path)
		w.Uint(uint64(l.class))
		w.Count(l.count)
		for _, part := range []*Schema{l.key, l.elem} {
			if number := slices.Index(*parts, part); number >= 0 {
				w.Count(number)
			} else if part != nil {
				w.Count(len(*parts))
				*parts = append(*parts, part)
				part.describe(w, parts)
			}
		}
	}
}

// Match reads a description and returns the schema with which to read the
// values that came with it into the type of s.
func (s Schema) Match(r *wire.Reader) (Schema, error) {
	m := matcher{r: r, matched: map[[2]*Schema]*Schema{}}
	saved := m.read()
	if r.Err() != nil {
		return nil, nil //nolint:nilerr // r keeps its own error; this one is for types that differ
	}
	matched := m.match(&saved, &s, "")
	return *matched, m.err
}

type matcher struct {
	r     *wire.Reader
	parts []*Schema
	// matched goes by the saved schema and the present one, which is nil for what is dropped.
	matched map[[2]*Schema]*Schema
	err     error
}

func (m *matcher) read() (saved Schema) {
	r := m.r
	for n := r.Count(); n > 0 && r.Err() == nil; n-- {
		l := leaf{path: r.Text(), class: class(r.Uint(uint64(classBinary))), count: int(r.Uint(math.MaxInt32))}
		if l.class == 0 || l.count == 0 || l.class > classString && l.count > 1 {
			r.Damaged("a field has no type")
		}
		if l.class == classMap {
			l.key = m.readPart()
		}
		if l.class == classMap || l.class == classSlice {
			l.elem = m.readPart()
		}
		saved = append(saved, l)
	}
	return saved
}

func (m *matcher) readPart() *Schema {
	number := int(m.r.Uint(uint64(min(len(m.parts), maxDepth))))
	if number == len(m.parts) {
		part := new(Schema)
		m.parts = append(m.parts, part)
		*part = m.read()
	}
	return m.parts[number]
}

func (m *matcher) match(saved, now *Schema, outer string) *Schema {
	if saved == nil {
		return nil
	}
	if known := m.matched[[2]*Schema{saved, now}]; known != nil {
		return known
	}
	matched := slices.Clone(*saved)
	m.matched[[2]*Schema{saved, now}] = &matched
	byPath := map[string]leaf{}
	if now != nil {
		for _, l := range *now {
			byPath[l.path] = l
		}
	}
	for i := range matched {
		l := &matched[i]
		present, found := byPath[l.path]
		if found && (present.class != l.class || present.count < l.count) {
			m.fail("its field %s was saved as %s, but is now %s", outer+l.path, l.spell(), present.spell())
			return &matched
		}
		// A part that was a scalar has no path to match with that of a struct's field, nor the other way round.
		if !found && outer != "" && len(byPath) > 0 && (l.path == "" || (*now)[0].path == "") {
			m.fail("its field %s has another type than it was saved with", outer)
		}
		l.offset, l.size, l.goType = present.offset, present.size, present.goType
		if l.elem != nil {
			l.key, l.elem = m.match(l.key, present.key, outer+l.path+"[key]"), m.match(l.elem, present.elem, outer+l.path+"[]")
		}
	}
	return &matched
}

func (m *matcher) fail(format string, args ...any) {
	if m.err == nil {
		m.err = errors.New(printable.Line(printable.Shorten(fmt.Sprintf(format, args...), 300)))
	}
}

func (l leaf) spell() string {
	if l.count > 1 {
		return fmt.Sprintf("%d times %s", l.count, classNames[l.class])
	}
	return classNames[l.class]
}
