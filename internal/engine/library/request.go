package library

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"

	"fmt"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

const (
	// maxRequests is the most that one chunk of entities may leave in a tick.
	maxRequests = 8192
	// requestSteps is what a request counts for, beside a step for each word. The
	// world's limit on steps thereby bounds the memory of all buffers.
	requestSteps = 16
)

var (
	nobody         ecs.Entity
	errManyRequest = fmt.Errorf("this kind of entity has asked too much of the engine in one tick: the limit is %d requests", maxRequests)
)

// request is a call whose effect waits for the end of the script phase.
type request struct {
	call   systems.Call
	row    int
	extern *bytecode.Extern
	args   types.Value
	from   ecs.Entity
	effect systems.ExternFunc
}

// output is what one chunk's entities have left for the end of the script phase.
type output struct {
	// Its requests are a run of a buffer's.
	buffer       *buffer
	start, count int
	longTexts    []longText
}

// buffer belongs to one worker.
type buffer struct {
	requests []request
	args     types.Arena
	text     []byte
	layout   font.Layout
	answers  answers
	// stored is the result of the last call of stored.
	stored types.Value
	// repeated is the call of the request that is being carried out.
	repeated machine.Call
	// drawer is the last entity to draw random numbers, and draws how many it has.
	drawer ecs.Entity
	draws  uint64
	_      [64]byte // keeps two workers off one cache line
}

func (c call) buffer() *buffer { return c.buffers[c.Worker()] }

// deferred makes a function with no result wait for the end of the script phase,
// when it runs on one goroutine, in entity order, and may change anything.
func (f function) deferred() function { return f.deferredIf(inTapir) }

// deferredIf is deferred, but first runs check in the call itself, where a fault
// still has the script's line. check has the same parameters.
func (f function) deferredIf(check function) function {
	bindEffect := f.bind
	f.bind = func(rt *Runtime, declared *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
		effect, wrong := bindEffect(rt, declared)
		if wrong != nil || check.bind == nil {
			return func(c systems.Call) error { return call{c, rt}.later(effect) }, wrong
		}
		passes, wrong := check.bind(rt, declared)
		return func(c systems.Call) error {
			if err := passes(c); err != nil {
				return err
			}
			return call{c, rt}.later(effect)
		}, wrong
	}
	return f
}

// later leaves a request to repeat the call, with effect as its function.
func (c call) later(effect systems.ExternFunc) error {
	b, out := c.buffer(), &c.outputs[c.Chunk()]
	switch out.count {
	case maxRequests:
		return errManyRequest
	case 0:
		out.buffer, out.start = b, len(b.requests)
	}
	out.count++
	c.Steps += requestSteps + int64(len(c.Args.Words)+len(c.Args.Items)+4*len(c.Args.Strings))
	b.requests = append(b.requests, request{c.Call, c.Row, c.Extern, b.args.Keep(c.Args), c.Entity(), effect})
	return nil
}

func (out *output) carryOut(rt *Runtime) {
	b, count := out.buffer, out.count
	out.count = 0
	for i := range count {
		r := &b.requests[out.start+i]
		b.repeated.Extern, b.repeated.Row, b.repeated.Args = r.extern, r.row, r.args
		r.call.Call = &b.repeated
		rt.report(r.from, r.effect(r.call))
	}
}

func (b *buffer) reset() {
	b.requests, b.drawer = b.requests[:0], nobody
	b.args.Reset()
}

// report logs a failure that came too late to fault the task that caused it.
func (rt *Runtime) report(e ecs.Entity, err error) {
	if err != nil {
		rt.world.Report(e, source.Span{}, machine.FaultExtern, err)
	}
}
