package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// containment says whether a type's size is needed where it stands.
type containment bool

const (
	byValue containment = false
	// byHandle allows a struct that is not finished.
	byHandle containment = true
)

var primitiveTypes = map[string]*types.Type{
	"int": types.Int, "fix": types.Fix, "bool": types.Bool, "string": types.String, "task": types.Task,
}

// resolveType returns the type that t spells, or nil.
func (c *checker) resolveType(t syntax.Type, held containment) *types.Type {
	var resolved *types.Type
	switch t := t.(type) {
	case *syntax.NamedType:
		if t.Arg == nil {
			resolved = c.namedType(t.Name, held)
		} else {
			resolved = c.typeWithArgument(t, held)
		}
	case *syntax.ArrayType:
		resolved = c.arrayType(t, held)
	}
	if resolved == nil {
		c.failures++
	}
	return resolved
}

func (c *checker) namedType(name *syntax.Ident, held containment) *types.Type {
	if s := c.scope.typeNamed(name.Name); s != nil {
		c.record(name, &s.Symbol)
		if s.ambiguous || held == byValue && !s.finished {
			return nil
		}
		return s.Type
	}
	if t := primitiveTypes[name.Name]; t != nil {
		return t
	}
	if t := c.placeholderNamed(name.Name); t != nil {
		return t
	}
	c.unknownType(name)
	return nil
}

func (c *checker) typeWithArgument(t *syntax.NamedType, held containment) *types.Type {
	wrap := types.TaskOf
	switch t.Name.Name {
	case "list", "map":
		return c.collectionType(t, held)
	case "task":
	case "channel":
		wrap = types.ChannelOf
	default:
		if c.namedType(t.Name, byHandle) != nil {
			suggestFix(c.errorf(t.Span(), "only `list`, `map`, `task` and `channel` take a type in `<...>`"), "write `%s`", t.Name.Name)
		}
		return nil
	}
	if elem := c.resolveType(t.Arg, byHandle); elem != nil {
		return wrap(elem)
	}
	return nil
}

// placedType is a type behind a handle that can be judged only once all structs are finished.
type placedType struct {
	typ *types.Type
	at  source.Span
}

func (c *checker) arrayType(t *syntax.ArrayType, held containment) *types.Type {
	elem, length := c.resolveType(t.Elem, held), c.arrayLength(t.Len)
	if elem == nil || length == 0 {
		return nil
	}
	if s := c.scope.structOf(innermost(elem)); s != nil && !s.finished && held == byHandle {
		array := types.ArrayOf(elem, length)
		c.unsized = append(c.unsized, placedType{array, t.Span()})
		return array
	}
	return c.arrayOf(elem, length, t.Span())
}

// sizeArrays lays out the unsized arrays, once all structs are finished. Inner ones come first.
func (c *checker) sizeArrays() {
	for _, u := range c.unsized {
		if sized := c.arrayOf(u.typ.Elem, u.typ.Len, u.at); sized != nil {
			*u.typ = *sized
		} else {
			*u.typ = *types.ArrayOf(types.Int, 1)
		}
	}
}

// arrayOf returns [elem; length], or nil if that is past a limit.
func (c *checker) arrayOf(elem *types.Type, length int32, at source.Span) *types.Type {
	if !c.allows(c.sizeOf(elem).times(length), at, "this array") {
		return nil
	}
	return types.ArrayOf(elem, length)
}

// arrayLength returns the value of e, or 0 after an error.
func (c *checker) arrayLength(e syntax.Expr) int32 {
	x := c.constant(e, types.Int, role{text: "an array's length"}, "write a number or a `const`; for a length that is known only later, `push` to a list")
	if x.value == nil {
		return 0
	}
	if x.word() < 1 {
		c.errorf(e.Span(), "an array's length must be 1 or more, but this is %d", x.word()).
			Helpf("an array can't grow: for one that starts empty, use a list, such as `list<int>()`")
		return 0
	}
	return x.word()
}
