// Package debugadapter speaks the Debug Adapter Protocol for a [debugger.Debugger]. [Serve]
// starts programs, for `tapir dap`, and [Attach] joins a game that runs in a Go program.
//
// Requests are answered one at a time, in order, each within [debugger.Debugger.Do]. So the
// response to a step is written before the game moves, and before the event that ends the step.
package debugadapter

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/tool/debugger"
)

// session is one client's.
type session struct {
	connection
	debugger *debugger.Debugger
	// launch is nil if the session can only attach.
	launch *launching
	client clientInfo
	files  files

	initialized, started, choseFaults, disconnected bool
	threads                                         threadIDs
	// These are dropped whenever the game moves.
	frames     []debugger.Frame
	containers []container
}

type clientInfo struct {
	LinesStartAt1            bool   `json:"linesStartAt1"`
	ColumnsStartAt1          bool   `json:"columnsStartAt1"`
	PathFormat               string `json:"pathFormat"`
	SupportsVariableType     bool   `json:"supportsVariableType"`
	SupportsInvalidatedEvent bool   `json:"supportsInvalidatedEvent"`
}

const faultsFilter = "faults"

var capabilities = dap.Capabilities{
	SupportsConfigurationDoneRequest: true, SupportsTerminateRequest: true, SupportsStepBack: true,
	SupportsConditionalBreakpoints: true, SupportsHitConditionalBreakpoints: true, SupportsLogPoints: true, SupportsDataBreakpoints: true,
	SupportsEvaluateForHovers: true, SupportsClipboardContext: true, SupportsSetVariable: true, SupportsSetExpression: true,
	SupportsExceptionInfoRequest: true, SupportsDelayedStackTraceLoading: true,
	ExceptionBreakpointFilters: []dap.ExceptionBreakpointsFilter{{
		Filter: faultsFilter, Label: "Faults", Description: "Stop where a task faults, before it ends", Default: true,
	}},
}

var handlers = map[string]handler{
	"initialize":        (*session).initialize,
	"attach":            with((*session).attach),
	"configurationDone": (*session).configurationDone,
	"disconnect":        (*session).disconnect,
	"terminate":         (*session).terminate,

	"setBreakpoints":          with((*session).setBreakpoints),
	"setExceptionBreakpoints": with((*session).setExceptionBreakpoints),
	"dataBreakpointInfo":      with((*session).dataBreakpointInfo),
	"setDataBreakpoints":      with((*session).setDataBreakpoints),
	"source":                  with((*session).source),

	"continue":        moving(func(d *debugger.Debugger, _ debugger.Thread) error { return d.Continue() }, dap.ContinueResponseBody{AllThreadsContinued: true}),
	"next":            stepping(debugger.StepOver),
	"stepIn":          stepping(debugger.StepIn),
	"stepOut":         stepping(debugger.StepOut),
	"stepBack":        moving((*debugger.Debugger).StepBack, nil),
	"reverseContinue": moving(func(d *debugger.Debugger, _ debugger.Thread) error { return d.ReverseContinue() }, nil),
	"pause":           (*session).pause,

	"threads":       (*session).listThreads,
	"stackTrace":    with((*session).stackTrace),
	"exceptionInfo": (*session).exceptionInfo,
	"scopes":        with((*session).scopes),
	"variables":     with((*session).variables),
	"evaluate":      with((*session).evaluate),
	"setVariable":   with((*session).setVariable),
	"setExpression": with((*session).setExpression),
}

func newSession(out io.Writer, d *debugger.Debugger) *session {
	return &session{connection: connection{out: out}, debugger: d}
}

// Attach serves one client of a debugger that has, or will have, a game. It returns when
// the client disconnects, and the game then runs on.
func Attach(in io.Reader, out io.Writer, d *debugger.Debugger) error {
	defer d.Do(d.Detach)
	return newSession(out, d).serve(in)
}

func (s *session) serve(in io.Reader) error {
	for reader := bufio.NewReader(in); !s.disconnected; {
		r, err := readRequest(reader)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case r.Command == "launch" && s.launch != nil && s.initialized:
			s.start(r)
		default:
			s.debugger.Do(func() {
				s.holdEvents()
				b, err := s.handle(r)
				s.respond(r, b, err)
			})
		}
	}
	return nil
}

func (s *session) handle(r *request) (body, error) {
	handle := handlers[r.Command]
	if r.Command == "launch" { // a client that is connected to a game's port has only that game to debug
		handle = handlers["attach"]
	}
	switch {
	case handle == nil:
		return nil, fmt.Errorf("the request `%.100s` is not supported", r.Command)
	case !s.initialized && r.Command != "initialize" && r.Command != "disconnect":
		return nil, errors.New("the first request must be `initialize`")
	}
	return handle(s, r.Arguments)
}

func (s *session) initialize(raw json.RawMessage) (body, error) {
	if s.initialized {
		return nil, errors.New("`initialize` may be sent only once")
	}
	s.client = clientInfo{LinesStartAt1: true, ColumnsStartAt1: true}
	if err := decode(raw, &s.client); err != nil {
		return nil, err
	}
	s.initialized, s.files.usesURIs = true, s.client.PathFormat == "uri"
	s.debugger.Listen(s)
	// A game that runs already could fault before the client has said whether to stop for that.
	s.debugger.StopOnFaults(s.launch != nil)
	s.send("initialized", nil)
	offered := capabilities
	offered.SupportsTerminateRequest = s.launch != nil
	return offered, nil
}

type attachArguments struct {
	// Program is the folder in which the client has the game's files.
	Program     string `json:"program"`
	StopOnEntry bool   `json:"stopOnEntry"`
}

func (s *session) attach(args attachArguments) (body, error) {
	if s.launch != nil {
		return nil, errors.New("to attach, have the editor connect to the game's own port, in place of starting `tapir dap`")
	}
	if args.Program != "" {
		s.files.setRoot(s.files.pathOf(args.Program))
	}
	if args.StopOnEntry {
		s.debugger.Pause(debugger.AtEntry)
	}
	return nil, nil
}

func (s *session) disconnect(json.RawMessage) (body, error) {
	if s.disconnected = true; s.launch != nil {
		s.launch.terminate(s.debugger)
	}
	s.debugger.Detach()
	return nil, nil
}

func (s *session) terminate(json.RawMessage) (body, error) {
	if s.launch == nil {
		return nil, errors.New("the game belongs to its own program: disconnect instead")
	}
	if s.launch.terminate(s.debugger); !s.started {
		s.send("terminated", nil)
	}
	return nil, nil
}

// Stopped implements [debugger.Listener].
func (s *session) Stopped(stop debugger.Stop) {
	b := dap.StoppedEventBody{Reason: string(stop.Reason), Description: stop.Description, ThreadId: s.threads.of(stop.Thread), AllThreadsStopped: true}
	if stop.Fault != nil {
		b.Text = stop.Fault.Message
	}
	for _, id := range stop.Breakpoints {
		b.HitBreakpointIds = append(b.HitBreakpointIds, int(id))
	}
	if stop.Reason == debugger.AtDataBreakpoint {
		s.output(Note, stop.Description, nil, 0)
	}
	s.send("stopped", b)
}

// Logged implements [debugger.Listener].
func (s *session) Logged(text string, at source.Span) {
	if at.File == nil {
		s.output(Note, text, nil, 0)
	} else {
		s.output(Note, text, s.files.source(at.File.Name), at.Line())
	}
}

// Category says what kind of output a line is.
type Category string

// The categories.
const (
	Note    Category = "console"
	Said    Category = "stdout"
	Problem Category = "stderr"
)

func (s *session) output(category Category, text string, file *dap.Source, line int) {
	b := outputBody{OutputEventBody: dap.OutputEventBody{Category: string(category), Output: console.PrintableLines(strings.TrimSuffix(text, "\n")) + "\n", Source: file}}
	if file != nil {
		b.Line = new(s.client.line(line))
	}
	s.send("output", b)
}
