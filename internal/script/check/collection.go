package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// collectionType resolves list<T> or map<K, V>.
func (c *checker) collectionType(t *syntax.NamedType, held containment) *types.Type {
	elem := c.resolveType(t.Arg, held)
	if t.Name.Name == "list" {
		if elem == nil {
			return nil
		}
		return types.ListOf(elem)
	}
	if t.Key == nil {
		c.errorf(t.Span(), "a map has two types, for its keys and its values").Helpf("write, for example, `map<string, %s>`", quote(t.Arg))
		return nil
	}
	key := c.resolveType(t.Key, held)
	switch {
	case key == nil || elem == nil:
		return nil
	case held == byHandle && !c.sealed:
		c.uncheckedKeys = append(c.uncheckedKeys, placedType{key, t.Key.Span()})
	case !c.isKey(key, t.Key.Span()):
		return nil
	}
	return types.MapOf(key, elem)
}

const helpPlain = "a plain type is `int`, `fix`, `bool`, `string`, an enum, or a struct or array of those"

func (c *checker) isKey(t *types.Type, at source.Span) bool {
	if !t.IsPlain() {
		c.errorf(at, "a map's keys must be of a plain type, and `%v` is not one", t).Helpf(helpPlain)
	}
	return t.IsPlain()
}

func (c *checker) makeCollection(e *syntax.MakeCollection) operand {
	t := c.resolveType(e.Type, byValue)
	if t == nil {
		return c.skip(e.Args)
	}
	if len(e.Args) > 0 {
		p := c.errorf(e.Span(), "`%v()` makes an empty one, and takes no arguments", t).Helpf("fill it afterwards, with `m[key] = value;`")
		if t.Kind == types.KindList {
			p.Helpf("to start with elements, write `var xs: %v = [%s];`", t, quoteList(e.Args))
		}
	}
	return c.emptyCollection(t, e.Span())
}

// Only a first value can be a constant list or map: in running code each is a new one.
func (c *checker) emptyCollection(t *types.Type, at source.Span) operand {
	result := routineCall(bytecode.Zero, t, at)
	if c.constContext != nil {
		result.value = new(wordValue(0))
	}
	return result
}

func routineCall(routine bytecode.Routine, result *types.Type, at source.Span, args ...operand) operand {
	return operandOf(&tree.Runtime{Typed: tree.Typed{Type: result, At: at}, Routine: routine, Args: exprsOf(args)})
}

// listLiteral checks [a, b] where a list of type t is wanted.
func (c *checker) listLiteral(e *syntax.ArrayLit, t *types.Type) operand {
	if len(e.Elems) == 0 {
		return c.emptyCollection(t, e.Span())
	}
	parts := make([]operand, len(e.Elems))
	for i, part := range e.Elems {
		parts[i] = c.value(part, t.Elem)
	}
	if slices.Contains(typesOf(parts), nil) || !c.convertAll(parts, t.Elem, role{text: "each element of this list"}) {
		return c.invalid()
	}
	if !c.fitsCall(int64(len(parts))*int64(t.Elem.Words), e.Span()) {
		return c.invalid()
	}
	length := scalar(types.Int, int32(len(parts)), e.Span())
	result := routineCall(bytecode.ListOf, t, e.Span(), append([]operand{length}, parts...)...)
	if c.constContext != nil && allConstant(parts) && c.mayGather(parts, 1, e.Span()) {
		result.value, result.zeroID = new(types.Value), c.zeroIDOf(parts)
		for _, part := range parts {
			result.value.Add(*part.value, t.Elem)
		}
		result.value.Gather(0, len(parts))
	}
	return result
}

// listRepeat returns [x; length] as a list of type t.
func (c *checker) listRepeat(x operand, length int32, t *types.Type, at source.Span) operand {
	result := operandOf(&tree.Repeat{Typed: tree.Typed{Type: t, At: at}, X: x.expr, Len: length})
	if c.constContext != nil && x.value != nil && c.mayGather([]operand{x}, length, at) {
		list := x.value.Clone()
		list.Words = slices.Repeat(list.Words, int(length))
		list.Gather(0, int(length))
		result.value, result.zeroID = &list, c.zeroIDOfRepeat(x, length)
	}
	return result
}

// mayGather reports whether there is room for a constant that holds all of parts several times.
func (c *checker) mayGather(parts []operand, times int32, at source.Span) bool {
	var bytes int64
	for _, x := range parts {
		if bytes <= maxConstantBytes {
			bytes += wordBytes*int64(max(x.typ.Words, 1)) + x.value.Bytes(x.typ, maxConstantBytes, nil)
		}
	}
	return c.mayBuild(bytes*int64(times), at)
}

// item checks x[key] on a list or map.
func (c *checker) item(x operand, e *syntax.Index) operand {
	want, r := types.Int, role{text: "an index"}
	if x.typ.Kind == types.KindMap {
		want, r = x.typ.Key, role{text: "a key of this map"}
	}
	key := c.expect(e.Index, want, r)
	result := operandOf(&tree.Index{Typed: tree.Typed{Type: x.typ.Elem, At: e.File.TokenSpan(e.Open)}, X: x.expr, Index: key.expr})
	if x.value != nil && key.value != nil && x.typ.Kind == types.KindList && uint32(key.word()) < uint32(x.value.Len(x.word())) {
		result.value = new(x.value.Elem(x.word(), x.typ, int(key.word())))
	}
	return result
}

// isInCollection reports whether e is an element of a list or map, or a part of one.
func isInCollection(e tree.Expr) bool {
	for {
		switch part := e.(type) {
		case *tree.Field:
			e = part.X
		case *tree.Index:
			if e = part.X; e == nil || e.Info().Type.IsCollection() {
				return true
			}
		default:
			return false
		}
	}
}

// collectionAround returns the type of the innermost list or map that e is in, or nil if that is not known.
func collectionAround(e tree.Expr) *types.Type {
	for {
		switch part := e.(type) {
		case *tree.Field:
			e = part.X
		case *tree.Index:
			if e = part.X; e != nil && e.Info().Type.IsCollection() {
				return e.Info().Type
			}
		default:
			return nil
		}
	}
}

// callRoutine builds a call of a method that the machine performs.
func (c *checker) callRoutine(f *function, args []operand, at source.Span) operand {
	b := f.builtin
	if elem := args[0].typ.Elem; b.needsPlain && !elem.IsPlain() {
		c.errorf(at, "`%s` compares the elements, so they must be of a plain type, and `%v` is not one", f.Name, elem).Helpf(helpPlain)
		return c.invalid()
	}
	if b.changes {
		c.noteChange(args[0].typ)
	}
	result := routineCall(b.routine, f.Type, at, args...)
	result.value = c.foldRoutine(b.routine, args, at)
	return result
}
