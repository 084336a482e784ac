package vm

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/vm/convert"
)

// Program is a compiled script, made by package script. It never changes, so
// any number of hosts, instances and goroutines may share it.
type Program convert.Program

func (p *Program) bytecode() *bytecode.Program { return convert.UnwrapProgram((*convert.Program)(p)) }

// Name returns the name of the script's file.
func (p *Program) Name() string { return p.bytecode().Name() }

// Handles reports whether the script has an `event fn` with this name.
func (p *Program) Handles(event string) bool { return p.bytecode().Event(event) != nil }
