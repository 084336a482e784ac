// Package jsontext finds values in a JSON file without building a tree of it.
// A value is its place in the file, so a mistake can be pointed at, and what
// nobody asks for takes no memory.
package jsontext

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
)

// Kind is the type of a JSON value.
type Kind uint8

// The kinds. What is missing is Null.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// Value is a well-formed JSON value. The zero Value is null.
type Value struct{ At source.Span }

// Parse returns the value that a file holds, or the first mistake in it.
func Parse(file *source.File) (Value, *source.Problem) {
	if data := []byte(file.Text); !json.Valid(data) {
		err, at := json.Unmarshal(data, new(struct{})), source.Span{File: file}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at.End = source.Offset(syntax.Offset)
			at.Start = max(at.End-1, 0)
		}
		return Value{}, source.Errorf(at, "this is not well-formed JSON: %v", err)
	}
	return valueAt(file, 0), nil
}

// Kind returns the type of v.
func (v Value) Kind() Kind {
	if v.At.Start == v.At.End {
		return Null
	}
	switch v.At.File.Text[v.At.Start] {
	case 'n':
		return Null
	case 't', 'f':
		return Bool
	case '"':
		return String
	case '[':
		return Array
	case '{':
		return Object
	}
	return Number
}

// Text returns the value of a string, "" for null, and anything else as it is written.
func (v Value) Text() string {
	if v.Kind() == Null {
		return ""
	}
	text := v.At.Text()
	switch {
	case v.Kind() != String:
	case !strings.Contains(text, `\`):
		return text[1 : len(text)-1]
	default:
		_ = json.Unmarshal([]byte(text), &text) // Parse has checked it
	}
	return text
}

// Items visits the values of an array. Any other value has none.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.Kind() != Array {
			return
		}
		for item := valueAt(v.At.File, v.At.Start+1); item.At.Start < item.At.End && yield(item); {
			item = valueAt(v.At.File, item.At.End)
		}
	}
}

// Members visits the keys and values of an object, in the file's order. Any other value has none.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if v.Kind() != Object {
			return
		}
		for key := valueAt(v.At.File, v.At.Start+1); key.At.Start < key.At.End; {
			value := valueAt(v.At.File, key.At.End)
			if !yield(key.Text(), value) {
				return
			}
			key = valueAt(v.At.File, value.At.End)
		}
	}
}

// Get returns a member of an object. It reads the object from its start: for several members, use [Value.Index].
func (v Value) Get(key string) Value {
	for name, value := range v.Members() {
		if name == key {
			return value
		}
	}
	return Value{}
}

// MaxMembers is the most members that [Value.Index] keeps.
const MaxMembers = 256

// Index returns the members of an object by key.
func (v Value) Index() map[string]Value {
	members := map[string]Value{}
	for name, value := range v.Members() {
		if members[name] = value; len(members) == MaxMembers {
			break
		}
	}
	return members
}

// valueAt returns the next value from an offset on, which is empty at the end of an array or object.
func valueAt(file *source.File, from source.Offset) Value {
	text, start := file.Text, int(from)
	for start < len(text) && isSeparator(text[start]) {
		start++
	}
	end, depth := start, 0
	for ; end < len(text); end++ {
		switch c := text[end]; c {
		case '"':
			for end++; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
			continue
		case '[', '{':
			depth++
			continue
		case ']', '}':
			if depth--; depth >= 0 {
				continue
			}
		default:
			if depth > 0 || !isSeparator(c) {
				continue
			}
		}
		break
	}
	return Value{source.Span{File: file, Start: source.Offset(start), End: source.Offset(end)}}
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }
