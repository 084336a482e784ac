package vm

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Handler is a Go function for scripts whose properties are in a T. Make one
// with [Extern], [Trigger] or [Say]. One that the script does not use is ignored,
// so the same handlers can serve many scripts.
type Handler[T any] struct {
	name    string
	extern  func(*Host[T], *bytecode.Extern) (machine.ExternFunc, *bind.Mismatch)
	trigger func(*bytecode.Trigger) (triggerFunc[T], *bind.Mismatch)
	say     func(self *T, line string)
}

type triggerFunc[T any] func(self *T, args types.Value)

// Extern provides the script's `extern fn` of this name. It is called in the
// middle of a tick. If it returns an error or panics, the calling task faults.
func Extern[T, Args, Results any](name string, call func(self *T, args Args) (Results, error)) Handler[T] {
	connect := func(h *Host[T], extern *bytecode.Extern) (machine.ExternFunc, *bind.Mismatch) {
		args, wrong := bind.NewCodec[Args](extern.Params)
		if wrong != nil {
			return nil, wrong.About(fmt.Sprintf("the parameters of extern `%s` do not match its Go function", name))
		}
		results, wrong := bind.NewCodec[Results](extern.Result)
		if wrong != nil {
			return nil, wrong.About(fmt.Sprintf("the results of extern `%s` do not match its Go function", name))
		}
		return func(c *machine.Call) error {
			returned, err := call(h.self, args.Decode(c.Args))
			if err == nil {
				results.Encode(&c.Results, &returned)
			}
			return err
		}, nil
	}
	return Handler[T]{name: name, extern: connect}
}

// Trigger handles the script's `trigger` of this name. Handlers are called in
// the order fired, when the tick is over and before [Host.Tick] returns, so they
// may send events to the instance.
func Trigger[T, Args any](name string, handle func(self *T, args Args)) Handler[T] {
	connect := func(trigger *bytecode.Trigger) (triggerFunc[T], *bind.Mismatch) {
		args, wrong := bind.NewCodec[Args](trigger.Params)
		if wrong != nil {
			return nil, wrong.About(fmt.Sprintf("trigger `%s` does not match its handler", name))
		}
		return func(self *T, v types.Value) { handle(self, args.Decode(v)) }, nil
	}
	return Handler[T]{name: name, trigger: connect}
}

// Say receives each line that the script says, before the tick's triggers.
// Without it the lines are dropped. A line may hold any character.
func Say[T any](hear func(self *T, line string)) Handler[T] { return Handler[T]{say: hear} }
