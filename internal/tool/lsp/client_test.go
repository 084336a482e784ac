package lsp

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/tool/jsonrpc"
)

type object = map[string]any

// caret marks the cursor in a test's text.
const caret = "‸"

// client plays an editor whose workspace has a space and an accent in its path.
type client struct {
	t        testing.TB
	dir      string
	raw      io.Writer
	conn     *jsonrpc.Conn
	incoming chan jsonrpc.Message
	ended    chan error

	diagnostics map[documentURI][]diagnostic
	logged      []string
}

func connect(t testing.TB) *client {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	c := &client{
		t: t, dir: filepath.Join(t.TempDir(), "mon jeu é"), raw: clientOut, conn: jsonrpc.NewConn(clientIn, clientOut),
		incoming: make(chan jsonrpc.Message, 1000), ended: make(chan error, 1), diagnostics: map[documentURI][]diagnostic{},
	}
	go func() {
		c.ended <- Serve(serverIn, serverOut)
		_ = serverOut.Close()
	}()
	go func() {
		defer close(c.incoming)
		for message, err := c.conn.Read(); err == nil; message, err = c.conn.Read() {
			c.incoming <- message
		}
	}()
	t.Cleanup(func() { _ = clientOut.Close() })
	return c
}

func start(t testing.TB, files map[string]string) *client {
	c := connect(t)
	for name, text := range files {
		c.write(name, text)
	}
	call[object](c, "initialize", object{"rootUri": c.uri("")})
	return c
}

func (c *client) write(name, text string) {
	path := filepath.Join(c.dir, name)
	require.NoError(c.t, os.MkdirAll(filepath.Dir(path), 0o755))
	require.NoError(c.t, os.WriteFile(path, []byte(text), 0o644))
}

func (c *client) uri(name string) documentURI {
	return fileURI(filepath.ToSlash(pathOf(fileURI(filepath.ToSlash(filepath.Join(c.dir, name))))))
}

func (c *client) notify(method string, params object) {
	require.NoError(c.t, c.conn.Send(nil, method, params))
}

func (c *client) response() jsonrpc.Message {
	for message := range c.incoming {
		switch message.Method {
		case "":
			return message
		case "textDocument/publishDiagnostics":
			var params publishDiagnosticsParams
			require.NoError(c.t, json.Unmarshal(message.Params, &params))
			c.diagnostics[params.URI] = params.Diagnostics
		default:
			c.logged = append(c.logged, string(message.Params))
		}
	}
	c.t.Fatal("the server ended")
	return jsonrpc.Message{}
}

func (c *client) try(method string, params any) jsonrpc.Message {
	require.NoError(c.t, c.conn.Send(json.RawMessage("1"), method, params))
	return c.response()
}

func call[Result any](c *client, method string, params object) (result Result) {
	c.t.Helper()
	response := c.try(method, params)
	require.Nil(c.t, response.Error)
	require.NoError(c.t, json.Unmarshal(response.Result, &result))
	return result
}

// open returns the params of a request at the caret.
func (c *client) open(name, text string) object {
	before, after, _ := strings.Cut(text, caret)
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": 1, "text": before + after}})
	line := before[strings.LastIndex(before, "\n")+1:]
	return object{
		"textDocument": object{"uri": c.uri(name)},
		"position":     position{uint32(strings.Count(before, "\n")), utf16Length(line)},
	}
}

func (c *client) change(name string, changes ...object) {
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri(name)}, "contentChanges": changes})
}

// problems waits until the server has dealt with all that was sent.
func (c *client) problems(name string) []diagnostic {
	// After a slow check, the diagnostics may follow the first answer.
	c.try("sync", nil)
	c.try("sync", nil)
	require.Empty(c.t, c.logged)
	return c.diagnostics[c.uri(name)]
}

func span(line, from, to uint32) textRange {
	return textRange{position{line, from}, position{line, to}}
}
