// Package types describes Tapir's types and values, for the compiler, the
// machine and the host alike.
//
// Every value is a flat run of 32-bit words. A struct, array or tuple is its parts
// one after another, and anything else is one word. All-zero words are the zero of
// every type, except that inside an instance each list and map has to be made.
package types

import (
	"fmt"
	"strings"
)

// Kind tells the families of types apart. Saves depend on these numbers.
type Kind uint8

// The kinds of type.
const (
	KindInt Kind = iota + 1
	KindFix
	KindBool
	KindString
	KindTask
	KindChannel
	KindStruct
	KindArray
	KindTuple // parameters, several results, or no value; scripts can't name one
	KindEnum  // its word is the index of a member
	KindList
	KindMap
)

// Type is a Tapir type. It does not change once built.
type Type struct {
	Kind Kind
	// Name is set for a struct or enum.
	Name string
	// Members is set for an enum.
	Members []string
	// Fields is set for a struct or tuple.
	Fields []Field
	// Elem is the element of an array, list or channel, a map's value, or a task's
	// result (nil for a plain task).
	Elem *Type
	// Key is set for a map.
	Key *Type
	// Len is an array's length.
	Len int32
	// Words is the size of a value.
	Words int32
	// HasRefs is whether a value holds a string, list, map, channel or task with a
	// result: the words that keep something in an instance alive.
	HasRefs bool
	// HasCollections is whether a list or map is among a value's own words.
	HasCollections bool

	// hasHandles is whether a part of a struct, array or tuple is not plain.
	hasHandles              bool
	structID, structMembers ID
}

// Field is a part of a struct or tuple.
type Field struct {
	Name string
	Type *Type
	// Offset is the field's first word within the whole.
	Offset int32
}

// The types that need no declaration.
var (
	Int    = &Type{Kind: KindInt, Words: 1}
	Fix    = &Type{Kind: KindFix, Words: 1}
	Bool   = &Type{Kind: KindBool, Words: 1}
	String = &Type{Kind: KindString, Words: 1, HasRefs: true}
	Task   = &Type{Kind: KindTask, Words: 1}
	// None is the type of what has no value.
	None = &Type{Kind: KindTuple}
)

// TaskOf returns task<result>.
func TaskOf(result *Type) *Type {
	return &Type{Kind: KindTask, Elem: result, Words: 1, HasRefs: true}
}

// ChannelOf returns channel<elem>.
func ChannelOf(elem *Type) *Type {
	return &Type{Kind: KindChannel, Elem: elem, Words: 1, HasRefs: true}
}

// ArrayOf returns [elem; n]. If elem is a struct, it must have its fields.
func ArrayOf(elem *Type, n int32) *Type {
	return &Type{
		Kind: KindArray, Elem: elem, Len: n, Words: elem.Words * n,
		HasRefs: elem.HasRefs, HasCollections: elem.HasCollections, hasHandles: !elem.IsPlain(),
	}
}

// ListOf returns list<elem>. If elem is a struct, it may get its fields later.
func ListOf(elem *Type) *Type {
	return &Type{Kind: KindList, Elem: elem, Words: 1, HasRefs: true, HasCollections: true}
}

// MapOf returns map<key, value>. Structs may get their fields later.
func MapOf(key, value *Type) *Type {
	return &Type{Kind: KindMap, Key: key, Elem: value, Words: 1, HasRefs: true, HasCollections: true}
}

// NewEnum returns an enum, which is identical only to itself.
func NewEnum(name string, members []string) *Type {
	return &Type{Kind: KindEnum, Name: name, Members: members, Words: 1}
}

// TupleOf returns the tuple of parts, even if there is only one.
func TupleOf(parts ...*Type) *Type {
	fields := make([]Field, len(parts))
	for i, part := range parts {
		fields[i].Type = part
	}
	t := &Type{Kind: KindTuple}
	t.SetFields(fields)
	return t
}

// NewStruct returns a struct with no fields yet, so that channels and tasks
// among its fields can refer to it. Finish it with SetFields and then [Seal].
func NewStruct(name string) *Type { return &Type{Kind: KindStruct, Name: name} }

// SetFields lays fields out in order, filling in their offsets.
func (t *Type) SetFields(fields []Field) {
	t.Fields, t.Words, t.HasRefs, t.HasCollections, t.hasHandles = fields, 0, false, false, false
	for i := range fields {
		fields[i].Offset = t.Words
		t.Words += fields[i].Type.Words
		t.HasRefs = t.HasRefs || fields[i].Type.HasRefs
		t.HasCollections = t.HasCollections || fields[i].Type.HasCollections
		t.hasHandles = t.hasHandles || !fields[i].Type.IsPlain()
	}
}

// IsScalar reports whether t is a single word with no parts.
func (t *Type) IsScalar() bool {
	return t.Kind != KindStruct && t.Kind != KindArray && t.Kind != KindTuple
}

// IsCollection reports whether t is a list or a map.
func (t *Type) IsCollection() bool { return t.Kind == KindList || t.Kind == KindMap }

// ItemWords returns the size of a list's element, or of a map's key and value together.
func (t *Type) ItemWords() int32 {
	if t.Key != nil {
		return t.Key.Words + t.Elem.Words
	}
	return t.Elem.Words
}

// Member returns the name of an enum's member. A word that is none stands for the first.
func (t *Type) Member(word int32) string {
	if uint32(word) >= uint32(len(t.Members)) {
		word = 0
	}
	return t.Members[word]
}

// Reach calls visit for t and for each type that it is made of or refers to,
// except those in seen, to which it adds them.
func (t *Type) Reach(seen map[*Type]bool, visit func(*Type)) {
	if t == nil || seen[t] {
		return
	}
	seen[t] = true
	visit(t)
	t.Key.Reach(seen, visit)
	t.Elem.Reach(seen, visit)
	for _, field := range t.Fields {
		field.Type.Reach(seen, visit)
	}
}

// Identical reports whether a and b are one type within a program.
func Identical(a, b *Type) bool {
	if a == b {
		return true
	}
	if a == nil || b == nil || a.Kind != b.Kind || a.Kind == KindStruct || a.Kind == KindEnum ||
		a.Len != b.Len || len(a.Fields) != len(b.Fields) {
		return false
	}
	for i := range a.Fields {
		if !Identical(a.Fields[i].Type, b.Fields[i].Type) {
			return false
		}
	}
	return Identical(a.Key, b.Key) && Identical(a.Elem, b.Elem)
}

// String spells t as a script does.
func (t *Type) String() string {
	switch t.Kind {
	case KindStruct, KindEnum:
		return t.Name
	case KindMap:
		return "map<" + t.Key.String() + ", " + t.Elem.String() + ">"
	case KindArray:
		return fmt.Sprintf("[%s; %d]", t.Elem.String(), t.Len)
	case KindTuple:
		parts := make([]string, len(t.Fields))
		for i, field := range t.Fields {
			parts[i] = field.Type.String()
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	if t.Elem != nil {
		return scalarNames[t.Kind] + "<" + t.Elem.String() + ">"
	}
	return scalarNames[t.Kind]
}

var scalarNames = [...]string{
	KindInt: "int", KindFix: "fix", KindBool: "bool", KindString: "string", KindTask: "task", KindChannel: "channel",
	KindList: "list",
}

// EachWord calls visit with the offset and scalar type of each word of t, in order.
func (t *Type) EachWord(visit func(offset int32, scalar *Type)) { t.walk(0, false, visit) }

// EachRef is EachWord for only the words whose type has HasRefs.
func (t *Type) EachRef(visit func(offset int32, scalar *Type)) { t.walk(0, true, visit) }

func (t *Type) walk(offset int32, refsOnly bool, visit func(int32, *Type)) {
	switch {
	case t.Words == 0 || refsOnly && !t.HasRefs:
	case t.IsScalar():
		visit(offset, t)
	case t.Kind == KindArray:
		for i := range t.Len {
			t.Elem.walk(offset+i*t.Elem.Words, refsOnly, visit)
		}
	default:
		for _, field := range t.Fields {
			field.Type.walk(offset+field.Offset, refsOnly, visit)
		}
	}
}
