package library

import (
	"fmt"

	"github.com/tapir/tapir/ecs"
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
	arguments
	params *types.Type
	from   ecs.Entity
	effect effect
}

type effect func(*Runtime, *request) error

// buffer belongs to one chunk, and so to one goroutine at a time.
type buffer struct {
	requests []request
	args     types.Arena
	text     []byte
	// drawer is the last entity to draw random numbers, and draws how many it has.
	drawer ecs.Entity
	draws  uint64
	_      [64]byte // keeps two workers off one cache line
}

func (c call) buffer() *buffer { return c.buffers[c.Chunk()] }

// later leaves a request with the call's arguments.
func (c call) later(do effect) error {
	b := c.buffer()
	if len(b.requests) == maxRequests {
		return errManyRequest
	}
	c.Steps += requestSteps + int64(len(c.Args.Words)+4*len(c.Args.Strings))
	b.requests = append(b.requests, request{arguments(b.args.Keep(c.Args)), c.Extern.Params, c.Entity(), do})
	return nil
}

// deferred makes an extern that only leaves a request.
func deferred(do func(*Runtime, *request)) extern {
	carryOut := infallible(do)
	return extern{run: func(c call) error { return c.later(carryOut) }}
}

func infallible(do func(*Runtime, *request)) effect {
	return func(rt *Runtime, r *request) error {
		do(rt, r)
		return nil
	}
}

// checked makes an extern that leaves a request once check has passed the call.
func checked(check func(call) error, do effect) extern {
	return extern{run: func(c call) error {
		if err := check(c); err != nil {
			return err
		}
		return c.later(do)
	}}
}

func (b *buffer) carryOut(rt *Runtime) {
	for i := range b.requests {
		r := &b.requests[i]
		rt.report(r.from, r.effect(rt, r))
	}
	b.requests, b.drawer = b.requests[:0], nobody
	b.args.Reset()
}

// report logs a failure that came too late to fault the task that caused it.
func (rt *Runtime) report(e ecs.Entity, err error) {
	if err != nil {
		rt.world.Report(e, source.Span{}, machine.FaultExtern, err)
	}
}
