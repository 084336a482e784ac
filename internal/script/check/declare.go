package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
)

// entry is what all top-level declarations have.
type entry struct {
	Symbol
	scope *scope
	// ambiguous is set if the name was declared twice. Its uses are then not checked.
	ambiguous bool
}

func (c *checker) newEntry(kind Kind, name *syntax.Ident, doc string) entry {
	return entry{
		Symbol: Symbol{Kind: kind, Name: name.Name, At: name.Span(), Doc: doc, InLibrary: c.scope.level != levelScript},
		scope:  c.scope,
	}
}

func (c *checker) declareAll(u *unit) {
	for _, decl := range u.Decls {
		switch decl := decl.(type) {
		case *syntax.ValueDecl:
			c.declareValue(decl)
		case *syntax.StructDecl:
			c.declareStruct(decl)
		case *syntax.EnumDecl:
			c.declareEnum(decl)
		case *syntax.FuncDecl:
			c.declareFunction(decl)
		case *syntax.BadDecl:
			c.suppressBadDecl(decl)
		}
	}
}

func (c *checker) suppressBadDecl(decl *syntax.BadDecl) {
	switch keyword := decl.File.Tokens[decl.First].Kind; {
	case decl.Name != nil:
		c.suppressed[decl.Name.Name] = true
	case keyword == syntax.KwGlobal, keyword == syntax.KwProperty, keyword == syntax.KwConst:
		c.incomplete |= variableNames
	case keyword == syntax.KwStruct:
		c.incomplete |= typeNames | functionNames
	case keyword == syntax.KwFn, keyword == syntax.KwExtern:
		c.incomplete |= functionNames
	}
}

var valueKinds = map[syntax.Kind]Kind{
	syntax.KwGlobal: KindGlobal, syntax.KwProperty: KindProperty, syntax.KwConst: KindConst,
}

func (c *checker) declareValue(decl *syntax.ValueDecl) {
	v := &value{entry: c.newEntry(valueKinds[decl.Keyword], decl.Name, decl.Doc), decl: decl}
	c.values = append(c.values, v)
	c.record(decl.Name, &v.Symbol)
	if first := c.scope.values[v.Name]; first != nil {
		c.reportClash(v.Name, &v.entry, &first.entry)
		return
	}
	c.scope.values[v.Name] = v
}

func (c *checker) declareStruct(decl *syntax.StructDecl) {
	s := &declaredType{entry: c.newEntry(KindStruct, decl.Name, decl.Doc), decl: decl}
	s.Type = types.NewStruct(s.Name)
	c.structs = append(c.structs, s)
	c.enterType(s, decl.Name)
}

func (c *checker) enterType(s *declaredType, name *syntax.Ident) {
	c.scope.byType[s.Type] = s
	c.record(name, &s.Symbol)
	if c.claimCalleeName(&s.entry) {
		c.scope.types[s.Name] = s
	}
}

func (c *checker) declareFunction(decl *syntax.FuncDecl) {
	kind := KindFunc
	switch {
	case decl.Left != nil:
		kind = KindOperator
	case decl.Receiver != nil:
		kind = KindMethod
	case decl.Modifier == syntax.KwEvent:
		kind = KindEvent
	}
	f := &function{entry: c.newEntry(kind, decl.Name, decl.Doc), fullName: decl.Name.Name}
	f.Decl = decl
	c.funcs = append(c.funcs, f)
	c.record(decl.Name, &f.Symbol)
	if !f.isMember() && c.claimCalleeName(&f.entry) {
		c.scope.funcs[f.Name] = f
	}
}

// claimCalleeName reports whether e may be entered among the functions and types.
func (c *checker) claimCalleeName(e *entry) bool {
	for _, in := range []*scope{c.scope, c.scope.core()} {
		if first := in.funcs[e.Name]; first != nil && !isPrivateTo(in, c.scope, e.Name) {
			return c.reportClash(e.Name, e, &first.entry)
		}
		if first := in.types[e.Name]; first != nil {
			return c.reportClash(e.Name, e, &first.entry)
		}
	}
	return true
}

func isPrivateTo(owner, user *scope, name string) bool { return owner != user && isPrivate(name) }

// declareMembersOfNamedTypes enters the methods and operators that it can before
// any const is known, so that a const which uses one gets the right error. It
// returns the others.
func (c *checker) declareMembersOfNamedTypes() (later []*function) {
	for _, f := range c.funcs {
		switch {
		case f.Kind == KindMethod && isPlainName(f.Decl.Receiver),
			f.Kind == KindOperator && isPlainName(f.Decl.Left) && isPlainName(f.Decl.Right):
			c.declareMember(f)
		case f.isMember():
			later = append(later, f)
		}
	}
	return later
}

func isPlainName(t syntax.Type) bool {
	named, ok := t.(*syntax.NamedType)
	return ok && named.Arg == nil
}

func (c *checker) declareMember(f *function) {
	if f.Kind == KindMethod {
		c.declareMethod(f)
	} else {
		c.declareOperator(f)
	}
}

func (c *checker) declareMethod(f *function) {
	receiver := c.resolveType(f.Decl.Receiver, byHandle)
	f.head = []*types.Type{receiver}
	if receiver == nil {
		c.suppressed[f.Name] = true
		return
	}
	f.fullName = receiver.String() + "." + f.Name
	key := keyOf(receiver)
	for _, in := range []*scope{c.scope, c.scope.core()} {
		if first := in.methods[key][f.Name]; first != nil && !c.reportClash(f.fullName, &f.entry, &first.entry) {
			return
		}
	}
	if c.scope.methods[key] == nil {
		c.scope.methods[key] = map[string]*function{}
	}
	c.scope.methods[key][f.Name] = f
}

func (c *checker) declareOperator(f *function) {
	left, right := c.resolveType(f.Decl.Left, byHandle), c.resolveType(f.Decl.Right, byHandle)
	f.head = []*types.Type{left, right}
	if left == nil || right == nil {
		c.suppressed[f.Name] = true
		return
	}
	f.fullName = left.String() + " " + f.Name + " " + right.String()
	if left.Kind != types.KindStruct && right.Kind != types.KindStruct {
		c.errorf(f.At, "an overloaded operator needs a struct on at least one side").
			Helpf("write a function or a method for `%s`", f.fullName)
		c.suppressed[f.Name] = true
		return
	}
	key := operatorKey{f.Decl.Op, keyOf(left), keyOf(right)}
	for _, in := range []*scope{c.scope, c.scope.core()} {
		if first := in.operators[key]; first != nil && !c.reportClash(f.fullName, &f.entry, &first.entry) {
			return
		}
	}
	c.scope.operators[key] = f
	if right.Kind == types.KindList {
		c.scope.listOperands[operatorKey{op: key.op, left: key.left}] = right
	}
}

// reportClash reports a second declaration of a name, and whether it should be
// entered all the same.
func (c *checker) reportClash(name string, second, first *entry) (enter bool) {
	if first.scope != c.scope {
		c.errorf(second.At, "`%s` belongs to the standard library and can't be declared again", name).
			Helpf("remove this declaration to use the standard one, or choose another name")
		second.ambiguous = true
		return true
	}
	if first.ambiguous = true; c.gaveUp {
		return false
	}
	p := c.errorf(second.At, "`%s` is declared twice", name).
		Helpf("remove one of the two, or give it another name").
		Notef("the first is the %v at %s", first.Kind, place(first.At))
	if second.Kind == KindOperator {
		p.Helpf("remove one of the two")
	}
	for _, e := range []*entry{first, second} {
		if u := c.unitOf[e.At.File]; u.importer != nil && (e == first || e.At.File != first.At.File) {
			p.Notef("the chain of imports is %s", u.chain())
		}
	}
	return false
}
