package machine

// All of the machine's use of package unsafe is in this file, native_access.go and the generated inner loop.

import (
	"encoding/binary"
	"math"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

const (
	wordBytes  = 4
	instrBytes = int(unsafe.Sizeof(bytecode.Instr{}))
)

func sizeOf[T any]() int { return int(unsafe.Sizeof(*new(T))) }

// viewOf returns bytes as a string, which holds only while they do not change.
func viewOf(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

func bytesOf(s []int32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*wordBytes)
}

// cursor points at an instruction of a linked program.
type cursor struct{ *bytecode.Instr }

func (c cursor) jump(n int32) cursor {
	return cursor{(*bytecode.Instr)(unsafe.Add(unsafe.Pointer(c.Instr), int(n)*instrBytes))}
}

// code returns the instructions from c on.
func (c cursor) code(length int) []bytecode.Instr { return unsafe.Slice(c.Instr, length) }

func (c cursor) since(start cursor) int32 {
	return int32((uintptr(unsafe.Pointer(c.Instr)) - uintptr(unsafe.Pointer(start.Instr))) / uintptr(instrBytes))
}

// words points into a slice of words, and indexes it with no check.
type words struct{ first unsafe.Pointer }

func wordsOf(s []int32) words { return words{unsafe.Pointer(unsafe.SliceData(s))} }

func (w words) at(i int32) *int32 { return (*int32)(unsafe.Add(w.first, int(i)*wordBytes)) }

// atUnsigned is at for an i that is not negative, which saves widening a sum.
func (w words) atUnsigned(i int32) *int32 {
	return (*int32)(unsafe.Add(w.first, uintptr(uint32(i))*wordBytes))
}

func (w words) from(i int32) words { return words{unsafe.Add(w.first, int(i)*wordBytes)} }

func (w words) since(start words) int32 {
	return int32((uintptr(w.first) - uintptr(start.first)) / wordBytes)
}

// next returns the task after t, which there must be.
func (t *task) next() *task { return (*task)(unsafe.Add(unsafe.Pointer(t), unsafe.Sizeof(task{}))) }

// next returns the instance after p in its column, which there must be.
func (p *Packed) next() *Packed {
	return (*Packed)(unsafe.Add(unsafe.Pointer(p), unsafe.Sizeof(Packed{})))
}

// slot returns a word of the properties, with no check.
func (r *Runner) slot(word int32) *slot {
	return (*slot)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(r.slots)), uintptr(word)*unsafe.Sizeof(slot{})))
}

// slot is one word of a property, in every row.
type slot struct {
	first  unsafe.Pointer
	stride uintptr
}

func (s *slot) word(row uintptr) *int32 { return (*int32)(unsafe.Add(s.first, row*s.stride)) }

func (s *slot) flag(row uintptr) *bool { return (*bool)(unsafe.Add(s.first, row*s.stride)) }

func (s *slot) text(row uintptr) *string { return (*string)(unsafe.Add(s.first, row*s.stride)) }

func (s *slot) place(row uintptr) unsafe.Pointer { return unsafe.Add(s.first, row*s.stride) }

// Column is where one word of a property lives, for rows 0, 1, 2 and so on.
type Column struct {
	slot
	storage   storage
	codec     ColumnCodec
	converter Converter
}

type storage uint8

const (
	inWord storage = iota
	inBool
	inString
	inCodec
	inConverter
)

// WordColumn is a column of words that starts at first, with stride bytes from
// one row to the next. It can hold anything but a string, list or map; a bool is 0 or 1.
func WordColumn(first *int32, stride uintptr) Column {
	return Column{slot: slot{unsafe.Pointer(first), stride}, storage: inWord}
}

// BoolColumn is like WordColumn, for a bool.
func BoolColumn(first *bool, stride uintptr) Column {
	return Column{slot: slot{unsafe.Pointer(first), stride}, storage: inBool}
}

// StringColumn is like WordColumn, for a string, or for a list or map as [types.Value.Pack] returns it.
func StringColumn(first *string, stride uintptr) Column {
	return Column{slot: slot{unsafe.Pointer(first), stride}, storage: inString}
}

// MoveColumn is a quicker [Binding.SetColumn], for a column that differs from the word's last
// only in where it starts. That must not be a bool's WordColumn.
func (b *Binding) MoveColumn(word int32, first unsafe.Pointer) { b.slots[word].first = first }

// ColumnCodec converts between a list or map and the Go value in which the host keeps it.
// Runners may call it at the same time, for different rows. An error is a fault.
type ColumnCodec interface {
	// Append adds one word to v, for the Go value at a place.
	Append(v *types.Value, at unsafe.Pointer) error
	// Store sets the Go value at a place to v, whose slices it must not keep.
	Store(at unsafe.Pointer, v types.Value) error
}

// CodecColumn is like WordColumn, for a list or map that is kept as any Go value.
func CodecColumn(first unsafe.Pointer, stride uintptr, codec ColumnCodec) Column {
	return Column{slot: slot{first, stride}, storage: inCodec, codec: codec}
}

// Converter moves an int, fix or enum to and from a Go type with other values than a
// word's. Runners may call it at the same time, for different rows. An error is a fault.
type Converter interface {
	Load(at unsafe.Pointer) (int32, error)
	Store(at unsafe.Pointer, word int32) error
	// Getter returns bytecode.GetFloat64 or its like if the inner loop knows the Go type, and else bytecode.GetConverted.
	Getter() bytecode.Op
}

// ConvertedColumn is like WordColumn, for values that are converted each time a script reads or assigns one.
func ConvertedColumn(first unsafe.Pointer, stride uintptr, converter Converter) Column {
	return Column{slot: slot{first, stride}, storage: inConverter, converter: converter}
}

// lowByte narrows a column of words that are 0 or 1 to the bool within each.
func (s slot) lowByte() slot {
	if binary.NativeEndian.Uint32([]byte{1, 0, 0, 0}) != 1 {
		s.first = unsafe.Add(s.first, wordBytes-1)
	}
	return s
}

// block is the memory of a Packed: tasks and then words, or else an Instance.
type block struct{ start unsafe.Pointer }

const taskWords = int(unsafe.Sizeof(task{}) / wordBytes)

// newBlock also returns how many words there is room for, with what Go rounds the size up by.
func newBlock(tasks uint8, words int) (b block, wordRoom int) {
	all := slices.Grow([]int32(nil), int(tasks)*taskWords+words)
	return block{unsafe.Pointer(unsafe.SliceData(all))}, cap(all) - int(tasks)*taskWords
}

func blockOf(in *Instance) block { return block{unsafe.Pointer(in)} }

func (b block) instance() *Instance { return (*Instance)(b.start) }

func (b block) tasks(count uint8) []task { return (*[math.MaxUint8]task)(b.start)[:count:count] }

func (b block) firstTask() *task { return (*task)(b.start) }

func (b block) words(taskRoom uint8, count uint16) []int32 {
	return (*[math.MaxUint16]int32)(unsafe.Add(b.start, int(taskRoom)*taskWords*wordBytes))[:count:count]
}

func sameStart[T any](a, b []T) bool { return unsafe.SliceData(a) == unsafe.SliceData(b) }
