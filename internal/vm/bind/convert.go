package bind

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/vm/fix"
)

// converter moves an int, fix or enum to and from a Go type with another range of values.
type converter struct {
	goType reflect.Type
	kind   reflect.Kind
	of     *types.Type
	// name is the Go field's, or empty.
	name string
}

func isFloat(kind reflect.Kind) bool    { return kind == reflect.Float64 || kind == reflect.Float32 }
func isSigned(kind reflect.Kind) bool   { return kind >= reflect.Int && kind <= reflect.Int64 }
func isUnsigned(kind reflect.Kind) bool { return kind >= reflect.Uint && kind <= reflect.Uint64 }
func isInteger(kind reflect.Kind) bool  { return isSigned(kind) || isUnsigned(kind) }

// Getter returns the interpreter's own instruction for the commonest Go types.
func (c *converter) Getter() bytecode.Op {
	switch {
	case c.kind == reflect.Float64:
		return bytecode.GetFloat64
	case c.kind == reflect.Float32:
		return bytecode.GetFloat32
	case c.of.Kind == types.KindInt && isSigned(c.kind) && c.goType.Size() == 8:
		return bytecode.GetInt64
	default:
		return bytecode.GetConverted
	}
}

// Load returns the word for the Go value at a place, or 0 and an error.
func (c *converter) Load(at unsafe.Pointer) (int32, error) {
	switch c.kind {
	case reflect.Float64:
		return c.fromFloat(*(*float64)(at))
	case reflect.Float32:
		return c.fromFloat(float64(*(*float32)(at)))
	case reflect.String:
		return c.fromName(*(*string)(at))
	}
	var bits uint64
	size := c.goType.Size()
	switch size {
	case 1:
		bits = uint64(*(*uint8)(at))
	case 2:
		bits = uint64(*(*uint16)(at))
	case 4:
		bits = uint64(*(*uint32)(at))
	default:
		bits = *(*uint64)(at)
	}
	if isUnsigned(c.kind) {
		return fromInteger(c, bits)
	}
	spare := 64 - 8*size
	return fromInteger(c, int64(bits<<spare)>>spare)
}

// holds reports whether the Go value at a place is a float that rounds to a word.
func (c *converter) holds(at unsafe.Pointer, word int32) bool {
	if !isFloat(c.kind) {
		return false
	}
	own, err := c.Load(at)
	return err == nil && own == word
}

func (c *converter) loadReflected(value reflect.Value) (int32, error) {
	switch {
	case isFloat(c.kind):
		return c.fromFloat(value.Float())
	case isSigned(c.kind):
		return fromInteger(c, value.Int())
	case isUnsigned(c.kind):
		return fromInteger(c, value.Uint())
	default:
		return c.fromName(value.String())
	}
}

func (c *converter) fromFloat(x float64) (int32, error) {
	if raw, fits := arith.FixOf(x); fits {
		return raw, nil
	}
	return 0, c.errorf("%v does not fit in a `fix`", x)
}

func fromInteger[N int64 | uint64](c *converter, n N) (int32, error) {
	switch {
	case c.of.Kind == types.KindEnum && uint64(n) >= uint64(len(c.of.Members)):
		return 0, c.errorf("%d is not the index of a member of `%v`, which has %d", n, c.of, len(c.of.Members))
	case n > math.MaxInt32 || int64(n) < math.MinInt32:
		return 0, c.errorf("%d does not fit in the 32 bits of an `int`", n)
	}
	return int32(n), nil
}

// fromName takes "" for the first member, so that Go's zero is the script's.
func (c *converter) fromName(name string) (int32, error) {
	index := slices.Index(c.of.Members, name)
	if index < 0 && name != "" {
		return 0, c.errorf("`%v` has no member `%.100s`; %s", c.of, name, Choices(c.of.Members))
	}
	return int32(max(index, 0)), nil
}

// Store writes a word to the Go value at a place, unless that can't hold it.
func (c *converter) Store(at unsafe.Pointer, word int32) error {
	switch c.kind {
	case reflect.Float64:
		*(*float64)(at) = fix.Fix(word).Float64()
		return nil
	case reflect.Float32:
		*(*float32)(at) = float32(fix.Fix(word).Float64())
		return nil
	case reflect.String:
		*(*string)(at) = c.of.Member(word)
		return nil
	}
	if isSigned(c.kind) && c.goType.OverflowInt(int64(word)) || isUnsigned(c.kind) && (word < 0 || c.goType.OverflowUint(uint64(word))) {
		return c.errorf("%d does not fit in Go's %v", word, c.goType)
	}
	switch c.goType.Size() {
	case 1:
		*(*int8)(at) = int8(word)
	case 2:
		*(*int16)(at) = int16(word)
	case 4:
		*(*int32)(at) = word
	default:
		*(*int64)(at) = int64(word)
	}
	return nil
}

func (c *converter) errorf(format string, args ...any) error {
	return inField(c.name, fmt.Errorf(format, args...))
}

// inField puts the name of a Go field, if there is one, in front of an error, if there is one.
func inField(name string, err error) error {
	if name == "" || err == nil {
		return err
	}
	return fmt.Errorf("in %s, %w", name, err)
}
