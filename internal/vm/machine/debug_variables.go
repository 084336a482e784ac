package machine

import (
	"errors"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Variable is a view of a local, global or property. It holds until its instance runs on.
type Variable struct {
	Name string
	Type *types.Type

	in *Instance
	// runs count from fp where they are in a frame.
	runs []bytecode.Run
	fp   int32
	// row is set for a property, which is runs[0].
	row Row
}

// Path leads to a part of a value, by the numbers of fields, elements and the entries of maps.
type Path []int32

var errNoPart = errors.New("the value has no such part")

// Local returns one of the locals that are in scope.
func (f CallFrame) Local(local bytecode.Local) Variable {
	return Variable{Name: local.Name, Type: local.Type, in: f.in, runs: local.Runs, fp: f.fp}
}

// GlobalVariable returns one of the program's globals.
func (in *Instance) GlobalVariable(g *bytecode.Global) Variable {
	return Variable{Name: g.Name, Type: g.Type, in: in, runs: []bytecode.Run{{Space: bytecode.InGlobals, Offset: g.Offset, Words: g.Type.Words}}}
}

// PropertyVariable returns one of the program's properties.
func (in *Instance) PropertyVariable(p *bytecode.Property, row Row) Variable {
	return Variable{Name: p.Name, Type: p.Type, in: in, runs: []bytecode.Run{{Space: bytecode.InProperties, Offset: p.Offset}}, row: row}
}

func (v Variable) wordsOf(run bytecode.Run) []int32 {
	switch run.Space {
	case bytecode.InFrame:
		return v.in.memory[v.fp+run.Offset:][:run.Words]
	case bytecode.InConstants:
		return v.in.program.Constants[run.Offset:][:run.Words]
	default:
		return v.in.memory[run.Offset:][:run.Words]
	}
}

// words returns a copy of those of a local or global.
func (v Variable) words() []int32 {
	words := make([]int32, 0, v.Type.Words)
	for _, run := range v.runs {
		words = append(words, v.wordsOf(run)...)
	}
	return words
}

// isHeld reports whether a property has lists or maps that the host has only an old copy of.
func (v Variable) isHeld() bool { return v.in.running && v.Type.HasCollections }

// Show is [Instance.Show] for a local or global.
func (v Variable) Show(limit int) string { return v.in.Show(v.words(), v.Type, limit) }

// Get returns a copy of the value, unless it is too large for that. It changes nothing.
func (v Variable) Get() (value types.Value, ok bool) {
	switch ok = true; {
	case v.row.Binding == nil:
		return v.in.Inspect(v.words(), v.Type)
	case !v.isHeld():
		value = v.row.Get(v.runs[0].Offset, v.Type)
	default:
		v.Type.EachWord(func(offset int32, scalar *types.Type) {
			word := v.runs[0].Offset + offset
			if !scalar.IsCollection() {
				value.Add(v.row.Get(word, scalar), scalar)
			} else if part, fits := v.in.Inspect([]int32{v.in.heldWord(v.row.collectionAt(word))}, scalar); fits {
				value.Add(part, scalar)
			} else {
				ok = false
			}
		})
	}
	return value, ok
}

// Set stores a value in a part of a variable of a debug build. It must have that part's
// type. As in an assignment, whatever shares a list or map on the path sees the change.
func (v Variable) Set(path Path, value types.Value) error {
	if v.row.Binding != nil {
		return v.setProperty(path, value)
	}
	words := v.words()
	err := v.in.assign(words, v.Type, path, value)
	for _, run := range v.runs {
		words = words[copy(v.wordsOf(run), words):]
	}
	return err
}

func (v Variable) setProperty(path Path, value types.Value) error {
	in, offset, words := v.in, v.runs[0].Offset, make([]int32, v.Type.Words)
	if v.isHeld() {
		v.row.read(offset, words, in.intern, in.heldWord)
		err := in.assign(words, v.Type, path, value)
		v.row.write(offset, words, in.text, in.hold)
		return err
	}
	scratch := &Instance{program: in.program}
	scratch.importValue(words, v.row.Get(offset, v.Type), v.Type)
	err := scratch.assign(words, v.Type, path, value)
	var whole types.Value
	scratch.export(&whole, words, v.Type)
	v.row.Set(offset, whole)
	return err
}

// assign stores a value in a part of some words of type t.
func (in *Instance) assign(words []int32, t *types.Type, path Path, value types.Value) error {
	_, of := in.follow(words, t, path)
	if of == nil {
		return errNoPart
	}
	imported := make([]int32, of.Words)
	in.importValue(imported, value, of)
	part, _ := in.follow(words, t, path) // importing may have moved it
	copy(part, imported)
	return nil
}

// follow returns a nil type if the path leads nowhere.
func (in *Instance) follow(words []int32, t *types.Type, path Path) ([]int32, *types.Type) {
	for _, i := range path {
		switch {
		case t.Kind == types.KindStruct && int(i) < len(t.Fields):
			words, t = words[t.Fields[i].Offset:], t.Fields[i].Type
		case t.Kind == types.KindArray && i < t.Len:
			words, t = words[i*t.Elem.Words:], t.Elem
		case t.IsCollection() && i < in.heap.collection(words[0]).count:
			words, t = in.heap.nthValue(in.heap.collection(words[0]), i), t.Elem
		default:
			return nil, nil
		}
	}
	return words[:t.Words], t
}

// nthValue returns an element of a list, or the value of an entry of a map.
func (h *heap) nthValue(c *collection, n int32) []int32 {
	if !c.isMap() {
		return h.item(c, n)
	}
	for i := int32(0); ; i++ {
		if entry := h.item(c, i); entry[entryNext] != removedEntry {
			if n--; n < 0 {
				return entry[entryKey+c.of.Key.Words:]
			}
		}
	}
}
