package library

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// These make a function from a Go function with no result (does) or with one
// (returns), and with so many parameters. The Go types are those of package bind,
// with a struct for several results, bind.Typed for a value of any type and
// bind.Rest for "...". They are matched with the declaration once, at load.

type typedBinder func(rt *Runtime, params *bind.Params) systems.ExternFunc

func withoutResult(binder typedBinder) function {
	return function{bind: func(rt *Runtime, declared *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
		if _, wrong := bind.NewResult[struct{}](declared.Result); wrong != nil {
			return nil, wrong
		}
		params := bind.ParamsOf(declared.Params)
		run := binder(rt, params)
		return run, params.End()
	}}
}

func withResult[R any](binder func(*Runtime, *bind.Params, *bind.Result[R]) systems.ExternFunc) function {
	return function{bind: func(rt *Runtime, declared *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
		result, wrong := bind.NewResult[R](declared.Result)
		if wrong != nil {
			return nil, wrong
		}
		params := bind.ParamsOf(declared.Params)
		run := binder(rt, params, result)
		return run, params.End()
	}}
}

func does0(f func(call) error) function {
	return withoutResult(func(rt *Runtime, _ *bind.Params) systems.ExternFunc {
		return func(c systems.Call) error { return f(call{c, rt}) }
	})
}

func does1[A any](f func(call, A) error) function {
	return withoutResult(func(rt *Runtime, params *bind.Params) systems.ExternFunc {
		first := bind.Next[A](params)
		return func(c systems.Call) error { return f(call{c, rt}, first.Get(&c.Args)) }
	})
}

func does2[A, B any](f func(call, A, B) error) function {
	return withoutResult(func(rt *Runtime, params *bind.Params) systems.ExternFunc {
		first, second := bind.Next[A](params), bind.Next[B](params)
		return func(c systems.Call) error { return f(call{c, rt}, first.Get(&c.Args), second.Get(&c.Args)) }
	})
}

func does3[A, B, C any](f func(call, A, B, C) error) function {
	return withoutResult(func(rt *Runtime, params *bind.Params) systems.ExternFunc {
		first, second, third := bind.Next[A](params), bind.Next[B](params), bind.Next[C](params)
		return func(c systems.Call) error {
			return f(call{c, rt}, first.Get(&c.Args), second.Get(&c.Args), third.Get(&c.Args))
		}
	})
}

func returns0[R any](f func(call) (R, error)) function {
	return withResult(func(rt *Runtime, _ *bind.Params, result *bind.Result[R]) systems.ExternFunc {
		return func(c systems.Call) error {
			value, err := f(call{c, rt})
			result.Put(&c.Results, value)
			return err
		}
	})
}

func returns1[A, R any](f func(call, A) (R, error)) function {
	return withResult(func(rt *Runtime, params *bind.Params, result *bind.Result[R]) systems.ExternFunc {
		first := bind.Next[A](params)
		return func(c systems.Call) error {
			value, err := f(call{c, rt}, first.Get(&c.Args))
			result.Put(&c.Results, value)
			return err
		}
	})
}

func returns2[A, B, R any](f func(call, A, B) (R, error)) function {
	return withResult(func(rt *Runtime, params *bind.Params, result *bind.Result[R]) systems.ExternFunc {
		first, second := bind.Next[A](params), bind.Next[B](params)
		return func(c systems.Call) error {
			value, err := f(call{c, rt}, first.Get(&c.Args), second.Get(&c.Args))
			result.Put(&c.Results, value)
			return err
		}
	})
}

func returns3[A, B, C, R any](f func(call, A, B, C) (R, error)) function {
	return withResult(func(rt *Runtime, params *bind.Params, result *bind.Result[R]) systems.ExternFunc {
		first, second, third := bind.Next[A](params), bind.Next[B](params), bind.Next[C](params)
		return func(c systems.Call) error {
			value, err := f(call{c, rt}, first.Get(&c.Args), second.Get(&c.Args), third.Get(&c.Args))
			result.Put(&c.Results, value)
			return err
		}
	})
}

func returns4[A, B, C, D, R any](f func(call, A, B, C, D) (R, error)) function {
	return withResult(func(rt *Runtime, params *bind.Params, result *bind.Result[R]) systems.ExternFunc {
		first, second, third, fourth := bind.Next[A](params), bind.Next[B](params), bind.Next[C](params), bind.Next[D](params)
		return func(c systems.Call) error {
			value, err := f(call{c, rt}, first.Get(&c.Args), second.Get(&c.Args), third.Get(&c.Args), fourth.Get(&c.Args))
			result.Put(&c.Results, value)
			return err
		}
	})
}

// sets makes a function that writes its argument to one of the calling entity's
// components.
func sets[T, A any](component *ecs.ComponentType[T], set func(*T, A)) function {
	return withoutResult(func(rt *Runtime, params *bind.Params) systems.ExternFunc {
		argument := bind.Next[A](params)
		return func(c systems.Call) error {
			value, err := own(call{c, rt}, component)
			if err == nil {
				set(value, argument.Get(&c.Args))
			}
			return err
		}
	}).needing(component).quickly(func(_ *Runtime, declared *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
		column, found := columnOf(callers, component)
		argument := bind.Next[A](bind.ParamsOf(declared.Params))
		if !found || !argument.IsPlain() {
			return nil
		}
		return func(row int, window []int32) { set(column.at(row), argument.Plain(window)) }
	})
}
