package langtest

import (
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/vm/machine"
)

// The model runs a generated program by Go recursion. That is enough because
// each task but the clock is awaited at once.

const (
	maxModelFrames = 150
	maxModelCalls  = 5000
)

// value holds words as the machine does. Those of strings, lists and maps index a heap.
type value []int32

type world struct {
	transcript
	*heap
	frame, calls int
	shared       map[*variable]value
}

// activation is one call in the model.
type activation struct {
	*world
	locals map[*variable]value
	result value
}

// storage returns a variable's own words, not a copy.
func (a *activation) storage(v *variable) value {
	if v.shared {
		return a.shared[v]
	}
	return a.locals[v]
}

type (
	modelFault struct {
		kind machine.FaultKind
		line int
	}
	tooLong struct{}
)

// predict returns what the program does, and in how many frames; more than maxModelFrames if it gave up.
func (g *generator) predict() (log transcript, frames int) {
	w := &world{heap: g.heap, shared: map[*variable]value{fuel: slices.Clone(fuel.first)}}
	for _, v := range g.shared {
		w.shared[v] = slices.Clone(v.first)
	}
	defer func() {
		if r := recover(); r == (tooLong{}) {
			frames = maxModelFrames + 1
		} else if r != nil {
			panic(r)
		}
	}()
	for _, f := range g.main {
		w.task(func() { w.call(f, nil) })
		var parts []string
		for _, v := range g.shared {
			parts = append(parts, w.sayText(w.shared[v], v.typ))
		}
		w.say(parts)
	}
	return w.transcript, w.frame + 1
}

// task runs until the body ends or faults.
func (w *world) task(body func()) {
	defer func() {
		r := recover()
		if fault, isFault := r.(modelFault); isFault {
			w.faults = append(w.faults, entry(w.frame, fault.kind, "on line", fault.line))
		} else if r != nil {
			panic(r)
		}
	}()
	body()
}

func (w *world) call(f *function, args value) value {
	if w.calls++; w.calls > maxModelCalls {
		panic(tooLong{})
	}
	a := &activation{world: w, locals: map[*variable]value{}}
	for _, param := range f.params {
		a.locals[param], args = args[:param.typ.Words], args[param.typ.Words:]
	}
	f.body(a)
	return a.result
}

func (w *world) wait(ticks int32) {
	ticks = max(ticks, 0)
	w.frame += int(ticks)
	w.shared[clock][0] += ticks
}

func (w *world) say(parts []string) {
	w.said = append(w.said, entry(w.frame, strings.Join(parts, " ")))
}

func compute(op arith.Op, a, b int32, line int) value {
	result, ok := arith.Eval(op, a, b)
	switch {
	case ok:
		return value{result}
	case op == arith.Sqrt:
		panic(modelFault{machine.FaultSqrtNegative, line})
	default:
		panic(modelFault{machine.FaultDivideByZero, line})
	}
}
