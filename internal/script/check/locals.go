package check

import (
	"iter"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// copyCost is about the memory that a spawn block's copy of a local takes, in bytes.
const copyCost = 128

// variable is a local's declaration.
type variable struct {
	tree.Local
	name  *syntax.Ident
	owner *body
	// order counts declarations.
	order int
	hides *variable
	// ended is set once its block has.
	ended bool
	// symbol is set only when recording.
	symbol *Symbol
}

// locals is the stack of variables in scope.
type locals struct {
	// byName holds the innermost of each name, or else the last one, which has ended.
	byName   map[string]*variable
	stack    []*variable
	declared int
	// block is the innermost scope.
	block source.Span
}

// scopeMark is what closing a scope goes back to.
type scopeMark struct {
	height int
	block  source.Span
}

func (l *locals) open(block source.Span) scopeMark {
	mark := scopeMark{len(l.stack), l.block}
	l.block = block
	return mark
}

func (l *locals) close(mark scopeMark) {
	for i := len(l.stack) - 1; i >= mark.height; i-- {
		v := l.stack[i]
		v.ended = true
		if v.hides != nil {
			l.byName[v.Name] = v.hides
		}
	}
	l.stack, l.block = l.stack[:mark.height], mark.block
}

func (l *locals) find(name string) *variable {
	if v := l.byName[name]; v != nil && !v.ended {
		return v
	}
	return nil
}

// declareLocal brings a parameter or loop variable into scope.
func (c *checker) declareLocal(name *syntax.Ident, t *types.Type, kind Kind) *tree.Local {
	return c.declareLocalFrom(c.locals.block.Start, name, t, kind)
}

// declareLocalFrom brings a local into scope, from an offset to the end of the block.
func (c *checker) declareLocalFrom(start source.Offset, name *syntax.Ident, t *types.Type, kind Kind) *tree.Local {
	l := &c.locals
	v := &variable{Local: tree.Local{Name: name.Name, Type: t}, name: name, owner: c.body, order: l.declared, hides: l.find(name.Name)}
	l.byName[v.Name], l.stack, l.declared = v, append(l.stack, v), l.declared+1
	c.body.locals = append(c.body.locals, &v.Local)
	if c.info != nil && name.File != nil && name.Name != "" {
		visible := source.Span{File: l.block.File, Start: start, End: l.block.End}
		v.symbol = &Symbol{Kind: kind, Name: v.Name, At: name.Span(), Type: t, Scope: visible}
		c.info.Locals = append(c.info.Locals, v.symbol)
		c.record(name, v.symbol)
	}
	return &v.Local
}

func (c *checker) readLocal(v *variable, name *syntax.Ident) operand {
	c.record(name, v.symbol)
	if v.Type == nil {
		return c.invalid()
	}
	at := name.Span()
	return operandOf(&tree.LocalRef{Typed: tree.Typed{Type: v.Type, At: at}, Local: c.localIn(c.body, v, at)})
}

// localIn returns what stands for v in b: itself, or the copy that a spawn block takes.
func (c *checker) localIn(b *body, v *variable, at source.Span) *tree.Local {
	if v.owner == b {
		return &v.Local
	}
	if local := b.copies[v]; local != nil {
		return local
	}
	local := &tree.Local{Name: v.Name, Type: v.Type}
	if c.spend(&c.budgets.blocks, copyCost+int64(len(v.Name)), at) {
		c.localIn(b.outer, v, at)
		b.copies[v] = local
	}
	return local
}

// declaredNames yields the names of the variables that stmts declare outside any block.
func declaredNames(stmts []syntax.Stmt) iter.Seq[*syntax.Ident] {
	return func(yield func(*syntax.Ident) bool) {
		for _, s := range stmts {
			var names []*syntax.Ident
			switch s := s.(type) {
			case *syntax.BadStmt:
				names = s.Declares
			case *syntax.VarStmt:
				for _, v := range s.Vars {
					names = append(names, v.Name)
				}
			}
			for _, name := range names {
				if !yield(name) {
					return
				}
			}
		}
	}
}
