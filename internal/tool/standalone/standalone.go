// Package standalone runs one instance of a script with no game around it: every
// property exists, externs give canned results, and values come as text. It is
// what `tapir run` and the language tests stand on.
package standalone

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Script is an instance with its properties.
type Script struct {
	machine.Instance

	row    machine.Row
	limits machine.Limits
	runner *machine.Runner
	// answers holds what AnswerWith has been given for each extern.
	answers map[string]string
}

// New returns a new instance whose properties are zero. Externs with no result
// do nothing; give the others results with [Script.Answer].
func New(p *bytecode.Program, limits machine.Limits) *Script {
	s := &Script{Instance: machine.NewInstance(p), row: machine.NewOwnRow(p), limits: limits, runner: machine.NewRunner(limits)}
	for i, extern := range p.Externs {
		if !hasResult(&extern) {
			s.row.Externs[i] = func(*machine.Call) error { return nil }
		}
	}
	s.runner.Bind(s.row.Binding)
	return s
}

func hasResult(extern *bytecode.Extern) bool { return !types.Identical(extern.Result, types.None) }

// Tick runs one frame. Its output holds until the next.
func (s *Script) Tick() *machine.Output {
	s.runner.Out.Reset()
	s.runner.Tick(&s.Instance, 0)
	return s.runner.Out
}

// Steps returns those of the last tick.
func (s *Script) Steps() int64 { return s.runner.Steps() }

// Interpret passes over any native code.
func (s *Script) Interpret() {
	s.row.Interpret()
	s.runner.Bind(s.row.Binding)
}

// Get returns the value of one of the program's properties.
func (s *Script) Get(p bytecode.Property) types.Value { return s.row.Get(p.Offset, p.Type) }

// Set stores a constant in a property, or in a part of one such as "position.x".
func (s *Script) Set(path, constant string) error {
	part, wrong := bind.FindProperty(s.Program(), path)
	if wrong != nil {
		return wrong
	}
	value, err := compiler.Value(constant, part.Type)
	if err == nil {
		s.row.Set(part.Offset, value)
	}
	return err
}

// Answer makes an extern return a list of constants in turn, round and round,
// as many in a call as it has results.
func (s *Script) Answer(name, constants string) error {
	externs := s.Program().Externs
	i := slices.IndexFunc(externs, func(e bytecode.Extern) bool { return e.Name == name })
	if i < 0 {
		return unknown("extern", name, externs, func(e bytecode.Extern) string { return e.Name })
	}
	if !hasResult(&externs[i]) {
		return fmt.Errorf("extern `%s` has no result, so it needs no values", name)
	}
	answers, err := compiler.Results(constants, externs[i].Result)
	if err != nil {
		return err
	}
	next := 0
	s.row.Externs[i] = func(call *machine.Call) error {
		call.Results.Reset()
		call.Results.Add(answers[next], externs[i].Result)
		next = (next + 1) % len(answers)
		return nil
	}
	return nil
}

// Unanswered returns the externs that have a result and no values for it.
func (s *Script) Unanswered() []bytecode.Extern {
	var externs []bytecode.Extern
	for i, extern := range s.Program().Externs {
		if s.row.Externs[i] == nil {
			externs = append(externs, extern)
		}
	}
	return externs
}

// Event is a call of one of a program's handlers.
type Event struct {
	Handler *bytecode.Func
	Args    types.Value
}

// ParseEvent reads "name" or "name(constants)".
func ParseEvent(p *bytecode.Program, call string) (Event, error) {
	name, args, opened := strings.Cut(call, "(")
	name = strings.TrimSpace(name)
	handler := p.Event(name)
	if handler == nil {
		return Event{}, unknown("event", name, p.Events, func(f *bytecode.Func) string { return f.Name })
	}
	args, closed := strings.CutSuffix(strings.TrimSpace(args), ")")
	if opened && !closed {
		return Event{}, fmt.Errorf("the arguments of `%s` must end with `)`", name)
	}
	values, err := compiler.Arguments(args, handler.Params)
	return Event{handler, values}, err
}

// Send starts an event's handler in the next tick, unless that would pass a limit.
func (s *Script) Send(event Event) error { return s.Instance.Send(event.Handler, event.Args, s.limits) }

// Save returns the instance and its properties as a file.
func (s *Script) Save() ([]byte, error) { return machine.EncodeFile(&s.Instance, s.row) }

// Load goes on from a file that any version of the script saved. After an
// error, nothing has changed.
func (s *Script) Load(file []byte) (machine.Report, error) {
	instance, report, err := machine.DecodeFile(file, s.row, s.limits)
	if err == nil {
		s.Instance = instance
	}
	return report, err
}

func unknown[T any](what, name string, known []T, nameOf func(T) string) error {
	names := make([]string, len(known))
	for i, item := range known {
		names[i] = nameOf(item)
	}
	return bind.Unbound(fmt.Sprintf("the script has no %s `%s`", what, name), name, names, bind.Choices(names))
}
