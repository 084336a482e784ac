package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Binding ties a program to its host: a column for each word of the properties,
// and a function for each extern. Runners only read it, so they may share it.
type Binding struct {
	// Externs has an entry for each of the program's. Calling a nil one is a fault.
	Externs []ExternFunc

	program *bytecode.Program
	slots   []slot
	kinds   []types.Kind
}

// NewBinding returns a binding in which nothing is bound yet. Every word of the
// properties must get a column before it is used.
func NewBinding(p *bytecode.Program) *Binding {
	b := &Binding{
		Externs: make([]ExternFunc, len(p.Externs)),
		program: p,
		slots:   make([]slot, p.PropertyWords),
		kinds:   make([]types.Kind, p.PropertyWords),
	}
	for _, property := range p.Properties {
		property.Type.EachWord(func(offset int32, scalar *types.Type) { b.kinds[property.Offset+offset] = scalar.Kind })
	}
	return b
}

// NewOwnRow returns a binding with storage of its own for one row, all zero.
func NewOwnRow(p *bytecode.Program) Row {
	b := NewBinding(p)
	cells := make([]int32, p.PropertyWords)
	for word, kind := range b.kinds {
		if kind == types.KindString {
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
	if (kind == types.KindString) != (column.storage == inString) || column.storage == inBool && kind != types.KindBool {
		panic(fmt.Sprintf("machine: word %d of the properties of %s can't live in that column", word, b.program.Name()))
	}
	if kind == types.KindBool && column.storage == inWord {
		column.slot = column.lowByte()
	}
	b.slots[word] = column.slot
}

// Row is one instance's properties.
type Row struct {
	*Binding
	Index int
}

// Get returns the value of the given type that starts at a word of the properties.
func (r Row) Get(offset int32, t *types.Type) types.Value {
	value := types.Value{Words: make([]int32, t.Words)}
	r.read(offset, value.Words, value.Intern)
	return value
}

// Set stores a value that starts at a word of the properties.
func (r Row) Set(offset int32, value types.Value) { r.write(offset, value.Words, value.Text) }

func (r Row) read(offset int32, into []int32, intern func(string) int32) {
	row := uintptr(r.Index)
	for i := range into {
		switch s := &r.slots[int(offset)+i]; r.kinds[int(offset)+i] {
		case types.KindString:
			into[i] = intern(*s.text(row))
		case types.KindBool:
			into[i] = arith.Word(*s.flag(row))
		default:
			into[i] = *s.word(row)
		}
	}
}

func (r Row) write(offset int32, from []int32, text func(int32) string) {
	row := uintptr(r.Index)
	for i, word := range from {
		switch s := &r.slots[int(offset)+i]; r.kinds[int(offset)+i] {
		case types.KindString:
			*s.text(row) = text(word)
		case types.KindBool:
			*s.flag(row) = word != 0
		default:
			*s.word(row) = word
		}
	}
}

// eachText calls visit for the strings among some words of the properties.
func (r Row) eachText(offset, count int32, visit func(string)) {
	for word := offset; word < offset+count; word++ {
		if r.kinds[word] == types.KindString {
			visit(*r.slots[word].text(uintptr(r.Index)))
		}
	}
}
