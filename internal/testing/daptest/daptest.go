// Package daptest is a client of the Debug Adapter Protocol for tests. Whatever goes wrong stops the test.
package daptest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-dap"
	"github.com/stretchr/testify/require"
)

// Args are those of a request.
type Args map[string]any

// Message is a response or an event.
type Message struct {
	dap.Response
	Event string          `json:"event"`
	Body  json.RawMessage `json:"body"`
}

// Client talks to one adapter.
type Client struct {
	// Stop is the last stop that was waited for, and Output all that has been printed.
	Stop   dap.StoppedEventBody
	Output string

	t        testing.TB
	out      io.Writer
	incoming chan Message
	events   []Message
	sent     int
	received int
}

// Over returns a client of an adapter at the other end of a connection.
func Over(t testing.TB, in io.Reader, out io.Writer) *Client {
	c := &Client{t: t, out: out, incoming: make(chan Message, 1<<12)}
	go func() {
		defer close(c.incoming)
		for reader := bufio.NewReader(in); ; {
			var m Message
			if content, err := dap.ReadBaseMessage(reader); err != nil || json.Unmarshal(content, &m) != nil {
				return
			}
			c.incoming <- m
		}
	}()
	return c
}

// New runs an adapter until the test ends, and returns its client.
func New(t testing.TB, serve func(io.Reader, io.Writer) error) *Client {
	requests, toAdapter := io.Pipe()
	fromAdapter, responses := io.Pipe()
	ended := make(chan error)
	go func() {
		err := serve(requests, responses)
		_ = responses.Close()
		ended <- err
	}()
	c := Over(t, fromAdapter, toAdapter)
	t.Cleanup(func() {
		_ = toAdapter.Close()
		for range c.incoming { // the adapter must not be kept from writing
		}
		require.NoError(t, <-ended)
	})
	return c
}

func (c *Client) next(wanted string) Message {
	c.t.Helper()
	select {
	case m, ok := <-c.incoming:
		require.True(c.t, ok, "the adapter hung up before %s", wanted)
		c.received++
		require.Equal(c.t, c.received, m.Seq)
		if m.Event == "output" {
			c.Output += Decode[dap.OutputEventBody](c, m).Output
		}
		return m
	case <-time.After(time.Minute):
		require.FailNow(c.t, "no "+wanted, c.Output)
		return Message{}
	}
}

// Try returns the response to a request, whether or not that succeeded.
func (c *Client) Try(command string, args Args) Message {
	c.t.Helper()
	c.sent++
	content, err := json.Marshal(Args{"seq": c.sent, "type": "request", "command": command, "arguments": args})
	require.NoError(c.t, err)
	require.NoError(c.t, dap.WriteBaseMessage(c.out, content))
	for {
		m := c.next("response to " + command)
		if m.Type == "response" {
			require.Equal(c.t, c.sent, m.RequestSeq)
			return m
		}
		require.NotEqual(c.t, "stopped", m.Event, "it came before the response to %s", command)
		if m.Event != "output" {
			c.events = append(c.events, m)
		}
	}
}

// Do returns the response to a request that must succeed.
func (c *Client) Do(command string, args Args) Message {
	c.t.Helper()
	m := c.Try(command, args)
	require.True(c.t, m.Success, "%s: %s", command, m.Message)
	return m
}

// Decode returns the body of a message.
func Decode[Body any](c *Client, m Message) (body Body) {
	c.t.Helper()
	require.NoError(c.t, json.Unmarshal(m.Body, &body))
	return body
}

// Await returns the next event with one of some names.
func (c *Client) Await(names ...string) Message {
	c.t.Helper()
	for {
		if len(c.events) == 0 {
			c.events = append(c.events, c.next(strings.Join(names, " or ")))
		}
		m := c.events[0]
		if c.events = c.events[1:]; m.Event == "stopped" {
			c.Stop = Decode[dap.StoppedEventBody](c, m)
		}
		if slices.Contains(names, m.Event) {
			return m
		}
		require.NotContains(c.t, []string{"stopped", "terminated"}, m.Event, "in place of %v: %s\n%s", names, m.Body, c.Output)
	}
}

// Move steps or continues the thread that has stopped, and returns [Client.Place] at the next stop.
func (c *Client) Move(command string) string {
	c.t.Helper()
	c.Do(command, Args{"threadId": c.Stop.ThreadId})
	c.Await("stopped")
	return c.Place()
}

// Finish continues to the end, and returns the exit status.
func (c *Client) Finish() int {
	c.t.Helper()
	c.Do("continue", Args{"threadId": c.Stop.ThreadId})
	status := Decode[dap.ExitedEventBody](c, c.Await("exited")).ExitCode
	c.Await("terminated")
	return status
}

// Break replaces the breakpoints of a file.
func (c *Client) Break(path string, breakpoints ...Args) []dap.Breakpoint {
	c.t.Helper()
	m := c.Do("setBreakpoints", Args{"source": Args{"path": path}, "breakpoints": breakpoints})
	return Decode[dap.SetBreakpointsResponseBody](c, m).Breakpoints
}

// Watch makes a variable of the innermost frame the only data breakpoint.
func (c *Client) Watch(name string) {
	c.t.Helper()
	info := Decode[dap.DataBreakpointInfoResponseBody](c, c.Do("dataBreakpointInfo", Args{"name": name}))
	require.NotNil(c.t, info.DataId, info.Description)
	m := c.Do("setDataBreakpoints", Args{"breakpoints": []Args{{"dataId": info.DataId}}})
	require.True(c.t, Decode[dap.SetDataBreakpointsResponseBody](c, m).Breakpoints[0].Verified)
}

// Threads returns the list.
func (c *Client) Threads() []dap.Thread {
	c.t.Helper()
	return Decode[dap.ThreadsResponseBody](c, c.Do("threads", nil)).Threads
}

// Stack returns that of the thread that has stopped.
func (c *Client) Stack() []dap.StackFrame {
	c.t.Helper()
	return Decode[dap.StackTraceResponseBody](c, c.Do("stackTrace", Args{"threadId": c.Stop.ThreadId})).StackFrames
}

// Place returns the innermost function and its line, as in "patrol:12".
func (c *Client) Place() string {
	c.t.Helper()
	top := c.Stack()[0]
	return fmt.Sprintf("%s:%d", top.Name, top.Line)
}

// Scopes returns the references of a frame's scopes, by name.
func (c *Client) Scopes(frame dap.StackFrame) map[string]int {
	c.t.Helper()
	references := map[string]int{}
	for _, scope := range Decode[dap.ScopesResponseBody](c, c.Do("scopes", Args{"frameId": frame.Id})).Scopes {
		references[scope.Name] = scope.VariablesReference
	}
	return references
}

// Variables returns those of a reference.
func (c *Client) Variables(reference int) []dap.Variable {
	c.t.Helper()
	return Decode[dap.VariablesResponseBody](c, c.Do("variables", Args{"variablesReference": reference})).Variables
}

// Show returns the variables of a reference, as in "a=1 b=2". That is empty for 0.
func (c *Client) Show(reference int) string {
	c.t.Helper()
	if reference == 0 {
		return ""
	}
	var texts []string
	for _, v := range c.Variables(reference) {
		texts = append(texts, v.Name+"="+v.Value)
	}
	return strings.Join(texts, " ")
}

// Locals is Show for the innermost frame's.
func (c *Client) Locals() string {
	c.t.Helper()
	return c.Show(c.Scopes(c.Stack()[0])["Locals"])
}

// Eval returns the value of an expression in the innermost frame, or "error: " and why it has none.
func (c *Client) Eval(expression string) string {
	c.t.Helper()
	m := c.Try("evaluate", Args{"expression": expression, "context": "watch"})
	if !m.Success {
		return "error: " + m.Message
	}
	return Decode[dap.EvaluateResponseBody](c, m).Result
}

// Set gives a variable of the innermost frame, or a part of one, a value.
func (c *Client) Set(variable, value string) {
	c.t.Helper()
	c.Do("setExpression", Args{"expression": variable, "value": value})
}
