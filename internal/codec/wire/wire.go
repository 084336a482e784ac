// Package wire writes and reads the numbers and strings of which saves are made.
//
// A number is a varint as in encoding/binary, zigzagged if signed. A string is
// its length and its bytes.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// Writer appends to Data.
type Writer struct{ Data []byte }

// Uint writes an unsigned number.
func (w *Writer) Uint(n uint64) { w.Data = binary.AppendUvarint(w.Data, n) }

// Int writes a signed number.
func (w *Writer) Int(n int64) { w.Data = binary.AppendVarint(w.Data, n) }

// Count writes how many things follow, or an index.
func (w *Writer) Count(n int) { w.Uint(uint64(n)) }

// Bool writes 0 or 1.
func (w *Writer) Bool(b bool) {
	if b {
		w.Uint(1)
	} else {
		w.Uint(0)
	}
}

// Text writes a string.
func (w *Writer) Text(s string) {
	w.Count(len(s))
	w.Data = append(w.Data, s...)
}

// Bytes writes a string of bytes.
func (w *Writer) Bytes(b []byte) {
	w.Count(len(b))
	w.Data = append(w.Data, b...)
}

// Reader reads what a Writer wrote, or what pretends to be that. After the
// first failure all reads give zero, so callers need check Err only now and then.
type Reader struct {
	data []byte
	err  error
}

// NewReader returns a reader of data.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Err returns the first failure.
func (r *Reader) Err() error { return r.err }

// Fail records a failure, unless err is nil or there has been one.
func (r *Reader) Fail(err error) {
	if r.err == nil && err != nil {
		r.data, r.err = nil, err
	}
}

// Damaged records that the data breaks a rule of its format.
func (r *Reader) Damaged(format string, args ...any) {
	r.Fail(fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...)))
}

// ErrDamaged is wrapped by the failures of data that no Writer wrote.
var ErrDamaged = errors.New("the content is damaged")

// Len returns the number of bytes left.
func (r *Reader) Len() int { return len(r.data) }

// End fails if any bytes are left, and returns Err.
func (r *Reader) End() error {
	if len(r.data) > 0 {
		r.Damaged("%d bytes are left over", len(r.data))
	}
	return r.err
}

// Uint reads an unsigned number of at most limit.
func (r *Reader) Uint(limit uint64) uint64 {
	n, size := binary.Uvarint(r.data)
	if size <= 0 || n > limit {
		r.badNumber(size)
		return 0
	}
	r.data = r.data[size:]
	return n
}

// Int reads a signed number from low to high.
func (r *Reader) Int(low, high int64) int64 {
	n, size := binary.Varint(r.data)
	if size <= 0 || n < low || n > high {
		r.badNumber(size)
		return 0
	}
	r.data = r.data[size:]
	return n
}

func (r *Reader) badNumber(size int) {
	switch {
	case r.err != nil:
	case size == 0:
		r.Damaged("it ends too soon")
	default:
		r.Damaged("a number is out of range")
	}
}

// Int32 reads a signed number of 32 bits.
func (r *Reader) Int32() int32 { return int32(r.Int(math.MinInt32, math.MaxInt32)) }

// Bool reads 0 or 1.
func (r *Reader) Bool() bool { return r.Uint(1) == 1 }

// Count reads how many things follow. Each must take a byte at least, so the
// result is safe to allocate for.
func (r *Reader) Count() int { return int(r.Uint(uint64(max(len(r.data)-1, 0)))) }

// Bytes reads a string of bytes, which shares the reader's memory.
func (r *Reader) Bytes() []byte {
	n := r.Count()
	if n > len(r.data) {
		r.badNumber(0)
		return nil
	}
	b := r.data[:n:n]
	r.data = r.data[n:]
	return b
}

// Text reads a string.
func (r *Reader) Text() string { return string(r.Bytes()) }
