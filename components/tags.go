package components

import (
	"slices"

	"github.com/tapir/tapir/ecs"
)

// Tag stands for a name by which entities are found. It is the same in every
// run and release. The zero Tag is none.
type Tag uint64

// TagOf returns the tag of a name, which is its 64-bit FNV-1a hash.
func TagOf(name string) Tag {
	tag := Tag(14695981039346656037)
	for i := range len(name) {
		tag = (tag ^ Tag(name[i])) * 1099511628211
	}
	return tag
}

// MaxTags is the most tags that one entity can have.
const MaxTags = 8

// TagsData is a set of tags.
type TagsData struct {
	// List holds each tag once, and then zeros.
	List [MaxTags]Tag
}

// All returns the tags in the set.
func (t *TagsData) All() []Tag {
	if end := slices.Index(t.List[:], 0); end >= 0 {
		return t.List[:end]
	}
	return t.List[:]
}

// Has reports whether a tag is in the set.
func (t *TagsData) Has(tag Tag) bool { return slices.Contains(t.All(), tag) }

// Add puts a tag in the set. It reports false if there is no room.
func (t *TagsData) Add(tag Tag) bool {
	if count := len(t.All()); count < MaxTags && !t.Has(tag) {
		t.List[count] = tag
	}
	return t.Has(tag)
}

// Remove takes a tag from the set, if it is there.
func (t *TagsData) Remove(tag Tag) {
	if i := slices.Index(t.All(), tag); i >= 0 {
		copy(t.List[i:], t.List[i+1:])
		t.List[MaxTags-1] = 0
	}
}

var (
	// Tags is on an entity whose prefab has tags or whose script adds some.
	Tags = ecs.NewNamedComponentType[TagsData]("tapir.Tags")
	// RunsPaused marks an entity that runs, moves, collides and animates while the game is paused.
	RunsPaused = ecs.NewNamedComponentType[struct{}]("tapir.RunsPaused")
	// Persistent marks an entity that stays when the scene changes.
	Persistent = ecs.NewNamedComponentType[struct{}]("tapir.Persistent")
)
