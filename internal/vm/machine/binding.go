package machine

import (
	"fmt"
	"sort"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Binding ties a program to its host: a column for each word of the properties,
// and a function for each extern. Runners only read it, so they may share it.
type Binding struct {
	// Externs has an entry for each of the program's. Calling a nil one is a fault.
	Externs []ExternFunc
	// Quick runs parallel to Externs, and an entry that is not nil is called instead.
	Quick []QuickFunc

	program *bytecode.Program
	slots   []slot
	kinds   []types.Kind
	// collections is in order of word.
	collections []collectionWord
	// conversions is nil unless some column is converted.
	conversions *conversions
	// entries is nil unless the program has native code.
	entries []NativeFunc
}

// NewBinding returns a binding in which nothing is bound yet. Every word of the
// properties must get a column before it is used.
func NewBinding(p *bytecode.Program) *Binding {
	b := &Binding{
		Externs: make([]ExternFunc, len(p.Externs)),
		Quick:   make([]QuickFunc, len(p.Externs)),
		program: p,
		slots:   make([]slot, p.PropertyWords),
		kinds:   make([]types.Kind, p.PropertyWords),
	}
	b.entries, _ = findNative(p)
	for i := range p.Properties {
		property := &p.Properties[i]
		property.Type.EachWord(func(offset int32, scalar *types.Type) {
			b.kinds[property.Offset+offset] = scalar.Kind
			if scalar.IsCollection() {
				b.collections = append(b.collections, collectionWord{
					word: property.Offset + offset, of: scalar, property: property, isReadOnly: !p.MayChange(scalar),
				})
			}
		})
	}
	return b
}

// NewOwnRow returns a binding with storage of its own for one row, all zero.
func NewOwnRow(p *bytecode.Program) Row {
	b := NewBinding(p)
	cells := make([]int32, p.PropertyWords)
	for word, kind := range b.kinds {
		if kind == types.KindString || isCollection(kind) {
			b.SetColumn(int32(word), StringColumn(new(string), 0))
		} else {
			b.SetColumn(int32(word), WordColumn(&cells[word], 0))
		}
	}
	return Row{Binding: b}
}

// Program returns the program that b binds.
func (b *Binding) Program() *bytecode.Program { return b.program }

// SetColumn says where a word of the properties lives. Words count from
// Property.Offset. Set it again whenever the column moves, but not during a
// tick. The column must be able to hold the word's type, and must have every
// row with which the binding is used.
func (b *Binding) SetColumn(word int32, column Column) {
	kind := b.kinds[word]
	if !column.storage.canHold(kind) {
		panic(fmt.Sprintf("machine: word %d of the properties of %s can't live in that column", word, b.program.Name()))
	}
	if kind == types.KindBool && column.storage == inWord {
		column.slot = column.lowByte()
	}
	b.slots[word] = column.slot
	if isCollection(kind) {
		b.collections[b.collectionAt(word)].codec = column.codec
	} else if column.converter != nil || b.conversions != nil {
		b.setConverter(word, column.converter)
	}
}

// HasColumn reports whether [Binding.SetColumn] has been called for a word.
func (b *Binding) HasColumn(word int32) bool { return b.slots[word].first != nil }

func isCollection(kind types.Kind) bool { return kind == types.KindList || kind == types.KindMap }

func (s storage) canHold(kind types.Kind) bool {
	switch {
	case isCollection(kind):
		return s == inString || s == inCodec
	case kind == types.KindString:
		return s == inString
	default:
		return s == inWord || s == inBool && kind == types.KindBool || s == inConverter && kind != types.KindBool
	}
}

// collectionAt returns the index among b.collections of a word of the properties.
func (b *Binding) collectionAt(word int32) int {
	return sort.Search(len(b.collections), func(i int) bool { return b.collections[i].word >= word })
}

// Row is one instance's properties.
type Row struct {
	*Binding
	Index int
}

// Get returns the value of the given type that starts at a word of the properties.
// A list or map is as the host last set it or the last tick left it, and empty if its codec fails.
func (r Row) Get(offset int32, t *types.Type) types.Value {
	value := types.Value{Words: make([]int32, t.Words)}
	r.read(offset, value.Words, value.Intern, func(i int) int32 {
		var part types.Value
		if r.appendCollection(&part, &r.collections[i]) != nil {
			return 0
		}
		// Add appends a word, which is wanted elsewhere.
		whole := types.Value{Strings: value.Strings, Items: value.Items}
		whole.Add(part, r.collections[i].of)
		value.Strings, value.Items = whole.Strings, whole.Items
		return whole.Words[0]
	})
	return value
}

// Set stores a value that starts at a word of the properties. A list or map that its
// codec refuses stays as it was.
func (r Row) Set(offset int32, value types.Value) {
	r.write(offset, value.Words, value.Text, func(i int, word int32) {
		_ = r.storeCollection(types.Value{Words: []int32{word}, Strings: value.Strings, Items: value.Items}, &r.collections[i])
	})
}

func (r Row) appendCollection(v *types.Value, w *collectionWord) error {
	s := &r.slots[w.word]
	if w.codec != nil {
		return w.codec.Append(v, s.place(uintptr(r.Index)))
	}
	v.Unpack(*s.text(uintptr(r.Index)), w.of)
	return nil
}

func (r Row) storeCollection(v types.Value, w *collectionWord) error {
	s := &r.slots[w.word]
	if w.codec != nil {
		return w.codec.Store(s.place(uintptr(r.Index)), v)
	}
	*s.text(uintptr(r.Index)) = v.Pack(w.of)
	return nil
}

// read gets the word of a string from intern, and that of a list or map, known by its index, from collection.
func (r Row) read(offset int32, into []int32, intern func(string) int32, collection func(index int) int32) {
	row := uintptr(r.Index)
	for i := range into {
		switch s := &r.slots[int(offset)+i]; r.kinds[int(offset)+i] {
		case types.KindString:
			into[i] = intern(*s.text(row))
		case types.KindBool:
			into[i] = arith.Word(*s.flag(row))
		case types.KindList, types.KindMap:
			into[i] = collection(r.collectionAt(offset + int32(i)))
		default:
			into[i] = r.word(offset + int32(i))
		}
	}
}

// write is the reverse of read.
func (r Row) write(offset int32, from []int32, text func(int32) string, collection func(index int, word int32)) {
	row := uintptr(r.Index)
	for i, word := range from {
		switch s := &r.slots[int(offset)+i]; r.kinds[int(offset)+i] {
		case types.KindString:
			*s.text(row) = text(word)
		case types.KindBool:
			*s.flag(row) = word != 0
		case types.KindList, types.KindMap:
			collection(r.collectionAt(offset+int32(i)), word)
		default:
			r.setWord(offset+int32(i), word)
		}
	}
}

// heldWord and hold are how the instance reads and writes a list or map among its properties.
func (in *Instance) heldWord(index int) int32 { return in.heap.collections.properties[index].word }

func (in *Instance) hold(index int, word int32) {
	held := &in.heap.collections.properties[index]
	held.word, held.isPublished = word, false
}

// eachText calls visit for the strings among some words of the properties.
func (r Row) eachText(offset, count int32, visit func(string)) {
	for word := offset; word < offset+count; word++ {
		if r.kinds[word] == types.KindString {
			visit(*r.slots[word].text(uintptr(r.Index)))
		}
	}
}
