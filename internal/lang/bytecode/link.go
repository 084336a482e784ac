package bytecode

import (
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
	chainOperands(p.Code)
	setDispatch(p.Code, alone)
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
	p.SettledTasks, p.SettledWords = p.StartTasks, p.StartWords
	if len(main.Points) == 0 {
		p.SettledTasks = max(p.StartTasks-1, 1)
		p.SettledWords = max(p.StartWords-main.StartWords, int32(len(p.FirstGlobals))+main.StartWords)
	}
}
