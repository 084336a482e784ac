// Package opaque lets the module's public packages hand compiled programs to
// one another without showing their insides to users.
package opaque

import "github.com/tapir/tapir/internal/bytecode"

// Program is the type from which vm.Program is defined, so each converts to the other.
type Program struct{ code *bytecode.Program }

// Wrap hides a program.
func Wrap(code *bytecode.Program) *Program { return &Program{code} }

// Unwrap undoes Wrap.
func Unwrap(p *Program) *bytecode.Program { return p.code }
