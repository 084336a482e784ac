package convert

import "github.com/tapir/tapir/internal/lang/bytecode"

// Program is the type from which vm.Program is defined, so each converts to the other.
type Program struct{ code *bytecode.Program }

// WrapProgram hides a program.
func WrapProgram(code *bytecode.Program) *Program { return &Program{code} }

// UnwrapProgram undoes WrapProgram.
func UnwrapProgram(p *Program) *bytecode.Program { return p.code }
