package machine

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// A save holds a member as its index, and for each script the names of its enums' members.

type savedEnum struct {
	name    string
	members []string
}

// enumChanges is what became of a saved script's enums in a program.
type enumChanges struct {
	// indices holds, for each enum that has kept all its members, where each saved one is now.
	indices map[*types.Type][]int32
	// broken holds the types that reach an enum which has lost a member.
	broken map[*types.Type]bool
}

func compareEnums(saved []savedEnum, p *bytecode.Program) (changes enumChanges) {
	if len(saved) == 0 {
		return changes
	}
	membersOf := make(map[string][]string, len(saved))
	for _, enum := range saved {
		membersOf[enum.name] = enum.members
	}
	changes.indices = map[*types.Type][]int32{}
	var lost []*types.Type
	for _, enum := range p.Enums {
		if members, known := membersOf[enum.Name]; known {
			if indices := placesIn(enum.Members, members); slices.Contains(indices, -1) {
				lost = append(lost, enum)
			} else {
				changes.indices[enum] = indices
			}
		}
	}
	if len(lost) > 0 {
		changes.broken = typesThatReach(lost, p)
	}
	return changes
}

// placesIn returns where each wanted name is among some names, or -1.
func placesIn(names, wanted []string) []int32 {
	places := make(map[string]int32, len(names))
	for i, name := range names {
		places[name] = int32(i + 1)
	}
	indices := make([]int32, len(wanted))
	for i, name := range wanted {
		indices[i] = places[name] - 1
	}
	return indices
}

// typesThatReach returns the targets, and the types of a program that hold or refer to one.
func typesThatReach(targets []*types.Type, p *bytecode.Program) map[*types.Type]bool {
	holders := map[*types.Type][]*types.Type{}
	p.EachType(func(t *types.Type) {
		holders[t.Key], holders[t.Elem] = append(holders[t.Key], t), append(holders[t.Elem], t)
		for _, field := range t.Fields {
			holders[field.Type] = append(holders[field.Type], t)
		}
	})
	found := map[*types.Type]bool{}
	for i := 0; i < len(targets); i++ { // it grows
		if t := targets[i]; !found[t] {
			found[t], targets = true, append(targets, holders[t]...)
		}
	}
	return found
}

// edits reports whether a function counts as edited, because it uses an enum that has lost a member.
func (c enumChanges) edits(fn *bytecode.Func) bool {
	return len(c.broken) > 0 && (slices.ContainsFunc(fn.Uses, func(t *types.Type) bool { return c.broken[t] }) ||
		slices.ContainsFunc(fn.Lives, func(live bytecode.Live) bool { return c.broken[live.Type] }))
}

// member returns the word that a saved member has now. A word that names no member,
// which only a host can supply, stays as it is.
func (c enumChanges) member(word int32, enum *types.Type) int32 {
	indices := c.indices[enum]
	if uint32(word) >= uint32(len(indices)) {
		return word
	}
	return indices[word]
}
