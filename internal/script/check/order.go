package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
)

// orderedDecl is a struct, const, global or property: a declaration that may need
// others to be finished first.
type orderedDecl interface {
	symbol() *Symbol
	progress() *ordering
	// parts returns the types and expressions that it is made from.
	parts() []syntax.Node
	finish(c *checker)
}

// ordering is how far an orderedDecl has come.
type ordering struct {
	// depth is its place, from 1, among those that wait for another; 0 if it does not.
	depth         int
	finished      bool
	cycleReported bool
}

func (o *ordering) progress() *ordering { return o }

// dependency is a name that stands for an orderedDecl.
type dependency struct {
	name   *syntax.Ident
	target orderedDecl
}

// pendingDecl is an orderedDecl with the dependencies that it has yet to follow.
type pendingDecl struct {
	orderedDecl
	dependencies []dependency
}

func (c *checker) finishDeclarations() {
	structs := make([]*types.Type, len(c.structs))
	for i, s := range c.structs {
		c.finishInOrder(s)
		structs[i] = s.Type
	}
	for _, v := range c.values {
		c.finishInOrder(v)
	}
	c.sizeArrays()
	for _, key := range c.uncheckedKeys {
		c.isKey(key.typ, key.at)
	}
	types.Seal(structs...)
	c.sealed = true
	for _, v := range c.values {
		c.addToProgram(v)
	}
}

// finishInOrder finishes d after all that it mentions, depth first.
func (c *checker) finishInOrder(d orderedDecl) {
	var stack []pendingDecl
	push := func(d orderedDecl) {
		if !d.progress().finished {
			stack = append(stack, pendingDecl{d, c.dependenciesOf(d.parts())})
			d.progress().depth = len(stack)
		}
	}
	for push(d); len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.dependencies) == 0 {
			top.finish(c)
			*top.progress() = ordering{finished: true}
			stack = stack[:len(stack)-1]
			continue
		}
		next := top.dependencies[0]
		top.dependencies = top.dependencies[1:]
		if state := next.target.progress(); state.depth == 0 {
			push(next.target)
		} else if !state.cycleReported && !c.gaveUp {
			state.cycleReported = true
			c.reportCycle(next, stack[state.depth-1:])
		}
	}
}

func (c *checker) reportCycle(closing dependency, cycle []pendingDecl) {
	first := closing.target.symbol()
	message, help := "the %v `%s` needs its own value", "compute it from other consts, or write the value out"
	if first.Kind == KindStruct {
		message, help = "the %v `%s` contains itself", "not even a list or map may lead back to it: keep them all in one list or array, and store an `int` index here"
	}
	p := c.errorf(closing.name.Span(), message, first.Kind, first.Name).Helpf("%s", help)
	if len(cycle) > 1 {
		p.Notef("the cycle is %s -> %s", joinShortened(len(cycle), " -> ", func(i int) string { return cycle[i].symbol().Name }), first.Name)
	}
}

// dependenciesOf finds the script's consts and structs that nodes need finished. A
// struct behind a channel or task is not needed: a handle has a size of its own.
func (c *checker) dependenciesOf(nodes []syntax.Node) []dependency {
	var found []dependency
	dependOnStruct := func(name *syntax.Ident) {
		if s := c.scope.types[name.Name]; s != nil {
			found = append(found, dependency{name, s})
		}
	}
	for len(nodes) > 0 {
		node := nodes[len(nodes)-1]
		nodes = nodes[:len(nodes)-1]
		switch node := node.(type) {
		case *syntax.Ident:
			if v := c.scope.values[node.Name]; v != nil && v.Kind == KindConst {
				found = append(found, dependency{node, v})
			}
		case *syntax.NamedType:
			switch name := node.Name.Name; {
			case node.Arg == nil:
				dependOnStruct(node.Name)
			case name == "list" || name == "map":
				nodes = append(nodes, node.Key, node.Arg)
			default:
				nodes = appendLengths(nodes, node.Arg)
			}
		case *syntax.MakeChannel:
			nodes = appendExprs(appendLengths(nodes, node.Elem), node.Args)
		case *syntax.Call:
			if name, ok := node.Fun.(*syntax.Ident); ok {
				dependOnStruct(name)
			} else {
				nodes = append(nodes, node.Fun)
			}
			nodes = appendExprs(nodes, node.Args)
		default:
			nodes = appendChildren(nodes, node)
		}
	}
	return found
}

func appendChildren(nodes []syntax.Node, parent syntax.Node) []syntax.Node {
	switch parent := parent.(type) {
	case *syntax.ArrayType:
		return append(nodes, parent.Elem, parent.Len)
	case *syntax.ArrayLit:
		return appendExprs(nodes, parent.Elems)
	case *syntax.RepeatLit:
		return append(nodes, parent.X, parent.Len)
	case *syntax.Paren:
		return append(nodes, parent.X)
	case *syntax.Unary:
		return append(nodes, parent.X)
	case *syntax.Binary:
		return append(nodes, parent.X, parent.Y)
	case *syntax.Selector:
		return append(nodes, parent.X)
	case *syntax.Index:
		return append(nodes, parent.X, parent.Index)
	case *syntax.MakeCollection:
		return append(nodes, parent.Type)
	case *syntax.FStringLit:
		for _, hole := range parent.Holes {
			nodes = append(nodes, hole.X)
		}
	case *syntax.MatchExpr:
		nodes = append(nodes, parent.X)
		for _, arm := range parent.Arms {
			for _, pattern := range arm.Patterns {
				nodes = append(nodes, pattern.X, pattern.To)
			}
			nodes = append(nodes, arm.Value)
		}
	}
	return nodes
}

func appendExprs(nodes []syntax.Node, list []syntax.Expr) []syntax.Node {
	for _, e := range list {
		nodes = append(nodes, e)
	}
	return nodes
}

// appendLengths appends the lengths of the arrays in t.
func appendLengths(nodes []syntax.Node, t syntax.Type) []syntax.Node {
	switch t := t.(type) {
	case *syntax.NamedType:
		return appendLengths(appendLengths(nodes, t.Key), t.Arg)
	case *syntax.ArrayType:
		return appendLengths(append(nodes, t.Len), t.Elem)
	}
	return nodes
}
