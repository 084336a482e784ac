package engine

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
)

// ExternOption provides an extern function to scripts, and is an [Option].
//
// An extern is serial: the scripts that declare it run on the goroutine that
// called [Game.Step], in entity order, after all the others.
type ExternOption struct {
	name   string
	extern systems.Extern
}

// Parallel returns x marked as safe to call from several goroutines at once, so
// that scripts which use it can run on all cores. Such a function changes nothing
// but its own entity's components, and reads nothing that other scripts change.
// The game refuses its attempts to spawn, send or despawn with [ErrParallel].
func (x ExternOption) Parallel() ExternOption {
	x.extern.Parallel = true
	return x
}

func (x ExternOption) apply(o *options) {
	if _, isTaken := o.host.Externs[x.name]; isTaken {
		o.failf("the extern %q is provided twice", x.name)
	}
	o.host.Externs[x.name] = x.extern
}

// ExternFunc provides the scripts' `extern fn` of a name. Args and Results are
// each one value, a struct with a field for each of several, or struct{} for none.
// If call returns an error or panics, the calling task faults.
func ExternFunc[Args, Results any](name string, call func(e ecs.Entity, args Args) (Results, error)) ExternOption {
	return ExternOption{name, systems.Extern{Bind: func(declared *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
		matched, wrong := bind.NewExtern(declared, call)
		return func(c systems.Call) error { return matched.Call(c.Entity(), c.Call) }, wrong
	}}}
}

// Extern is [ExternFunc] for a function that has no parameters and can't fail.
func Extern[R any](name string, call func(e ecs.Entity) R) ExternOption {
	return ExternFunc(name, func(e ecs.Entity, _ struct{}) (R, error) { return call(e), nil })
}

// Extern1 is [Extern] with one parameter.
func Extern1[A, R any](name string, call func(e ecs.Entity, a A) R) ExternOption {
	return ExternFunc(name, func(e ecs.Entity, a A) (R, error) { return call(e, a), nil })
}

// Extern2 is [Extern] with two parameters.
func Extern2[A, B, R any](name string, call func(e ecs.Entity, a A, b B) R) ExternOption {
	return ExternFunc(name, func(e ecs.Entity, args pair[A, B]) (R, error) { return call(e, args.First, args.Second), nil })
}

// Procedure is [ExternFunc] for a function that has no result and can't fail.
func Procedure[Args any](name string, call func(e ecs.Entity, args Args)) ExternOption {
	return ExternFunc(name, func(e ecs.Entity, args Args) (struct{}, error) {
		call(e, args)
		return struct{}{}, nil
	})
}

// pair is an alias so that messages spell out its fields.
type pair[A, B any] = struct {
	First  A
	Second B
}
