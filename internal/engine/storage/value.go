package storage

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
)

// Value is a stored value: the ID of its type in 8 bytes, and then its words in
// order. A member of an enum goes by its name, so a later version of a game may
// add members or reorder them.
type Value string

const (
	idBytes = 8
	// maxDepth bounds lists within lists, of which a struct that holds its own kind can have any number.
	maxDepth = 200
)

var errTooLarge = fmt.Errorf("this value is too large to store: the limit is %d MiB, and lists %d deep", MaxValueBytes>>20, maxDepth)

// Encode returns v, a value of type t.
func Encode(v types.Value, t *types.Type) (Value, error) {
	e := encoder{Writer: wire.Writer{Data: binary.LittleEndian.AppendUint64(nil, uint64(t.ID()))}}
	if e.write(v, t, 0); e.isFull() {
		return "", errTooLarge
	}
	return Value(e.Data), nil
}

type encoder struct {
	wire.Writer
	tooDeep bool
}

func (e *encoder) isFull() bool { return e.tooDeep || len(e.Data) > MaxValueBytes }

func (e *encoder) write(v types.Value, t *types.Type, depth int) {
	e.tooDeep = e.tooDeep || depth > maxDepth
	t.EachWord(func(offset int32, scalar *types.Type) {
		switch word := v.Words[offset]; {
		case e.isFull():
		case scalar.Kind == types.KindString:
			e.Text(v.Text(word))
		case scalar.Kind == types.KindEnum:
			e.Text(scalar.Member(word))
		case scalar.IsCollection():
			e.Count(v.Len(word))
			for i := 0; i < v.Len(word) && !e.isFull(); i++ {
				if scalar.Key != nil {
					e.write(v.Key(word, scalar, i), scalar.Key, depth+1)
				}
				e.write(v.Elem(word, scalar, i), scalar.Elem, depth+1)
				if scalar.ItemWords() == 0 {
					e.Count(0) // so that no length can claim more than the bytes that follow
				}
			}
		default:
			e.Int(int64(word))
		}
	})
}

// Is reports whether the value was stored as a t.
func (v Value) Is(t *types.Type) bool {
	return len(v) >= idBytes && types.ID(binary.LittleEndian.Uint64([]byte(v[:idBytes]))) == t.ID()
}

// Decode overwrites into with the value, and reports whether that is a valid one of type t.
func (v Value) Decode(into *types.Value, t *types.Type) bool {
	if !v.Is(t) {
		return false
	}
	into.Reset()
	r := wire.NewReader([]byte(v[idBytes:]))
	read(r, into, t, 0)
	return r.End() == nil
}

func read(r *wire.Reader, into *types.Value, t *types.Type, depth int) {
	if depth > maxDepth {
		r.Damaged("it is nested too deeply")
	}
	t.EachWord(func(_ int32, scalar *types.Type) {
		var word int32
		switch scalar.Kind {
		case types.KindString:
			word = into.Intern(strings.ToValidUTF8(r.Text(), "\uFFFD"))
		case types.KindEnum:
			if word = int32(slices.Index(scalar.Members, r.Text())); word < 0 {
				r.Damaged("the enum has no such member")
			}
		case types.KindBool:
			word = int32(r.Int(0, 1))
		case types.KindList, types.KindMap:
			start, length := len(into.Words), r.Count()
			for i := 0; i < length && r.Err() == nil; i++ {
				if scalar.Key != nil {
					read(r, into, scalar.Key, depth+1)
				}
				if read(r, into, scalar.Elem, depth+1); scalar.ItemWords() == 0 {
					r.Uint(0)
				}
			}
			into.Gather(start, length)
			return
		default:
			word = r.Int32()
		}
		into.Words = append(into.Words, word)
	})
}
