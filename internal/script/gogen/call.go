package gogen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

func (w *writer) call(in *ir.Instr) {
	if in.Callee.CanSuspend {
		w.callThroughMachine(in)
		return
	}
	callee, first := in.Callee.Out, w.fn.Window+bytecode.FirstParam
	var args []string
	if callee.Params.Words <= mostPassedWords {
		args = w.readAll(in.Args)
	} else {
		w.put(first, in.Args)
	}
	pc, frame := w.next(), fmt.Sprintf("at+(1<<32+%d)", w.fn.Window)
	w.measures = true
	w.printf("if fuel <= 0 || !t.Fits(%s, %d) {", frame, callee.Words)
	w.serve(pc)
	w.printf("}\nfuel--")

	results := passedNames("r", passedResults(in.Callee))
	for _, name := range results {
		w.declare(name, wordType)
	}
	condition, early, hasGuard := guardOf(in.Callee, args)
	if hasGuard {
		w.printf("if %s {", condition)
		for i, word := range early {
			w.set(results[i], word)
		}
		w.printf("} else {")
	}
	w.printf("*native.At(t.Frame(at), %d) = %d", w.fn.Window+bytecode.ReturnReg, pc)
	w.printf("if %s = %s(%s); fuel == native.Stopped {", strings.Join(append(results, "fuel"), ", "),
		w.nameOf(form{fn: in.Callee}), strings.Join(append([]string{"t", frame, "fuel"}, args...), ", "))
	w.leave("fuel")
	w.printf("}")
	if w.findSpacesAgain(); hasGuard {
		w.printf("}")
	}
	if len(results) > 0 {
		w.assignAll(in.Results, results)
	} else {
		w.take(in.Results, first+callee.Params.Words)
	}
}

// guardOf finds whether a function starts with a test of its arguments that may return at
// once, as the base case of a recursion does. Its callers make that test themselves, which
// spares half the calls of one that branches. It returns the test and the results.
func guardOf(fn *ir.Func, args []string) (condition string, results []string, ok bool) {
	test := &fn.Code[0]
	if test.Op != ir.Branch || len(args) == 0 || fn.Out.Result.Words > mostPassedWords {
		return "", nil, false
	}
	op, exit := ir.Negate(test.Arith), 1
	if fn.Code[exit].Op != ir.Return {
		op, exit = test.Arith, 1+slices.IndexFunc(fn.Code, func(in ir.Instr) bool { return in.Op == ir.Mark && in.Label == test.Label })
	}
	if fn.Code[exit].Op != ir.Return || slices.ContainsFunc(fn.Charges, func(c ir.Charge) bool { return int(c.At) == exit }) {
		return "", nil, false
	}
	ok = true
	read := func(o ir.Operand) string {
		if o.IsConst() {
			return fmt.Sprint(o.Const)
		}
		i := int(fn.Homes[o.Reg] - bytecode.FirstParam)
		if fn.Intervals[o.Reg].First != 0 || i >= len(args) {
			ok = false
			return ""
		}
		return args[i]
	}
	for _, value := range fn.Code[exit].Args {
		for _, word := range value.Words {
			results = append(results, read(word))
		}
	}
	condition = comparison(op, read(test.X), read(test.Y))
	return condition, results, ok && len(results) == int(fn.Out.Result.Words)
}

// callThroughMachine calls a function that may suspend. The machine comes back here once that has returned.
func (w *writer) callThroughMachine(in *ir.Instr) {
	results := w.put(w.fn.Window+bytecode.FirstParam, in.Args)
	pc := w.next()
	w.suspend(pc, resumeLabel(pc))
	w.printf("return ^%d, fuel", pc)
	if w.label(resumeLabel(pc)); in.Callee.ReturnsWord() {
		w.assignAll(in.Results, []string{w.frameWord(w.Out.Code[pc].A)})
	} else {
		w.take(in.Results, results)
	}
}

func (w *writer) returnValues(values []ir.Value) {
	switch passed := int(passedResults(w.fn)); {
	case w.isTask && w.Out.Code[w.last()].Op == bytecode.ReturnWord:
		w.put(w.Out.Code[w.last()].A, values)
	case w.isTask || passed == 0:
		w.put(w.fn.Out.ResultReg, values)
		if !w.isTask {
			w.printf("return fuel")
		}
	case len(values) == 0: // the end of a function that always returns before it
		w.printf("return %sfuel", strings.Repeat("0, ", passed))
	default:
		w.printf("return %s, fuel", strings.Join(w.readAll(values), ", "))
	}
	if w.reachable = false; w.isTask {
		w.printf("return ^%d, fuel", w.last())
	}
}

func resumeLabel(pc bytecode.Address) string { return fmt.Sprint("after", pc) }

func (w *writer) retryLabel() string { return fmt.Sprint("retry", w.fn.Addresses[w.index]) }

// suspend stores the pinned registers that are not at home, and adds the case that loads them again.
func (w *writer) suspend(pc bytecode.Address, resume string) {
	text := fmt.Sprintf("case %d:\n", pc)
	for _, reg := range w.promoted {
		if span := w.fn.Intervals[reg]; int(span.First) <= w.index && w.index < int(span.Last) {
			home, name := w.frameWord(w.fn.Homes[reg]), w.variable(reg)
			// A reference is at home already.
			if text += name + " = " + home + "\n"; w.fn.Regs[reg].Ref == nil {
				w.set(home, name)
			}
		}
	}
	w.cases = append(w.cases, text+"goto "+w.use(resume)+"\n")
}

// service has the machine perform a Service, or a Runtime that uses the window.
func (w *writer) service(in *ir.Instr) {
	results := w.put(w.fn.Window+bytecode.FirstParam, in.Args)
	pc := w.next()
	if in.Suspends() && in.Service.Blocks() {
		w.suspend(pc, w.retryLabel())
	} else if in.Suspends() {
		w.suspend(pc, resumeLabel(pc))
	}
	w.serve(pc)
	w.label(resumeLabel(pc))
	w.take(in.Results, results)
}

func (w *writer) wait(in *ir.Instr) {
	pc := w.last()
	resume := resumeLabel(pc)
	to, jumps := w.fn.WaitsAndJumps(w.index)
	if jumps {
		resume = w.labelName(to)
	}
	w.suspend(pc, resume)
	if op := w.Out.Code[pc]; op.Op == bytecode.Wait {
		w.printf("return %d, fuel", pc)
		w.reachable = false
	} else {
		w.set(w.frameWord(op.A), w.read(in.X))
		if w.serve(pc); jumps {
			w.jump(resume)
		}
	}
	w.label(resumeLabel(pc))
}
