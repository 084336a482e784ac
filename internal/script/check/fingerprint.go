package check

import (
	"slices"
	"sort"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// Saves store all that this file computes, so none of it may ever change. It
// depends only on the text of tokens and on sets of uses, never on the numbers
// of syntax.Kind or on the order in which the checker meets things.

// ownTokens is the tokens of a function: a range of its file, less the gaps
// where its spawn blocks or, in the top-level code, the declarations stand.
type ownTokens struct {
	syntax.Place
	gaps []gap
}

type gap struct {
	first, end syntax.TokenIndex
	// skipped counts the tokens of this gap and all before it.
	skipped int32
}

// skip adds a gap, which must come after the others.
func (o *ownTokens) skip(first, end syntax.TokenIndex) {
	if first < end {
		o.gaps = append(o.gaps, gap{first, end, o.skippedBy(len(o.gaps)) + end - first})
	}
}

// skippedBy counts the tokens of the first n gaps.
func (o *ownTokens) skippedBy(n int) int32 {
	if n == 0 {
		return 0
	}
	return o.gaps[n-1].skipped
}

func (o *ownTokens) number(token syntax.TokenIndex) tree.Token {
	before := sort.Search(len(o.gaps), func(i int) bool { return o.gaps[i].first > token })
	return tree.Token(token - o.First - o.skippedBy(before))
}

func (o *ownTokens) id() types.ID {
	id, gaps := types.NewID, o.gaps
	for i := o.First; i < o.End; {
		if len(gaps) > 0 && i >= gaps[0].first {
			i, gaps = max(i, gaps[0].end), gaps[1:]
			continue
		}
		id = id.Text(o.File.TokenText(i))
		i++
	}
	return id
}

// token numbers a token of the current function.
func (c *checker) token(at syntax.TokenIndex) tree.Token {
	if c.body == nil {
		return 0
	}
	return c.body.tokens.number(at)
}

func fingerprintOf(tokens *ownTokens, signature types.ID, uses []types.ID) types.ID {
	id := tokens.id().With(signature)
	slices.Sort(uses)
	for _, use := range slices.Compact(uses) {
		id = id.With(use)
	}
	return id
}

func signatureOf(params, result *types.Type) types.ID {
	if params == nil || result == nil {
		return 0
	}
	return params.ID().With(result.ID())
}

func signatureOfBlock(params []*tree.Local, result *types.Type) types.ID {
	id := types.NewID.Int(int64(len(params)))
	for _, param := range params {
		id = id.Text(param.Name).With(param.Type.ID())
	}
	return id.With(result.ID())
}

func useOfCall(name string, signature types.ID) types.ID {
	return types.NewID.Text("call").Text(name).With(signature)
}

func (c *checker) addUse(use types.ID) {
	if len(c.uses) == 0 || c.uses[len(c.uses)-1] != use {
		c.uses = append(c.uses, use)
	}
}

func (c *checker) useFunction(f *function) {
	if f.scope == c.scope {
		c.addUse(f.use)
		c.useSignature(f)
	}
}

// useSignature notes the enums in a signature, whose members its ID leaves out.
func (c *checker) useSignature(f *function) {
	if !c.hasEnums {
		return
	}
	for _, t := range slices.Concat(f.params, f.results) {
		c.eachOwnType(t, c.useForEnums)
	}
}

// useForEnums notes a struct or enum, so that a reload can tell if an enum in it has lost a member.
func (c *checker) useForEnums(t *types.Type) {
	b := c.body
	if !c.hasEnums || b == nil || b.usedTypes[t] {
		return
	}
	if b.usedTypes == nil {
		b.usedTypes = map[*types.Type]bool{}
	}
	b.usedTypes[t], b.code.Uses = true, append(b.code.Uses, t)
}

// eachOwnType visits the script's structs and enums that are named in spelling t.
func (c *checker) eachOwnType(t *types.Type, visit func(*types.Type)) {
	for ; t != nil; t = t.Elem {
		if t.Key != nil {
			c.eachOwnType(t.Key, visit)
		}
		if t.Name != "" && c.scope.byType[t] != nil {
			visit(t)
		}
	}
}

// zeroIDFor returns the operand.zeroID of the zero of t.
func zeroIDFor(t *types.Type) (id types.ID) {
	t.EachWord(func(_ int32, scalar *types.Type) {
		if scalar.Kind == types.KindEnum {
			id = types.NewID.Text("zero")
		}
	})
	return id
}

// zeroIDOf returns the operand.zeroID of a constant that is made of parts.
func (c *checker) zeroIDOf(parts []operand) types.ID {
	if c.body != nil || !slices.ContainsFunc(parts, func(x operand) bool { return x.zeroID != 0 }) {
		return 0
	}
	id := types.NewID
	for _, x := range parts {
		if x.zeroID == 0 {
			x.zeroID = x.value.IDWith(x.typ, &c.textIDs)
		}
		id = id.With(x.zeroID)
	}
	return id
}

func (c *checker) zeroIDOfRepeat(x operand, length int32) types.ID {
	if x.zeroID == 0 {
		return 0
	}
	return x.zeroID.Int(int64(length))
}

func (c *checker) useValue(v *value) {
	// Until the structs are sealed there are no IDs, and no function to add them to.
	if v.scope != c.scope || !c.sealed {
		return
	}
	switch {
	case v.use != 0:
	case v.Kind != KindConst:
		v.use = types.NewID.Text("variable").Text(v.Name).With(v.Type.ID())
	case v.zeroID != 0:
		v.use = types.NewID.Text("const").Text(v.Name).With(v.Type.ID()).With(v.zeroID)
	case c.errors == 0:
		v.use = types.NewID.Text("const").Text(v.Name).With(v.Value.IDWith(v.Type, &c.textIDs))
	}
	c.addUse(v.use)
}

// useType notes the script's structs and enums that an expression of type t holds.
// Several results need no such note: they are in the callee's signature.
func (c *checker) useType(t *types.Type) {
	c.eachOwnType(t, func(own *types.Type) {
		c.addUse(own.ID())
		c.useForEnums(own)
	})
}
