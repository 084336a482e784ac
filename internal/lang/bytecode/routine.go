package bytecode

import "github.com/tapir/tapir/internal/lang/types"

// Routine is an operation on lists, maps or strings, which the machine performs for
// every back end. None suspends, or touches a global or a property.
//
// In the comments, xs is a list<T>, m a map<K, V> and s a string. A part is any run
// of the words of an element or value, which starts at a word offset; its type is
// that of the argument or result. The whole is the part at offset 0.
type Routine uint8

// The routines.
const (
	Zero     Routine = iota // () any: the zero of the result's type, with new lists and maps
	DeepCopy                // (xs or m) the same
	Length                  // (xs or m) int
	Clear                   // (xs or m)

	ListOf       // (length, values...) list: the words of the values, arrays or not, are the elements
	ListRepeat   // (length, T) list, where T holds no list or map
	ListGet      // (xs, index, offset) part
	ListSet      // (xs, index, offset, part)
	ListPush     // (xs, T)
	ListInsert   // (xs, index, T)
	ListPop      // (xs) T
	ListRemoveAt // (xs, index) T
	ListReverse  // (xs)
	ListSlice    // (xs, from, to) list; a for loop goes over the slice from 0 to the largest int
	ListContains // (xs, T) bool
	ListIndexOf  // (xs, T) int
	ListRemove   // (xs, T) bool
	ListSort     // (xs)
	ListJoin     // (xs, separator) string

	MapGet    // (m, K, offset) part: faults if the key is missing
	MapPeek   // (m, K, offset) part: a new zero if the key is missing, for the read of +=
	MapReach  // (m, K, offset) part: adds a missing key, for a step on the path of a store
	MapSet    // (m, K, offset, part): adds a missing key
	MapGetOr  // (m, K, fallback) V
	MapHas    // (m, K) bool
	MapRemove // (m, K) bool
	MapKeys   // (m) list<K>
	MapValues // (m) list<V>

	Concat           // (values...) string: each, of any type, as `say` writes it, with nothing between
	Format           // (value, width, zeros, decimals) string: as in types.Format
	StringCompare    // (s, s) int: -1, 0 or 1
	StringLength     // (s) int
	StringSlice      // (s, from, to) string
	StringFind       // (s, s) int
	StringContains   // (s, s) bool
	StringStartsWith // (s, s) bool
	StringEndsWith   // (s, s) bool
	StringSplit      // (s, separator) list<string>
	StringTrim       // (s) string
	StringUpper      // (s) string
	StringLower      // (s) string
	StringReplace    // (s, old, new) string
	StringRepeat     // (s, n) string
	StringToInt      // (s) int, bool

	MulDiv       // (a, b, c) a * b / c on raw words, in 64 bits and toward zero; 0 if c is
	AssertFailed // (message) or (message, left, right): faults; the message may be ""

	// RoutineCount is the number of routines.
	RoutineCount
)

var routineNames = [RoutineCount]string{
	Zero: "zero", DeepCopy: "copy", Length: "len", Clear: "clear",

	ListOf: "list.of", ListRepeat: "list.repeat", ListGet: "list.get", ListSet: "list.set", ListPush: "list.push",
	ListInsert: "list.insert", ListPop: "list.pop", ListRemoveAt: "list.remove_at", ListReverse: "list.reverse",
	ListSlice: "list.slice", ListContains: "list.contains", ListIndexOf: "list.index_of", ListRemove: "list.remove",
	ListSort: "list.sort", ListJoin: "list.join",

	MapGet: "map.at", MapPeek: "map.peek", MapReach: "map.reach", MapSet: "map.set", MapGetOr: "map.get",
	MapHas: "map.has", MapRemove: "map.remove", MapKeys: "map.keys", MapValues: "map.values",

	Concat: "concat", Format: "format", StringCompare: "string.compare", StringLength: "string.len",
	StringSlice: "string.slice", StringFind: "string.find", StringContains: "string.contains",
	StringStartsWith: "string.starts_with", StringEndsWith: "string.ends_with", StringSplit: "string.split",
	StringTrim: "string.trim", StringUpper: "string.upper", StringLower: "string.lower",
	StringReplace: "string.replace", StringRepeat: "string.repeat", StringToInt: "string.to_int",

	MulDiv: "mul_div", AssertFailed: "assert_failed",
}

// String returns the name that listings show.
func (r Routine) String() string { return routineNames[r] }

// Changes reports whether the routine may change the list or map that is its first argument.
func (r Routine) Changes() bool {
	switch r {
	case Clear, ListSet, ListPush, ListInsert, ListPop, ListRemoveAt, ListReverse, ListRemove, ListSort, MapReach, MapSet, MapRemove:
		return true
	default:
		return false
	}
}

// RoutineCall is a routine with the types that it is used on.
type RoutineCall struct {
	Routine Routine
	// Params and Results are tuples.
	Params, Results *types.Type
}
