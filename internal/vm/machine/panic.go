package machine

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Panic is the error for a panic in the host's Go code.
type Panic struct {
	value   any
	callers []uintptr
}

// NewPanic must be called by the deferred function that has recovered value.
func NewPanic(value any) *Panic {
	callers := make([]uintptr, 64)
	return &Panic{value, callers[:runtime.Callers(3, callers)]}
}

// Error gives the value, and the place of the panic.
func (p *Panic) Error() string {
	for frame := range p.frames {
		return fmt.Sprintf("panic: %v (at %s:%d)", p.value, path.Base(frame.File), frame.Line)
	}
	return fmt.Sprintf("panic: %v", p.value)
}

// Unwrap returns the value, if it is an error.
func (p *Panic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// Stack returns the Go functions that were running, innermost first, with two lines for each.
func (p *Panic) Stack() string {
	var text strings.Builder
	for frame := range p.frames {
		fmt.Fprintf(&text, "%s\n\t%s:%d\n", frame.Function, frame.File, frame.Line)
	}
	return text.String()
}

// frames leaves out those of Go's runtime.
func (p *Panic) frames(yield func(runtime.Frame) bool) {
	for frames, more := runtime.CallersFrames(p.callers), len(p.callers) > 0; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/runtime") && !yield(frame) {
			return
		}
	}
}
