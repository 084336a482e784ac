package check

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
)

// level says whose declarations a scope holds.
type level uint8

const (
	// levelCore is the part of the standard library that can't be declared again.
	levelCore level = iota
	levelExtras
	levelLibrary
	levelScript
)

// scope holds the top-level names of a script with its imports, or of one library.
type scope struct {
	outer *scope
	level level

	values map[string]*value
	// funcs and types are one namespace.
	funcs     map[string]*function
	types     map[string]*declaredType
	methods   map[typeKey]map[string]*function
	operators map[operatorKey]*function
	byType    map[*types.Type]*declaredType
	// listOperands holds, for an operator and its left side alone, the list that it takes on the right.
	listOperands map[operatorKey]*types.Type
}

func newScope(outer *scope, level level) *scope {
	return &scope{
		outer: outer, level: level,
		values:    map[string]*value{},
		funcs:     map[string]*function{},
		types:     map[string]*declaredType{},
		methods:   map[typeKey]map[string]*function{},
		operators: map[operatorKey]*function{},
		byType:    map[*types.Type]*declaredType{},

		listOperands: map[operatorKey]*types.Type{},
	}
}

// typeKey is equal for identical types.
type typeKey struct {
	innermost *types.Type
	id        types.ID
}

func keyOf(t *types.Type) typeKey {
	if t.Elem == nil {
		return typeKey{innermost: t}
	}
	return typeKey{innermost(t), t.ID()}
}

// innermost returns the type that t's elements, values and results come down to.
func innermost(t *types.Type) *types.Type {
	for t.Elem != nil {
		t = t.Elem
	}
	return t
}

type operatorKey struct {
	op          syntax.Kind
	left, right typeKey
}

// isPrivate reports whether a library keeps a name to itself.
func isPrivate(name string) bool { return strings.HasPrefix(name, "_") }

// next returns the scope to search for name after s, or nil.
func (s *scope) next(name string) *scope {
	if isPrivate(name) {
		return nil
	}
	return s.outer
}

func (s *scope) value(name string) *value {
	for ; s != nil; s = s.next(name) {
		if v := s.values[name]; v != nil {
			return v
		}
	}
	return nil
}

// callee returns the function or else the type that a call of name reaches.
func (s *scope) callee(name string) (*function, *declaredType) {
	for ; s != nil; s = s.next(name) {
		if f, st := s.funcs[name], s.types[name]; f != nil || st != nil {
			return f, st
		}
	}
	return nil, nil
}

func (s *scope) typeNamed(name string) *declaredType {
	for ; s != nil; s = s.next(name) {
		if st := s.types[name]; st != nil {
			return st
		}
	}
	return nil
}

// structOf returns the declaration of a struct type, or nil for any other type.
func (s *scope) structOf(t *types.Type) *declaredType {
	if t.Kind != types.KindStruct {
		return nil
	}
	return s.declarationOf(t)
}

// declarationOf returns the declaration of a struct or enum, or nil for any other type.
func (s *scope) declarationOf(t *types.Type) *declaredType {
	for ; s != nil; s = s.outer {
		if st := s.byType[t]; st != nil {
			return st
		}
	}
	return nil
}

// general returns the wider type whose methods t also has, or t if there is none.
func general(t *types.Type) *types.Type {
	switch t.Kind {
	case types.KindTask:
		return types.Task
	case types.KindArray:
		return anyArray
	case types.KindEnum:
		return anyEnum
	case types.KindList:
		return anyList
	case types.KindMap:
		return anyMap
	}
	return t
}

func (s *scope) method(receiver *types.Type, name string) *function {
	exact, wider := keyOf(receiver), keyOf(general(receiver))
	for ; s != nil; s = s.next(name) {
		if f := s.methods[exact][name]; f != nil {
			return f
		}
		if f := s.methods[wider][name]; f != nil {
			return f
		}
	}
	return nil
}

func (s *scope) operator(op syntax.Kind, left, right *types.Type) *function {
	key := operatorKey{op, keyOf(left), keyOf(right)}
	for ; s != nil; s = s.outer {
		if f := s.operators[key]; f != nil {
			return f
		}
	}
	return nil
}

// core returns the scope whose names can't be declared again.
func (s *scope) core() *scope {
	for s.outer != nil {
		s = s.outer
	}
	return s
}

// symbols yields what is visible in the tables that pick chooses from each
// scope, the nearest scope first and otherwise in no order.
func symbols[T interface{ symbol() *Symbol }](s *scope, pick func(*scope) map[string]T, yield func(*Symbol) bool) bool {
	for from := s; from != nil; from = from.outer {
		for name, entry := range pick(from) {
			if (from == s || !isPrivate(name)) && !yield(entry.symbol()) {
				return false
			}
		}
	}
	return true
}

func (s *Symbol) symbol() *Symbol { return s }

func (s *scope) eachValue(yield func(*Symbol) bool) {
	symbols(s, func(from *scope) map[string]*value { return from.values }, yield)
}

func (s *scope) eachType(yield func(*Symbol) bool) {
	symbols(s, func(from *scope) map[string]*declaredType { return from.types }, yield)
}

func (s *scope) eachEnum(yield func(*Symbol) bool) {
	s.eachType(func(t *Symbol) bool { return t.Kind != KindEnum || yield(t) })
}

func (s *scope) eachCallee(yield func(*Symbol) bool) {
	if symbols(s, func(from *scope) map[string]*function { return from.funcs }, yield) {
		s.eachType(yield)
	}
}

func (s *scope) eachMethod(receiver *types.Type, yield func(*Symbol) bool) {
	exact, wider := keyOf(receiver), keyOf(general(receiver))
	if symbols(s, func(from *scope) map[string]*function { return from.methods[exact] }, yield) && wider != exact {
		symbols(s, func(from *scope) map[string]*function { return from.methods[wider] }, yield)
	}
}

func (s *scope) eachField(t *types.Type, yield func(*Symbol) bool) {
	st := s.structOf(t)
	if st == nil {
		return
	}
	for i := range st.fields {
		if field := &st.fields[i]; s.sees(st, field.Name) && !yield(field) {
			return
		}
	}
}

// sees reports whether code in s may name a field of st.
func (s *scope) sees(st *declaredType, field string) bool { return st.scope == s || !isPrivate(field) }
