package library

import (
	"errors"
	"slices"

	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

var errNotATest = errors.New("only a test can work the input")

func testFunctions() functions {
	return functions{
		"press":        workAction(fix.One),
		"release":      workAction(0),
		"tap":          inTapir.naming(anAction),
		"hold_pointer": does1(holdPointer).deferredIf(does1(inTest)),
		"start_typing": does1(startTyping).deferredIf(does1(inTest)),
		"move_pointer": does1(movePointer).deferredIf(does1(inTest)),
	}
}

func inTest(c call, _ bind.Rest) error {
	if !c.Testing {
		return errNotATest
	}
	return nil
}

func workAction(strength fix.Fix) function {
	return does1(func(c call, action string) error {
		c.Input.Actions[c.actions[action]] = strength
		return nil
	}).deferredIf(does2(func(c call, action string, rest bind.Rest) error {
		if _, err := c.action(action); err != nil {
			return err
		}
		return inTest(c, rest)
	})).naming(anAction)
}

func movePointer(c call, to fix.Vec) error {
	c.Input.Pointer = to
	return nil
}

func holdPointer(c call, down bool) error {
	c.PointerDown = down
	for i, action := range c.Content().Manifest.Actions {
		if slices.Contains(action.Controls, "MouseLeft") {
			if c.Input.Actions[i] = 0; down {
				c.Input.Actions[i] = fix.One
			}
		}
	}
	return nil
}

func startTyping(c call, text string) error {
	c.Type(text)
	return nil
}
