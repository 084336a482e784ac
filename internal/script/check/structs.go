package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// structure is a struct's declaration.
type structure struct {
	entry
	ordering
	decl       *syntax.StructDecl
	fields     []Symbol
	fieldIndex map[string]int
	shape      shape
	// flawed is set if Type is not as declared, because of an error.
	flawed bool
	// mayLackFields is set if not even all the fields are known.
	mayLackFields bool
}

func (s *structure) parts() []syntax.Node {
	nodes := make([]syntax.Node, len(s.decl.Fields))
	for i, field := range s.decl.Fields {
		nodes[i] = field.Type
	}
	return nodes
}

func (s *structure) finish(c *checker) {
	s.fields = make([]Symbol, len(s.decl.Fields))
	s.fieldIndex = make(map[string]int, len(s.fields))
	s.flawed, s.mayLackFields = s.decl.Broken, s.decl.Broken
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
		s.flawed = s.flawed || field.Type == nil
		layout[i] = types.Field{Name: field.Name, Type: cmp.Or(field.Type, types.Int)}
		s.shape.add(c.shapeOf(layout[i].Type))
	}
	s.shape.cells, s.shape.depth = max(s.shape.cells, 1), s.shape.depth+1
	if c.allows(s.shape, s.At, "the struct `"+s.Name+"`") {
		s.Type.SetFields(layout)
	} else {
		s.shape.refused, s.flawed = true, true
	}
}

// construct checks a call of a struct's name.
func (c *checker) construct(s *structure, name *syntax.Ident, call *syntax.Call) operand {
	c.record(name, &s.Symbol)
	if !s.finished || s.ambiguous {
		return c.skip(call.Args)
	}
	result := operand{typ: s.Type}
	switch {
	case call.Broken || s.mayLackFields:
	case slices.ContainsFunc(s.fields, func(field Symbol) bool { return !c.scope.sees(s, field.Name) }):
		c.errorf(name.Span(), "a script can't build %s of its own", describe(s.Type)).
			Helpf("get one from a function of the library")
	case len(call.Args) != len(s.fields):
		c.errorf(call.Span(), "`%s` has %s, but this gives %s", s.Name, count(len(s.fields), "field"), count(len(call.Args), "value")).
			Helpf("give every field, in order: `%s(%s)`", s.Name, s.listFields())
	default:
		parts := make([]operand, len(s.fields))
		for i, arg := range call.Args {
			parts[i] = c.expect(arg, s.fields[i].Type, role{"the field `%s`", s.fields[i].Name})
		}
		if !s.flawed {
			return c.composite(s.Type, parts, name.Span())
		}
		c.doubts++
		return result
	}
	c.skip(call.Args)
	return result
}

func (s *structure) listFields() string {
	return abridge(len(s.fields), ", ", func(i int) string { return s.fields[i].Name })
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
