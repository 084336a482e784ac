package langtest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// path is a variable or a value, with the fields, indices and keys that lead into it.
type path struct {
	// root gives a variable's own words rather than a copy.
	root  func(*activation) value
	steps []step
	text  string
	typ   *types.Type
	line  int
}

// step leads from a value of a type to its field at an offset, or else to the element at a key.
type step struct {
	from   *types.Type
	offset int32
	key    func(*activation) value
}

// missing says what a path does at a key that its map lacks.
type missing int

const (
	missingFaults missing = iota
	missingReadsZero
	missingIsAdded
)

// locate computes the keys. The function that it returns follows the path, to the part's own words.
func (p path) locate(a *activation) func(missing) value {
	root, keys := p.root(a), make([]value, len(p.steps))
	checkedLater := slices.ContainsFunc(p.steps, func(s step) bool { return s.from.IsCollection() })
	for i, s := range p.steps {
		if s.key != nil {
			keys[i] = s.key(a)
		}
		if !checkedLater {
			p.checkArrays(p.steps[i:i+1], keys[i:])
		}
	}
	return func(mode missing) value {
		words := root
		p.checkArrays(p.steps, keys)
		for i, s := range p.steps {
			switch {
			case s.from.IsCollection():
				p.checkArrays(p.steps[i+1:], keys[i+1:])
				words = p.item(a, s.from, a.at(words), keys[i], mode)
			case s.key != nil:
				words = words[keys[i][0]*s.from.Elem.Words:]
			default:
				words = words[s.offset:]
			}
		}
		return words[:p.typ.Words]
	}
}

// checkArrays checks the indices up to the next list or map.
func (p path) checkArrays(steps []step, keys []value) {
	for i := 0; i < len(steps) && !steps[i].from.IsCollection(); i++ {
		if steps[i].key != nil && keys[i][0] >= steps[i].from.Len {
			panic(modelFault{machine.FaultIndex, p.line})
		}
	}
}

func (p path) item(a *activation, t *types.Type, c *collection, key value, mode missing) value {
	i := indexOf(c.keys, key)
	switch {
	case t.Kind == types.KindList && int(key[0]) < len(c.values):
		return c.values[key[0]]
	case i >= 0:
		return c.values[i]
	case t.Kind == types.KindList || mode == missingFaults:
		panic(modelFault{machine.FaultIndex, p.line})
	case mode == missingReadsZero:
		return a.zero(t.Elem)
	}
	c.keys = append(c.keys, key)
	c.insert(len(c.values), a.zero(t.Elem))
	return c.values[len(c.values)-1]
}

func (p path) read() expression {
	if p.root == nil {
		return expression{}
	}
	return expression{p.text, p.typ, func(a *activation) value { return slices.Clone(p.locate(a)(missingFaults)) }}
}

func contains(outer, t *types.Type) bool {
	return outer == t || (outer.Kind == types.KindArray || outer.IsCollection()) && contains(outer.Elem, t) ||
		slices.ContainsFunc(outer.Fields, func(f types.Field) bool { return contains(f.Type, t) })
}

// place returns a variable, or a part of one. Its root is nil if no variable holds a t.
func (g *generator) place(t *types.Type, depth int) path {
	holders := slices.DeleteFunc(slices.Concat(g.locals, g.locals, g.shared), func(v *variable) bool { return !contains(v.typ, t) })
	if len(holders) == 0 {
		return path{}
	}
	v := pick(g.Rand, holders...)
	return g.narrow(path{text: v.name, typ: v.typ, root: func(a *activation) value { return a.storage(v) }}, t, depth)
}

func (g *generator) partOfValue(t *types.Type, depth int) expression {
	if outer := g.anyType(); outer != t && contains(outer, t) {
		whole := g.expression(outer, depth-1)
		// Brackets around a variable would leave open when it is read.
		return g.narrow(path{text: "(0 then " + whole.text + ")", typ: outer, root: whole.eval}, t, depth).read()
	}
	return expression{}
}

// narrow picks fields and elements of p until it has a t.
func (g *generator) narrow(p path, t *types.Type, depth int) path {
	for p.line = g.line(); p.typ != t; {
		s := step{from: p.typ}
		if p.typ.Elem != nil {
			key := g.subscript(p.typ, depth)
			s.key, p.text, p.typ = key.eval, p.text+"["+key.text+"]", p.typ.Elem
		} else {
			field := pick(g.Rand, slices.DeleteFunc(slices.Clone(p.typ.Fields), func(f types.Field) bool { return !contains(f.Type, t) })...)
			s.offset, p.text, p.typ = field.Offset, p.text+"."+field.Name, field.Type
		}
		p.steps = append(p.steps, s)
	}
	return p
}

// subscript returns an index or key that is likely to be there, so that programs run on.
func (g *generator) subscript(of *types.Type, depth int) expression {
	if of.Kind == types.KindMap {
		if depth > 0 && g.oneIn(12) {
			return g.expression(of.Key, depth-1)
		}
		return pick(g.Rand, g.usualKeys[of]...)
	}
	n := cmp.Or(of.Len, usualLength)
	if depth <= -2 || g.oneIn(3) {
		return g.constant(types.Int, g.Int32N(n))
	}
	e, modulus := g.expression(types.Int, depth-1), n+arith.Word(g.oneIn(25))
	return expression{fmt.Sprintf("(%s + frame()) %% %d", e.text, modulus), types.Int, func(a *activation) value {
		word := e.eval(a)[0]
		return value{arith.EuclideanMod(word+int32(a.frame), modulus)}
	}}
}
