package gogen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// loop is the instructions from a Head to the last from which it can be reached again.
type loop struct {
	head, end int
	suspends  bool
}

// findLoops returns them in order of their heads.
func findLoops(fn *ir.Func) (loops []loop) {
	ends := make([]int, fn.Labels)
	for i := range fn.Code {
		if in := &fn.Code[i]; in.Op == ir.Loop || in.Op == ir.Count {
			ends[in.Label] = i
		}
	}
	for head := range fn.Code {
		if fn.Code[head].Op != ir.Head {
			continue
		}
		l := loop{head: head, end: head}
		for i := head; i <= l.end; i++ {
			// An outer loop's last jump back may stand inside an inner one.
			if in := &fn.Code[i]; in.Op == ir.Head {
				l.end = max(l.end, ends[in.Label])
			} else if in.Suspends() {
				l.suspends = true
			}
		}
		loops = append(loops, l)
	}
	return loops
}

func (w *writer) loopAt(head int) loop {
	at, _ := slices.BinarySearchFunc(w.loops, head, func(l loop, head int) int { return cmp.Compare(l.head, head) })
	return w.loops[at]
}

func (w *writer) head(in *ir.Instr) {
	if w.isPrepaid {
		inner, _ := w.counted(w.index)
		w.unroll(inner)
		return
	}
	// Go would otherwise test these for nil in each turn.
	w.lines = append(w.lines, line{"_ = *f", "f"}, line{"_ = *g", "g"}, line{"_ = *k", "k"})
	w.holdLists(w.loopAt(w.index))
	w.prepay(w.index)
	w.laterLabel(w.labelName(in.Label))
}

// turn writes a Loop or a Count.
func (w *writer) turn(in *ir.Instr) {
	pc := w.last()
	if w.mayBeBlamed(pc) {
		w.printf("t.Turn(%d)", pc)
	}
	if w.isPrepaid {
		w.step(pc)
		return
	}
	again := "fuel--\ngoto " + w.use(w.labelName(in.Label))
	if in.Op == ir.Count {
		again = fmt.Sprintf("fuel--\nif %s++; %[1]s < %s {\ngoto %s\n}\ngoto %s",
			w.read(ir.Operand{Reg: in.Dst}), w.read(in.Y), w.labelName(in.Label), w.use(doneLabel(w.index)))
	}
	// If the two paths met again, Go would put the call between them, and every turn would jump over it.
	w.printf("if fuel > 0 {\n%s\n}", again)
	w.serveInPlace(pc)
	w.printf("%s", again)
	w.reachable = false
}

// mayBeBlamed reports whether a task can run out of steps within a loop, other than at its jump back.
func (w *writer) mayBeBlamed(end bytecode.Address) bool {
	code := w.Out.Code
	return slices.ContainsFunc(code[end+code[end].C:end], func(in bytecode.Instr) bool {
		return in.Op >= bytecode.Loop && in.Op != bytecode.Return && in.Op != bytecode.ReturnWord || in.Op == bytecode.Push || in.Op == bytecode.SetValue
	})
}

// holdLists looks up, before a loop in which no list can move or change its length, those that it goes over.
func (w *writer) holdLists(l loop) {
	body := w.fn.Code[l.head : l.end+1]
	if w.index < w.heldUntil || l.suspends || slices.ContainsFunc(body, func(in ir.Instr) bool { return !leavesHeapAlone(&in) }) {
		return
	}
	// sources has the instruction that sets a register, or nil if several do.
	sources := map[ir.Reg]*ir.Instr{}
	for i := range body {
		body[i].EachDef(func(reg ir.Reg) {
			if _, isSet := sources[reg]; isSet {
				sources[reg] = nil
			} else {
				sources[reg] = &body[i]
			}
		})
	}
	w.held, w.heldUntil = map[ir.Reg]string{}, l.end
	names := map[string]string{}
	for i := range body {
		if in := &body[i]; in.Op != ir.Runtime || in.Routine != bytecode.ListGet && in.Routine != bytecode.ListSet {
			continue
		}
		list := body[i].Args[0].Words[0]
		var handle string
		switch source, isSet := sources[list.Reg]; {
		case !isSet:
			handle = w.read(list)
		case source != nil && int(w.fn.Intervals[list.Reg].First) > l.head && loadsFixedGlobal(source, body):
			handle = w.wordIn(bytecode.InGlobals, source.Place.Offset)
		default:
			continue
		}
		if names[handle] == "" {
			names[handle] = fmt.Sprint(list.Reg)
			w.lookUpList(names[handle], handle)
		}
		w.held[list.Reg] = names[handle]
	}
}

func leavesHeapAlone(in *ir.Instr) bool {
	switch in.Op {
	case ir.Call, ir.Service:
		return false
	case ir.Load, ir.Store, ir.Read, ir.Write:
		return in.Place.Space != bytecode.InProperties || in.Wide == nil && !in.NeedsTransfer()
	case ir.Runtime:
		switch in.Routine {
		case bytecode.ListGet, bytecode.ListSet, bytecode.Length, bytecode.StringLength, bytecode.MapGet, bytecode.MapHas,
			bytecode.MapGetOr, bytecode.MulDiv, bytecode.AssertFailed:
			return true
		default:
			return false
		}
	default:
		return true
	}
}

// loadsFixedGlobal reports whether an instruction loads a word of the globals that some code never changes.
func loadsFixedGlobal(load *ir.Instr, code []ir.Instr) bool {
	word := load.Place.Offset
	return load.Op == ir.Load && load.Place.Space == bytecode.InGlobals && load.Place.Extent == 0 &&
		!slices.ContainsFunc(code, func(in ir.Instr) bool {
			place := in.Place
			return place.Space == bytecode.InGlobals &&
				(in.Op == ir.Write || in.Op == ir.Store && place.Offset <= word && word < place.Offset+max(place.Extent, 1))
		})
}
