package debugadapter

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/tool/debugger"
)

// request is any request. Its arguments are decoded once the command is known, so that each gets an answer.
type request struct {
	dap.Request
	Arguments json.RawMessage `json:"arguments"`
}

// body is one of go-dap's bodies of a response or event, or nil.
type body any

type response struct {
	dap.Response
	Body body `json:"body,omitempty"`
}

type event struct {
	dap.Event
	Body body `json:"body,omitempty"`
}

// breakpoint is a dap.Breakpoint that can be in line or column 0.
type breakpoint struct {
	dap.Breakpoint
	Line   *int `json:"line,omitempty"`
	Column *int `json:"column,omitempty"`
}

type breakpointsBody struct {
	Breakpoints []breakpoint `json:"breakpoints"`
}

type breakpointEventBody struct {
	Reason     string     `json:"reason"`
	Breakpoint breakpoint `json:"breakpoint"`
}

// outputBody is the same for a dap.OutputEventBody.
type outputBody struct {
	dap.OutputEventBody
	Line *int `json:"line,omitempty"`
}

// connection numbers and writes messages. It is safe for concurrent use.
type connection struct {
	lock sync.Mutex
	out  io.Writer
	seq  int
	// held has the events that a request has caused, which follow its response. It is nil between requests.
	held []*event
}

// readRequest passes over other messages. A client sends those only if asked to.
func readRequest(in *bufio.Reader) (*request, error) {
	for {
		content, err := dap.ReadBaseMessage(in)
		if err != nil {
			return nil, err
		}
		var r request
		if err := json.Unmarshal(content, &r); err != nil {
			return nil, fmt.Errorf("a message is not one of the protocol's: %w", err)
		}
		if r.Type == "request" {
			return &r, nil
		}
	}
}

func (c *connection) write(header *dap.ProtocolMessage, message any) {
	c.seq++
	header.Seq = c.seq
	// A client that has gone is noticed by reading.
	if content, err := json.Marshal(message); err == nil {
		_ = dap.WriteBaseMessage(c.out, content)
	}
}

// holdEvents keeps them back until the next response.
func (c *connection) holdEvents() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.held = []*event{}
}

func (c *connection) send(name string, b body) {
	c.lock.Lock()
	defer c.lock.Unlock()
	e := &event{dap.Event{ProtocolMessage: dap.ProtocolMessage{Type: "event"}, Event: name}, b}
	if c.held != nil {
		c.held = append(c.held, e)
	} else {
		c.write(&e.ProtocolMessage, e)
	}
}

func (c *connection) respond(to *request, b body, err error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	r := &response{dap.Response{ProtocolMessage: dap.ProtocolMessage{Type: "response"}, RequestSeq: to.Seq, Command: to.Command, Success: err == nil}, b}
	if err != nil {
		// In a format, braces name variables, and the text may have some of its own.
		r.Message, r.Body = err.Error(), dap.ErrorResponseBody{Error: &dap.ErrorMessage{
			Id: 1, Format: "{text}", Variables: map[string]string{"text": err.Error()}, ShowUser: to.Command == "launch" || to.Command == "attach",
		}}
	}
	if errors.Is(err, debugger.ErrNotStopped) {
		r.Message = "notStopped"
	}
	c.write(&r.ProtocolMessage, r)
	for _, e := range c.held {
		c.write(&e.ProtocolMessage, e)
	}
	c.held = nil
}

// handler answers one command.
type handler func(*session, json.RawMessage) (body, error)

// with decodes the arguments for a handler.
func with[Args any](handle func(*session, Args) (body, error)) handler {
	return func(s *session, raw json.RawMessage) (body, error) {
		var args Args
		if err := decode(raw, &args); err != nil {
			return nil, err
		}
		return handle(s, args)
	}
}

func decode[Args any](raw json.RawMessage, into *Args) error {
	if len(raw) == 0 {
		return nil
	}
	err := json.Unmarshal(raw, into)
	if wrong, isType := errors.AsType[*json.UnmarshalTypeError](err); isType {
		return fmt.Errorf("the argument `%s` can't be this %s", wrong.Field, wrong.Value)
	}
	return err
}
