package gogen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/text/source"
)

// mostPassedWords is the most that a direct form takes, or gives, in Go's registers. More go through the frame.
const mostPassedWords = 6

// writer writes one form of one function.
type writer struct {
	*programWriter
	form
	loops []loop
	// atHome marks the registers that have no Go variable. promoted holds the pinned ones that have.
	atHome   []bool
	promoted []ir.Reg

	lines []line
	// variables has the type of each Go variable, and used the spaces and labels that are named.
	variables map[string]string
	used      map[string]bool
	// cases holds those of a task form's switch.
	cases     []string
	reachable bool
	measures  bool
	shown     sourceLine

	// index is that of the instruction being written, and pc the next of its addresses to look at.
	index int
	pc    bytecode.Address
	// held has the suffixes of the variables for the lists that a loop has looked up in advance, until the instruction heldUntil.
	held      map[ir.Reg]string
	heldUntil int
	found     lookUp
	// charges holds those from index on.
	charges ir.Charges

	// isPrepaid is set in the second copy of a loop, the last of which ends at prepaidUntil.
	// copies has the number of the copy of each label in it.
	isPrepaid              bool
	prepaidUntil, lastCopy int
	copies                 map[ir.Label]int
}

// line is a line of Go. It is left out if it needs a space or label that is never used.
type line struct{ text, needs string }

type sourceLine struct {
	file *source.File
	line int
}

func newWriter(program *programWriter, f form) *writer {
	w := &writer{
		programWriter: program, form: f, loops: findLoops(f.fn), charges: f.fn.Charges, reachable: true,
		variables: map[string]string{}, used: map[string]bool{}, copies: map[ir.Label]int{},
	}
	w.placeRegisters()
	return w
}

func (w *writer) write() {
	signature, params := w.takeParams()
	w.writeRange(0, len(w.fn.Code))
	if w.label("fault"); w.used["fault"] {
		w.leave("t.Fault(pc, at, fuel, bad)")
	}
	w.print(signature, params)
}

func (w *writer) writeRange(from, to int) {
	for w.index = from; w.index < to; w.index++ {
		in := &w.fn.Code[w.index]
		before, after := w.charges.Take(w.index, false), w.charges.Take(w.index, true)
		if in.Op == ir.Mark {
			w.label(w.labelName(in.Label))
		} else if w.reachable {
			w.show(in.Site)
			if in.Op == ir.Service && in.Service.Blocks() {
				w.laterLabel(w.retryLabel())
			}
			w.charge(w.fn.Addresses[w.index], before)
			if w.instr(in); w.reachable {
				w.charge(w.fn.Addresses[w.index+1]-int32(after), after)
			}
		}
		if in.Op == ir.Count && !w.isPrepaid {
			w.label(doneLabel(w.index))
		}
	}
}

// takeParams returns the signature and the variables that it declares.
func (w *writer) takeParams() (signature string, params []string) {
	out := w.fn.Out
	isPassed := !w.isTask && out.Params.Words <= mostPassedWords
	if isPassed {
		params = passedNames("a", out.Params.Words)
		w.assignAll(w.fn.Params, params)
	} else {
		for _, param := range w.fn.Params {
			for _, word := range param.Words {
				w.assign(word.Reg, w.frameWord(w.fn.Homes[word.Reg]))
			}
		}
	}
	if w.isTask {
		return "(t *native.Task, pc int32, fuel int64) (int32, int64)", []string{"pc"}
	}
	if signature = "(t *native.Task, at, fuel int64"; len(params) > 0 {
		signature += ", " + strings.Join(params, ", ") + " int32"
	}
	return signature + ") (" + strings.Repeat("int32, ", int(passedResults(w.fn))) + "int64)", params
}

func passedResults(fn *ir.Func) int32 {
	if words := fn.Out.Result.Words; words <= mostPassedWords {
		return words
	}
	return 0
}

func passedNames(prefix string, count int32) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}

// print puts the body together with the declarations that it has turned out to need.
func (w *writer) print(signature string, params []string) {
	text, out := w.text, w.fn.Out
	fmt.Fprintf(text, "\n// For %s in %s.\nfunc %s%s {\n", commentText(out.Name), commentText(w.Out.Name()), w.nameOf(w.form), signature)
	if w.isTask {
		text.WriteString("const at = 0\n")
	}
	byType := map[string][]string{}
	for name, of := range w.variables {
		if !slices.Contains(params, name) {
			byType[of] = append(byType[of], name)
		}
	}
	for _, of := range []string{wordType, wordsType} {
		for names := range slices.Chunk(inOrder(byType[of]), 16) {
			// Go refuses a variable that is only ever set.
			fmt.Fprintf(text, "var %s %s\n_ = [...]%[2]s{%[1]s}\n", strings.Join(names, ", "), of)
		}
	}
	for _, name := range []string{"f", "g", "k"} {
		if w.used[name] {
			fmt.Fprintf(text, "%s := %s\n_ = %[1]s\n", name, w.space(name))
		}
	}
	if w.isTask && w.measures {
		text.WriteString("t.Measure()\n")
	}
	if len(w.cases) > 0 {
		fmt.Fprintf(text, "switch pc {\n%s}\n", strings.Join(w.cases, ""))
	}
	for _, l := range w.lines {
		if l.needs == "" || w.used[l.needs] {
			text.WriteString(l.text + "\n")
		}
	}
	text.WriteString("}\n")
}

func inOrder(names []string) []string {
	slices.SortFunc(names, func(a, b string) int {
		if a[0] == b[0] && len(a) != len(b) {
			return len(a) - len(b)
		}
		return strings.Compare(a, b)
	})
	return names
}

func (w *writer) printf(format string, args ...any) {
	w.lines = append(w.lines, line{text: fmt.Sprintf(format, args...)})
}

// show names the source of the code that follows.
func (w *writer) show(site *bytecode.Site) {
	if site == nil || site.At.File == nil {
		return
	}
	if at := (sourceLine{site.At.File, site.At.Line()}); at != w.shown {
		w.shown = at
		w.printf("// at %s:%d: %s", commentText(at.file.Name), at.line, commentText(at.file.LineText(at.line)))
	}
}

func (w *writer) labelName(label ir.Label) string {
	if number, isCopied := w.copies[label]; isCopied {
		return fmt.Sprint("L", label, "_", number)
	}
	return fmt.Sprint("L", label)
}

// doneLabel follows the Count at an index.
func doneLabel(count int) string { return fmt.Sprint("done", count) }

// label places one that is only jumped to from above.
func (w *writer) label(name string) {
	if w.used[name] {
		w.laterLabel(name)
		w.reachable = true
	}
}

// laterLabel places one that may be jumped to from below.
func (w *writer) laterLabel(name string) {
	w.lines, w.found = append(w.lines, line{name + ":", name}), lookUp{}
}

func (w *writer) jump(label string) {
	w.printf("goto %s", w.use(label))
	w.reachable = false
}

// next returns the address of the next of the instruction's operations that does more than move a few words.
func (w *writer) next() bytecode.Address {
	for ; ; w.pc++ {
		switch in := w.Out.Code[w.pc]; {
		case in.Op == bytecode.Move, in.Op == bytecode.Const, in.Op == bytecode.Copy && isFree(&w.Out.Transfers[in.B]):
		default:
			w.pc++
			return w.pc - 1
		}
	}
}

// last returns the address of the last operation of an instruction that does not use the window.
func (w *writer) last() bytecode.Address { return w.fn.Addresses[w.index+1] - 1 }

// leave returns from a task that can't go on. The fuel is native.Stopped.
func (w *writer) leave(fuel string) {
	if w.isTask {
		w.printf("return native.Stopped, %s", fuel)
	} else {
		w.printf("return %s%s", strings.Repeat("0, ", int(passedResults(w.fn))), fuel)
	}
}

// serve calls the machine, which may move the stacks and the heap.
func (w *writer) serve(pc bytecode.Address) {
	w.serveInPlace(pc)
	w.findSpacesAgain()
}

func (w *writer) serveInPlace(pc bytecode.Address) {
	w.printf("if fuel = t.Serve(%d, at, fuel); fuel == native.Stopped {", pc)
	w.leave("fuel")
	w.printf("}")
}

func (w *writer) findSpacesAgain() {
	w.lines = append(w.lines, line{"f = " + w.space("f"), "f"}, line{"g = " + w.space("g"), "g"})
	w.found = lookUp{}
}

// faultIf ends the task at an operation, for an operand. With no condition it always does.
func (w *writer) faultIf(condition string, pc bytecode.Address, operand string) {
	if condition != "" {
		w.printf("if %s {", condition)
	}
	w.printf("%s, %s = %d, %s", w.declare("pc", wordType), w.declare("bad", wordType), pc, operand)
	if w.jump("fault"); condition != "" {
		w.printf("}")
		w.reachable = true
	}
}

// charge writes the Charge instructions from an address on, and leaves pc after them.
func (w *writer) charge(pc bytecode.Address, steps int) {
	w.pc = pc
	for range steps {
		w.step(w.next())
	}
}

func (w *writer) step(pc bytecode.Address) {
	if !w.isPrepaid {
		w.printf("if fuel <= 0 {")
		w.serveInPlace(pc)
		w.printf("}")
	}
	w.printf("fuel--")
}
