package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// Constants evaluates a list that stands outside any script, such as on a command
// line, as a value of a tuple type: exactly one, or with repeats one or more. The
// list may name the standard library and the structs and enums within the tuple. at is all
// of its text. The values mean nothing if errors were added to log.
func Constants(at source.Span, list []syntax.Expr, tuple *types.Type, repeats bool, log *source.Log) []types.Value {
	c := newChecker(newScope(standardLibrary(), levelScript), log)
	c.declareTypesIn(tuple)
	size := len(tuple.Fields)
	if len(list) != size && (!repeats || size == 0 || len(list) == 0 || len(list)%size != 0) {
		c.reportListLength(at, len(list), tuple, repeats)
		return nil
	}
	var values []types.Value
	for len(list) > 0 || len(values) == 0 {
		parts := make([]operand, size)
		for i, field := range tuple.Fields {
			if kind := field.Type.Kind; kind == types.KindTask || kind == types.KindChannel {
				c.errorf(list[i].Span(), "%s can't be written as a constant: only a script can make one", describe(field.Type))
				return nil
			}
			parts[i] = c.constant(list[i], field.Type, role{text: "the value"}, "")
		}
		if !allConstant(parts) {
			return nil
		}
		values, list = append(values, join(tuple, valuesOf(parts))), list[size:]
	}
	return values
}

func (c *checker) reportListLength(at source.Span, found int, tuple *types.Type, repeats bool) {
	size := len(tuple.Fields)
	wanted := count(size, "value")
	switch {
	case size == 1:
		wanted = describe(tuple.Fields[0].Type)
	case size > 1:
		wanted += " `" + tuple.String() + "`"
	}
	if repeats {
		wanted += " for each call"
	}
	p := c.errorf(at, "expected %s, but found %s", wanted, count(found, "value"))
	if size == 1 && found > 1 {
		c.explainList(p, tuple.Fields[0].Type, at.Text())
	}
}

// explainList adds help for a list that stands where one value of type t should.
func (c *checker) explainList(p *source.Problem, t *types.Type, text string) {
	switch {
	case len(text) > maxQuote:
	case t.Kind == types.KindStruct:
		p.Helpf("write `%s(%s)`", t.Name, text)
	case t.Kind == types.KindArray || t.Kind == types.KindList:
		p.Helpf("write `[%s]`", text)
	case t == types.Fix:
		p.Helpf("a fix is written with a point, as in `1.5`")
	}
}

// declareTypesIn declares the structs and enums that a value of type t is made of.
func (c *checker) declareTypesIn(t *types.Type) {
	for ; t.Kind == types.KindArray || t.IsCollection(); t = t.Elem {
		if t.Key != nil {
			c.declareTypesIn(t.Key)
		}
	}
	if c.scope.declarationOf(t) != nil {
		return
	}
	for _, field := range t.Fields {
		c.declareTypesIn(field.Type)
	}
	if t.Kind != types.KindStruct && t.Kind != types.KindEnum {
		return
	}
	s := &declaredType{fieldIndex: map[string]int{}, size: typeSize{words: max(int64(t.Words), 1), depth: 1}}
	s.Symbol, s.scope, s.finished = Symbol{Kind: KindStruct, Name: t.Name, Type: t}, c.scope, true
	for i, field := range t.Fields {
		s.fields = append(s.fields, Symbol{Kind: KindField, Name: field.Name, Type: field.Type})
		s.fieldIndex[field.Name] = i
	}
	for _, member := range t.Members {
		s.Kind = KindEnum
		s.addMember(Symbol{Kind: KindMember, Name: member})
	}
	c.scope.types[t.Name], c.scope.byType[t] = s, s
}
