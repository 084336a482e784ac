package library

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/vm/bind"
)

const sharedOrName = "shared_or"

func acceptSharedOr(params []types.Field) *bind.Mismatch {
	if t := params[1].Type; sharedType(t) == "" {
		return &bind.Mismatch{Message: fmt.Sprintf("a `%v` can't be shared", t), Help: "share an int, fix, bool, fix2, entity, string or member of an enum"}
	}
	return nil
}

func sharedOr(c call, name string, fallback bind.Typed) (bind.Typed, error) {
	t := fallback.Type
	held, suits := convertShared(c.Shared(name), sharedType(t))
	if !suits || held.Type == "" {
		return fallback, nil
	}
	value := &c.buffer().answers.value
	value.Reset()
	switch t.Kind {
	case types.KindString:
		held.Words[0] = value.Intern(held.Text)
	case types.KindEnum:
		c.Steps += int64(len(t.Members) / effortInStep)
		if held.Words[0] = int32(slices.Index(t.Members, held.Text)); held.Words[0] < 0 {
			return fallback, nil
		}
	}
	value.Words = append(value.Words, held.Words[:t.Words]...)
	return bind.Typed{Value: *value, Type: t}, nil
}

// checkSharedOr warns of a first value in game.toml that a call would pass over for its fallback.
func (c *nameChecker) checkSharedOr(call check.LibraryCall) {
	name, isWritten := literal(call.Args[0])
	first, fallback := c.game.Manifest.Shared[name], call.Args[1].Info()
	if !isWritten || first.Type == "" {
		return
	}
	t := fallback.Type
	switch _, suits := convertShared(first, sharedType(t)); {
	case !c.isNew(fallback.At):
	case !suits:
		c.log.Warnf(fallback.At, "the shared value `%s` has the type `%s`, so this always gives the fallback", name, first.Type)
	case t.Kind == types.KindEnum && first.Text != "" && !slices.Contains(t.Members, first.Text):
		c.log.Warnf(fallback.At, "the shared value `%s` starts as %.40q, which is no member of `%v`", name, first.Text, t).
			Suggest(c.speller.Nearest(first.Text, slices.Values(t.Members)))
	}
}
