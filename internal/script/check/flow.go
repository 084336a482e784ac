package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// reach says whether running code can get to a place.
type reach uint8

const (
	reachable reach = iota
	unreachable
	// unreachableReported needs no further warning.
	unreachableReported
)

// flow is what is known of the paths through a body, up to the statement being checked.
type flow struct {
	reach reach
	loop  *loop
	// returns and yields count the reachable returns, and the places that may suspend or end the task.
	returns, yields int
	// changed has the type of the list for each place that may change one, or nil for any list.
	changed []*types.Type
	// calls holds the callees of the script's own, for which that is not known yet.
	calls []*function
	// busyLoops counts those found in this body.
	busyLoops int
}

type loop struct{ hasBreak bool }

// stop notes that the statement just checked never falls through.
func (f *flow) stop() { f.reach = max(f.reach, unreachable) }

func (c *checker) noteYield() {
	if c.body != nil && c.body.reach == reachable {
		c.body.yields++
	}
}

func (c *checker) noteChange(collection *types.Type) {
	if c.body != nil && (collection == nil || collection.Kind == types.KindList) {
		c.body.changed = append(c.body.changed, collection)
	}
}

func (c *checker) noteCall(f *function) {
	if f.scope == c.scope && f.code != nil && c.body.reach == reachable {
		c.body.calls = append(c.body.calls, f)
		return
	}
	if f.yields {
		c.noteYield()
	}
	if f.changesLists {
		c.noteChange(nil)
	}
}

// hasSyntaxError reports whether span has a syntax error, so that its flow is unknown.
func (c *checker) hasSyntaxError(span source.Span) bool {
	return c.unitOf[span.File].hasSyntaxError(span)
}

func (c *checker) warnIfUnreachable(s syntax.Stmt) {
	if c.body.reach != unreachable {
		return
	}
	c.body.reach = unreachableReported
	if !s.Extent().File.HasErrors {
		c.warnf(s.Span(), "unreachable code").
			Helpf("no path leads past the `return`, `break`, `continue` or endless `loop` above: remove this, or move it up")
	}
}

// requireReturn reports it if the end of a body that has results is reachable.
func (c *checker) requireReturn(at source.Span, name string, block *syntax.Block, whole source.Span) {
	if c.body.reach != reachable || c.hasSyntaxError(whole) {
		return
	}
	p := c.errorf(at, "%s does not return a value on every path", name).
		Helpf("add a `return` with a value before the `}` on line %d", whole.File.Line(whole.End-1))
	if len(block.Stmts) == 0 {
		return
	}
	switch last := block.Stmts[len(block.Stmts)-1].(type) {
	case *syntax.LoopStmt:
		if isTrue(last.Cond) {
			p.Helpf("write `loop` in place of `while true`: only a `loop` is known never to end by itself")
		}
	case *syntax.ExprStmt:
		if _, isCall := last.X.(*syntax.Call); !isCall {
			p.Helpf("a function does not give its last value by itself: write `return %s;`", quote(last.X))
		}
	}
}

func isTrue(e syntax.Expr) bool {
	literal, ok := e.(*syntax.BoolLit)
	return ok && literal.Value
}

// busyLoop is a loop that neither suspends nor ends, unless one of its calls does.
type busyLoop struct {
	at    source.Span
	calls []*function
}

// noteIfBusy looks at a loop with no way out of its own, given the flow before it.
// Of loops within each other, the innermost gets the warning.
func (c *checker) noteIfBusy(s *syntax.LoopStmt, before flow) {
	b := c.body
	if before.reach == reachable && b.returns == before.returns && b.yields == before.yields &&
		b.busyLoops == before.busyLoops && !c.hasSyntaxError(s.Span()) {
		b.busyLoops++
		c.busyLoops = append(c.busyLoops, busyLoop{s.Lead(), b.calls[len(before.calls):]})
	}
}

func (c *checker) warnOfBusyLoops() {
	for _, l := range c.busyLoops {
		if !slices.ContainsFunc(l.calls, func(f *function) bool { return f.yields }) {
			c.warnf(l.at, "this loop never waits and never ends, so its task will hit the step limit").
				Helpf("add `wait;` inside it to go on in the next tick, or a `break`")
		}
	}
}

// spreadYields marks each function that reaches one that may suspend, or one that may change a list.
func (c *checker) spreadYields() {
	c.spread(func(f *function) *bool { return &f.yields })
	c.spread(func(f *function) *bool { return &f.changesLists })
	for _, l := range c.readingLoops {
		l.loop.ReadsOnly = !slices.ContainsFunc(l.calls, func(f *function) bool { return f.yields || f.changesLists })
	}
}

func (c *checker) spread(mark func(*function) *bool) {
	pending := slices.DeleteFunc(slices.Clone(c.funcs), func(f *function) bool { return !*mark(f) })
	for len(pending) > 0 {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, caller := range f.callers {
			if !*mark(caller) {
				*mark(caller) = true
				pending = append(pending, caller)
			}
		}
	}
}
