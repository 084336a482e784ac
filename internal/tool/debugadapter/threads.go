package debugadapter

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/tool/debugger"
)

// threadIDs numbers threads as they are first shown, so that a task keeps its number for the session.
type threadIDs struct {
	all []debugger.Thread
	ids map[debugger.Thread]int
	// toldOfMore is whether the client has heard that the list is cut.
	toldOfMore bool
}

// gameThread is the number of the zero Thread, which is all there is while the game runs. The others follow it.
const gameThread = 1

func (t *threadIDs) of(thread debugger.Thread) int {
	if thread == (debugger.Thread{}) {
		return gameThread
	}
	if t.ids == nil {
		t.ids = map[debugger.Thread]int{}
	}
	if t.ids[thread] == 0 {
		t.all = append(t.all, thread)
		t.ids[thread] = gameThread + len(t.all)
	}
	return t.ids[thread]
}

// thread takes the game's number for the thread that has stopped, since a client may have no other at hand.
func (s *session) thread(id int) (debugger.Thread, error) {
	switch i := id - gameThread - 1; {
	case !s.debugger.IsStopped():
		return debugger.Thread{}, debugger.ErrNotStopped
	case id == gameThread:
		return s.debugger.LastStop().Thread, nil
	case i < 0 || i >= len(s.threads.all):
		return debugger.Thread{}, fmt.Errorf("there is no thread %d", id)
	default:
		return s.threads.all[i], nil
	}
}

func (s *session) listThreads(json.RawMessage) (body, error) {
	threads, hasMore := s.debugger.Threads()
	if hasMore && !s.threads.toldOfMore {
		s.threads.toldOfMore = true
		s.output(Note, fmt.Sprintf("Only %d tasks are listed. To find others, type `%s bat` or `%[2]s entity 17.` here.", len(threads), threadsCommand), nil, 0)
	}
	answer := dap.ThreadsResponseBody{Threads: []dap.Thread{}}
	for _, t := range threads {
		answer.Threads = append(answer.Threads, dap.Thread{Id: s.threads.of(t.Thread), Name: t.Name})
	}
	return answer, nil
}

type threadArguments struct {
	ThreadID int `json:"threadId"`
}

func moving(move func(*debugger.Debugger, debugger.Thread) error, answer body) handler {
	return with(func(s *session, args threadArguments) (body, error) {
		thread, err := s.thread(max(args.ThreadID, gameThread))
		if err != nil {
			return nil, err
		}
		s.frames, s.containers = nil, nil
		return answer, move(s.debugger, thread)
	})
}

func stepping(kind debugger.StepKind) handler {
	return moving(func(d *debugger.Debugger, thread debugger.Thread) error { return d.StepForwards(thread, kind) }, nil)
}

func (s *session) pause(json.RawMessage) (body, error) {
	s.debugger.Pause(debugger.AfterPause)
	return nil, nil
}

func (s *session) stackTrace(args dap.StackTraceArguments) (body, error) {
	thread, err := s.thread(args.ThreadId)
	if err != nil {
		return nil, err
	}
	frames, err := s.debugger.Stack(thread)
	answer := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: len(frames)}
	for _, f := range page(frames, args.StartFrame, args.Levels) {
		s.frames = append(s.frames, f)
		described := dap.StackFrame{Id: len(s.frames), Name: f.Name}
		if f.At.File != nil {
			described.Source, described.Line, described.Column = s.files.source(f.At.File.Name), s.client.line(f.At.Line()), s.client.column(debugger.Column(f.At))
		}
		answer.StackFrames = append(answer.StackFrames, described)
	}
	return answer, err
}

// page returns up to count items from start on, or all of those if count is 0.
func page[T any](items []T, start, count int) []T {
	if items = items[min(max(start, 0), len(items)):]; count > 0 {
		return items[:min(count, len(items))]
	}
	return items
}

// frame takes 0 for the innermost of the thread that has stopped.
func (s *session) frame(id int) (debugger.Frame, error) {
	frames, err := s.debugger.Stack(s.debugger.LastStop().Thread)
	switch {
	case err != nil:
		return debugger.Frame{}, err
	case id == 0 && len(frames) > 0:
		return frames[0], nil
	case id < 1 || id > len(s.frames):
		return debugger.Frame{}, fmt.Errorf("there is no frame %d at this stop", id)
	}
	return s.frames[id-1], nil
}

func (s *session) exceptionInfo(json.RawMessage) (body, error) {
	fault := s.debugger.LastStop().Fault
	if !s.debugger.IsStopped() || fault == nil {
		return nil, errors.New("the game has not stopped at a fault")
	}
	return dap.ExceptionInfoResponseBody{ExceptionId: string(fault.Kind), Description: fault.Message, BreakMode: "always"}, nil
}
