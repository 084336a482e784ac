// Package opt makes IR faster without changing what it does: every fault stays,
// with its line and its call stack, and so does the suspension record. Only the
// count of steps and the size of frames may differ.
package opt

import (
	"slices"

	"github.com/tapir/tapir/internal/script/ir"
)

// maxOptimised is the size beyond which a function is not worth the time and memory.
const maxOptimised = 500_000

// Program optimises every function, callees first, so that what is inlined is already small.
func Program(p *ir.Program) {
	inliner := newInliner(len(p.Funcs))
	numberer := &numberer{constants: p.Out.Constants, computed: map[expression]fact{}}
	for _, fn := range calleesFirst(p) {
		if len(fn.Code) > maxOptimised {
			continue
		}
		numberer.literals = literalRegs(fn)
		splitElementAccess(fn)
		inliner.inlineCalls(fn)
		coalesce(fn)
		// Folding a branch leaves registers with one definition, which a second round can use.
		for round, again := 0, true; again && round < 3; round++ {
			again = numberer.number(fn)
			removeDeadCode(fn)
		}
		coalesce(fn)
		tidyJumps(fn)
		inliner.offer(fn)
	}
}

// calleesFirst orders the functions as far as recursion allows.
func calleesFirst(p *ir.Program) []*ir.Func {
	type visit struct {
		fn   *ir.Func
		next int
	}
	order := make([]*ir.Func, 0, len(p.Funcs))
	seen := make([]bool, len(p.Funcs))
	var path []visit
	enter := func(fn *ir.Func) {
		if !seen[fn.Out.Index] {
			seen[fn.Out.Index], path = true, append(path, visit{fn: fn})
		}
	}
	for _, root := range p.Funcs {
		for enter(root); len(path) > 0; {
			top := &path[len(path)-1]
			if top.next == len(top.fn.Code) {
				order, path = append(order, top.fn), path[:len(path)-1]
				continue
			}
			top.next++
			if in := &top.fn.Code[top.next-1]; in.Op == ir.Call {
				enter(in.Callee)
			}
		}
	}
	return order
}

func dropNops(fn *ir.Func) {
	kept := 0
	for i := range fn.Code {
		if fn.Code[i].Op != ir.Nop {
			fn.Code[kept] = fn.Code[i]
			kept++
		}
	}
	fn.Code = slices.Clip(fn.Code[:kept])
}
