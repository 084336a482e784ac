package layout

import (
	"math"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

// What work weighs, in units of a move. The loop turn or call that leads to some code
// pays for stepWeight of it; a longer path gets a Charge.
//
// A world's hash depends on the steps that its scripts took, so old replays hold this file
// to what it does, even where a back end has found a cheaper way.
const (
	moveWeight    = 1
	plainWeight   = 2
	divideWeight  = 8
	lookUpWeight  = 16
	serviceWeight = 24
	stepWeight    = 104
	// carriedWeight is the most that a loop's body may inherit from the code above it.
	carriedWeight = 24
)

// weigher goes through a function's code.
type weigher struct {
	fn *ir.Func
	// next is the place for a charge that falls due now.
	next ir.Charge
	// weight is that of the heaviest path to here since a step was counted, and labels has the same for the jumps so far.
	weight int32
	labels []int32
	// windowWords is how much of the window is used.
	windowWords int32
}

// placeCharges returns the size of the window.
func placeCharges(fn *ir.Func) int32 {
	w := weigher{fn: fn, labels: make([]int32, fn.Labels)}
	for i := range fn.Code {
		w.next = ir.Charge{At: int32(i)}
		w.instr(&fn.Code[i])
		if fn.Code[i].EndsPath() {
			w.weight = 0
		}
	}
	return w.windowWords
}

func (w *weigher) add(weight int32) {
	if w.weight >= stepWeight {
		w.charge()
	}
	w.weight += weight
}

func (w *weigher) charge() { w.fn.Charges, w.weight = append(w.fn.Charges, w.next), plainWeight }

func (w *weigher) jump(weight int32, to ir.Label) {
	w.add(weight)
	w.labels[to] = max(w.labels[to], w.weight)
}

func (w *weigher) instr(in *ir.Instr) {
	switch homes := w.fn.Homes; in.Op {
	case ir.Move:
		w.move(homes[in.Dst], in.X)
	case ir.Arith:
		w.arith(in)
	case ir.Frame:
		w.add(plainWeight)
	case ir.Load, ir.Store:
		w.access(in)
	case ir.Read, ir.Write, ir.Fill:
		w.index(in)
		w.add(serviceWeight)
	case ir.Check, ir.Assert:
		w.first(in.X)
		w.add(plainWeight)
	case ir.Mark, ir.Head:
		if in.Op == ir.Head && w.weight > carriedWeight {
			w.charge()
		}
		w.weight = max(w.weight, w.labels[in.Label])
	case ir.Branch:
		w.operands(in.Arith, in.X, in.Y)
		w.jump(plainWeight, in.Label)
	case ir.Jump, ir.Loop, ir.Count:
		w.jump(plainWeight, in.Label)
	case ir.Return:
		w.returnValues(in.Args)
	case ir.Wait:
		w.wait(in)
	case ir.ScopeStart, ir.ScopeEnd:
	default:
		w.call(in)
	}
}

// first and second weigh an operand. A constant goes through that word of the window.
func (w *weigher) first(o ir.Operand) { w.inWindow(o, 1) }

func (w *weigher) second(o ir.Operand) { w.inWindow(o, 2) }

func (w *weigher) inWindow(o ir.Operand, words int32) {
	if o.IsConst() {
		w.reserve(words)
		w.add(moveWeight)
	}
}

func (w *weigher) reserve(words int32) { w.windowWords = max(w.windowWords, words) }

func (w *weigher) move(to bytecode.Reg, from ir.Operand) {
	if from.IsConst() || w.fn.Homes[from.Reg] != to {
		w.add(moveWeight)
	}
}

func (w *weigher) arith(in *ir.Instr) {
	switch op := in.Arith; {
	case op.IsUnary():
		w.first(in.X)
	case op == arith.Sub && in.X.IsConst():
		w.second(in.Y)
	case op == arith.CompareFixInt:
		w.second(in.Y)
		w.first(in.X)
		w.add(plainWeight)
	default:
		w.operands(op, in.X, in.Y)
	}
	switch op := in.Arith; {
	case op == arith.Sqrt || op == arith.Magnitude:
		w.add(serviceWeight)
	case op.Divides():
		w.add(divideWeight)
	default:
		w.add(plainWeight)
	}
}

func (w *weigher) operands(op arith.Op, x, y ir.Operand) {
	if mirrored, ok := ir.Mirror(op); ok && x.IsConst() {
		op, x, y = mirrored, y, x
	}
	if y.IsConst() && isFreeConstant(op, y.Const) {
		w.first(x)
		return
	}
	if op == arith.Gt || op == arith.Ge {
		x, y = y, x
	}
	w.first(x)
	w.second(y)
}

// isFreeConstant reports whether a constant on the right of an operation weighs nothing.
func isFreeConstant(op arith.Op, constant int32) bool {
	switch op {
	case arith.Quo, arith.Rem, arith.FixQuo, arith.Magnitude, arith.CompareIntFix:
		return false
	case arith.Le:
		return constant < math.MaxInt32
	case arith.Ge:
		return constant > math.MinInt32
	default:
		return constant > 0 || !op.Divides()
	}
}

func (w *weigher) index(in *ir.Instr) {
	if in.Place.Extent > 0 {
		w.second(in.Y)
	}
}

func (w *weigher) access(in *ir.Instr) {
	isMove := in.Place.Space == bytecode.InFrame && in.Place.Extent == 0
	if in.Op == ir.Store && isMove {
		w.move(w.fn.Homes[in.Place.Block]+in.Place.Offset, in.X)
		return
	}
	if in.Op == ir.Store {
		w.first(in.X)
	}
	switch w.index(in); {
	case isMove:
		w.add(moveWeight)
	case in.NeedsTransfer():
		w.add(serviceWeight)
	default:
		w.add(plainWeight)
	}
}

func (w *weigher) wait(in *ir.Instr) {
	weight := int32(plainWeight)
	if in.X != ir.Constant(1) {
		w.first(in.X)
		weight = serviceWeight
	}
	if to, jumps := w.fn.WaitsAndJumps(int(w.next.At)); jumps {
		w.jump(weight, to)
	} else {
		w.add(weight)
	}
}

func (w *weigher) returnValues(values []ir.Value) {
	switch {
	case !w.fn.ReturnsWord() || len(values) == 0:
		w.put(w.fn.Out.ResultReg, values)
	case len(values[0].Words) == 1:
		w.first(values[0].Words[0])
	default:
		w.reserve(1)
		w.put(w.fn.Window, values)
	}
	w.add(plainWeight)
}

func (w *weigher) put(to bytecode.Reg, values []ir.Value) {
	for _, value := range values {
		if value.InMemory {
			w.add(serviceWeight)
		}
		for i, word := range value.Words {
			w.move(to+int32(i), word)
		}
		to += value.Type.Words
	}
}

// call weighs a Call, Service or Runtime.
func (w *weigher) call(in *ir.Instr) {
	if in.IsWordRoutine() {
		w.wordRoutine(in)
		return
	}
	w.reserve(bytecode.FirstParam + int32(ir.WordsOf(in.Args)+ir.WordsOf(in.Results)))
	if in.Op == ir.Service && in.Service == bytecode.Trace {
		return
	}
	if w.put(w.fn.Window+bytecode.FirstParam, in.Args); in.Op == ir.Call {
		w.add(plainWeight)
	} else {
		w.add(serviceWeight)
	}
	if in.Op == ir.Call && in.Callee.ReturnsWord() {
		return
	}
	w.next.After = true
	for _, value := range in.Results {
		if value.InMemory {
			w.add(serviceWeight)
		}
		for _, word := range value.Words {
			if !word.IsConst() {
				w.add(moveWeight)
			}
		}
	}
}

func (w *weigher) wordRoutine(in *ir.Instr) {
	hasKey := in.Routine != bytecode.Length && in.Routine != bytecode.StringLength && in.Routine != bytecode.ListPush
	if hasKey {
		w.second(in.Args[1].Words[0])
	}
	if len(in.Results) == 0 {
		w.first(in.Args[len(in.Args)-1].Words[0])
	} else if in.Results[0].Words[0].IsConst() {
		w.reserve(1)
	}
	if hasKey && in.Args[0].Type.Kind == types.KindMap {
		w.add(lookUpWeight)
	} else {
		w.add(plainWeight)
	}
}
