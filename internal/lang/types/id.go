package types

import (
	"cmp"
	"slices"
)

// ID is a fingerprint that is the same in every program and release. Saves
// store IDs, so the way in which they are computed must never change.
type ID uint64

// NewID is the fingerprint of nothing; extend it with Int, Text and With.
// The hash is 64-bit FNV-1a.
const NewID ID = 14695981039346656037

const fnvPrime = 1099511628211

// With returns id extended by another fingerprint.
func (id ID) With(other ID) ID {
	for range 8 {
		id = (id ^ other&0xFF) * fnvPrime
		other >>= 8
	}
	return id
}

// Int returns id extended by a number.
func (id ID) Int(n int64) ID { return id.With(ID(n)) }

// Text returns id extended by a string and its length.
func (id ID) Text(s string) ID {
	for i := range len(s) {
		id = (id ^ ID(s[i])) * fnvPrime
	}
	return id.Int(int64(len(s)))
}

// ID returns the fingerprint of t. Types from two programs have the same ID if
// they are spelt alike and all the structs that they reach have the same fields.
// Those structs must have been sealed. An enum counts by its name alone, so that it
// may gain members; a load finds out by itself whether one has lost any.
func (t *Type) ID() ID {
	return t.fingerprint(func(s *Type) ID { return s.structID })
}

func (t *Type) fingerprint(ofStruct func(*Type) ID) ID {
	if t.Kind == KindStruct {
		return ofStruct(t)
	}
	id := NewID.Int(int64(t.Kind)).Int(int64(t.Len))
	if t.Kind == KindEnum {
		return id.Text(t.Name)
	}
	if t.Key != nil {
		id = id.With(t.Key.fingerprint(ofStruct))
	}
	if t.Elem != nil {
		id = id.With(t.Elem.fingerprint(ofStruct))
	}
	for _, field := range t.Fields {
		id = id.With(field.Type.fingerprint(ofStruct))
	}
	return id
}

// Interchangeable reports whether the words of a value mean the same as an a and as
// a b, which may be of different programs. Unlike their IDs, it minds the members of enums.
func Interchangeable(a, b *Type) bool {
	return a == b || a.ID() == b.ID() && a.membersID() == b.membersID()
}

// membersID is a fingerprint of the members of all the enums that t reaches.
func (t *Type) membersID() (id ID) {
	switch {
	case t == nil:
		return 0
	case t.Kind == KindStruct:
		return t.structMembers
	}
	for _, member := range t.Members {
		id = id.Text(member)
	}
	for _, field := range t.Fields {
		id = id.With(field.Type.membersID())
	}
	return id.With(t.Key.membersID()).With(t.Elem.membersID())
}

// Seal gives IDs to finished structs, and to those that they reach.
//
// Structs may reach each other in a circle, through channels and tasks. Each
// such group is found with Tarjan's algorithm and hashed as one, so the result
// does not depend on the order of declarations and the time stays linear.
func Seal(structs ...*Type) {
	s := sealer{order: map[*Type]int{}}
	for _, t := range structs {
		s.visit(t)
	}
}

type sealer struct {
	order map[*Type]int // place in open
	open  []*Type
}

// visit returns the lowest place in s.open that t reaches.
func (s *sealer) visit(t *Type) int {
	if t != nil && t.Kind != KindStruct {
		return min(s.visit(t.Key), s.visit(t.Elem))
	}
	if t == nil || t.structID != 0 {
		return len(s.open)
	}
	if place, isOpen := s.order[t]; isOpen {
		return place
	}
	place := len(s.open)
	s.order[t] = place
	s.open = append(s.open, t)
	lowest := place
	for _, field := range t.Fields {
		lowest = min(lowest, s.visit(field.Type))
	}
	if lowest == place {
		sealGroup(s.open[place:])
		s.open = s.open[:place]
	}
	return lowest
}

func sealGroup(group []*Type) {
	slices.SortFunc(group, func(a, b *Type) int { return cmp.Compare(a.Name, b.Name) })
	sealedOrNamed := func(s *Type) ID { return cmp.Or(s.structID, NewID.Text(s.Name)) }
	id := NewID
	for _, t := range group {
		id = id.Text(t.Name).Int(int64(len(t.Fields)))
		for _, field := range t.Fields {
			id = id.Text(field.Name).With(field.Type.fingerprint(sealedOrNamed))
		}
	}
	var members ID
	for _, t := range group {
		for _, field := range t.Fields {
			members = members.With(field.Type.membersID())
		}
	}
	for _, t := range group {
		t.structMembers = members
		t.structID = id.Text(t.Name) | 1 // never zero, which means unsealed
	}
}
