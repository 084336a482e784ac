package attach

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/tapir/tapir/internal/vm/machine"
)

// find returns e's Script, or nil if e is gone or has none.
func (s *Scripts[E]) find(e E) (script *Script) {
	if !s.alive(e) {
		return nil
	}
	defer func() { _ = recover() }() // some ECSs panic for a missing component
	return s.scriptOf(e)
}

// runs reports whether e is still the entity that has an instance.
func (s *Scripts[E]) runs(e E, in *instance) bool {
	script := s.find(e)
	return script != nil && script.instance == in
}

// point makes one of a program's bindings use the components of e.
func (s *Scripts[E]) point(p *program, b *machine.Binding, e E) (err error) {
	var wanted *component[E]
	defer func() {
		if wanted == nil {
			return
		}
		err = fmt.Errorf("%s has properties in the component %v, which the entity lacks", p.file, wanted.goType)
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w (panic: %v)", err, cause)
		}
	}()
	for i := range p.holders {
		holder := &p.holders[i]
		wanted = &s.components[holder.Index]
		base := wanted.get(e)
		if base == nil {
			return nil // the deferred function makes the error
		}
		holder.Point(b, base)
	}
	wanted = nil
	return nil
}

// pointAtBlanks gives a script whose entity went in the middle of its tick somewhere
// harmless to write, since its rows may be another entity's by now.
func (s *Scripts[E]) pointAtBlanks(p *program) {
	for i := range p.holders {
		holder := &p.holders[i]
		holder.Point(p.ticking, blank(s.components[holder.Index].goType))
	}
}

func blank(goType reflect.Type) unsafe.Pointer { return reflect.New(goType).UnsafePointer() }
