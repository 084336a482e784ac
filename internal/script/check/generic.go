package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// A library may write T, K and V for any type. Each call binds them from its
// arguments, from the left, and gets a version of the function with those types.
// Scripts can't declare such functions.

// The types that stand for others in a library's declarations.
var (
	anyElement = placeholder("T", types.Task)
	anyValue   = placeholder("V", types.Task)
	anyKey     = placeholder("K", types.Int)
	typeParams = [...]*types.Type{anyElement, anyKey, anyValue}

	// These four are what the methods of all arrays, enums, lists and maps are filed under.
	anyArray = types.NewStruct("array")
	anyEnum  = types.NewStruct("enum")
	anyList  = types.ListOf(anyElement)
	anyMap   = types.MapOf(anyKey, anyValue)
)

// placeholder returns a type of its own, which is plain only if like is.
func placeholder(name string, like *types.Type) *types.Type {
	t := types.NewStruct(name)
	t.SetFields([]types.Field{{Type: like}})
	return t
}

// placeholderNamed returns what a name such as T stands for here, or nil.
func (c *checker) placeholderNamed(name string) *types.Type {
	for i, t := range typeParams {
		if t.Name == name && c.scope.level != levelScript {
			return cmp.Or(c.bound[i], t)
		}
	}
	for _, t := range []*types.Type{anyArray, anyEnum} {
		if t.Name == name && c.scope.level == levelExtras {
			return t
		}
	}
	return nil
}

// bindings holds the type for each of typeParams, or nil while it is open.
type bindings [len(typeParams)]*types.Type

func isGeneric(t *types.Type) bool {
	return t != nil && (slices.Contains(typeParams[:], t) || isGeneric(t.Key) || isGeneric(t.Elem))
}

// bind closes what is open in param from an argument's type, and reports whether the two have one form.
func (b *bindings) bind(param, arg *types.Type) bool {
	if i := slices.Index(typeParams[:], param); i >= 0 && arg != nil {
		b[i] = cmp.Or(b[i], arg)
		return types.Identical(b[i], arg)
	}
	if !isGeneric(param) {
		return types.Identical(param, arg)
	}
	return arg != nil && param.Kind == arg.Kind && param.Len == arg.Len && b.bind(param.Key, arg.Key) && b.bind(param.Elem, arg.Elem)
}

func bindingsOf(f *function, args []operand) (b bindings) {
	for i, x := range args[:min(len(args), len(f.params))] {
		b.bind(f.params[i], x.typ)
	}
	return b
}

// apply returns t with the bound types filled in, or nil if one is open.
func (b *bindings) apply(t *types.Type) *types.Type {
	if i := slices.Index(typeParams[:], t); i >= 0 {
		return b[i]
	}
	if t != nil && t.Kind == types.KindTuple && t != types.None {
		parts := make([]*types.Type, len(t.Fields))
		for i, field := range t.Fields {
			if parts[i] = b.apply(field.Type); parts[i] == nil {
				return nil
			}
		}
		return types.TupleOf(parts...)
	}
	if !isGeneric(t) {
		return t
	}
	key, elem := b.apply(t.Key), b.apply(t.Elem)
	if elem == nil || key == nil && t.Key != nil {
		return nil
	}
	return withParts(t, key, elem)
}

// withParts returns the array, list, map, channel or task that is like t but for its key and element.
func withParts(t, key, elem *types.Type) *types.Type {
	switch t.Kind {
	case types.KindArray:
		return types.ArrayOf(elem, t.Len)
	case types.KindList:
		return types.ListOf(elem)
	case types.KindMap:
		return types.MapOf(key, elem)
	case types.KindChannel:
		return types.ChannelOf(elem)
	}
	return types.TaskOf(elem)
}

// genericArgument checks an argument whose parameter's type mentions T, K or V.
func (c *checker) genericArgument(f *function, e syntax.Expr, before []operand, r role) operand {
	param, b := f.params[len(before)], bindingsOf(f, before)
	if want := b.apply(param); want != nil {
		if before[0].typ != nil && before[0].typ.Kind == types.KindChannel {
			r = role{text: "a value for this channel"}
		}
		return c.expect(e, want, r)
	}
	x := c.value(e, nil)
	switch {
	case x.typ == nil || b.bind(param, x.typ):
		return x
	case param.Kind == types.KindChannel:
		c.errorf(e.Span(), "the first argument of `%s` must be a channel, but this is %s", f.Name, describe(x.typ)).
			Helpf("make one as in `var ch = channel<int>();`")
	default:
		c.errorf(e.Span(), "%v must be %s, but this is %s", r, describe(param), describe(x.typ))
	}
	return c.invalid()
}

// instanceKey names a generic function with one list of parameter types.
type instanceKey struct {
	generic *function
	params  types.ID
}

// instance returns f with the types of these valid arguments, or nil after an error.
func (c *checker) instance(f *function, args []operand, at source.Span) *function {
	if !f.generic {
		return f
	}
	b, g := bindingsOf(f, args), *f
	g.generic, g.isInstance = false, true
	g.Type, g.params = b.apply(f.Type), make([]*types.Type, len(f.params))
	for i, param := range f.params {
		g.params[i] = b.apply(param)
	}
	if f.code == nil {
		return &g
	}
	if c.refuseInConstant(at, "`%s` is computed only while the script runs", f.Name) {
		return nil
	}
	key := instanceKey{f, types.TupleOf(g.params...).ID()}
	if c.instances[key] == nil {
		c.instances[key] = &g
		if err := c.checkInstance(&g, b); err != nil {
			c.errorf(at, "`%s` can't be used with the types `%v`", f.Name, types.TupleOf(g.params...)).Notef("%v", err)
			return nil
		}
	}
	return c.instances[key]
}

// checkInstance checks the body of a generic function again, with its types bound.
// It works in a copy of the library's scope, so as to change nothing that is shared.
func (c *checker) checkInstance(g *function, b bindings) error {
	var log source.Log
	g.scope, g.callers, g.results = new(*g.scope), nil, nil
	inner := newChecker(g.scope, &log)
	inner.bound, inner.instances, inner.sealed = b, c.instances, true
	inner.unitOf[g.Decl.File.Source] = &unit{File: g.Decl.File}
	g.head = g.params[:len(g.head)]
	inner.resolveSignature(g)
	g.code.Name += " for " + types.TupleOf(g.params...).String()
	inner.checkFunction(g)
	return log.List().Err()
}
