package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

const defaultCapacity = 32

// channelType returns the type that e makes, or nil, and counts its arguments.
func (c *checker) channelType(e *syntax.MakeChannel) *types.Type {
	if len(e.Args) > 1 && !c.hasSyntaxError(e.Span()) {
		c.errorf(e.Span(), "a channel takes only its capacity, but this has %s", count(len(e.Args), "argument")).
			Helpf("write `channel<%s>(8)` for room for 8 values, then add values with `send`", quote(e.Elem))
	}
	elem := c.resolveType(e.Elem, byHandle)
	if elem == nil {
		return nil
	}
	return types.ChannelOf(elem)
}

func (c *checker) makeChannel(e *syntax.MakeChannel) operand {
	if c.refuseInConstant(e.Span(), "only a global that is a channel itself can start as a new one") {
		return c.invalid()
	}
	channel, capacity := c.channelType(e), scalar(types.Int, defaultCapacity, e.Lead())
	if len(e.Args) == 1 {
		capacity = c.expect(e.Args[0], types.Int, role{text: "a channel's capacity"})
	}
	if channel == nil {
		return c.invalid()
	}
	typed := tree.Typed{Type: channel, At: e.Lead()}
	return operandOf(&tree.Builtin{Typed: typed, Op: tree.MakeChannel, Args: []tree.Expr{capacity.expr}, Token: c.token(e.First)})
}
