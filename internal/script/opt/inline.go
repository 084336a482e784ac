package opt

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// Bounds that keep code, frames and chains of sites in proportion to the source.
const (
	maxInlineSize  = 48
	maxInlineDepth = 8
	// A program may grow by growthBudget instructions. After that, only functions no larger than a call are inlined.
	growthBudget = 50_000
	callSize     = 4
)

type inliner struct {
	// sizes holds the size of each function that may be inlined, and otherwise 0.
	sizes  []int
	depths []int
	budget int
}

func newInliner(funcs int) *inliner {
	return &inliner{sizes: make([]int, funcs), depths: make([]int, funcs), budget: growthBudget}
}

// offer makes a finished function a candidate, if it is small and can't suspend.
func (n *inliner) offer(fn *ir.Func) {
	if fn.CanSuspend || len(fn.Code) > maxInlineSize || n.depths[fn.Out.Index] >= maxInlineDepth {
		return
	}
	size, words := len(fn.Code), 0
	weigh := func(reg ir.Reg) { words += 1 + int(fn.Regs[reg].BlockWords) }
	for i := range fn.Params {
		fn.Params[i].EachReg(weigh)
	}
	for i := range fn.Code {
		in := &fn.Code[i]
		if in.Op == ir.Call && in.Callee == fn {
			return
		}
		in.EachUse(weigh)
		in.EachDef(weigh)
		if in.Wide != nil {
			size += len(in.Args) / 2
		}
	}
	if size = max(size, words/4); size <= maxInlineSize {
		n.sizes[fn.Out.Index] = size
	}
}

func (n *inliner) accepts(in *ir.Instr) bool {
	if in.Op != ir.Call {
		return false
	}
	size := n.sizes[in.Callee.Out.Index]
	if size == 0 || size > callSize+n.budget {
		return false
	}
	n.budget -= max(size-callSize, 0)
	return true
}

func (n *inliner) inlineCalls(fn *ir.Func) {
	code, copied := fn.Code, 0
	var out []ir.Instr
	for i := range code {
		call := &code[i]
		if !n.accepts(call) {
			continue
		}
		if out == nil {
			out = make([]ir.Instr, 0, 2*len(code)+maxInlineSize)
		}
		c := copier{caller: fn, call: call, out: append(out, code[copied:i]...)}
		c.copyCallee()
		out, copied = c.out, i+1
		n.depths[fn.Out.Index] = max(n.depths[fn.Out.Index], n.depths[call.Callee.Out.Index]+1)
	}
	if out != nil {
		out = append(out, code[copied:]...)
		fn.Code = out
	}
}

// copier replaces one call with the callee's code.
type copier struct {
	caller *ir.Func
	call   *ir.Instr
	out    []ir.Instr
	regs   map[ir.Reg]ir.Reg
	labels map[ir.Label]ir.Label
	// Neighbouring instructions mostly share their site.
	lastSite, lastCopy *bytecode.Site
}

func (c *copier) copyCallee() {
	callee, end := c.call.Callee, c.caller.NewLabel()
	c.regs, c.labels = map[ir.Reg]ir.Reg{}, map[ir.Label]ir.Label{}
	for i, param := range c.values(callee.Params) {
		c.assign(param, c.call.Args[i])
	}
	hasJump := false
	for i := range callee.Code {
		in := c.instr(callee.Code[i])
		if in.Op != ir.Return {
			c.out = append(c.out, in)
			continue
		}
		for j, value := range in.Args {
			c.assign(c.call.Results[j], value)
		}
		if i < len(callee.Code)-1 {
			c.out = append(c.out, ir.Instr{Op: ir.Jump, Label: end, Site: in.Site})
			hasJump = true
		}
	}
	if hasJump {
		c.out = append(c.out, ir.Instr{Op: ir.Mark, Label: end, Site: c.call.Site})
	}
}

func (c *copier) assign(to, from ir.Value) {
	if from.InMemory {
		c.out = append(c.out, ir.Instr{Op: ir.Write, Place: to.Place, Site: c.call.Site, Wide: &ir.Wide{Args: []ir.Value{from}}})
	}
	for i, word := range from.Words {
		c.out = append(c.out, ir.Instr{Op: ir.Move, Dst: to.Words[i].Reg, X: word, Site: c.call.Site})
	}
}

func (c *copier) instr(in ir.Instr) ir.Instr {
	in.Dst, in.X.Reg, in.Y.Reg, in.Place.Block = c.reg(in.Dst), c.reg(in.X.Reg), c.reg(in.Y.Reg), c.reg(in.Place.Block)
	if in.Jumps() || in.Op == ir.Mark || in.Op == ir.Head {
		if _, known := c.labels[in.Label]; !known {
			c.labels[in.Label] = c.caller.NewLabel()
		}
		in.Label = c.labels[in.Label]
	}
	if in.Site != c.lastSite {
		c.lastSite, c.lastCopy = in.Site, c.site(in.Site)
	}
	in.Site = c.lastCopy
	if in.Wide != nil {
		wide := *in.Wide
		wide.Args, wide.Results = c.values(wide.Args), c.values(wide.Results)
		in.Wide = &wide
	}
	return in
}

func (c *copier) reg(reg ir.Reg) ir.Reg {
	if reg != 0 && c.regs[reg] == 0 {
		c.regs[reg] = ir.Reg(len(c.caller.Regs))
		c.caller.Regs = append(c.caller.Regs, c.call.Callee.Regs[reg])
	}
	return c.regs[reg]
}

func (c *copier) values(values []ir.Value) []ir.Value {
	copies := make([]ir.Value, len(values))
	for i, value := range values {
		value.Place.Block, value.Words = c.reg(value.Place.Block), make([]ir.Operand, len(value.Words))
		for j, word := range values[i].Words {
			value.Words[j] = ir.Operand{Reg: c.reg(word.Reg), Const: word.Const}
		}
		copies[i] = value
	}
	return copies
}

func (c *copier) site(site *bytecode.Site) *bytecode.Site {
	if site == nil {
		return c.call.Site
	}
	return &bytecode.Site{At: site.At, Func: site.Func, InlinedAt: c.site(site.InlinedAt)}
}
