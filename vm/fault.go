package vm

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/internal/vm/machine"
)

// FaultKind says why a task was ended.
type FaultKind string

// The kinds of fault. The text of each is its name in snake case, as in "divide_by_zero".
const (
	FaultDivideByZero  = FaultKind(machine.FaultDivideByZero)
	FaultSqrtNegative  = FaultKind(machine.FaultSqrtNegative)
	FaultIndex         = FaultKind(machine.FaultIndex)
	FaultAssert        = FaultKind(machine.FaultAssert)
	FaultClosedChannel = FaultKind(machine.FaultClosedChannel)
	FaultExtern        = FaultKind(machine.FaultExtern)
	FaultStepLimit     = FaultKind(machine.FaultStepLimit)
	FaultCallDepth     = FaultKind(machine.FaultCallDepth)
	FaultTaskLimit     = FaultKind(machine.FaultTaskLimit)
	FaultMemoryLimit   = FaultKind(machine.FaultMemoryLimit)
)

// Fault is an error in a script. It ended the task in which it happened, and
// the instance runs on.
type Fault struct {
	Kind    FaultKind
	Message string
	// File and Line are those of Stack[0].
	File string
	Line int
	Task TaskID
	// Stack starts with the innermost call, and is never empty.
	Stack []StackFrame
	// Omitted counts the outer calls that a deep Stack leaves out.
	Omitted int
	// Cause, for a FaultExtern, is what the function returned or panicked with.
	Cause error
}

// Error returns the fault on one line, as in "coin.tapir:7: index: message".
func (f Fault) Error() string {
	return fmt.Sprintf("%s:%d: %s: %s", f.File, f.Line, f.Kind, f.Message)
}

// Unwrap returns f.Cause.
func (f Fault) Unwrap() error { return f.Cause }

// GoStack returns the Go functions that were running, if the fault is a panic in
// an extern or a handler, and otherwise "".
func (f Fault) GoStack() string {
	if p, isPanic := errors.AsType[*machine.Panic](f.Cause); isPanic {
		return p.Stack()
	}
	return ""
}

// StackFrame is a place within a function of the script. Stacks are those of
// the source: inlined calls are shown, and library code is not.
type StackFrame struct {
	Func string
	File string
	// Line and Column count from 1.
	Line, Column int
	// SourceLine is the text of the line.
	SourceLine string
}
