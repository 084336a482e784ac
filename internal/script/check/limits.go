package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

const (
	maxTypeWords = 4096
	// maxListWords bounds a list of parameters, results or arguments.
	maxListWords = 1 << 20
	// sizeCap is where sizes stop growing, far from overflow.
	sizeCap = 1 << 40
)

// typeSize is the size of a type as the limits count it.
type typeSize struct {
	// words is the size, except that an empty struct counts as one.
	words int64
	depth int
	// refused is set if a part of it has been reported as past a limit.
	refused bool
}

func (s *typeSize) add(part typeSize) {
	s.words += part.words
	s.depth = max(s.depth, part.depth)
	s.refused = s.refused || part.refused
}

// cost is about what it takes to visit each word of a value.
func (s typeSize) cost() int64 { return s.words * int64(max(s.depth, 1)) }

func (c *checker) sizeOf(t *types.Type) typeSize {
	switch t.Kind {
	case types.KindStruct:
		if s := c.scope.structOf(t); s != nil {
			return s.size
		}
	case types.KindArray:
		return c.sizeOf(t.Elem).times(t.Len)
	case types.KindList, types.KindMap:
		s := c.sizeOf(t.Elem)
		if t.Key != nil {
			s.add(c.sizeOf(t.Key))
		}
		return typeSize{words: 1, depth: s.depth + 1, refused: s.refused}
	}
	s := typeSize{words: 1}
	for ; t.Elem != nil; t = t.Elem {
		s.depth++
	}
	return s
}

func (s typeSize) times(n int32) typeSize {
	return typeSize{words: min(s.words, sizeCap/int64(n)) * int64(n), depth: s.depth + 1, refused: s.refused}
}

// allows reports whether a type is within the limits, and gives the error if not.
func (c *checker) allows(s typeSize, at source.Span, what string) bool {
	switch {
	case s.refused:
		c.failures++
	case s.words > maxTypeWords:
		c.errorf(at, "%s is too large: it takes %d words, and the limit for one type is %d", what, s.words, maxTypeWords).
			Helpf("split it into several variables")
	case s.depth > syntax.MaxNesting:
		c.errorf(at, "%s is nested too deeply: the limit is %d levels", what, syntax.MaxNesting).
			Helpf("use fewer types within types")
	default:
		return true
	}
	return false
}

// tupleOf returns the tuple of parts, or nil if one is unknown or they are too large.
func (c *checker) tupleOf(parts []*types.Type, at source.Span) *types.Type {
	var words int64
	for _, part := range parts {
		if part == nil {
			return nil
		}
		words += int64(part.Words)
	}
	if !c.fitsCall(words, at) {
		return nil
	}
	return types.TupleOf(parts...)
}

// fitsCall reports whether so many words may be passed at once, and gives the error if not.
func (c *checker) fitsCall(words int64, at source.Span) bool {
	if words > maxListWords {
		c.errorf(at, "these values are too large together: they take %d words, and the limit is %d", words, maxListWords).
			Helpf("keep large arrays in globals")
	}
	return words <= maxListWords
}

// budget bounds a total over the whole script.
type budget struct {
	limit, spent int64
	// message takes the limit as %d. If it is empty, running out is no error.
	message string
}

type budgets struct {
	globals, properties, consts budget
	// collections counts the bytes of the lists and maps that globals start with.
	collections budget
	// evaluation is for values that must be known, and folding for those that only give warnings.
	evaluation, folding budget
	// blocks counts the copied locals and the lengths of the names of spawn blocks.
	blocks budget
}

func newBudgets() budgets {
	return budgets{
		globals:     budget{limit: 4 << 20, message: "the script's globals are too large: the limit is %d words in all"},
		properties:  budget{limit: 1 << 20, message: "the script's properties are too large: the limit is %d words in all"},
		consts:      budget{limit: 16 << 20, message: "the script's consts are too large: the limit is %d words in all"},
		evaluation:  budget{limit: 64 << 20, message: "the script's constants take too long to compute: the limit is %d steps in all"},
		folding:     budget{limit: 4 << 20},
		collections: budget{limit: maxConstantBytes, message: "the lists that the script's globals start with are too large: the limit is %d bytes in all"},
		blocks:      budget{limit: 32 << 20, message: "the script's spawn blocks are too large: the limit is %d bytes of names and copied locals"},
	}
}

// spend reports whether b has room for amount. Only the first overrun is an error.
func (c *checker) spend(b *budget, amount int64, at source.Span) bool {
	wasWithin := b.spent <= b.limit
	if b.spent = min(b.spent+amount, sizeCap); b.spent <= b.limit {
		return true
	}
	if b.message != "" {
		c.failures++
		if wasWithin {
			c.errorf(at, b.message, b.limit)
		}
	}
	return false
}
