package library

import (
	"errors"

	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

var errNotATest = errors.New("only a test can work the input")

func testFunctions() functions {
	return functions{
		"press":        workAction(fix.One),
		"release":      workAction(0),
		"tap":          inTapir.naming(anAction),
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
