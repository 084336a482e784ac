// Package lsp is Tapir's language server, built on the compiler's own parser and checker.
//
// Messages are handled one at a time and in order, so nothing here needs a lock.
//
// The unit of analysis is a script: a file that nothing imports, with all that it
// imports. An imported file may use the declarations of its importer, so it is
// understood only through the scripts that reach it. The workspace finds those
// among the open documents and the files on disk.
//
// Nothing is ever invalidated. Each cached result records a stamp for every file
// that went into it, and is used only while those stamps still match.
package lsp

import (
	"encoding/json"
	"errors"
	"io"
	"runtime/debug"
	"time"

	"github.com/tapir/tapir/internal/tool/jsonrpc"
)

// ErrNoShutdown is what Serve returns if it is told to exit with no shutdown
// request first, for which the protocol asks for exit status 1.
var ErrNoShutdown = errors.New("told to exit before shutdown")

const (
	// slowRefresh is how long diagnostics must take before queued edits are worth skipping.
	slowRefresh = 50 * time.Millisecond
	maxQueued   = 32
)

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	conn  *jsonrpc.Conn
	phase phase
	// canWatch is set if the client will tell of changes on disk when asked.
	canWatch bool
	*workspace

	// stale is set when the published diagnostics may be out of date.
	stale       bool
	lastRefresh time.Duration
	published   map[documentURI]publication
}

type incoming struct {
	message jsonrpc.Message
	err     error
}

// Serve talks to one client until it says to exit or in ends. A goroutine may
// stay blocked on in until that is closed.
func Serve(in io.Reader, out io.Writer) error {
	s := &server{conn: jsonrpc.NewConn(in, out), workspace: newWorkspace(), published: map[documentURI]publication{}}
	queue, done := make(chan incoming, maxQueued), make(chan struct{})
	defer close(done)
	go s.readInto(queue, done)
	for next := range queue {
		var err error
		switch {
		case errors.Is(next.err, io.EOF) || errors.Is(next.err, io.ErrUnexpectedEOF):
			return nil
		case isBadMessage(next.err):
			err = s.conn.Reply(next.message.ID, nil, next.err)
		case next.err != nil:
			return next.err
		case next.message.Method == "exit" && s.phase != shutDown:
			return ErrNoShutdown
		case next.message.Method == "exit":
			return nil
		case next.message.Method != "":
			err = s.handle(next.message)
		}
		if err == nil && s.stale && (len(queue) == 0 || s.lastRefresh < slowRefresh) {
			err = s.logFailure(recovered(s.refresh))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isBadMessage(err error) bool {
	_, is := errors.AsType[*jsonrpc.Error](err)
	return is
}

func (s *server) readInto(queue chan<- incoming, done <-chan struct{}) {
	defer close(queue)
	for {
		message, err := s.conn.Read()
		select {
		case queue <- incoming{message, err}:
		case <-done:
			return
		}
		if err != nil && !isBadMessage(err) {
			return
		}
	}
}

// handle returns an error only if the client can't be written to.
func (s *server) handle(message jsonrpc.Message) error {
	var result any
	err := recovered(func() (err error) {
		result, err = s.dispatch(message)
		return err
	})
	if message.ID != nil {
		return s.conn.Reply(message.ID, result, err)
	}
	if failure, ok := errors.AsType[*jsonrpc.Error](err); ok && failure.Code == jsonrpc.MethodNotFound {
		return nil
	}
	return s.logFailure(err)
}

// logFailure tells of a failure that has no request to answer.
func (s *server) logFailure(err error) error {
	if err == nil {
		return nil
	}
	return s.conn.Send(nil, "window/logMessage", messageParams{severityError, err.Error()})
}

// recovered turns a panic into an error: a bug in one feature must not end the session.
func recovered(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = jsonrpc.Errorf(jsonrpc.InternalError, "internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

func (s *server) dispatch(message jsonrpc.Message) (any, error) {
	handle, known := handlers[message.Method]
	switch isInitialize := message.Method == "initialize"; {
	case s.phase == starting && !isInitialize:
		return nil, jsonrpc.Errorf(jsonrpc.ServerNotInitialized, "the first request must be initialize")
	case s.phase == running && isInitialize:
		return nil, jsonrpc.Errorf(jsonrpc.InvalidRequest, "the server is initialized already")
	case s.phase == shutDown:
		return nil, jsonrpc.Errorf(jsonrpc.InvalidRequest, "the server has shut down")
	case !known:
		return nil, jsonrpc.Errorf(jsonrpc.MethodNotFound, "unknown method %q", message.Method)
	}
	return handle(s, message.Params)
}

type handler func(s *server, params json.RawMessage) (result any, err error)

var handlers = map[string]handler{
	"initialize":                          request((*server).initialize),
	"initialized":                         notification((*server).initialized),
	"shutdown":                            notification((*server).shutdown),
	"workspace/didChangeWatchedFiles":     notification((*server).diskChanged),
	"workspace/didChangeWorkspaceFolders": notification((*server).foldersChanged),
	"textDocument/didOpen":                notification((*server).didOpen),
	"textDocument/didChange":              notification((*server).didChange),
	"textDocument/didSave":                notification((*server).diskChanged),
	"textDocument/didClose":               notification((*server).didClose),
	"textDocument/hover":                  request((*server).hover),
	"textDocument/definition":             request((*server).definition),
	"textDocument/references":             request((*server).references),
	"textDocument/prepareRename":          request((*server).prepareRename),
	"textDocument/rename":                 request((*server).rename),
	"textDocument/completion":             request((*server).completion),
	"textDocument/signatureHelp":          request((*server).signatureHelp),
	"textDocument/documentSymbol":         request((*server).documentSymbols),
	"textDocument/formatting":             request((*server).formatting),
	"textDocument/codeAction":             request((*server).codeActions),
}

func request[Params, Result any](method func(*server, Params) (Result, error)) handler {
	return func(s *server, encoded json.RawMessage) (any, error) {
		var params Params
		if encoded != nil {
			if err := json.Unmarshal(encoded, &params); err != nil {
				return nil, jsonrpc.Errorf(jsonrpc.InvalidParams, "invalid params: %v", err)
			}
		}
		return method(s, params)
	}
}

// notification adapts a method that has no result.
func notification[Params any](method func(*server, Params) error) handler {
	return request(func(s *server, params Params) (any, error) { return nil, method(s, params) })
}

func (s *server) initialize(params initializeParams) (json.RawMessage, error) {
	for _, folder := range append(params.WorkspaceFolders, workspaceFolder{params.RootURI}) {
		s.addFolder(pathOf(folder.URI))
	}
	s.phase, s.canWatch = running, params.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration
	return initializeResult, nil
}

func (s *server) initialized(noParams) error {
	if !s.canWatch {
		return nil
	}
	return s.conn.Send(json.RawMessage(`"watch"`), "client/registerCapability", watchRegistration)
}

func (s *server) shutdown(noParams) error {
	s.phase = shutDown
	return nil
}

func (s *server) diskChanged(noParams) error {
	s.forgetListings()
	s.forgetSavedGames()
	s.stale = true
	return nil
}

func (s *server) foldersChanged(params foldersParams) error {
	for _, folder := range params.Event.Removed {
		delete(s.folders, pathOf(folder.URI))
	}
	for _, folder := range params.Event.Added {
		s.addFolder(pathOf(folder.URI))
	}
	return s.diskChanged(nil)
}
