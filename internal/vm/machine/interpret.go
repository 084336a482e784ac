package machine

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/vm/fix"
)

// run interprets the running task from pc. When the task waits and the next one
// is ready, run goes on with that one. It returns true if the task that is then
// running stands at an instruction that needs serve, and false if it has waited.
//
// Everything that it calls must be inlined: one real call would make Go keep
// ip, fp and fuel on the stack. A test checks that.
//
//nolint:gocyclo,cyclop,gocognit,funlen,maintidx // one flat case for each operation
func (r *Runner) run(pc bytecode.Address) bool {
	ip := r.code.jump(pc - 1)
	t := r.task()
	fp, fuel := wordsOf(r.in.memory).from(t.fp), r.fuel
	for {
		// Stepping here and not after the switch saves each instruction a jump.
		ip = ip.jump(1)
		switch ip.Dispatch {
		case bytecode.MoveMove:
			*fp.at(ip.A) = *fp.at(ip.B)
			ip = ip.jump(1)
			fallthrough
		case bytecode.Move:
			*fp.at(ip.A) = *fp.at(ip.B)
		case bytecode.ConstConst:
			*fp.at(ip.A) = ip.B
			ip = ip.jump(1)
			fallthrough
		case bytecode.Const:
			*fp.at(ip.A) = ip.B

		case bytecode.AddAdd:
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
			ip = ip.jump(1)
			fallthrough
		case bytecode.Add:
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
		case bytecode.SubSub:
			*fp.at(ip.A) = *fp.at(ip.B) - *fp.at(ip.C)
			ip = ip.jump(1)
			fallthrough
		case bytecode.Sub:
			*fp.at(ip.A) = *fp.at(ip.B) - *fp.at(ip.C)
		case bytecode.Mul:
			*fp.at(ip.A) = *fp.at(ip.B) * *fp.at(ip.C)
		case bytecode.Div:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = arith.EuclideanDiv(*fp.at(ip.B), by)
		case bytecode.Mod:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = arith.EuclideanMod(*fp.at(ip.B), by)
		case bytecode.Quo:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = *fp.at(ip.B) / by
		case bytecode.Rem:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = *fp.at(ip.B) % by
		case bytecode.FixMulFixMul:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(*fp.at(ip.C))))
			ip = ip.jump(1)
			fallthrough
		case bytecode.FixMul:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(*fp.at(ip.C))))
		case bytecode.FixDiv:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Div(fix.Fix(by)))
		case bytecode.FixQuo:
			by := *fp.at(ip.C)
			if by == 0 {
				goto stop
			}
			*fp.at(ip.A) = int32(fix.FromInt(*fp.at(ip.B) / by))
		case bytecode.And:
			*fp.at(ip.A) = *fp.at(ip.B) & *fp.at(ip.C)
		case bytecode.Or:
			*fp.at(ip.A) = *fp.at(ip.B) | *fp.at(ip.C)
		case bytecode.Shl:
			*fp.at(ip.A) = *fp.at(ip.B) << (*fp.at(ip.C) & 31)
		case bytecode.Shr:
			*fp.at(ip.A) = *fp.at(ip.B) >> (*fp.at(ip.C) & 31)
		case bytecode.Min:
			*fp.at(ip.A) = min(*fp.at(ip.B), *fp.at(ip.C))
		case bytecode.Max:
			*fp.at(ip.A) = max(*fp.at(ip.B), *fp.at(ip.C))
		case bytecode.CompareIntFix:
			*fp.at(ip.A) = arith.CompareMixed(*fp.at(ip.B), *fp.at(ip.C))
		case bytecode.Eq:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) == *fp.at(ip.C))
		case bytecode.Ne:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) != *fp.at(ip.C))
		case bytecode.Lt:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) < *fp.at(ip.C))
		case bytecode.Le:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) <= *fp.at(ip.C))

		case bytecode.AddI:
			*fp.at(ip.A) = *fp.at(ip.B) + ip.C
		case bytecode.SubFromI:
			*fp.at(ip.A) = ip.C - *fp.at(ip.B)
		case bytecode.MulI:
			*fp.at(ip.A) = *fp.at(ip.B) * ip.C
		case bytecode.DivI:
			n := *fp.at(ip.B)
			*fp.at(ip.A) = n>>31 ^ int32(uint32(n>>31^n)/uint32(ip.C)) // -1-n is not negative where n is
		case bytecode.ModI:
			rest := *fp.at(ip.B) % ip.C
			*fp.at(ip.A) = rest + rest>>31&ip.C
		case bytecode.FixDivI:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Div(fix.Fix(ip.C)))
		case bytecode.FixMulIFixMulI:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(ip.C)))
			ip = ip.jump(1)
			fallthrough
		case bytecode.FixMulI:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(ip.C)))
		case bytecode.AndI:
			*fp.at(ip.A) = *fp.at(ip.B) & ip.C
		case bytecode.OrI:
			*fp.at(ip.A) = *fp.at(ip.B) | ip.C
		case bytecode.ShlI:
			*fp.at(ip.A) = *fp.at(ip.B) << (ip.C & 31)
		case bytecode.ShrI:
			*fp.at(ip.A) = *fp.at(ip.B) >> (ip.C & 31)
		case bytecode.MinI:
			*fp.at(ip.A) = min(*fp.at(ip.B), ip.C)
		case bytecode.MaxI:
			*fp.at(ip.A) = max(*fp.at(ip.B), ip.C)
		case bytecode.EqI:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) == ip.C)
		case bytecode.NeI:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) != ip.C)
		case bytecode.LtI:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) < ip.C)
		case bytecode.GtI:
			*fp.at(ip.A) = arith.Word(*fp.at(ip.B) > ip.C)

		case bytecode.AbsAbs:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Abs())
			ip = ip.jump(1)
			fallthrough
		case bytecode.Abs:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Abs())
		case bytecode.Ceil:
			*fp.at(ip.A) = fix.Fix(*fp.at(ip.B)).Ceil()
		case bytecode.Round:
			*fp.at(ip.A) = fix.Fix(*fp.at(ip.B)).Round()
		case bytecode.Sin:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Sin())
		case bytecode.Cos:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Cos())
		case bytecode.Frame:
			*fp.at(ip.A) = r.in.frame

		case bytecode.GetGlobal:
			*fp.at(ip.A) = *wordsOf(r.in.memory).at(ip.B)
		case bytecode.SetGlobal:
			*wordsOf(r.in.memory).at(ip.B) = *fp.at(ip.A)
		case bytecode.GetPropertyGetProperty:
			*fp.at(ip.A) = *r.slots[ip.B].word(r.row)
			ip = ip.jump(1)
			fallthrough
		case bytecode.GetProperty:
			*fp.at(ip.A) = *r.slots[ip.B].word(r.row)
		case bytecode.SetPropertySetProperty:
			*r.slots[ip.B].word(r.row) = *fp.at(ip.A)
			ip = ip.jump(1)
			fallthrough
		case bytecode.SetProperty:
			*r.slots[ip.B].word(r.row) = *fp.at(ip.A)
		case bytecode.GetFlag:
			*fp.at(ip.A) = arith.Word(*r.slots[ip.B].flag(r.row))
		case bytecode.ConstSetFlag:
			*fp.at(ip.A) = ip.B
			ip = ip.jump(1)
			fallthrough
		case bytecode.SetFlag:
			*r.slots[ip.B].flag(r.row) = *fp.at(ip.A) != 0
		case bytecode.GetAt:
			i := *fp.at(ip.C)
			if uint32(i) >= uint32(ip.Extent) {
				goto stop
			}
			*fp.at(ip.A) = *fp.at(ip.B + i)
		case bytecode.SetAt:
			i := *fp.at(ip.C)
			if uint32(i) >= uint32(ip.Extent) {
				goto stop
			}
			*fp.at(ip.B + i) = *fp.at(ip.A)
		case bytecode.GetGlobalAt:
			i := *fp.at(ip.C)
			if uint32(i) >= uint32(ip.Extent) {
				goto stop
			}
			*fp.at(ip.A) = *wordsOf(r.in.memory).at(ip.B + i)
		case bytecode.SetGlobalAt:
			i := *fp.at(ip.C)
			if uint32(i) >= uint32(ip.Extent) {
				goto stop
			}
			*wordsOf(r.in.memory).at(ip.B + i) = *fp.at(ip.A)
		case bytecode.GetConstantAt:
			i := *fp.at(ip.C)
			if uint32(i) >= uint32(ip.Extent) {
				goto stop
			}
			*fp.at(ip.A) = *wordsOf(r.in.program.Constants).at(ip.B + i)
		case bytecode.CheckIndex:
			if uint32(*fp.at(ip.A)) >= uint32(ip.B) {
				goto stop
			}
		case bytecode.Assert:
			if *fp.at(ip.A) == 0 {
				goto stop
			}

		case bytecode.Len:
			*fp.at(ip.A) = r.in.heap.collections.slots[*fp.at(ip.B)-1].count
		case bytecode.StringLen:
			*fp.at(ip.A) = r.in.length(*fp.at(ip.B))
		case bytecode.GetElement:
			store := r.in.heap.collections
			c, i := &store.slots[*fp.at(ip.B)-1], *fp.at(ip.C)
			if uint32(i) >= uint32(c.count) {
				goto stop
			}
			*fp.at(ip.A) = store.items[c.at+i*c.width+int32(ip.Extent)]
		case bytecode.SetElement:
			store := r.in.heap.collections
			c, i := &store.slots[*fp.at(ip.B)-1], *fp.at(ip.C)
			if uint32(i) >= uint32(c.count) {
				goto stop
			}
			store.items[c.at+i*c.width+int32(ip.Extent)] = *fp.at(ip.A)
		case bytecode.Push:
			store := r.in.heap.collections
			c := &store.slots[*fp.at(ip.B)-1]
			if c.count >= c.paid {
				goto stop
			}
			store.items[c.at+c.count] = *fp.at(ip.A)
			c.count++
		case bytecode.HasKey, bytecode.GetValue, bytecode.PeekValue, bytecode.SetValue:
			// This is findEntry for a key of one word.
			store := r.in.heap.collections
			c, key, link := &store.slots[*fp.at(ip.B)-1], *fp.at(ip.C), int32(0)
			var block words
			if c.count != 0 {
				block = wordsOf(store.items).from(c.at)
				link = *block.at(c.chainOf(mixed(keySeed, key)))
				for link != 0 && *block.at(link - 1 + entryKey) != key {
					link = *block.at(link - 1 + entryNext)
				}
			}
			switch value := link + entryKey + int32(ip.Extent); {
			case ip.Op == bytecode.HasKey:
				*fp.at(ip.A) = arith.Word(link != 0)
			case link == 0 && ip.Op == bytecode.PeekValue:
				*fp.at(ip.A) = 0
			case link == 0:
				goto stop
			case ip.Op == bytecode.SetValue:
				*block.at(value) = *fp.at(ip.A)
			default:
				*fp.at(ip.A) = *block.at(value)
			}

		case bytecode.Jump:
			ip = ip.beforeTarget()
		case bytecode.JumpEq:
			if *fp.at(ip.A) == *fp.at(ip.B) {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpNe:
			if *fp.at(ip.A) != *fp.at(ip.B) {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpLt:
			if *fp.at(ip.A) < *fp.at(ip.B) {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpLe:
			if *fp.at(ip.A) <= *fp.at(ip.B) {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpEqI:
			if *fp.at(ip.A) == ip.B {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpNeI:
			if *fp.at(ip.A) != ip.B {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpLtI:
			if *fp.at(ip.A) < ip.B {
				ip = ip.beforeTarget()
			}
		case bytecode.JumpGtI:
			if *fp.at(ip.A) > ip.B {
				ip = ip.beforeTarget()
			}
		case bytecode.Loop:
			if fuel <= 0 {
				goto stop
			}
			fuel--
			ip = ip.beforeTarget()
		case bytecode.Count:
			if fuel <= 0 {
				goto stop
			}
			fuel--
			i := *fp.at(ip.A) + 1
			*fp.at(ip.A) = i
			if i < *fp.at(ip.B) {
				ip = ip.beforeTarget()
			}
		case bytecode.CountI:
			if fuel <= 0 {
				goto stop
			}
			fuel--
			i := *fp.at(ip.A) + 1
			*fp.at(ip.A) = i
			if i < ip.B {
				ip = ip.beforeTarget()
			}
		case bytecode.Charge:
			if fuel <= 0 {
				goto stop
			}
			fuel--

		case bytecode.AddICall:
			*fp.at(ip.A) = *fp.at(ip.B) + ip.C
			ip = ip.jump(1)
			fallthrough
		case bytecode.Call:
			enter := ip.jump(ip.C)
			depth := *fp.at(bytecode.DepthReg)
			if fuel <= 0 || depth >= r.maxDepth || fp.since(wordsOf(r.in.memory))+ip.B+enter.A > t.end {
				goto stop
			}
			fuel--
			fp = fp.from(ip.B)
			*fp.at(bytecode.ReturnReg), *fp.at(bytecode.DepthReg) = ip.since(r.code), depth+1
			ip = enter
		case bytecode.Return:
			ip = r.code.jump(*fp.at(bytecode.ReturnReg))
			fp = fp.from(-ip.B)
		case bytecode.AddReturnWord:
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
			ip = ip.jump(1)
			fallthrough
		case bytecode.ReturnWord:
			result := *fp.at(ip.A)
			ip = r.code.jump(*fp.at(bytecode.ReturnReg))
			fp = fp.from(-ip.B)
			*fp.at(ip.A) = result

		case bytecode.SetPropertyWait:
			*r.slots[ip.B].word(r.row) = *fp.at(ip.A)
			ip = ip.jump(1)
			fallthrough
		case bytecode.Wait:
			tasks, memory, next := r.in.tasks, wordsOf(r.in.memory), r.index+1
			t.pc, t.fp = ip.since(r.code), fp.since(memory)
			if next >= r.sweepEnd || tasks[next].state != ready {
				r.fuel = fuel
				return false
			}
			t, r.index, r.taskMark = &tasks[next], next, fuel
			ip, fp = r.code.jump(t.pc), memory.from(t.fp)
			ip = ip.beforeTarget()

		case bytecode.FixMulAdd:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(*fp.at(ip.C))))
			ip = ip.jump(1)
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
		case bytecode.FixMulIAdd:
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(ip.C)))
			ip = ip.jump(1)
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
		case bytecode.ShlIFixMulI:
			*fp.at(ip.A) = *fp.at(ip.B) << (ip.C & 31)
			ip = ip.jump(1)
			*fp.at(ip.A) = int32(fix.Fix(*fp.at(ip.B)).Mul(fix.Fix(ip.C)))
		case bytecode.AddSetProperty:
			*fp.at(ip.A) = *fp.at(ip.B) + *fp.at(ip.C)
			ip = ip.jump(1)
			*r.slots[ip.B].word(r.row) = *fp.at(ip.A)

		case bytecode.GetFloat64:
			raw, fits := arith.FixOf(*(*float64)(r.slots[ip.B].place(r.row)))
			if !fits {
				goto stop
			}
			*fp.at(ip.A) = raw
		case bytecode.SetFloat64:
			*(*float64)(r.slots[ip.B].place(r.row)) = fix.Fix(*fp.at(ip.A)).Float64()
		case bytecode.GetFloat32:
			raw, fits := arith.FixOf(float64(*(*float32)(r.slots[ip.B].place(r.row))))
			if !fits {
				goto stop
			}
			*fp.at(ip.A) = raw
		case bytecode.SetFloat32:
			*(*float32)(r.slots[ip.B].place(r.row)) = float32(fix.Fix(*fp.at(ip.A)).Float64())
		case bytecode.GetInt64:
			n := *(*int64)(r.slots[ip.B].place(r.row))
			if n != int64(int32(n)) {
				goto stop
			}
			*fp.at(ip.A) = int32(n)
		case bytecode.SetInt64:
			*(*int64)(r.slots[ip.B].place(r.row)) = int64(*fp.at(ip.A))

		default:
			goto stop
		}
	}
stop:
	t.pc, t.fp, r.fuel = ip.since(r.code), fp.since(wordsOf(r.in.memory)), fuel
	return true
}
