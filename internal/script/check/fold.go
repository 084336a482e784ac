package check

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/chars"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

const (
	// maxConstantBytes bounds one constant string, list or map: more would not fit in an instance.
	maxConstantBytes = 16 << 20
	// maxFoldedBytes bounds a string that is computed only for the sake of warnings.
	maxFoldedBytes = 4 << 10
	wordBytes      = 4
	// bytesPerStep is how much of a string is compared for one step of a budget.
	bytesPerStep = 64
)

// mayBuild reports whether there is room for a constant of so many bytes.
func (c *checker) mayBuild(bytes int64, at source.Span) bool {
	switch {
	case c.constContext == nil && bytes > maxFoldedBytes:
		return false
	case bytes > maxConstantBytes:
		c.errorf(at, "this constant is too large: the limit is %d MiB", maxConstantBytes>>20).Helpf("build it while the script runs")
		return false
	}
	return c.spend(c.stepBudget(), bytes, at)
}

// foldRoutine returns the value of a routine, if it and its arguments are constant.
func (c *checker) foldRoutine(routine bytecode.Routine, args []operand, at source.Span) *types.Value {
	if !allConstant(args) {
		return nil
	}
	first := args[0]
	switch routine {
	case bytecode.MulDiv:
		return new(mulDiv(valuesOf(args)))
	case bytecode.Length:
		return new(wordValue(int32(first.value.Len(first.word()))))
	case bytecode.Concat:
		var text []byte
		for _, x := range args {
			if len(text) <= c.textLimit() {
				text = x.value.AppendSaid(text, x.typ, c.textLimit())
			}
		}
		return c.builtText(text, at)
	case bytecode.Format:
		f := types.Format{Width: args[1].word(), Zeros: args[2].word() != 0, Decimals: args[3].word()}
		if !c.mayBuild(int64(max(f.Width, f.Decimals)), at) {
			return nil
		}
		return c.builtText(first.value.AppendFormatted(nil, first.typ, f, c.textLimit()), at)
	}
	if first.typ != types.String {
		return nil
	}
	var read int64
	for _, x := range args {
		if x.typ == types.String {
			read += int64(len(textOf(*x.value)))
		}
	}
	if !c.spend(c.stepBudget(), read, at) {
		return nil
	}
	return c.foldOnString(routine, textOf(*first.value), valuesOf(args[1:]), at)
}

func (c *checker) textLimit() int {
	if c.constContext == nil {
		return maxFoldedBytes
	}
	return maxConstantBytes
}

// builtText charges for text even if it is too long to keep.
func (c *checker) builtText(text []byte, at source.Span) *types.Value {
	if !c.mayBuild(int64(len(text)), at) {
		c.spend(c.stepBudget(), int64(len(text)), at)
		return nil
	}
	return textValue(string(text))
}

func mulDiv(args []types.Value) types.Value {
	a, b, c := int64(args[0].Words[0]), int64(args[1].Words[0]), int64(args[2].Words[0])
	if c == 0 {
		return wordValue(0)
	}
	return wordValue(int32(a * b / c))
}

func (c *checker) foldOnString(routine bytecode.Routine, s string, args []types.Value, at source.Span) *types.Value {
	truth := func(b bool) *types.Value { return new(wordValue(arith.Word(b))) }
	switch routine {
	case bytecode.StringCompare:
		return new(wordValue(int32(strings.Compare(s, textOf(args[0])))))
	case bytecode.StringLength:
		return new(wordValue(int32(chars.Len(s))))
	case bytecode.StringFind:
		return new(wordValue(chars.Find(s, textOf(args[0]))))
	case bytecode.StringContains:
		return truth(chars.Index(s, textOf(args[0])) >= 0)
	case bytecode.StringStartsWith:
		return truth(strings.HasPrefix(s, textOf(args[0])))
	case bytecode.StringEndsWith:
		return truth(strings.HasSuffix(s, textOf(args[0])))
	case bytecode.StringSlice:
		return textValue(chars.Slice(s, args[0].Words[0], args[1].Words[0]))
	case bytecode.StringTrim:
		return textValue(chars.Trim(s))
	case bytecode.StringUpper:
		return c.builtText(chars.AppendUpper(nil, s), at)
	case bytecode.StringLower:
		return c.builtText(chars.AppendLower(nil, s), at)
	case bytecode.StringReplace:
		old, with := textOf(args[0]), textOf(args[1])
		if old == "" {
			return textValue(s)
		}
		if c.mayBuild(int64(len(s))+int64(chars.Count(s, old))*int64(len(with)-len(old)), at) {
			return textValue(string(chars.AppendReplaced(nil, s, old, with)))
		}
	case bytecode.StringRepeat:
		if n := max(args[0].Words[0], 0); c.mayBuild(int64(len(s))*int64(n), at) {
			return textValue(strings.Repeat(s, int(n)))
		}
	case bytecode.StringSplit:
		return c.foldSplit(s, textOf(args[0]), at)
	}
	return nil
}

func (c *checker) foldSplit(s, separator string, at source.Span) *types.Value {
	const bytesPerPart = 20
	parts := chars.Parts(s, separator)
	if c.constContext == nil || !c.mayBuild(bytesPerPart*int64(parts), at) {
		return nil
	}
	var list types.Value
	for range parts {
		var part string
		part, s = chars.Cut(s, separator)
		list.Words = append(list.Words, list.Intern(part))
	}
	list.Gather(0, parts)
	return &list
}
