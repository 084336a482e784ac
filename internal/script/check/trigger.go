package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// triggerUse is a trigger statement that has yet to be matched with the others of its name.
type triggerUse struct {
	stmt *syntax.TriggerStmt
	fire *tree.Fire
	// params is nil after an error.
	params *types.Type
}

func (c *checker) triggerStmt(s *syntax.TriggerStmt, at tree.Placed) tree.Stmt {
	args := c.anyValues(s.Args, at.At)
	use := triggerUse{stmt: s, fire: &tree.Fire{Placed: at, Args: exprsOf(args)}}
	if params := typesOf(args); !slices.Contains(params, nil) && !c.hasSyntaxError(at.At) {
		for i, param := range params {
			params[i] = withPlainTasks(param)
		}
		use.params = types.TupleOf(params...)
	}
	c.triggerUses = append(c.triggerUses, use)
	return use.fire
}

// withPlainTasks returns t with task in place of task<T>, also in arrays, lists and maps.
func withPlainTasks(t *types.Type) *types.Type {
	switch t.Kind {
	case types.KindTask:
		return types.Task
	case types.KindArray, types.KindList, types.KindMap:
		if elem := withPlainTasks(t.Elem); elem != t.Elem {
			return withParts(t, t.Key, elem)
		}
	}
	return t
}

// matchTriggers holds every use of a trigger to the first in the source.
func (c *checker) matchTriggers() {
	slices.SortStableFunc(c.triggerUses, func(a, b triggerUse) int {
		at, bt := a.fire.At, b.fire.At
		return cmp.Or(cmp.Compare(c.unitOf[at.File].rank, c.unitOf[bt.File].rank), cmp.Compare(at.Start, bt.Start))
	})
	type declared struct {
		tree.Trigger
		symbol Symbol
	}
	byName := map[string]*declared{}
	for _, use := range c.triggerUses {
		name := use.stmt.Name
		first := byName[name.Name]
		if first == nil {
			first = &declared{symbol: Symbol{Kind: KindTrigger, Name: name.Name, At: name.Span()}}
			byName[name.Name] = first
			c.program.Triggers = append(c.program.Triggers, &first.Trigger)
		}
		c.record(name, &first.symbol)
		use.fire.Trigger = &first.Trigger
		switch {
		case use.params == nil:
		case first.Params == nil:
			first.Trigger = tree.Trigger{Name: name.Name, At: name.Span(), Params: use.params}
			first.symbol.Type = use.params
		case !types.Identical(use.params, first.Params):
			c.reportTriggerMismatch(use, &first.Trigger)
		}
	}
}

func (c *checker) reportTriggerMismatch(use triggerUse, first *tree.Trigger) {
	p := c.errorf(use.fire.At, "the trigger `%s` has the arguments `%v` here, but `%v` at %s", first.Name, use.params, first.Params, place(first.At)).
		Helpf("give every use of a trigger the same types of argument, or use another name")
	if len(use.params.Fields) != len(first.Params.Fields) {
		return
	}
	for i, arg := range use.stmt.Args {
		if isIntLiteral(arg) && first.Params.Fields[i].Type == types.Fix {
			p.Helpf("a trigger has no declaration to say that it wants a fix: write `%s.0`", quote(arg))
		}
	}
}
