// Package jsonrpc carries JSON-RPC messages in the Content-Length frames of the
// Language Server Protocol. A bad frame costs that frame, never the connection.
package jsonrpc

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// maxFrame leaves room for the largest script with every character escaped.
const maxFrame = 64 << 20

const lengthHeader = "content-length:"

// Code says why a request failed.
type Code int

// The codes of JSON-RPC and of the Language Server Protocol.
const (
	ParseError           Code = -32700
	InvalidRequest       Code = -32600
	MethodNotFound       Code = -32601
	InvalidParams        Code = -32602
	InternalError        Code = -32603
	ServerNotInitialized Code = -32002
	RequestFailed        Code = -32803
)

// Error is a failure that the other side is told of.
type Error struct {
	Code    Code   `json:"code"`
	Message string `json:"message"`
}

// Errorf returns an *Error.
func Errorf(code Code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string { return e.Message }

// Message is a request, a notification (no ID) or a response (no Method).
type Message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *Error          `json:"error,omitempty"`
}

// Conn is one end of a connection. One goroutine may read while another writes.
type Conn struct {
	in  *bufio.Reader
	out io.Writer
}

// NewConn returns a connection over two streams.
func NewConn(in io.Reader, out io.Writer) *Conn { return &Conn{bufio.NewReader(in), out} }

// Read returns the next message. After an *Error, which comes with the message's
// ID if it had one, reading may go on; any other error is the stream's own.
func (c *Conn) Read() (Message, error) {
	var message Message
	body, err := c.readFrame()
	if err != nil {
		return message, err
	}
	err = json.Unmarshal(body, &message)
	if _, malformed := errors.AsType[*json.SyntaxError](err); malformed {
		return message, Errorf(ParseError, "the message is not JSON: %v", err)
	}
	if err != nil || message.Method == "" && message.Result == nil && message.Error == nil {
		return message, Errorf(InvalidRequest, "a message must be an object with a method, a result or an error")
	}
	return message, nil
}

func (c *Conn) readFrame() ([]byte, error) {
	length, err := c.readHeaders()
	if err != nil {
		return nil, err
	}
	if length > maxFrame {
		if _, err := io.CopyN(io.Discard, c.in, length); err != nil {
			return nil, err
		}
		return nil, Errorf(InvalidRequest, "the message is larger than %d MiB", maxFrame>>20)
	}
	body := make([]byte, length)
	_, err = io.ReadFull(c.in, body)
	return body, err
}

// readHeaders looks for the length anywhere in a line, since what is left of a
// bad frame has no line break before the next header.
func (c *Conn) readHeaders() (length int64, err error) {
	length = -1
	for started := false; ; {
		line, err := c.readLineEnd()
		if err != nil {
			return 0, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		if at := bytes.LastIndex(line, []byte(lengthHeader)); at >= 0 {
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(lengthHeader):])), 10, 64); err != nil {
				length = -1
			}
		}
		switch {
		case len(line) > 0:
			started = true
		case length >= 0:
			return length, nil
		case started:
			return 0, Errorf(ParseError, "the message has no valid Content-Length header")
		}
	}
}

// readLineEnd returns a line or, of a very long one, the last part.
func (c *Conn) readLineEnd() ([]byte, error) {
	var previous []byte
	for {
		part, err := c.in.ReadSlice('\n')
		if !errors.Is(err, bufio.ErrBufferFull) {
			return append(previous, part...), err
		}
		previous = append(previous[:0], part...)
	}
}

// Reply answers a request with its result or, if failure is not nil, with that.
func (c *Conn) Reply(id json.RawMessage, result any, failure error) (err error) {
	message := Message{ID: id}
	if id == nil {
		message.ID = json.RawMessage("null")
	}
	if known, ok := errors.AsType[*Error](failure); ok {
		message.Error = known
	} else if failure != nil {
		message.Error = &Error{Code: RequestFailed, Message: failure.Error()}
	} else if message.Result, err = json.Marshal(result); err != nil {
		return err
	}
	return c.write(message)
}

// Send sends a request or, with a nil id, a notification.
func (c *Conn) Send(id json.RawMessage, method string, params any) error {
	encoded, err := json.Marshal(params)
	if err != nil {
		return err
	}
	return c.write(Message{ID: id, Method: method, Params: encoded})
}

func (c *Conn) write(message Message) error {
	message.Version = "2.0"
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}
