package vm

import (
	"github.com/tapir/tapir/internal/vm/bind"
)

// Handler is a Go function for scripts whose properties are in a T. Make one
// with [Extern], [Trigger] or [Say]. One that the script does not use is ignored,
// so the same handlers can serve many scripts.
type Handler[T any] struct {
	handler bind.Handler[*T]
	say     func(self *T, line string)
}

// Extern provides the script's `extern fn` of this name. It is called in the
// middle of a tick. If it returns an error or panics, the calling task faults.
func Extern[T, Args, Results any](name string, call func(self *T, args Args) (Results, error)) Handler[T] {
	return Handler[T]{handler: bind.ExternHandler(name, call)}
}

// Trigger handles the script's `trigger` of this name. Handlers are called in
// the order fired, when the tick is over and before [Host.Tick] returns, so they
// may send events to the instance.
func Trigger[T, Args any](name string, handle func(self *T, args Args)) Handler[T] {
	return Handler[T]{handler: bind.TriggerHandler(name, handle)}
}

// Say receives each line that the script says, before the tick's triggers.
// Without it the lines are dropped. A line may hold any character.
func Say[T any](hear func(self *T, line string)) Handler[T] { return Handler[T]{say: hear} }
