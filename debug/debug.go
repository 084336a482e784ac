// Package debug lets an editor debug the scripts of a Go program's game, forwards and backwards.
// A program that does not import it has no debugger.
//
//	options := []engine.Option{engine.Trigger0("Died", died)}
//	if *debugging {
//		options = append(options, debug.Listen(4711))
//	}
//	game, err := engine.Load(os.DirFS("mygame"), options...)
//
// The editor then attaches to that port, by the Debug Adapter Protocol. Such a game runs its scripts
// unoptimised and on one core, and keeps a history of up to 256 MiB, whether or not an editor has
// attached yet. Its worlds are those of any other, unless a script comes near a limit.
//
// While the debugger has stopped, or is in the past, [engine.Game.Step] does not return. Handlers,
// systems and externs are called once for each tick, however often that is gone over.
package debug

import (
	"fmt"
	"net"
	"sync"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/debugger"
)

// option has another name so that the field which holds it is not exported.
type option = engine.Option

// Server is a debugger that waits for an editor. It is an [engine.Option], for one game.
type Server struct {
	option
	debugger *debugger.Debugger
	listener net.Listener

	lock   sync.Mutex
	client net.Conn
}

// Listen opens a port of 127.0.0.1, or with 0 any that is free. If it can't, [engine.Load] says so.
// Any program on this machine can connect and change the game, so leave it out of a release.
func Listen(port int) *Server {
	s := &Server{debugger: debugger.New(debugger.Options{HostChanges: true, Reloads: true})}
	listener, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port})
	if err != nil {
		s.option = debuggee.Option(refusing{s.debugger, fmt.Errorf("the debugger can't open its port: %w", err)}).(engine.Option)
		return s
	}
	s.option, s.listener = debuggee.Option(s.debugger).(engine.Option), listener
	go s.serve()
	return s
}

// refusing fails the load of its game.
type refusing struct {
	*debugger.Debugger
	err error
}

func (r refusing) Attach(debuggee.Target) error { return r.err }

// serve takes one editor after another.
func (s *Server) serve() {
	for {
		client, err := s.listener.Accept()
		if err != nil {
			return
		}
		s.lock.Lock()
		s.client = client
		s.lock.Unlock()
		_ = debugadapter.Attach(client, client, s.debugger) // whatever ended the session, the game runs on
		_ = client.Close()
	}
}

// Port returns the one that is open, or 0.
func (s *Server) Port() int {
	if s.listener == nil {
		return 0
	}
	return s.listener.Addr().(*net.TCPAddr).Port
}

// Update keeps the window of a program with its own ebiten.Game responsive; display.Run needs no
// such help. Call it from your Update, with all that you would do there, and do nothing else:
//
//	func (g *Game) Update() error { return g.debugger.Update(g.update) }
//
// While the debugger has stopped, it returns nil with update still waiting in Step, and Draw
// shows the world of that moment. update runs on another goroutine, but never beside the caller.
func (s *Server) Update(update func() error) error { return s.debugger.Update(update) }

// Close closes the port and ends any session. The game runs on.
func (s *Server) Close() error {
	if s.listener == nil {
		return nil
	}
	err := s.listener.Close()
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.client != nil {
		_ = s.client.Close() // it may have ended already
	}
	return err
}
