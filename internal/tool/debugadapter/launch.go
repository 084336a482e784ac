package debugadapter

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/debugger"
)

// Launcher starts programs.
type Launcher interface {
	// Launch runs one to its end, and returns its exit status. An error before Ready fails the launch.
	Launch(context.Context, *Launch) (status int, err error)
	// Preview returns a debug build of a script that nothing has loaded yet, or nil.
	Preview(path string) *compiler.Result
}

// Launch is what a client has asked to run, and the way to talk to that client.
type Launch struct {
	// Program is a game folder, a test or one script.
	Program     string `json:"program"`
	Headless    bool   `json:"headless"`
	Frames      *int64 `json:"frames"`
	Replay      string `json:"replay"`
	StopOnEntry bool   `json:"stopOnEntry"`
	NoDebug     bool   `json:"noDebug"`
	// These are as the flags of `tapir play`.
	Scene string  `json:"scene"`
	Seed  *uint64 `json:"seed"`
	Data  string  `json:"data"`
	// These are as the flags of `tapir run`.
	Set     []string `json:"set"`
	Events  []string `json:"events"`
	Externs []string `json:"externs"`

	// Debugger is nil with NoDebug.
	Debugger *debugger.Debugger `json:"-"`

	session *session
	request *request
	// answered is closed once the request is.
	answered chan struct{}
	answer   sync.Once
}

// launching is the part of a session that starts a program.
type launching struct {
	Launcher
	launches chan *Launch
	// configured is closed once the program may run.
	configured chan struct{}
	configure  func()
	ended      context.Context
	end        func()
}

// Serve speaks to one client, and returns when that disconnects. It runs the program on the
// calling goroutine, which for a window must be the main one.
func Serve(in io.Reader, out io.Writer, launcher Launcher) error {
	s := newSession(out, debugger.New(debugger.Options{}))
	l := &launching{Launcher: launcher, launches: make(chan *Launch), configured: make(chan struct{})}
	l.configure = sync.OnceFunc(func() { close(l.configured) })
	l.ended, l.end = context.WithCancel(context.Background())
	s.launch = l
	var err error
	go func() {
		defer close(l.launches)
		err = s.serve(in)
		s.debugger.Do(func() { l.terminate(s.debugger) })
	}()
	for launch := range l.launches {
		launch.run()
	}
	return err
}

func (l *launching) terminate(d *debugger.Debugger) {
	d.Terminate()
	l.end()
	l.configure()
}

// start returns once the program has loaded, so that the breakpoints which follow find their places.
func (s *session) start(r *request) {
	l := &Launch{session: s, request: r, answered: make(chan struct{})}
	err := decode(r.Arguments, l)
	switch {
	case err != nil:
	case s.started:
		err = errors.New("a session launches one program")
	case l.Program == "":
		err = errors.New("`program` is missing: give a game folder, a test or a script")
	case l.Frames != nil && *l.Frames < 0:
		err = errors.New("`frames` can't be negative")
	}
	if err != nil {
		s.respond(r, nil, err)
		return
	}
	if l.Program, l.Replay = s.files.pathOf(l.Program), s.files.pathOf(l.Replay); !l.NoDebug {
		l.Debugger = s.debugger
	}
	s.launch.launches <- l
	<-l.answered
}

func (l *Launch) respond(err error) {
	l.answer.Do(func() {
		l.session.started = err == nil
		l.session.respond(l.request, nil, err)
		close(l.answered)
	})
}

func (l *Launch) run() {
	s := l.session
	status, err := s.launch.Launch(s.launch.ended, l)
	select {
	case <-l.answered:
	default:
		l.respond(err)
		return
	}
	if err != nil {
		l.Print(Problem, err.Error())
	}
	s.debugger.Do(s.debugger.Terminate)
	s.send("exited", dap.ExitedEventBody{ExitCode: status})
	s.send("terminated", nil)
}

// SetFolder says where the files are whose names are not absolute.
func (l *Launch) SetFolder(path string) { l.session.files.setRoot(path) }

// Ready answers the request, and waits until the client has set its breakpoints. Call it once the program has loaded.
func (l *Launch) Ready() {
	if d := l.Debugger; d != nil && l.StopOnEntry {
		d.Do(func() { d.Pause(debugger.AtEntry) })
	}
	l.respond(nil)
	<-l.session.launch.configured
}

// Print shows lines in the client's console.
func (l *Launch) Print(category Category, text string) { l.session.output(category, text, nil, 0) }

// PrintAt is Print for text that comes from a line of a script, unless file is empty.
func (l *Launch) PrintAt(category Category, text, file string, line int) {
	if file == "" {
		l.Print(category, text)
	} else {
		l.session.output(category, text, l.session.files.source(file), line)
	}
}

func (s *session) configurationDone(json.RawMessage) (body, error) {
	if s.launch != nil {
		s.launch.configure()
	} else if !s.choseFaults {
		s.debugger.StopOnFaults(true)
	}
	return nil, nil
}
