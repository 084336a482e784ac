package bytecode

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"

	"github.com/tapir/tapir/internal/lang/types"
)

// NativeVersion numbers what generated Go code takes for granted of the machine. Raise it
// with any change to the meaning of an Op or of a name in package vm/native: code that was
// generated before then no longer matches any program.
const NativeVersion = 1

// Digest covers all of a linked program that is built into its generated Go code. Names,
// lines and the text of strings are not, so a script may be moved or reworded and still match.
// Native code reads memory unchecked, so no mod must be able to forge a match.
func (p *Program) Digest() string {
	if known := p.digest.Load(); known != nil {
		return *known
	}
	var d digester
	d.words(NativeVersion, int32(len(p.Code)), int32(len(p.Funcs)), int32(len(p.Transfers)), int32(len(p.Routines)))
	d.words(int32(len(p.FirstGlobals)), int32(len(p.Constants)), p.PropertyWords)
	for _, in := range p.Code {
		d.words(int32(in.Op)<<16|int32(in.Extent), in.A, in.B, in.C)
	}
	for _, fn := range p.Funcs {
		d.function(fn)
	}
	for _, t := range p.Transfers {
		d.words(t.Words, int32(t.To.Space), t.To.Offset, t.To.Extent, t.To.Index, int32(t.From.Space), t.From.Offset, t.From.Extent, t.From.Index)
	}
	for _, call := range p.Routines {
		d.words(int32(call.Routine), int32(len(call.Params.Fields)), call.Results.Words)
		for _, param := range call.Params.Fields {
			d.shape(param.Type)
		}
	}
	for i := range p.Externs {
		d.words(p.Externs[i].Params.Words, p.Externs[i].Result.Words)
	}
	for _, trigger := range p.Triggers {
		d.shape(trigger.Params)
	}
	for _, t := range p.Types {
		d.shape(t.Type)
	}
	sum := sha256.Sum256(d)
	digest := hex.EncodeToString(sum[:])
	p.digest.Store(&digest)
	return digest
}

type digester []byte

func (d *digester) words(words ...int32) {
	for _, word := range words {
		*d = binary.AppendVarint(*d, int64(word))
	}
}

func (d *digester) function(fn *Func) {
	d.words(fn.Entry, fn.Params.Words, fn.Result.Words, fn.ResultReg, int32(len(fn.Refs)), int32(len(fn.Points)), int32(len(fn.Lives)))
	for _, ref := range fn.Refs {
		d.words(ref.From, ref.To, ref.Reg)
		d.shape(ref.Type)
	}
	for _, point := range fn.Points {
		d.words(point.PC, point.Innermost)
	}
	for _, live := range fn.Lives {
		d.words(live.Outer, int32(len(live.Runs)))
		for _, run := range live.Runs {
			d.words(int32(run.Space), run.Offset, run.Words)
		}
	}
}

func (d *digester) shape(t *types.Type) {
	if d.words(int32(t.Kind), t.Words); t.IsCollection() {
		d.words(t.SlotWords(), t.Elem.Words)
	}
}
