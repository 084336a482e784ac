package machine

import (
	"fmt"
	"sync/atomic"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// conversions is the part of a Binding that only a host with converted columns has.
type conversions struct {
	// converters has an entry for each word of the properties, nil where the column holds the word itself.
	converters []Converter
	// code is the program's with those words' accesses redirected, or nil until it is next needed.
	code atomic.Pointer[bytecode.Instr]
}

func (b *Binding) setConverter(word int32, converter Converter) {
	if b.conversions == nil {
		b.conversions = &conversions{converters: make([]Converter, len(b.slots))}
	}
	if c := b.conversions; c.converters[word] != converter {
		c.converters[word] = converter
		c.code.Store(nil)
	}
}

// converter returns nil for a word that needs none.
func (b *Binding) converter(word int32) Converter {
	if b.conversions == nil {
		return nil
	}
	return b.conversions.converters[word]
}

// convertingCode may run on several goroutines at once, which then make equal copies.
func (b *Binding) convertingCode() *bytecode.Instr {
	code := b.conversions.code.Load()
	if code == nil {
		code = &b.program.Converting(func(word int32) bytecode.Op {
			if converter := b.converter(word); converter != nil {
				return converter.Getter()
			}
			return bytecode.GetProperty
		})[0]
		b.conversions.code.Store(code)
	}
	return code
}

// convert performs a GetProperty or SetProperty that the inner loop could not.
func (r *Runner) convert(instr *bytecode.Instr) bool {
	register := r.frame()[instr.A:][:1]
	if instr.Op == bytecode.SetProperty {
		return r.storeConverted(instr.B, register)
	}
	return r.loadConverted(instr.B, register)
}

// loadConverted reads those of some words of the properties that have a converter, or else faults.
func (r *Runner) loadConverted(offset int32, into []int32) bool {
	for i := range int32(len(into)) {
		if converter := r.binding.converter(offset + i); converter != nil {
			var err error
			if into[i], err = converter.Load(r.slots[offset+i].place(r.row)); err != nil {
				return r.conversionFault(offset+i, err)
			}
		}
	}
	return true
}

// storeConverted is the reverse of loadConverted.
func (r *Runner) storeConverted(offset int32, from []int32) bool {
	for i := range int32(len(from)) {
		if converter := r.binding.converter(offset + i); converter != nil {
			if err := converter.Store(r.slots[offset+i].place(r.row), from[i]); err != nil {
				return r.conversionFault(offset+i, err)
			}
		}
	}
	return true
}

func (r *Runner) conversionFault(word int32, cause error) bool {
	var name string
	for _, property := range r.in.program.Properties {
		if property.Offset <= word && word < property.Offset+property.Type.Words {
			name = property.Name
		}
	}
	r.fault(FaultExtern, fmt.Sprintf("property `%s`: %v", name, cause))
	r.Out.Faults[len(r.Out.Faults)-1].Cause = cause
	return false
}

// word returns a word of the properties that is a number, an enum or a handle. It is 0 if the host's value does not fit.
func (r Row) word(index int32) (word int32) {
	s := &r.slots[index]
	if converter := r.converter(index); converter != nil {
		word, _ = converter.Load(s.place(uintptr(r.Index)))
		return word
	}
	return *s.word(uintptr(r.Index))
}

// setWord leaves a converted value alone if it already stands for the word, so that
// a save and a load do not round the host's floats. It also does if the word does not fit.
func (r Row) setWord(index, word int32) {
	s := &r.slots[index]
	if converter := r.converter(index); converter == nil {
		*s.word(uintptr(r.Index)) = word
	} else if r.word(index) != word {
		_ = converter.Store(s.place(uintptr(r.Index)), word)
	}
}
