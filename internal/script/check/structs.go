package check

import (
	"cmp"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// declaredType is a struct or an enum. An enum has no decl, and its fields are its members.
type declaredType struct {
	entry
	ordering
	decl       *syntax.StructDecl
	fields     []Symbol
	fieldIndex map[string]int
	size       typeSize
	// hasErrors is set if Type is not as declared, because of an error.
	hasErrors bool
	// mayLackFields is set if not even all the fields are known.
	mayLackFields bool
}

func (s *declaredType) parts() []syntax.Node {
	nodes := make([]syntax.Node, len(s.decl.Fields))
	for i, field := range s.decl.Fields {
		nodes[i] = field.Type
	}
	return nodes
}

func (s *declaredType) finish(c *checker) {
	s.fields = make([]Symbol, len(s.decl.Fields))
	s.fieldIndex = make(map[string]int, len(s.fields))
	s.hasErrors, s.mayLackFields = s.decl.Broken, s.decl.Broken
	layout := make([]types.Field, len(s.fields))
	for i, decl := range s.decl.Fields {
		field := &s.fields[i]
		*field = c.newEntry(KindField, decl.Name, decl.Doc).Symbol
		field.Type = c.resolveType(decl.Type, byValue)
		c.record(decl.Name, field)
		if _, repeated := s.fieldIndex[field.Name]; repeated {
			c.errorf(field.At, "`%s` has two fields called `%s`", s.Name, field.Name).Helpf("give each field its own name")
			s.mayLackFields = true
		} else {
			s.fieldIndex[field.Name] = i
		}
		s.hasErrors = s.hasErrors || field.Type == nil
		layout[i] = types.Field{Name: field.Name, Type: cmp.Or(field.Type, types.Int)}
		s.size.add(c.sizeOf(layout[i].Type))
	}
	s.size.words, s.size.depth = max(s.size.words, 1), s.size.depth+1
	if c.allows(s.size, s.At, "the struct `"+s.Name+"`") {
		s.Type.SetFields(layout)
	} else {
		s.size.refused, s.hasErrors = true, true
	}
}

func (s *declaredType) listFields() string {
	return joinShortened(len(s.fields), ", ", func(i int) string { return s.fields[i].Name })
}

// selectField checks x.name where no "(" follows.
func (c *checker) selectField(x operand, e *syntax.Selector) operand {
	name := e.Name.Name
	if x = c.single(x); x.typ == nil || name == "" {
		return c.invalid()
	}
	s := c.scope.structOf(x.typ)
	if s == nil {
		return c.unknownField(x, e)
	}
	index, found := s.fieldIndex[name]
	if !found && s.mayLackFields {
		return c.invalid()
	}
	if !found || !c.scope.sees(s, name) {
		return c.unknownField(x, e)
	}
	field := &s.fields[index]
	c.record(e.Name, field)
	if field.Type == nil {
		return c.invalid()
	}
	result := operandOf(&tree.Field{Typed: tree.Typed{Type: field.Type, At: e.Name.Span()}, X: x.expr, Index: index})
	if x.value != nil {
		result.value = new(x.value.Part(s.Type.Fields[index].Offset, field.Type))
	}
	return result
}
