package machine

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
)

func compile(t require.TestingT, text string, options compiler.Options) *bytecode.Program {
	result, err := compiler.Compile(compiler.Text("test.tapir", text), "test.tapir", options)
	require.NoError(t, err)
	require.NotNil(t, result.Program, "%v", result.Diagnostics)
	return result.Program
}

// host is one instance with all that it needs.
type host struct {
	Instance
	row    Row
	runner *Runner
}

func newHost(p *bytecode.Program, limits Limits) *host {
	h := &host{Instance: NewInstance(p), row: NewOwnRow(p), runner: NewRunner(limits)}
	h.runner.Bind(h.row.Binding)
	return h
}

func start(tb testing.TB, text string, limits Limits) *host {
	tb.Helper()
	return newHost(compile(tb, text, compiler.Options{}), limits)
}

// tick returns what was said, then the kind and line of each fault.
func (h *host) tick() []string {
	h.runner.Tick(&h.Instance, 0)
	return h.drain()
}

func (h *host) drain() (log []string) {
	for _, line := range h.runner.Out.Said {
		log = append(log, string(line.Text))
	}
	for _, fault := range h.runner.Out.Faults {
		log = append(log, fmt.Sprintf("%s at %d", fault.Kind, fault.At.Line()))
	}
	h.runner.Out.Reset()
	return log
}

// saved returns all of the instance's state in a form that can be compared.
func (h *host) saved(t require.TestingT) []byte {
	var (
		saver Saver
		w     wire.Writer
	)
	require.NoError(t, saver.Append(&w, &h.Instance, h.row))
	return append(saver.Dictionary(), w.Data...)
}
