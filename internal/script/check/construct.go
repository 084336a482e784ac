package check

import (
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// construct checks a call of a struct's name.
func (c *checker) construct(s *declaredType, name *syntax.Ident, call *syntax.Call) operand {
	c.record(name, &s.Symbol)
	if !s.finished || s.ambiguous {
		return c.skip(call.Args)
	}
	result := operand{typ: s.Type}
	switch {
	case s.Kind == KindEnum:
		c.errorf(call.Span(), "an enum is not built from a value").
			Helpf("name a member, as in `%s.%s`, or take one by its index: `%[1]s.all()[i]`", s.Name, s.fields[0].Name)
	case call.Broken || s.mayLackFields:
	case s.scope != c.scope && slices.ContainsFunc(s.fields, func(field Symbol) bool { return isPrivate(field.Name) }):
		c.errorf(name.Span(), "a script can't build %s of its own", describe(s.Type)).
			Helpf("get one from a function of the library")
	case call.Names != nil || len(call.Args) == 0 && len(s.fields) > 0:
		return c.constructByName(s, name, call)
	case len(call.Args) != len(s.fields):
		c.errorf(call.Span(), "`%s` has %s, but this gives %s", s.Name, count(len(s.fields), "field"), count(len(call.Args), "value")).
			Helpf("give every field, in order: `%s(%s)`. Fields that are given by name, as in `%[1]s(%[3]s: ...)`, leave the others zero",
				s.Name, s.listFields(), s.firstField())
	default:
		parts := make([]operand, len(s.fields))
		for i, arg := range call.Args {
			parts[i] = c.fieldValue(arg, &s.fields[i])
		}
		if !s.hasErrors {
			return c.composite(s.Type, parts, name.Span())
		}
		c.failures++
		return result
	}
	c.skip(call.Args)
	return result
}

func (s *declaredType) firstField() string {
	if len(s.fields) == 0 {
		return "name"
	}
	return s.fields[0].Name
}

func (c *checker) fieldValue(e syntax.Expr, field *Symbol) operand {
	return c.expect(e, field.Type, role{"the field `%s`", field.Name})
}

func (c *checker) constructByName(s *declaredType, name *syntax.Ident, call *syntax.Call) operand {
	parts, fields, given := make([]operand, len(call.Args)), make([]int, len(call.Args)), map[int]bool{}
	valid := !s.hasErrors
	for i, arg := range call.Args {
		label := call.Names[i]
		index, found := s.fieldIndex[label.Name]
		switch {
		case !found:
			p := c.errorf(label.Span(), "`%s` has no field `%s`", s.Name, label.Name).Helpf("its fields are: %s", s.listFields())
			if nearest := c.speller.Nearest(label.Name, maps.Keys(s.fieldIndex)); nearest != "" {
				p.Suggest(nearest)
			}
			c.recordOnly(call.Args[i : i+1])
			valid = false
			continue
		case given[index]:
			c.errorf(label.Span(), "the field `%s` is given twice", label.Name).Helpf("remove one of the two")
			valid = false
		}
		c.record(label, &s.fields[index])
		parts[i], fields[i], given[index] = c.fieldValue(arg, &s.fields[index]), index, true
	}
	if !valid {
		c.failures++
		return operand{typ: s.Type}
	}
	at := name.Span()
	result := operandOf(&tree.Composite{Typed: tree.Typed{Type: s.Type, At: at}, Parts: exprsOf(parts), Fields: fields})
	if !c.mayCompose(s.Type, parts, at) {
		return result
	}
	all := make([]operand, len(s.fields))
	for i, field := range s.fields {
		all[i] = operand{typ: field.Type, value: &types.Value{Words: make([]int32, field.Type.Words)}, zeroID: zeroIDFor(field.Type)}
	}
	for i, part := range parts {
		all[fields[i]] = part
	}
	result.value, result.zeroID = new(join(s.Type, valuesOf(all))), c.zeroIDOf(all)
	return result
}
