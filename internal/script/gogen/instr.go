package gogen

import (
	"fmt"
	"math/bits"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

func (w *writer) instr(in *ir.Instr) {
	switch in.Op {
	case ir.Move:
		w.assign(in.Dst, w.read(in.X))
	case ir.Arith:
		w.arith(in)
	case ir.Frame:
		w.assign(in.Dst, "t.Now()")
	case ir.Load, ir.Store:
		w.access(in)
	case ir.Read, ir.Write:
		w.transfer(w.lastTransfer(), in.Y)
	case ir.Fill:
		w.serve(w.last())
	case ir.Check:
		w.checkIndex(in.X, in.Y.Const)
	case ir.Assert:
		w.faultIf(w.read(in.X)+" == 0", w.last(), "0")
	case ir.Head:
		w.head(in)
	case ir.Jump:
		w.jump(w.labelName(in.Label))
	case ir.Branch:
		w.printf("if %s {\ngoto %s\n}", comparison(in.Arith, w.read(in.X), w.read(in.Y)), w.use(w.labelName(in.Label)))
	case ir.Loop, ir.Count:
		w.turn(in)
	case ir.Return:
		w.returnValues(in.Args)
	case ir.Call:
		w.call(in)
	case ir.Service:
		w.service(in)
	case ir.Wait:
		w.wait(in)
	case ir.Runtime:
		w.routine(in)
	default:
		panic(fmt.Sprint("gogen: nothing writes the instruction ", in.Op))
	}
}

func (w *writer) lastTransfer() *bytecode.Transfer { return &w.Out.Transfers[w.Out.Code[w.last()].B] }

// access writes a Load or a Store.
func (w *writer) access(in *ir.Instr) {
	place, isLoad := in.Place, in.Op == ir.Load
	var word string
	switch isProperty := place.Space == bytecode.InProperties; {
	case isProperty && in.NeedsTransfer() && isLoad:
		w.transfer(w.lastTransfer(), in.Y)
		word = w.frameWord(w.lastTransfer().To.Offset)
	case isProperty && in.NeedsTransfer():
		w.set(w.frameWord(w.lastTransfer().From.Offset), w.read(in.X))
		w.transfer(w.lastTransfer(), in.Y)
		return
	case isProperty && place.Kind == types.KindBool && isLoad:
		word = fmt.Sprintf("native.Word(*t.Flag(%d))", place.Offset)
	case isProperty && place.Kind == types.KindBool:
		w.printf("*t.Flag(%d) = %s != 0", place.Offset, w.read(in.X))
		return
	case isProperty:
		word = fmt.Sprintf("*t.Property(%d)", place.Offset)
	case place.Extent > 0 && !w.checkIndex(in.Y, place.Extent):
		return
	default:
		word = fmt.Sprintf("%s[%s]", w.use(spaceNames[place.Space]), w.subscript(w.offsetOf(place), place.Extent, in.Y))
	}
	if isLoad {
		w.assign(in.Dst, word)
	} else {
		w.set(word, w.read(in.X))
	}
}

var comparisons = [...]string{arith.Eq: "==", arith.Ne: "!=", arith.Lt: "<", arith.Le: "<=", arith.Gt: ">", arith.Ge: ">="}

func comparison(op arith.Op, x, y string) string { return x + " " + comparisons[op] + " " + y }

// expressions has a format for each operation that is one Go expression, and fixExpressions for those that need package fix.
var (
	expressions = map[arith.Op]string{
		arith.Add: "%s + %s", arith.Sub: "%s - %s", arith.Mul: "%s * %s", arith.And: "%s & %s", arith.Or: "%s | %s",
		arith.Div: "native.Div(%s, %s)", arith.Mod: "native.Mod(%s, %s)", arith.Quo: "%s / %s", arith.Rem: "%s %% %s",
		arith.Shl: "int32(%s) << (%s & 31)", arith.Shr: "int32(%s) >> (%s & 31)",
		arith.FixMul: "int32(int64(%s) * int64(%s) >> 8)", arith.FixQuo: "%s / %s << 8",
		arith.CompareIntFix: "native.Word(int64(%[1]s)<<8 > int64(%[2]s)) - native.Word(int64(%[1]s)<<8 < int64(%[2]s))",
		arith.CompareFixInt: "native.Word(int64(%[1]s) > int64(%[2]s)<<8) - native.Word(int64(%[1]s) < int64(%[2]s)<<8)",
	}
	fixExpressions = map[arith.Op]string{
		arith.Magnitude: "int32(fix.Vec{X: fix.Fix(%s), Y: fix.Fix(%s)}.Magnitude())",
		arith.FixDiv:    "int32(fix.Fix(%s).Div(fix.Fix(%s)))",
		arith.Abs:       "int32(fix.Fix(%[1]s).Abs())", arith.Ceil: "fix.Fix(%[1]s).Ceil()", arith.Round: "fix.Fix(%[1]s).Round()",
		arith.Sqrt: "int32(fix.Fix(%[1]s).Sqrt())", arith.Sin: "int32(fix.Fix(%[1]s).Sin())", arith.Cos: "int32(fix.Fix(%[1]s).Cos())",
	}
)

func (w *writer) arith(in *ir.Instr) {
	op := in.Arith
	// Go refuses constants that overflow, and division by a constant zero.
	if result, ok := arith.Eval(op, in.X.Const, in.Y.Const); in.Y.IsConst() && (in.X.IsConst() || !ok) {
		if ok {
			w.assign(in.Dst, fmt.Sprint(result))
		} else {
			w.faultIf("", w.last(), w.read(in.X))
		}
		return
	}
	x, y := w.read(in.X), w.read(in.Y)
	if op == arith.Sqrt {
		w.faultIf(x+" < 0", w.last(), x)
	} else if op.Divides() && !in.Y.IsConst() {
		w.faultIf(y+" == 0", w.last(), "0")
	}
	choose := func(condition, then, otherwise string) {
		w.printf("if %s {", condition)
		w.assign(in.Dst, then)
		w.printf("} else {")
		w.assign(in.Dst, otherwise)
		w.printf("}")
	}
	switch isByPositive := in.Y.IsConst() && in.Y.Const > 0; {
	case op.IsComparison():
		w.assign(in.Dst, "native.Word("+comparison(op, x, y)+")")
	case op == arith.Min:
		choose(x+" < "+y, x, y)
	case op == arith.Max:
		choose(x+" > "+y, x, y)
	case op == arith.Div && isByPositive:
		w.assign(in.Dst, quotient(x, in.Y.Const))
	case op == arith.Mod && isByPositive:
		w.assign(in.Dst, fmt.Sprintf("%s - (%s)*%s", x, quotient(x, in.Y.Const), y))
	case expressions[op] != "":
		w.assign(in.Dst, fmt.Sprintf(expressions[op], x, y))
	default:
		w.usesFix = true
		w.assign(in.Dst, fmt.Sprintf(fixExpressions[op], x, y))
	}
}

// quotient is Euclidean division by a positive constant, with a multiplication. For a negative x it is ^(^x / by).
func quotient(x string, by int32) string {
	factor, shift := reciprocal(by)
	return fmt.Sprintf("%s>>31 ^ int32(uint64(uint32(%[1]s>>31^%[1]s))*%d>>%d)", x, factor, shift)
}

// reciprocal is exact for dividing a number of 31 bits, and its product fits in 64.
func reciprocal(by int32) (factor uint64, shift int) {
	shift = 31 + bits.Len32(uint32(by-1))
	return 1<<shift/uint64(by) + 1, shift
}
