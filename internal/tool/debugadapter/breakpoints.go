package debugadapter

import (
	"errors"
	"fmt"
	"slices"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/tool/debugger"
)

func (s *session) setBreakpoints(args dap.SetBreakpointsArguments) (body, error) {
	key, is, err := s.files.matcher(args.Source)
	if err != nil {
		return nil, err
	}
	if args.Breakpoints == nil {
		for _, line := range args.Lines {
			args.Breakpoints = append(args.Breakpoints, dap.SourceBreakpoint{Line: line})
		}
	}
	var specs []debugger.BreakpointSpec
	for _, b := range args.Breakpoints {
		specs = append(specs, debugger.BreakpointSpec{
			Line: b.Line + fromZero(s.client.LinesStartAt1), Column: b.Column + fromZero(s.client.ColumnsStartAt1),
			Condition: b.Condition, HitCondition: b.HitCondition, LogMessage: b.LogMessage,
		})
	}
	if s.launch != nil && !s.started && len(specs) > 0 {
		if compiled := s.launch.Preview(key); compiled != nil {
			s.debugger.Expect(compiled)
		}
	}
	answer := breakpointsBody{[]breakpoint{}}
	for _, b := range s.debugger.SetBreakpoints(key, is, specs) {
		answer.Breakpoints = append(answer.Breakpoints, s.describe(b))
	}
	return answer, nil
}

func (s *session) describe(b *debugger.Breakpoint) breakpoint {
	described := breakpoint{Breakpoint: dap.Breakpoint{Id: int(b.ID), Verified: b.Problem == "", Message: b.Problem}, Line: new(s.client.line(b.Line))}
	if described.Verified {
		described.Source, described.Line, described.Column = s.files.source(b.At.File.Name), new(s.client.line(b.At.Line())), new(s.client.column(debugger.Column(b.At)))
	}
	return described
}

// Rebound implements [debugger.Listener].
func (s *session) Rebound(b *debugger.Breakpoint) {
	s.send("breakpoint", breakpointEventBody{"changed", s.describe(b)})
}

func (s *session) setExceptionBreakpoints(args dap.SetExceptionBreakpointsArguments) (body, error) {
	s.choseFaults = true
	s.debugger.StopOnFaults(slices.Contains(args.Filters, faultsFilter))
	answer := breakpointsBody{[]breakpoint{}}
	for _, filter := range args.Filters {
		b := dap.Breakpoint{Verified: filter == faultsFilter}
		if !b.Verified {
			b.Message = fmt.Sprintf("the only filter is `%s`", faultsFilter)
		}
		answer.Breakpoints = append(answer.Breakpoints, breakpoint{Breakpoint: b})
	}
	return answer, nil
}

func (s *session) dataBreakpointInfo(args dap.DataBreakpointInfoArguments) (body, error) {
	var data, name string
	value, err := s.valueToWatch(args)
	if err == nil {
		data, name, err = s.debugger.DataOf(value)
	}
	if err != nil {
		return dap.DataBreakpointInfoResponseBody{Description: err.Error()}, nil //nolint:nilerr // the protocol's way to say no
	}
	return dap.DataBreakpointInfoResponseBody{DataId: data, Description: name, AccessTypes: []dap.DataBreakpointAccessType{"write"}}, nil
}

func (s *session) valueToWatch(args dap.DataBreakpointInfoArguments) (*debugger.Value, error) {
	if args.VariablesReference != 0 {
		return s.child(args.VariablesReference, args.Name)
	}
	return s.variable(args.FrameId, args.Name)
}

var errOnlyWrites = errors.New("a data breakpoint stops when its value changes, and not when that is read")

func (s *session) setDataBreakpoints(args dap.SetDataBreakpointsArguments) (body, error) {
	var specs []debugger.WatchSpec
	for _, b := range args.Breakpoints {
		if b.AccessType != "read" {
			specs = append(specs, debugger.WatchSpec{Data: b.DataId, Condition: b.Condition, HitCondition: b.HitCondition})
		}
	}
	watches, answer := s.debugger.SetWatches(specs), breakpointsBody{[]breakpoint{}}
	for _, b := range args.Breakpoints {
		described := dap.Breakpoint{Message: errOnlyWrites.Error()}
		if b.AccessType != "read" {
			described = dap.Breakpoint{Id: int(watches[0].ID), Verified: watches[0].Problem == "", Message: watches[0].Problem}
			watches = watches[1:]
		}
		answer.Breakpoints = append(answer.Breakpoints, breakpoint{Breakpoint: described})
	}
	return answer, nil
}
