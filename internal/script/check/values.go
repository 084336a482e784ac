package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// value is a global, property or const.
type value struct {
	entry
	ordering
	decl     *syntax.ValueDecl
	global   *tree.Global
	property *tree.Property
	// use is what a function that names it adds to its fingerprint, once computed.
	use types.ID
	// zeroID is that of a const's value; see operand.
	zeroID types.ID
}

func (v *value) parts() []syntax.Node { return []syntax.Node{v.decl.Type, v.decl.Value} }

func (v *value) finish(c *checker) {
	if v.decl.Type != nil {
		v.Type = c.resolveType(v.decl.Type, byValue)
	}
	switch v.Kind {
	case KindProperty:
		v.property = &tree.Property{Name: v.Name, At: v.At, Type: v.Type}
	case KindGlobal:
		c.finishGlobal(v)
	default:
		c.finishConst(v)
	}
}

func (c *checker) finishConst(v *value) {
	x := c.initialiser(v)
	switch v.Type = nil; {
	case x.value == nil:
	case x.typ.HasCollections:
		c.errorf(v.At, "a const can't hold a list or map, since those can change").Helpf("make `%s` a `global`, or use an array", v.Name)
	default:
		v.Type, v.Value, v.zeroID = x.typ, *x.value, x.zeroID
	}
}

func (c *checker) finishGlobal(v *value) {
	v.global = &tree.Global{Name: v.Name, At: v.At}
	channel, isChannel := unparen(v.decl.Value).(*syntax.MakeChannel)
	switch {
	case isChannel:
		c.finishGlobalChannel(v, channel)
	case v.decl.Value != nil:
		x := c.initialiser(v)
		if v.decl.Type == nil {
			v.Type = x.typ
		}
		if x.value != nil {
			v.global.Init, v.global.InitID = *x.value, x.zeroID
		}
	case v.Type != nil:
		if c.hasEnums && c.spend(&c.budgets.evaluation, int64(v.Type.Words), v.At) {
			v.global.InitID = zeroIDFor(v.Type)
		}
	case v.decl.Type == nil && !c.hasSyntaxError(v.decl.Span()):
		c.errorf(v.decl.Span(), "global declaration requires type annotation or initializer").
			Helpf("add a type: `global %s: int;` or an initializer: `global %[1]s = 0;`", v.Name).
			ReplaceAt(v.At, v.Name+": int")
	}
	v.global.Type = v.Type
}

func (c *checker) finishGlobalChannel(v *value, e *syntax.MakeChannel) {
	x := operand{typ: c.channelType(e), node: e}
	v.global.Capacity = defaultCapacity
	if len(e.Args) == 1 {
		size := c.constant(e.Args[0], types.Int, role{"the capacity of the global `%s`", v.Name}, "")
		if size.value != nil {
			v.global.Capacity = max(size.word(), 1)
		}
	}
	if v.decl.Type == nil {
		v.Type = x.typ
	}
	c.convert(x, v.Type, role{"the global `%s`", v.Name})
}

func (c *checker) initialiser(v *value) operand {
	if v.decl.Type != nil && v.Type == nil && isEmptyLiteral(v.decl.Value) {
		return c.invalid()
	}
	if v.Kind == KindConst {
		return c.constant(v.decl.Value, v.Type, role{"the value of the const `%s`", v.Name},
			"for a value that is computed while the script runs, use a `global` or a `var`")
	}
	return c.constant(v.decl.Value, v.Type, role{"the first value of the global `%s`", v.Name},
		"declare the global with only a type, and assign to it in the top-level code")
}

// addToProgram takes the values in the order of the source, whatever order they were finished in.
func (c *checker) addToProgram(v *value) {
	if v.Type == nil {
		return
	}
	room := &c.budgets.consts
	switch v.Kind {
	case KindGlobal:
		room = &c.budgets.globals
		c.program.Globals = append(c.program.Globals, v.global)
		if first := v.global.Init; v.Type.HasCollections && first.Words != nil {
			c.spend(&c.budgets.collections, first.Bytes(v.Type, maxConstantBytes, nil), v.At)
		}
	case KindProperty:
		room = &c.budgets.properties
		c.program.Properties = append(c.program.Properties, v.property)
	}
	size := c.sizeOf(v.Type)
	if c.spend(room, size.words, v.At) {
		c.spend(&c.budgets.evaluation, size.cost(), v.At)
	}
}

// readValue checks a name that stands for v.
func (c *checker) readValue(v *value, name *syntax.Ident) operand {
	c.record(name, &v.Symbol)
	typed := tree.Typed{Type: v.Type, At: name.Span()}
	switch {
	case v.ambiguous:
		return c.invalid()
	case v.Kind != KindConst && c.body == nil && c.refuseInConstant(typed.At, "`%s` is %s, which can change", v.Name, aKind(v.Kind)):
		return c.invalid()
	case !v.finished || v.Type == nil:
		return c.invalid()
	}
	c.useValue(v)
	switch v.Kind {
	case KindGlobal:
		return operandOf(&tree.GlobalRef{Typed: typed, Global: v.global})
	case KindProperty:
		return operandOf(&tree.PropertyRef{Typed: typed, Property: v.property})
	}
	return operand{expr: &tree.Const{Typed: typed, Value: v.Value}, typ: v.Type, value: &v.Value, zeroID: v.zeroID}
}
