package debugger

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/vm/machine"
)

// An expression is a program of its own, which runs in an instance of its own on copies of
// the variables. So it can call the script's functions, and still changes nothing.

// scope is where an expression gets its values.
type scope struct {
	entity ecs.Entity
	debuggee.Scripted
	// call is needed only by an expression that was compiled with locals.
	call machine.CallFrame
}

type expression struct {
	*compiler.Expression
	// locals are the script's. The expression's further ones are the extras.
	locals []bytecode.Local
	extras []string

	first, instance machine.Instance
	runner          *machine.Runner
	// These are for the run that is under way.
	in     scope
	result types.Value
}

// The extras are names that every expression has, unless the script has its own.
const (
	tickName   = "tick"
	prefabName = "prefab"
)

var (
	errTooLarge = errors.New("the value is too large to copy")
	errTasks    = errors.New("an expression can't wait, or use tasks or channels")
)

func (d *Debugger) runningScope() scope { return scope{d.run.entity, d.run.scripted, d.at.task.Top()} }

func (d *Debugger) compile(s *script, locals []bytecode.Local, text string, want *types.Type) (*expression, error) {
	e := &expression{locals: locals}
	var fields []types.Field
	for _, local := range locals {
		fields = append(fields, types.Field{Name: local.Name, Type: local.Type})
	}
	for _, extra := range []types.Field{{Name: tickName, Type: types.Int}, {Name: prefabName, Type: types.String}} {
		if !s.Info.HasValue(extra.Name) && !slices.ContainsFunc(fields, func(f types.Field) bool { return f.Name == extra.Name }) {
			fields, e.extras = append(fields, extra), append(e.extras, extra.Name)
		}
	}
	var err error
	if e.Expression, err = s.Expression(text, fields, want); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(e.Program.Code, usesTasks) {
		return nil, errTasks
	}
	row := machine.NewOwnRow(e.Program)
	if err := d.bindExterns(e, row.Externs); err != nil {
		return nil, err
	}
	e.first, e.runner = machine.NewInstance(e.Program), machine.NewRunner(machine.Limits{})
	e.runner.Bind(row.Binding)
	return e, nil
}

// usesTasks holds for what would quietly give a wrong answer in a copy that has no tasks or channels.
func usesTasks(instr bytecode.Instr) bool {
	return instr.Op.Suspends() || slices.Contains([]bytecode.Op{
		bytecode.Spawn, bytecode.Cancel, bytecode.Resume, bytecode.IsRunning, bytecode.TrySend, bytecode.TryReceive, bytecode.Close,
	}, instr.Op)
}

func (d *Debugger) bindExterns(e *expression, externs []machine.ExternFunc) error {
	for i, input := range e.Inputs {
		externs[i] = func(call *machine.Call) error {
			value, ok := d.input(e, input)
			if !ok {
				return errTooLarge
			}
			call.Results.Reset()
			call.Results.Add(value, call.Extern.Result)
			return nil
		}
	}
	externs[len(e.Inputs)] = func(call *machine.Call) error {
		e.result = call.Args.Clone()
		return nil
	}
	for i := len(e.Inputs) + 1; i < len(externs) && d.target != nil; i++ {
		declared := &e.Program.Externs[i]
		read, err := d.target.Reader(declared)
		if err != nil {
			return fmt.Errorf("`%s` can't be called here: %w", declared.Name, err)
		}
		externs[i] = func(call *machine.Call) error { return read(e.in.entity, call) }
	}
	return nil
}

func (d *Debugger) input(e *expression, input compiler.Input) (value types.Value, ok bool) {
	in := e.in.Instance
	switch {
	case input.Space == bytecode.InGlobals:
		return in.GlobalVariable(&in.Program().Globals[input.Index]).Get()
	case input.Space == bytecode.InProperties:
		return in.PropertyVariable(&in.Program().Properties[input.Index], e.in.Row).Get()
	case input.Index < len(e.locals):
		return e.in.call.Local(e.locals[input.Index]).Get()
	case e.extras[input.Index-len(e.locals)] == tickName:
		return intValue(int32(d.target.Frame())), true
	default:
		return stringValue(e.in.Prefab), true
	}
}

func intValue(n int32) types.Value { return types.Value{Words: []int32{n}} }

func stringValue(s string) (value types.Value) {
	value.Words = []int32{value.Intern(s)}
	return value
}

func (d *Debugger) evaluate(e *expression, in scope) (types.Value, error) {
	e.in = in
	e.instance.CopyFrom(&e.first)
	e.instance.Skip(machine.Ticks(in.Instance.Frame()))
	e.runner.Out.Reset()
	e.runner.Tick(&e.instance, 0)
	if faults := e.runner.Out.Faults; len(faults) > 0 {
		return types.Value{}, errors.New(faults[0].Message)
	}
	return e.result, nil
}
