package bytecode

import "slices"

// A host may keep a property in a Go type that has to be converted at each access.
// Only its own copy of the code pays for that: there, GetProperty and SetProperty of
// such a word are dispatched to these.
const (
	GetFloat64 Op = iota + pairsEnd
	SetFloat64
	GetFloat32
	SetFloat32
	GetInt64
	SetInt64
	// GetConverted and SetConverted, for all other types, stop the inner loop.
	GetConverted
	SetConverted
)

// Converting returns a copy of a linked program's code. getter returns one of the
// Get codes above for a word of the properties, or GetProperty to leave it alone.
func (p *Program) Converting(getter func(word int32) Op) []Instr {
	code := slices.Clone(p.Code)
	for i := range code {
		instr := &code[i]
		if instr.Op != GetProperty && instr.Op != SetProperty || getter(instr.B) == GetProperty {
			continue
		}
		if instr.Dispatch = getter(instr.B); instr.Op == SetProperty {
			instr.Dispatch++
		}
		// The instruction before may be paired with this one.
		if before := &code[i-1]; before.Dispatch < pairsEnd {
			before.Dispatch = before.Op
		}
	}
	return code
}
