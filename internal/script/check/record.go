package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
)

func newInfo(own *scope) *Info {
	return &Info{Imports: map[*syntax.ImportDecl]*syntax.File{}, TypeOf: map[syntax.Expr]*types.Type{}, scope: own}
}

func (c *checker) record(name *syntax.Ident, symbol *Symbol) {
	if c.info != nil && symbol != nil {
		c.info.Uses = append(c.info.Uses, Use{At: name.Span(), Symbol: symbol})
	}
}

// Globals returns the globals, properties, consts, functions, event handlers,
// structs and enums that the script can name, those of its libraries included, by name.
func (i *Info) Globals() []*Symbol {
	return visible(i.scope.eachValue, i.scope.eachCallee)
}

// Members returns the fields and methods of t, by name.
func (i *Info) Members(t *types.Type) []*Symbol {
	return visible(
		func(yield func(*Symbol) bool) { i.scope.eachField(t, yield) },
		func(yield func(*Symbol) bool) { i.scope.eachMethod(t, yield) },
	)
}

// EnumMembers returns the members of t in order, or nil if it is no enum.
func (i *Info) EnumMembers(t *types.Type) (members []*Symbol) {
	if t.Kind != types.KindEnum {
		return nil
	}
	enum := i.scope.declarationOf(t)
	for n := range enum.fields {
		members = append(members, &enum.fields[n])
	}
	return members
}

// All describes the function "all" that every enum has.
func (*Info) All() *Symbol { return allSymbol() }

// visible gathers the first symbol of each name in each list.
func visible(lists ...func(yield func(*Symbol) bool)) []*Symbol {
	var all []*Symbol
	for _, list := range lists {
		seen := map[string]bool{}
		for symbol := range list {
			if !seen[symbol.Name] {
				seen[symbol.Name] = true
				all = append(all, symbol)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *Symbol) int { return cmp.Compare(a.Name, b.Name) })
	return all
}
