package machine

import (
	"sync"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// Mode says whether a program runs as native code, and if not, why.
type Mode string

// The modes.
const (
	ModeNative      Mode = "native"
	ModeInterpreted Mode = "interpreted"
	ModeOutdated    Mode = "interpreted: its Go code was generated from another version of the script or of Tapir"
	ModeConverted   Mode = "interpreted: a property is kept in a float or another converted Go type"
	ModeDeepCalls   Mode = "interpreted: the limit on nested calls is too high for Go's stack"
)

// maxNativeDepth keeps native recursion far from the limit of Go's stack, which is fatal.
const maxNativeDepth = 1 << 14

// NativeFunc runs a function of the running task from an instruction at which the task
// stands: its Enter, one that suspends, or a Call that has returned. It returns the address
// of the Wait that it has come to, the complement of that of a Call or Return for the machine
// to perform, or Stopped. Fuel is the Runner's, kept in a register.
type NativeFunc func(r *Runner, pc bytecode.Address, fuel int64) (bytecode.Address, int64)

// nativeCode is the generated code for the programs that have one digest.
type nativeCode struct {
	// funcs goes by Func.Index. A function that it lacks is interpreted.
	funcs map[int]NativeFunc

	once sync.Once
	// entries has a function for each address at which a task can stand.
	entries []NativeFunc
}

var registry struct {
	sync.RWMutex
	byDigest map[string]*nativeCode
	names    map[string]bool
}

// RegisterNative offers generated code to the bindings that are made from now on.
func RegisterNative(name, digest string, funcs map[int]NativeFunc) {
	registry.Lock()
	defer registry.Unlock()
	if registry.byDigest == nil {
		registry.byDigest, registry.names = map[string]*nativeCode{}, map[string]bool{}
	}
	registry.byDigest[digest], registry.names[name] = &nativeCode{funcs: funcs}, true
}

// findNative returns the entries of a program, or nil.
func findNative(p *bytecode.Program) ([]NativeFunc, Mode) {
	registry.RLock()
	defer registry.RUnlock()
	if registry.byDigest == nil {
		return nil, ModeInterpreted
	}
	code := registry.byDigest[p.Digest()]
	switch {
	case code != nil:
		code.once.Do(func() { code.index(p) })
		return code.entries, ModeNative
	case registry.names[p.Name()]:
		return nil, ModeOutdated
	default:
		return nil, ModeInterpreted
	}
}

func (c *nativeCode) index(p *bytecode.Program) {
	c.entries = make([]NativeFunc, len(p.Code))
	for i, fn := range p.Funcs {
		run, isNative := c.funcs[i]
		if !isNative {
			run = (*Runner).interpretInstead
		}
		for _, point := range fn.Points {
			c.entries[point.PC] = run
		}
		if c.entries[fn.Entry] = run; isNative && fn.StartWords < fn.Words {
			c.entries[fn.Entry] = afterGrowing(run)
		}
	}
}

// afterGrowing performs the Enter of a function whose task starts without its whole frame.
func afterGrowing(run NativeFunc) NativeFunc {
	return func(r *Runner, pc bytecode.Address, fuel int64) (bytecode.Address, int64) {
		if fuel = r.Serve(pc, 0, fuel); fuel == Stopped {
			return Stopped, 0
		}
		return run(r, pc, fuel)
	}
}

// ModeOf says how a program is run within some limits, by a binding that has converted columns or has none.
func ModeOf(p *bytecode.Program, converts bool, limits Limits) Mode {
	switch _, mode := findNative(p); {
	case mode != ModeNative:
		return mode
	case converts:
		return ModeConverted
	case limits.CallDepth > maxNativeDepth:
		return ModeDeepCalls
	default:
		return ModeNative
	}
}

// Interpret makes runners that are bound from now on pass over any native code.
func (b *Binding) Interpret() { b.entries = nil }
