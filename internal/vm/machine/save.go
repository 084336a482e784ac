package machine

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Saver writes instances in terms of their source: names, fingerprints, tokens
// and values, never addresses or registers. What it writes does not depend on
// the optimiser or on when garbage was collected, so it can also be hashed.
//
// Instances share a dictionary, which a Loader needs first. The zero Saver is
// ready for use. docs/vm.md has the format, which can only be added to.
type Saver struct {
	strings table[string]
	scripts table[scriptKey]
	funcs   table[*bytecode.Func]
	points  table[*bytecode.Point]
	types   table[types.ID]

	w      *wire.Writer
	in     *Instance
	tracer tracer
	words  []int32
	frames [][2]int32

	// additions holds what version 2 adds to the entries of scripts, for those that need it.
	additions     wire.Writer
	additionCount int
	// numbered holds the lists and maps met so far, and numbers each slot's place in it, from 1.
	numbered, numbers []int32
	// longStrings holds what stands in the save for some words of the instance.
	longStrings map[int32]int32
	body        wire.Writer
	copier      copier
	spare       *Instance
}

// scriptKey gives the instances that hold lists or maps an entry of their own, so that
// the others are written as version 1 has them.
type scriptKey struct {
	program        *bytecode.Program
	hasCollections bool
}

// table numbers its entries in the order of first use.
type table[K comparable] struct {
	indices map[K]int
	entries wire.Writer
}

// index returns the number of key, and whether its entry has yet to be written.
func (t *table[K]) index(key K) (index int, isNew bool) {
	index, known := t.indices[key]
	if !known {
		if t.indices == nil {
			t.indices = map[K]int{}
		}
		index = len(t.indices)
		t.indices[key] = index
	}
	return index, !known
}

func (t *table[K]) writeTo(w *wire.Writer) {
	w.Count(len(t.indices))
	w.Data = append(w.Data, t.entries.Data...)
}

// Dictionary returns what the instances written so far have in common.
func (s *Saver) Dictionary() []byte {
	var w wire.Writer
	s.strings.writeTo(&w)
	s.types.writeTo(&w)
	s.scripts.writeTo(&w)
	s.funcs.writeTo(&w)
	s.points.writeTo(&w)
	if s.additionCount > 0 {
		w.Count(s.additionCount)
		w.Data = append(w.Data, s.additions.Data...)
	}
	return w.Data
}

// Append writes an instance that is between ticks, with the values of its properties.
func (s *Saver) Append(w *wire.Writer, in *Instance, row Row) error {
	if in.running {
		return ErrRunning
	}
	in, err := s.withHostsChanges(in, row)
	if err != nil {
		return err
	}
	if in.heap == nil || len(in.heap.collections.slots) == 0 {
		w.Count(s.script(scriptKey{program: in.program}))
		s.instance(w, in, row)
		return nil
	}
	// Whether any list or map is more than garbage shows only once the rest is written.
	s.body.Data = s.body.Data[:0]
	s.instance(&s.body, in, row)
	w.Count(s.script(scriptKey{in.program, len(s.numbered) > 0}))
	w.Data = append(w.Data, s.body.Data...)
	return nil
}

// withHostsChanges returns in as its next tick will find it: a copy, if the host has
// changed a list or map among its properties.
func (s *Saver) withHostsChanges(in *Instance, row Row) (*Instance, error) {
	for i := range row.collections {
		changed, err := s.copier.hostChanged(in, row, i)
		if err != nil {
			return nil, fmt.Errorf("property `%s`: %w", row.collections[i].property.Name, err)
		}
		if !changed {
			continue
		}
		if s.spare == nil {
			s.spare = &Instance{}
		}
		if in != s.spare {
			s.spare.CopyFrom(in)
			in = s.spare
		}
		s.copier.adopt(in, row, i)
	}
	return in, nil
}

func (s *Saver) instance(w *wire.Writer, in *Instance, row Row) {
	h := in.heap
	if h == nil {
		h = &noHeap
	}
	s.w, s.in = w, in
	s.tracer.start(h)
	clear(s.longStrings)
	s.numbered, s.numbers = s.numbered[:0], zeroExtended(s.numbers[:0], len(h.collections.slots))
	w.Int(int64(in.frame))
	w.Uint(uint64(in.lastID))
	w.Uint(uint64(h.lastChannel))
	for i := range in.program.Globals {
		g := &in.program.Globals[i]
		s.root(in.memory[g.Offset:], g.Type)
	}
	for i := range in.program.Properties {
		s.property(&in.program.Properties[i], row)
	}
	w.Count(len(in.tasks))
	for i := range in.tasks {
		s.task(&in.tasks[i])
	}
	s.tracer.finish()
	for i, kind := range objectKinds {
		kind.save(s, s.tracer.marks[i])
	}
}

// addTo writes what version 2 adds to a script's entry.
func (s *Saver) addTo(script int, key scriptKey) {
	w := &s.additions
	s.additionCount++
	w.Count(script)
	w.Bool(key.hasCollections)
	w.Count(len(key.program.Enums))
	for _, enum := range key.program.Enums {
		w.Text(enum.Name)
		w.Count(len(enum.Members))
		for _, member := range enum.Members {
			w.Text(member)
		}
	}
}

func (s *Saver) script(key scriptKey) int {
	p := key.program
	index, isNew := s.scripts.index(key)
	if isNew && (key.hasCollections || len(p.Enums) > 0) {
		s.addTo(index, key)
	}
	if w := &s.scripts.entries; isNew {
		w.Uint(uint64(p.Funcs[0].Fingerprint))
		w.Count(len(p.Globals))
		for _, g := range p.Globals {
			w.Text(g.Name)
			w.Uint(uint64(g.Origin))
		}
		w.Count(len(p.Properties))
		for _, property := range p.Properties {
			w.Text(property.Name)
			w.Uint(uint64(property.Type.ID()))
		}
	}
	return index
}

func (s *Saver) function(fn *bytecode.Func) int {
	index, isNew := s.funcs.index(fn)
	if w := &s.funcs.entries; isNew {
		w.Text(fn.Name)
		w.Bool(fn.InLibrary)
		w.Uint(uint64(fn.Fingerprint))
		w.Uint(uint64(fn.Signature))
	}
	return index
}

func (s *Saver) point(fn *bytecode.Func, point *bytecode.Point) int {
	index, isNew := s.points.index(point)
	if w := &s.points.entries; isNew {
		w.Count(s.function(fn))
		w.Int(int64(point.Token))
		w.Uint(uint64(fn.Layout(point)))
	}
	return index
}

func (s *Saver) typeIndex(id types.ID) int {
	index, isNew := s.types.index(id)
	if isNew {
		s.types.entries.Uint(uint64(id))
	}
	return index
}

// stringWord returns what stands for a string in a save: 0 for "", or its entry counted from 1.
func (s *Saver) stringWord(text string) int32 {
	if text == "" {
		return 0
	}
	index, isNew := s.strings.index(text)
	if isNew {
		s.strings.entries.Text(text)
	}
	return int32(index + 1)
}

// add appends the value at the start of from to the run of words being built.
func (s *Saver) add(from []int32, t *types.Type) {
	s.words = append(s.words, from[:t.Words]...)
	s.rewriteRefs(t)
}

// rewriteRefs gives the last value of the run being built the words that a save has for objects.
func (s *Saver) rewriteRefs(t *types.Type) {
	value := s.words[len(s.words)-int(t.Words):]
	t.EachRef(func(offset int32, scalar *types.Type) { value[offset] = kindOf(scalar).saveWord(s, value[offset]) })
}

func (s *Saver) flush() {
	s.w.Count(len(s.words))
	for _, word := range s.words {
		s.w.Int(int64(word))
	}
	s.words = s.words[:0]
}

// root writes a value, and sees to it that what it refers to is written too.
func (s *Saver) root(from []int32, t *types.Type) {
	s.tracer.value(from, t)
	s.add(from, t)
	s.flush()
}

func (s *Saver) property(p *bytecode.Property, row Row) {
	s.words = slices.Grow(s.words, int(p.Type.Words))[:p.Type.Words]
	row.read(p.Offset, s.words, s.stringWord, s.in.heldWord)
	s.tracer.value(s.words, p.Type)
	p.Type.EachRef(func(offset int32, scalar *types.Type) {
		if scalar.Kind != types.KindString {
			s.words[offset] = kindOf(scalar).saveWord(s, s.words[offset])
		}
	})
	s.flush()
}

func (s *Saver) task(t *task) {
	w, in := s.w, s.in
	w.Uint(uint64(t.id))
	w.Bool(t.named())
	w.Uint(uint64(t.state))
	w.Int(int64(t.waitsFor))
	w.Int(int64(max(t.parent, noParent)))
	w.Count(s.function(in.funcOf(t)))
	s.root(in.firstArgs(t), in.funcOf(t).Params)

	s.frames = s.frames[:0]
	if t.pc != in.funcOf(t).Entry {
		for pc, fp := range in.frames(t) {
			s.frames = append(s.frames, [2]int32{pc, fp})
		}
	}
	w.Count(len(s.frames))
	for _, frame := range slices.Backward(s.frames) {
		s.frame(frame[0], in.memory[frame[1]:])
	}
}

func (s *Saver) frame(pc bytecode.Address, registers []int32) {
	fn := s.in.program.FuncAt(pc)
	point := fn.PointAt(pc)
	s.w.Count(s.point(fn, point))
	fn.EachLive(point, func(live *bytecode.Live) {
		start := len(s.words)
		for _, run := range live.Runs {
			space := registers
			if run.Space == bytecode.InConstants {
				space = s.in.program.Constants
			}
			s.words = append(s.words, space[run.Offset:run.Offset+run.Words]...)
		}
		s.tracer.value(s.words[start:], live.Type)
		s.rewriteRefs(live.Type)
	})
	s.flush()
}

func countMarked(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}
