package lsp

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/tool/jsonrpc"
)

func TestLifecycle(t *testing.T) {
	c := connect(t)
	assert.Equal(t, jsonrpc.ServerNotInitialized, c.try("textDocument/hover", nil).Error.Code)
	call[object](c, "initialize", nil)
	assert.Equal(t, "null", string(c.try("shutdown", nil).Result))
	assert.Equal(t, jsonrpc.InvalidRequest, c.try("textDocument/hover", nil).Error.Code)
	c.notify("exit", nil)
	require.NoError(t, <-c.ended)

	c = start(t, nil)
	c.notify("exit", nil)
	assert.ErrorIs(t, <-c.ended, ErrNoShutdown)
}

func TestBadRequestsNeverEndTheServer(t *testing.T) {
	c := start(t, nil)
	at := c.open("a.tapir", "global ‸hp = 1;")
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	hoverAt := func(params string) string {
		return frame(`{"id": 2, "method": "textDocument/hover", "params": ` + params + `}`)
	}
	for text, want := range map[string]jsonrpc.Code{
		frame("{"):                            jsonrpc.ParseError,
		frame(""):                             jsonrpc.ParseError,
		frame(strings.Repeat("[", 100000)):    jsonrpc.ParseError,
		"Content-Length: x\r\n\r\n{}":         jsonrpc.ParseError,
		"Content-Length: -1\r\n\r\n":          jsonrpc.ParseError,
		frame("[]"):                           jsonrpc.InvalidRequest,
		frame(`{"id": 2, "method": 3}`):       jsonrpc.InvalidRequest,
		frame(`{"id": 2}`):                    jsonrpc.InvalidRequest,
		frame(`{"id": 2, "method": "no"}`):    jsonrpc.MethodNotFound,
		hoverAt("3"):                          jsonrpc.InvalidParams,
		hoverAt("null"):                       jsonrpc.InvalidParams,
		hoverAt(`{"position": {"line": -1}}`): jsonrpc.InvalidParams,
	} {
		_, err := io.WriteString(c.raw, text)
		require.NoError(t, err)
		assert.Equal(t, want, c.response().Error.Code, text[:min(len(text), 80)])
		assert.NotNil(t, call[*hover](c, "textDocument/hover", at))
	}
	at["position"] = position{1 << 31, 1 << 31}
	assert.Nil(t, call[*hover](c, "textDocument/hover", at))
}

func TestEveryRequestAtEveryStageOfTyping(t *testing.T) {
	const script = "import lib;\nstruct P { x: [fix; 2] }\nfn P.f(self, n: int) -> P { for i in 0..n { self.x[i] += sin(1.); } }\n" +
		"fn P + P(a, b) -> P { trigger T(a.x.len()); }\nvar c = channel<task<P>>(); say await spawn { send(c, g()); };"
	c := start(t, map[string]string{"lib.tapir": "fn g() { }"})
	for end := range len(script) {
		at := c.open("a.tapir", script[:end]+caret)
		at["newName"] = "z"
		for method := range handlers {
			if strings.HasPrefix(method, "textDocument/") && !strings.Contains(method, "/did") {
				if failure := c.try(method, at).Error; failure != nil {
					require.Equal(t, jsonrpc.RequestFailed, failure.Code, "%s after %q: %v", method, script[:end], failure)
				}
			}
		}
	}
	c.problems("a.tapir")
}

// BenchmarkEdit times a keystroke from the change to its diagnostics, then a completion.
func BenchmarkEdit(b *testing.B) {
	var script strings.Builder
	for i := range 200 {
		fmt.Fprintf(&script, `## Moves.
fn fly_%d(from: fix2, to: fix2, speed: fix) -> bool {
    loop {
        var d = to - from;
        if d.magnitude() < 1.0 { return chance(0.5); }
        from += d.normalise() * speed;
        wait;
    }
}

`, i)
	}
	c := start(b, map[string]string{"game.toml": ""})
	at := c.open("a.tapir", strings.Replace(script.String(), "d.magnitude", "d.‸magnitude", 1))
	require.Empty(b, c.problems("a.tapir"))
	for b.Loop() {
		c.change("a.tapir", object{"range": span(9, 0, 0), "text": " "})
		require.NotEmpty(b, call[[]completionItem](c, "textDocument/completion", at))
	}
}
