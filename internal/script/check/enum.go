package check

import (
	"slices"
	"sync"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// declareEnum finishes an enum at once, since it needs no other declaration.
func (c *checker) declareEnum(decl *syntax.EnumDecl) {
	e := &declaredType{entry: c.newEntry(KindEnum, decl.Name, decl.Doc), fieldIndex: map[string]int{}, mayLackFields: decl.Broken}
	e.finished, e.Type = true, types.NewEnum(e.Name, nil)
	e.fields = make([]Symbol, 0, len(decl.Members))
	for _, member := range decl.Members {
		name := member.Name
		if _, repeated := e.fieldIndex[name.Name]; repeated {
			c.errorf(name.Span(), "`%s` has two members called `%s`", e.Name, name.Name).Helpf("give each member its own name")
			continue
		}
		c.record(name, e.addMember(c.newEntry(KindMember, name, member.Doc).Symbol))
		e.Type.Members = append(e.Type.Members, name.Name)
	}
	if len(e.fields) == 0 {
		if !decl.Broken {
			c.errorf(e.At, "the enum `%s` needs a member", e.Name).Helpf("name its values, as in `enum %s { Idle, Run }`", e.Name)
		}
		e.ambiguous = true
	}
	c.hasEnums = true
	c.enterType(e, decl.Name)
}

func (e *declaredType) addMember(member Symbol) *Symbol {
	index := len(e.fields)
	member.Type, member.Value = e.Type, wordValue(int32(index))
	e.fields, e.fieldIndex[member.Name] = append(e.fields, member), index
	return &e.fields[index]
}

// enumBefore returns the enum, if e is "Enum.Member" or "Enum.name(...)".
func (c *checker) enumBefore(e syntax.Expr) (*declaredType, *syntax.Selector) {
	if call, ok := e.(*syntax.Call); ok {
		e = call.Fun
	}
	selector, ok := e.(*syntax.Selector)
	if !ok {
		return nil, nil
	}
	name, ok := selector.X.(*syntax.Ident)
	if !ok {
		return nil, nil
	}
	enum := c.scope.typeNamed(name.Name)
	if enum == nil || enum.Kind != KindEnum || c.locals.find(name.Name) != nil {
		return nil, nil
	}
	if v := c.scope.value(name.Name); v != nil && v.scope.level >= enum.scope.level {
		return nil, nil
	}
	return enum, selector
}

// onEnum checks an expression for which enumBefore holds.
func (c *checker) onEnum(e syntax.Expr, enum *declaredType, selector *syntax.Selector) operand {
	c.record(selector.X.(*syntax.Ident), &enum.Symbol)
	name := selector.Name
	call, isCall := e.(*syntax.Call)
	_, isMember := enum.fieldIndex[name.Name]
	switch {
	case enum.ambiguous || name.Name == "":
	case !isCall && isMember:
		return c.member(enum, name, e.Span())
	case !isCall:
		c.unknownMember(enum, name)
	case name.Name == "all" && len(call.Args) == 0:
		c.record(name, allSymbol())
		return c.allMembers(enum, e.Span())
	case isMember:
		suggestFix(c.errorf(e.Span(), "a member of an enum holds no values, and is not called"), "write `%s`", quote(selector))
	default:
		c.errorf(name.Span(), "the only function of an enum itself is `%s.all()`, with no arguments", enum.Name).
			Helpf("call a method on a member, as in `%s.%s.index()`", enum.Name, enum.fields[0].Name)
	}
	return c.invalid()
}

// allSymbol describes "Enum.all()" to an editor.
var allSymbol = sync.OnceValue(func() *Symbol {
	const text = "## An array of all the enum's members, in order.\nbuiltin fn all() -> array;"
	decl := syntax.Parse(source.NewFile("<enum>", text), new(source.Log)).Decls[0].(*syntax.FuncDecl)
	return &Symbol{Kind: KindFunc, Name: decl.Name.Name, At: decl.Name.Span(), Doc: decl.Doc, Decl: decl, InLibrary: true}
})

func (c *checker) member(enum *declaredType, name *syntax.Ident, at source.Span) operand {
	index := enum.fieldIndex[name.Name]
	c.record(name, &enum.fields[index])
	return scalar(enum.Type, int32(index), at)
}

func (c *checker) unknownMember(enum *declaredType, name *syntax.Ident) {
	if enum.mayLackFields {
		return
	}
	p := c.errorf(name.Span(), "`%s` has no member `%s`", enum.Name, name.Name)
	switch nearest := c.speller.Nearest(name.Name, slices.Values(enum.Type.Members)); {
	case name.Name == "all":
		suggestFix(p, "to get all its members, call it: `%s`", "all()")
	case nearest != "":
		p.Suggest(nearest)
	default:
		p.Helpf("its members are: %s", enum.listFields())
	}
}

// memberList is the value of "Enum.all()", which all its uses share.
type memberList struct {
	typ   *types.Type
	value types.Value
	use   types.ID
}

func (c *checker) allMembers(enum *declaredType, at source.Span) operand {
	all := c.memberLists[enum]
	if all == nil {
		array := c.arrayOf(enum.Type, int32(len(enum.fields)), at)
		if array == nil {
			return c.invalid()
		}
		all = &memberList{typ: array}
		for i := range array.Len {
			all.value.Words = append(all.value.Words, i)
		}
		all.use = types.NewID.Text("all").With(all.value.ID(array))
		c.memberLists[enum] = all
	}
	if enum.scope == c.scope {
		c.addUse(all.use)
	}
	return operand{expr: &tree.Const{Typed: tree.Typed{Type: all.typ, At: at}, Value: all.value}, typ: all.typ, value: &all.value}
}

// enumWithMember returns an enum in scope that has a member of this name: the first by its own name.
func (c *checker) enumWithMember(name string) (found *declaredType) {
	for s := c.scope; s != nil && found == nil; s = s.outer {
		for _, e := range s.types {
			if _, has := e.fieldIndex[name]; has && e.Kind == KindEnum && (found == nil || e.Name < found.Name) {
				found = e
			}
		}
	}
	return found
}
