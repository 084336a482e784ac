package main

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// operations holds the Go for each Dispatch that is not a sequence. In it,
//
//	$a, $b, $c      are the registers that the instruction names
//	$A, $B, $C, $X  are its operands and its Extent, and $ip points at it
//	$a := x         writes its result
//	$jump           goes on at its target, and $stop stops the inner loop at it
//	$follow n       says that the next instruction is n on from this one
//	$next           ends the case, with ip set
//
// Go inlines only the very smallest functions into one as large as the inner loop,
// so a few of package arith's are written out. Tests compare the two.
var operations = map[bytecode.Op]string{
	bytecode.Move:  "$a := $b",
	bytecode.Const: "$a := $B",

	bytecode.Add: "$a := $b + $c",
	bytecode.Sub: "$a := $b - $c",
	bytecode.Mul: "$a := $b * $c",
	bytecode.Div: nonZero + `q := $b / $c
		if $b%$c < 0 { q -= $c>>31 | 1 }
		$a := q`,
	bytecode.Mod: nonZero + `rest := $b % $c
		$a := rest + rest>>31&max($c, -$c)`,
	bytecode.Quo:    nonZero + "$a := $b / $c",
	bytecode.Rem:    nonZero + "$a := $b % $c",
	bytecode.FixMul: "$a := int32(fix.Fix($b).Mul(fix.Fix($c)))",
	bytecode.FixDiv: nonZero + fixDiv,
	bytecode.FixQuo: nonZero + "$a := int32(fix.FromInt($b / $c))",
	bytecode.And:    "$a := $b & $c",
	bytecode.Or:     "$a := $b | $c",
	bytecode.Shl:    "$a := $b << ($c & 31)",
	bytecode.Shr:    "$a := $b >> ($c & 31)",
	bytecode.Min:    "$a := min($b, $c)",
	bytecode.Max:    "$a := max($b, $c)",
	bytecode.CompareIntFix: `scaled := int64($b) * int64(fix.One)
		$a := arith.Word(scaled > int64($c)) - arith.Word(scaled < int64($c))`,
	bytecode.Eq: "$a := arith.Word($b == $c)",
	bytecode.Ne: "$a := arith.Word($b != $c)",
	bytecode.Lt: "$a := arith.Word($b < $c)",
	bytecode.Le: "$a := arith.Word($b <= $c)",

	bytecode.AddI:     "$a := $b + $C",
	bytecode.SubFromI: "$a := $C - $b",
	bytecode.MulI:     "$a := $b * $C",
	// -1-n is not negative where n is.
	bytecode.DivI:    positive + "$a := $b>>31 ^ int32(uint32($b>>31^$b)/uint32($C))",
	bytecode.ModI:    positive + "$a := ($b>>31 ^ int32(uint32($b>>31^$b)%uint32($C))) + $b>>31&$C",
	bytecode.FixDivI: positive + strings.ReplaceAll(fixDiv, "$c", "$C"),
	bytecode.FixMulI: "$a := int32(fix.Fix($b).Mul(fix.Fix($C)))",
	bytecode.AndI:    "$a := $b & $C",
	bytecode.OrI:     "$a := $b | $C",
	bytecode.ShlI:    "$a := $b << ($C & 31)",
	bytecode.ShrI:    "$a := $b >> ($C & 31)",
	bytecode.MinI:    "$a := min($b, $C)",
	bytecode.MaxI:    "$a := max($b, $C)",
	bytecode.EqI:     "$a := arith.Word($b == $C)",
	bytecode.NeI:     "$a := arith.Word($b != $C)",
	bytecode.LtI:     "$a := arith.Word($b < $C)",
	bytecode.GtI:     "$a := arith.Word($b > $C)",

	bytecode.Abs:   "$a := int32(fix.Fix($b).Abs())",
	bytecode.Ceil:  "$a := fix.Fix($b).Ceil()",
	bytecode.Round: "$a := fix.Fix($b).Round()",
	bytecode.Sin:   "$a := int32(fix.Fix($b).Sin())",
	bytecode.Cos:   "$a := int32(fix.Fix($b).Cos())",
	bytecode.Frame: "$a := r.in.frame",

	bytecode.GetGlobal:     "$a := *memory.at($B)",
	bytecode.SetGlobal:     "*memory.at($B) = $a",
	bytecode.GetProperty:   "$a := *(*int32)(" + property + ")",
	bytecode.SetProperty:   "*(*int32)(" + property + ") = $a",
	bytecode.GetFlag:       "$a := arith.Word(*(*bool)(" + property + "))",
	bytecode.SetFlag:       "*(*bool)(" + property + ") = $a != 0",
	bytecode.GetAt:         inArray + "$a := *fp.from($B).atUnsigned($c)",
	bytecode.SetAt:         inArray + "*fp.from($B).atUnsigned($c) = $a",
	bytecode.GetGlobalAt:   inArray + "$a := *memory.from($B).atUnsigned($c)",
	bytecode.SetGlobalAt:   inArray + "*memory.from($B).atUnsigned($c) = $a",
	bytecode.GetConstantAt: inArray + "$a := *wordsOf(r.in.program.Constants).atUnsigned($B + $c)",
	bytecode.CheckIndex:    "if uint32($a) >= uint32($B) { $stop }",
	bytecode.Assert:        "if $a == 0 { $stop }",

	bytecode.Len: collection + "$a := c.count",
	bytecode.StringLen: `var length int32
		if literals := r.in.program.StringLengths; uint32($b) < uint32(len(literals)) {
			length = literals[$b]
		} else if h := r.in.heap; h != nil && uint32(^$b) < uint32(len(h.strings.slots)) {
			length = h.strings.slots[^$b].chars
		}
		$a := length`,
	bytecode.GetElement: inList + "$a := " + element,
	bytecode.SetElement: inList + element + " = $a",
	bytecode.Push: collection + `if c.count >= c.paid { $stop }
		*items.atUnsigned(c.at + c.count) = $a
		c.count++`,
	bytecode.HasKey:   findKey + "$a := arith.Word(link != 0)",
	bytecode.GetValue: findKey + "if link == 0 { $stop }\n$a := " + value,
	bytecode.PeekValue: findKey + `var word int32
		if link != 0 { word = ` + value + ` }
		$a := word`,
	bytecode.SetValue: findKey + "if link == 0 { $stop }\n" + value + " = $a",

	bytecode.Jump:    "$follow $C",
	bytecode.JumpEq:  "if $a == $b { $jump }",
	bytecode.JumpNe:  "if $a != $b { $jump }",
	bytecode.JumpLt:  "if $a < $b { $jump }",
	bytecode.JumpLe:  "if $a <= $b { $jump }",
	bytecode.JumpEqI: "if $a == $B { $jump }",
	bytecode.JumpNeI: "if $a != $B { $jump }",
	bytecode.JumpLtI: "if $a < $B { $jump }",
	bytecode.JumpGtI: "if $a > $B { $jump }",
	bytecode.Loop:    step + "$follow $C",
	bytecode.Count:   step + "i := $a + 1\n$a = i\nif i < $b { $jump }",
	bytecode.CountI:  step + "i := $a + 1\n$a = i\nif i < $B { $jump }",
	bytecode.Charge:  step,

	bytecode.Call: `depth := *fp.at(bytecode.DepthReg)
		if fuel <= 0 || depth >= r.maxDepth || fp.since(memory)+$B+$ip.jump($C).A > t.end { $stop }
		fuel--
		fp = fp.from($B)
		*fp.at(bytecode.ReturnReg), *fp.at(bytecode.DepthReg) = $ip.since(r.code), depth+1
		$follow $C + 1`,
	bytecode.Return: `ip = r.code.jump(*fp.at(bytecode.ReturnReg))
		fp, ip = fp.from(-ip.B), ip.jump(1)
		$next`,
	bytecode.ReturnWord: `result := $a
		ip = r.code.jump(*fp.at(bytecode.ReturnReg))
		fp = fp.from(-ip.B)
		*fp.at(ip.A), ip = result, ip.jump(1)
		$next`,
	bytecode.Wait: `t.pc, t.fp = $ip.since(r.code), fp.since(memory)
		if r.index+1 >= r.sweepEnd || t.next().state != ready {
			r.fuel = fuel
			return false
		}
		t, r.index, r.taskMark = t.next(), r.index+1, fuel
		ip, fp = r.code.jump(t.pc), memory.from(t.fp)
		ip = ip.jump(ip.C)
		$next`,

	bytecode.GetFloat64: "x := *(*float64)(" + property + ")\n" + fixOf,
	bytecode.SetFloat64: "*(*float64)(" + property + ") = fix.Fix($a).Float64()",
	bytecode.GetFloat32: "x := float64(*(*float32)(" + property + "))\n" + fixOf,
	bytecode.SetFloat32: "*(*float32)(" + property + ") = float32(fix.Fix($a).Float64())",
	bytecode.GetInt64: "n := *(*int64)(" + property + `)
		if n != int64(int32(n)) { $stop }
		$a := int32(n)`,
	bytecode.SetInt64: "*(*int64)(" + property + ") = int64($a)",
}

// What several operations share.
const (
	nonZero = "if $c == 0 { $stop }\n"
	// positive is what the verifier has seen to. It spares a division Go's own tests.
	positive = "if $C <= 0 { $stop }\n"
	step     = "if fuel <= 0 { $stop }\nfuel--\n"
	property = "r.slot($B).place(r.row)"
	inArray  = "if uint32($c) >= uint32($X) { $stop }\n"

	collection = `slot := uint(uint32($b - 1))
		if slot >= uint(len(slots)) { $stop }
		c := &slots[slot]
		`
	inList  = collection + "if uint32($c) >= uint32(c.count) { $stop }\n"
	element = "*items.atUnsigned(c.at + $c*c.width + int32($X))"

	// findKey is findEntry for a key of one word.
	findKey = collection + `block, link := items.from(c.at), int32(0)
		if c.count != 0 {
			link = *block.atUnsigned(c.chainOf(mixed(keySeed, $c)))
			for link != 0 && *block.at(link - 1 + entryKey) != $c {
				link = *block.at(link - 1 + entryNext)
			}
		}
		`
	value = "*block.atUnsigned(link + entryKey + int32($X))"

	// fixDiv is fix.Fix.Div.
	fixDiv = `quotient := $b << 8
		if quotient>>8 == $b { quotient /= $c } else { quotient = int32(int64($b) << 8 / int64($c)) }
		$a := quotient`

	// fixOf is arith.FixOf.
	fixOf = `x *= 256
		if !(x > math.MinInt32-0.5 && x < math.MaxInt32+0.5) { $stop }
		$a := int32(int64(x) + int64(2*(x-float64(int64(x)))))`
)
