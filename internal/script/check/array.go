package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

func elementHint(hint *types.Type) *types.Type {
	if hint != nil && hint.Kind == types.KindArray {
		return hint.Elem
	}
	return nil
}

func (c *checker) arrayLiteral(e *syntax.ArrayLit, hint *types.Type) operand {
	if hint != nil && hint.Kind == types.KindList {
		return c.listLiteral(e, hint)
	}
	if len(e.Elems) == 0 {
		p := c.errorf(e.Span(), "an array can't be empty, and nothing here says what kind of list this is").
			Helpf("write `list<int>()` with the type of its elements, or declare it as in `var xs: list<int> = [];`")
		if hint != nil && hint.Kind == types.KindMap {
			p.Message = "`[]` is an empty list, not a map"
			suggestFix(p, "write `%s`", hint.String()+"()")
		}
		return c.invalid()
	}
	elem := elementHint(hint)
	parts := make([]operand, len(e.Elems))
	for i, part := range e.Elems {
		parts[i] = c.value(part, cmp.Or(elem, parts[0].typ))
	}
	if slices.Contains(typesOf(parts), nil) {
		return c.invalid()
	}
	r := role{text: "each element of this array"}
	if elem == nil {
		elem, r = joinedType(parts), role{text: "like the others in its array, this element"}
	}
	if !c.convertAll(parts, elem, r) {
		return c.invalid()
	}
	array := c.arrayOf(elem, int32(len(parts)), e.Span())
	if array == nil {
		return c.invalid()
	}
	return c.composite(array, parts, e.Span())
}

func isEmptyLiteral(e syntax.Expr) bool {
	literal, ok := e.(*syntax.ArrayLit)
	return ok && len(literal.Elems) == 0
}

// convertAll converts each of list to want, up to the first error.
func (c *checker) convertAll(list []operand, want *types.Type, r role) bool {
	for i := range list {
		if list[i] = c.convert(list[i], want, r); list[i].typ == nil {
			return false
		}
	}
	return true
}

// joinedType returns the type of the first part, or the wider one that a later
// part calls for: a fix among ints, or a task among tasks with other results.
func joinedType(parts []operand) *types.Type {
	joined := parts[0].typ
	for _, x := range parts {
		switch {
		case joined == types.Int && x.typ == types.Fix:
			return types.Fix
		case joined.Kind == types.KindTask && x.typ.Kind == types.KindTask && !types.Identical(joined, x.typ):
			return types.Task
		}
	}
	return joined
}

func (c *checker) repeatLiteral(e *syntax.RepeatLit, hint *types.Type) operand {
	elem, r := elementHint(hint), role{text: "each element of this array"}
	isList := hint != nil && hint.Kind == types.KindList
	if isList {
		elem, r = hint.Elem, role{text: "each element of this list"}
	}
	x := c.expect(e.X, elem, r)
	length := c.arrayLength(e.Len)
	if x.typ == nil || length == 0 {
		return c.invalid()
	}
	if isList {
		return c.listRepeat(x, length, hint, e.Span())
	}
	array := c.arrayOf(commonType(x, elem), length, e.Span())
	if array == nil {
		return c.invalid()
	}
	result := operandOf(&tree.Repeat{Typed: tree.Typed{Type: array, At: e.Span()}, X: x.expr, Len: length})
	if c.mayCompose(array, []operand{x}, e.Span()) && (!array.HasCollections || c.mayGather([]operand{x}, length, e.Span())) {
		result.value = &types.Value{Words: slices.Repeat(x.value.Words, int(length)), Strings: x.value.Strings, Items: x.value.Items}
		result.zeroID = c.zeroIDOfRepeat(x, length)
	}
	return result
}

func (c *checker) index(x operand, e *syntax.Index) operand {
	x = c.single(x)
	if x.typ != nil && x.typ.IsCollection() {
		return c.item(x, e)
	}
	if x.typ == nil || x.typ.Kind != types.KindArray {
		if c.expr(e.Index, nil); x.typ != nil {
			c.reportNotIndexable(x, e)
		}
		return c.invalid()
	}
	i := c.expect(e.Index, types.Int, role{text: "an index"})
	elem := x.typ.Elem
	result := operandOf(&tree.Index{Typed: tree.Typed{Type: elem, At: e.File.TokenSpan(e.Open)}, X: x.expr, Index: i.expr})
	switch {
	case i.value == nil:
	case i.word() < 0 || i.word() >= x.typ.Len:
		p := c.errorf(e.Index.Span(), "the index %d is out of range for an array of %s", i.word(), count(int(x.typ.Len), "element")).
			Helpf("indices count from 0, so the last is %d", x.typ.Len-1)
		if i.word() == -1 {
			suggestFix(p, "the last element has the index `%s`", quoteOperand(x.node)+".len() - 1")
		}
	case x.value != nil:
		result.value = new(x.value.Part(i.word()*elem.Words, elem))
	}
	return result
}

func (c *checker) reportNotIndexable(x operand, e *syntax.Index) {
	p := c.errorf(e.Span(), "only an array, a list or a map has elements, and this is %s", describe(x.typ))
	switch s := c.scope.structOf(x.typ); {
	case s != nil && len(s.fields) > 0:
		p.Helpf("take a field by its name, as in `%s.%s`", quoteOperand(x.node), s.fields[0].Name)
	case x.typ == types.String:
		p.Helpf("for one character of a string, write `%s.slice(i, i + 1)`; `.split(\"\")` gives a list of them all", quoteOperand(x.node))
	default:
		p.Helpf("an array is declared as in `var scores = [0; 8];`")
	}
}

// length returns x.len(). x is still computed, unless that can have no effect.
func (c *checker) length(x operand, at source.Span) operand {
	n := scalar(types.Int, x.typ.Len, at)
	if x.value != nil || isPlainVariable(x.expr) {
		return n
	}
	return c.then(x, n, at)
}

// isPlainVariable reports whether e is a variable, or a part of one that is known to be there.
func isPlainVariable(e tree.Expr) bool {
	for {
		switch part := e.(type) {
		case *tree.LocalRef, *tree.GlobalRef, *tree.PropertyRef:
			return true
		case *tree.Field:
			e = part.X
		case *tree.Index:
			if _, isConstant := part.Index.(*tree.Const); !isConstant || part.X == nil || part.X.Info().Type.IsCollection() {
				return false
			}
			e = part.X
		default:
			return false
		}
	}
}
