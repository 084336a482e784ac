package bytecode

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/chars"
	"github.com/tapir/tapir/internal/lang/types"
)

// Link indexes a finished program and verifies it. The machine reads registers
// without checking bounds, so it runs only linked programs; an error here is a
// defect of the compiler, caught before it can corrupt memory.
func (p *Program) Link() error {
	p.funcsByName = make(map[FuncName]*Func, len(p.Funcs))
	p.stringWords = make(map[string]int32, len(p.Strings))
	p.StringLengths = make([]int32, len(p.Strings))
	for i, s := range p.Strings {
		p.stringWords[s], p.StringLengths[i] = int32(i), int32(chars.Len(s))
		word, bit := stringFilterBit(s)
		p.stringFilter[word] |= bit
	}
	for _, fn := range p.Funcs {
		p.funcsByName[fn.FuncName] = fn
		if fn.IsEvent {
			p.Events = append(p.Events, fn)
		}
		if len(fn.Points) > 0 {
			fn.pointsByToken = make(map[Token]*Point, len(fn.Points))
		}
		for i := range fn.Points {
			fn.pointsByToken[fn.Points[i].Token] = &fn.Points[i]
		}
		if err := p.verify(fn); err != nil {
			return err
		}
	}
	p.EachType(func(t *types.Type) {
		if t.Kind == types.KindEnum {
			p.Enums = append(p.Enums, t)
		}
	})
	slices.SortStableFunc(p.Enums, func(a, b *types.Type) int { return strings.Compare(a.Name, b.Name) })
	markPairs(p.Code)
	p.estimateStart()
	return nil
}

// estimateStart counts the first few tasks that the top-level code spawns, so
// that most instances get their memory once and at the right size.
func (p *Program) estimateStart() {
	const maxTasks, maxTaskWords = 8, 64
	main := p.Funcs[0]
	p.StartTasks, p.StartWords = 1, int32(len(p.FirstGlobals))+main.StartWords
	for _, in := range p.Code[main.Entry:main.End] {
		if in.Op == Spawn && p.StartTasks < maxTasks {
			p.StartTasks++
			p.StartWords += min(p.Funcs[in.B].Params.Words+p.Funcs[in.B].Words, maxTaskWords)
		}
	}
}

func (p *Program) verify(fn *Func) error {
	if len(fn.pointsByToken) != len(fn.Points) {
		return fmt.Errorf("two suspension points of %s share a token", fn.Name)
	}
	switch p.Code[fn.End-1].Op {
	case Return, ReturnWord, Jump, Loop, Wait:
	default:
		return fmt.Errorf("%s runs off its end", fn.Name)
	}
	for pc := fn.Entry + 1; pc < fn.End; pc++ {
		if !p.isSound(fn, pc) {
			return fmt.Errorf("instruction %d of %s, %v, reaches out of bounds", pc-fn.Entry, fn.Name, p.Code[pc])
		}
	}
	return nil
}

// isSound checks the operands that the inner loop trusts. Services use slices.
func (p *Program) isSound(fn *Func, pc Address) bool {
	in := p.Code[pc]
	if in.Op == Call {
		target := pc + in.C
		if target < 0 || int(target) >= len(p.Code) || p.Code[target].Op != Enter {
			return false
		}
	}
	for i, operand := range in.operands() {
		last := operand
		if i == 1 && in.Extent > 0 && !in.Op.ReachesItem() {
			last += int32(in.Extent) - 1
		}
		var low, high int32
		switch formats[in.Op].operands[i] {
		case register:
			low, high = FirstParam, fn.Words
		case globalWord:
			high = int32(len(p.FirstGlobals))
		case propertyWord:
			high = p.PropertyWords
		case constantWord:
			high = int32(len(p.Constants))
		case jump:
			low, high = fn.Entry+1-pc, fn.End-pc
		case divisor:
			if operand <= 0 {
				return false
			}
			continue
		default:
			continue
		}
		if operand < low || last >= high {
			return false
		}
	}
	return !in.Op.Suspends() || fn.PointAt(pc) != nil
}
